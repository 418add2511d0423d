// Rules of sequences, and set builders.

#include "frontend/fluxion/resolve/resolver.hpp"
#include "frontend/fluxion/resolve/uses.hpp"
#include "frontend/tree/builtins.hpp"
#include "frontend/tree/walk.hpp"

#include <algorithm>

namespace flx::frontend::fluxion {
namespace {

bool has_whole_name(const Syntax& formula, std::string_view name) {
  return formula.is_name(name) ||
         std::any_of(formula.children.begin(), formula.children.end(),
                     [&](const Syntax* child) { return has_whole_name(*child, name); });
}

void written_names(const Syntax& formula, SyntaxList& names) {
  if (formula.is(SyntaxKind::Name))
    names.push_back(&formula);
  for (const Syntax* child : formula.is(SyntaxKind::Member) ? SyntaxList() : formula.children)
    written_names(*child, names);
}

bool is_membership(const Syntax& formula) {
  return formula.is(SyntaxKind::Comparison) && formula.operators == std::vector{BinaryOperator::In} &&
         formula[0].is(SyntaxKind::Name);
}

} // namespace

const Node* Resolver::resolve_rule(const Syntax& arrow, const Syntax* first_terms, RuleUse use) {
  if (arrow.side != 0)
    return fail(arrow.span, "only a limit has a side");
  const std::string& head = arrow[0].text;
  const std::size_t mark = head.rfind('_');
  const bool splits = mark != std::string::npos && !Rational::parse(head.substr(mark + 1)) &&
                      (first_terms != nullptr || !has_whole_name(arrow[1], head));
  const Node* first =
      first_terms != nullptr ? resolve(*first_terms) : &program_.add_node(NodeKind::Braces, arrow.span);
  const Binding* namesake = use == RuleUse::Terms && !splits ? find_local(head) : nullptr;
  const Local* hidden = namesake != nullptr && !namesake->is_index ? namesake->local : nullptr;
  const Scope scope(*this);
  std::vector<const Local*> locals{&declare_local(splits ? head.substr(mark + 1) : head, arrow[0].span)};
  bindings_.back().is_index = use != RuleUse::Step;

  // A rule knows its own sequence by the name left of `_`, or else by the variable that it is assigned to.
  std::string self = splits ? head.substr(0, mark) : "";
  const bool is_assigned = statement_->kind == StatementKind::Assign && first_terms != nullptr;
  if (self.empty() && first_terms != nullptr)
    self = is_assigned && statement_->targets.front()->name != head ? statement_->targets.front()->name
                                                                    : head + "s";
  const bool recurs = first_terms != nullptr || (splits && mentions(arrow[1], self));
  if (recurs)
    locals.push_back(&declare_local(self, arrow[0].span));
  const Node* term = resolve(arrow[1]);
  // In `total(y, k) := sum(1, 3, k -> y)`, the index is the name that the caller gives for `k`.
  if (hidden != nullptr && !recurs && !Uses(*term).locals.contains(locals.front()) &&
      !Uses(*term).locals.empty()) {
    Node& subject = program_.add_node(NodeKind::Subject, arrow.span, {term});
    subject.locals = {hidden};
    subject.variables = {{VariableRole::Indirect}};
    term = call_builtin("subs", arrow.span, {&subject, &program_.reference(arrow.span, *locals.front())});
  }
  Node& rule = recurs ? program_.add_node(NodeKind::Recurrence, first->span.to(arrow.span), {first, term})
                      : program_.add_node(NodeKind::Rule, arrow.span, {term});
  const auto is_outer = [&](const Local* local) {
    const Binding* binding = find_local(local->name);
    return local->slot < locals.front()->slot && binding != nullptr && !binding->is_index;
  };
  const std::set<const Local*> read =
      use == RuleUse::Terms && !recurs ? Uses(*term).locals : std::set<const Local*>();
  if (std::any_of(read.begin(), read.end(), is_outer)) {
    // What is indexed or handed on may be data, such as the matrix of a trace.
    Node& data = program_.add_node(NodeKind::Matrix, arrow.span, {&program_.constant(arrow.span, 0)});
    for_each_node(*term, [&](const Node& node) {
      if (node.kind != NodeKind::Index && node.kind != NodeKind::Call)
        return;
      const List<const Node*> parts = node.children;
      for (const Node* part : node.kind == NodeKind::Index ? parts.take(1) : parts.drop(1))
        if (part->kind == NodeKind::Local && is_outer(part->locals[0]) &&
            !find_local(part->locals[0]->name)->parameters)
          data.children.push_back(part);
    });
    data.columns = static_cast<int>(data.children.size());
    rule.children.push_back(&data);
    rule.variables = {{VariableRole::Private}};
  }
  rule.locals = std::move(locals);
  return &rule;
}

const Node* Resolver::resolve_builder(const Syntax& builder) {
  const Syntax& head = builder[0];
  SyntaxList conditions;
  for (std::size_t index = 1; index < builder.children.size(); ++index)
    for (const Syntax* condition : conjuncts(builder[index]))
      conditions.push_back(condition);

  std::vector<NamedVariable> variables;
  if (is_membership(head)) {
    variables = {{&head[0], &head[1]}};
    // (6.42): `{x in S | x}` is `S`.
    std::erase_if(conditions, [&](const Syntax* condition) { return condition->is_name(head[0].text); });
  } else {
    for (const Syntax* condition : conditions) {
      const Syntax& inner = ungrouped(*condition);
      const auto same = [&](const NamedVariable& other) { return other.name->text == inner[0].text; };
      if (is_membership(inner) && (mentions(head, inner[0].text) || !is_known(inner[0].text)) &&
          std::none_of(variables.begin(), variables.end(), same))
        variables.push_back({&inner[0]});
    }
    if (variables.empty() && head.is(SyntaxKind::Name))
      variables = {{&head}};
    if (variables.empty())
      return fail(builder.span, "this set builder needs a variable, as in `{2*k | k in dZ}`");
    conditions = take_domains(conditions, variables);
  }

  NodeList children;
  for (const NamedVariable& variable : variables)
    children.push_back(variable.domain != nullptr
                           ? resolve(*variable.domain)
                           : &program_.constant(builder.span, *find_any_builtin("dR")));
  const Scope scope(*this);
  std::vector<const Local*> locals;
  locals.reserve(variables.size());
  for (const NamedVariable& variable : variables) {
    locals.push_back(&declare_local(variable.name->text, variable.name->span));
    bindings_.back().is_index = variable.domain != nullptr && !variable.domain->is_name("dR");
  }
  children.push_back(conditions.empty() ? nullptr : connect(NodeKind::And, resolve_each(conditions)));
  const bool is_image =
      !is_membership(head) && !(variables.size() == 1 && head.is_name(variables.front().name->text));
  children.push_back(is_image ? resolve(head) : nullptr);
  Node& node = program_.add_node(NodeKind::Builder, builder.span, std::move(children));
  node.locals = std::move(locals);
  return &node;
}

/// A variable is computed when it is assigned, so a rule in it keeps the globals as they were then.
const Node* Resolver::capturing_globals(const Syntax& formula, FunctionRef<const Node*()> resolve_inside) {
  if (statement_->kind != StatementKind::Assign)
    return resolve_inside();
  const Scope scope(*this);
  SyntaxList names;
  written_names(formula, names);
  NodeList children;
  std::vector<const Local*> locals;
  for (const Syntax* written : names) {
    const std::size_t mark = index_mark(written->text);
    const std::string name = mark != 0 ? written->text.substr(0, mark) : written->text;
    const GlobalName* global = find_local(name) == nullptr ? find_global(name) : nullptr;
    if (global == nullptr || global->has_clauses || global->definitions.empty())
      continue;
    children.push_back(global_reference(*global, written->span));
    Local& local = declare_local(name, written->span);
    local.definition = children.back();
    bindings_.back() = {&local, global->is_boolean, global->parameters};
    locals.push_back(&local);
  }
  children.push_back(resolve_inside());
  return let(formula.span, std::move(locals), std::move(children));
}

} // namespace flx::frontend::fluxion
