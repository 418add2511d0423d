// What names mean, and what can be told of a formula from its names alone.

#include "frontend/extension/native_context.hpp"
#include "frontend/fluxion/resolve/resolver.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/read/ampersands.hpp"
#include "runtime/support/stack.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::frontend::fluxion {
namespace {

bool is_whole_number(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

} // namespace

const Syntax& ungrouped(const Syntax& formula) {
  return formula.is(SyntaxKind::Group) ? ungrouped(formula[0]) : formula;
}

Resolver::Scope::~Scope() {
  for (; resolver_.bindings_.size() > size_; resolver_.bindings_.pop_back())
    resolver_.bindings_by_name_[resolver_.bindings_.back().local->name].pop_back();
}

void Resolver::bind(Binding binding) {
  bindings_by_name_[binding.local->name].push_back(bindings_.size());
  bindings_.push_back(std::move(binding));
}

Local& Resolver::declare_local(const std::string& name, Span span) {
  if (is_reserved(name))
    diagnostics_.error(span,
                       name == "i" ? "`i` is the imaginary unit, and cannot name a variable"
                                   : fmt::format("`{}` is reserved, and cannot name a variable", name),
                       name == "i" ? "k" : "");
  Local& local = program_.add_local(*statement_, name);
  bind({&local});
  return local;
}

const Resolver::Binding* Resolver::find_local(std::string_view name) const {
  const auto found = bindings_by_name_.find(name);
  return name.empty() || found == bindings_by_name_.end() || found->second.empty()
             ? nullptr
             : &bindings_[found->second.back()];
}

const GlobalName* Resolver::find_global(std::string_view name) const {
  const auto found = reading_.module.globals.find(name);
  return found != reading_.module.globals.end() && found->second->is_defined ? found->second : nullptr;
}

bool Resolver::is_known(std::string_view name) const {
  return find_local(name) != nullptr || find_global(name) != nullptr || find_any_builtin(name);
}

/// Where the `_` is that starts an index, or 0 if the name is one name.
std::size_t Resolver::index_mark(std::string_view name) const {
  if (name.find('_') == std::string_view::npos || is_known(name))
    return 0;
  for (std::size_t mark = name.rfind('_'); mark != std::string_view::npos && mark > 0;
       mark = name.rfind('_', mark - 1)) {
    const std::string_view left = name.substr(0, mark);
    if (find_local(left) != nullptr || find_global(left) != nullptr ||
        find_any_builtin(left).value_or(0).is_set())
      return mark;
  }
  return 0;
}

/// The same where what stands left of it is unbound, as in `sum(1, 3, k -> x_k)`.
std::size_t Resolver::unbound_index_mark(std::string_view name) const {
  if (is_known(name) || index_mark(name) != 0)
    return 0;
  std::size_t first = 0;
  bool counts = false;
  for (std::size_t end = name.size(), mark = name.rfind('_'); mark != std::string_view::npos && mark > 0;
       end = mark, mark = name.rfind('_', mark - 1)) {
    const std::string_view index = name.substr(mark + 1, end - mark - 1);
    const Binding* binding = find_local(index);
    if (binding == nullptr && !is_whole_number(index))
      break;
    counts |= binding != nullptr && binding->is_index;
    first = mark;
  }
  return counts ? first : 0;
}

/// Whether it is unbound, or a built-in that has no elements, so that `tau_(k + 1)` is a name too.
bool Resolver::is_stem(const Syntax& name) const {
  return name.is(SyntaxKind::Name) && find_local(name.text) == nullptr && find_global(name.text) == nullptr &&
         index_mark(name.text) == 0 && unbound_index_mark(name.text) == 0 &&
         !find_any_builtin(name.text).value_or(0).is_set();
}

/// An element of an unbound `x` is the name `x_1`, which may have a value of its own.
const Node* Resolver::resolve_subscripted(const std::string& stem, const Node* element) {
  std::vector<const Node*> indices;
  for (const Node* part = element; part->kind == NodeKind::Index; part = part->children[0])
    indices.insert(indices.begin(), part->children.begin() + 1, part->children.end());
  std::set<std::string> names;
  const auto gather = [&](const auto& known) {
    for (auto entry = known.lower_bound(stem + "_");
         entry != known.end() && entry->first.starts_with(stem + "_"); ++entry)
      if (is_known(entry->first))
        names.insert(entry->first);
  };
  gather(bindings_by_name_);
  gather(reading_.module.globals);
  const Span span = element->span;
  for (const std::string& name : names) {
    NodeList matches;
    std::string_view rest = std::string_view(name).substr(stem.size());
    for (const Node* index : indices) {
      const std::string_view number = rest.empty() ? rest : rest.substr(1, rest.find('_', 1) - 1);
      if (!is_whole_number(number))
        break;
      matches.push_back(&program_.binary(span, BinaryOperator::Equal, index,
                                         &program_.constant(span, Expr(*Rational::parse(number)))));
      rest.remove_prefix(number.size() + 1);
    }
    if (rest.empty() && matches.size() == indices.size())
      element = &program_.add_node(NodeKind::If, span,
                                   {connect(NodeKind::And, matches), resolve_name(name, span), element});
  }
  return element;
}

const Node* Resolver::global_reference(const GlobalName& global, Span span) {
  if (is_native(global))
    return &program_.constant(span, *global.builtin);
  Node& node = program_.reference(span, global);
  node.strict = unbound_is_error_ || global.has_clauses;
  return &node;
}

const Node* Resolver::resolve_name(const std::string& name, Span span) {
  if (const Binding* binding = find_local(name))
    return &program_.reference(span, *binding->local);
  if (const std::size_t mark = index_mark(name))
    return resolve_indices(resolve_name(name.substr(0, mark), span), std::string_view(name).substr(mark + 1),
                           span);
  if (const std::size_t mark = unbound_index_mark(name)) {
    const std::string stem = name.substr(0, mark);
    return resolve_subscripted(stem,
                               resolve_indices(global_reference(program_.global(reading_.module, stem), span),
                                               std::string_view(name).substr(mark + 1), span));
  }
  if (const auto builtin = find_global(name) == nullptr ? find_any_builtin(name) : std::nullopt)
    return &program_.constant(span, *builtin);
  return global_reference(program_.global(reading_.module, name), span);
}

/// `M_0_1` is two indices, but in `s_k_max` a known `k_max` is one.
const Node* Resolver::resolve_indices(const Node* container, std::string_view indices, Span span) {
  check_stack();
  const std::string index(indices.substr(0, is_known(indices) ? std::string_view::npos : indices.find('_')));
  if (index.empty() || (!is_whole_number(index) && is_whole_number(index.substr(0, 1))))
    return fail(span, fmt::format("`{}` is not an index", indices));
  const Node* position = is_whole_number(index) ? &program_.constant(span, Expr(*Rational::parse(index)))
                                                : resolve_name(index, span);
  const Node* element = &program_.add_node(NodeKind::Index, span, {container, position});
  return index.size() == indices.size() ? element
                                        : resolve_indices(element, indices.substr(index.size() + 1), span);
}

const GlobalName* Resolver::find_member(const Syntax& member, bool report) {
  const std::string& module_name = member[0].text;
  const auto module = reading_.module.introduced.find(module_name);
  if (module == reading_.module.introduced.end()) {
    if (report && !missing_modules_.contains(module_name))
      diagnostics_.error(
          member[0].span,
          fmt::format("`{0}` has not been introduced; add the line `introduce {0}`", module_name));
    return nullptr;
  }
  const auto& globals = module->second->globals;
  const std::string& name = member[1].text;
  for (std::size_t length = name.size(); length != std::string::npos && length > 0;
       length = name.rfind('_', length - 1)) {
    const auto found = globals.find(name.substr(0, length));
    if (found == globals.end() || !found->second->is_defined)
      continue;
    if (report && !found->second->is_exported) {
      diagnostics_.error(member[1].span, fmt::format("`{}` is private to `{}`", found->first, module_name));
      if (!is_native(*found->second))
        diagnostics_.note(found->second->span, "write `export` before its definition to share it");
    }
    return found->second;
  }
  if (report) {
    std::vector<std::string_view> exported;
    for (const GlobalName* global : module->second->exports)
      exported.push_back(global->name);
    const auto meant = diagnostics_.suggest(name, exported);
    diagnostics_.error(
        member[1].span,
        fmt::format("`{}` has no member `{}`; {}", module_name, name,
                    meant ? "did you mean `" + *meant + "`?" : "`fluxc doc " + module_name + "` lists them"),
        meant.value_or(""));
  }
  return nullptr;
}

const Builtin* Resolver::builtin_called(const Syntax& callee) {
  if (const GlobalName* member = callee.is(SyntaxKind::Member) ? find_member(callee, false) : nullptr)
    return member->is_exported && is_native(*member) ? builtin_of(*member->builtin) : nullptr;
  if (!callee.is(SyntaxKind::Name) || find_local(callee.text) != nullptr)
    return nullptr;
  // A variable named `sum` or `gamma` that holds no function leaves the built-in to be called.
  const GlobalName* global = find_global(callee.text);
  if (global != nullptr && is_native(*global))
    return builtin_of(*global->builtin);
  return global != nullptr && global->parameters ? nullptr
                                                 : builtin_of(find_any_builtin(callee.text).value_or(0));
}

void Resolver::report_unknown_function(const Syntax& callee) {
  for (const auto& [module_name, module] : reading_.module.introduced)
    if (const auto member = module->globals.find(callee.text);
        member != module->globals.end() && member->second->is_exported)
      return diagnostics_.error(
          callee.span, fmt::format("`{0}` is a member of `{1}`; write `{1}::{0}`", callee.text, module_name),
          module_name + "::" + callee.text);
  if (const auto advice = advice_for_name(callee.text))
    return diagnostics_.error(
        callee.span, fmt::format("there is no function `{}`; write `{}`", callee.text, *advice), *advice);
  std::vector<std::string_view> functions;
  for (const auto& [name, global] : reading_.module.globals)
    if (global->parameters)
      functions.push_back(name);
  for (const Builtin* builtin : all_builtins())
    functions.emplace_back(builtin->name);
  const auto meant = diagnostics_.suggest(callee.text, functions);
  diagnostics_.error(
      callee.span,
      fmt::format("there is no function `{0}`; {1}define one with `{0}(x) := ...`, or write `*` to multiply",
                  callee.text, meant ? "did you mean `" + *meant + "`? If not, " : ""),
      meant.value_or(""));
}

std::optional<Names> Resolver::parameters_of(const Syntax& function) {
  switch (function.kind) {
  case SyntaxKind::Name:
    if (const Binding* binding = find_local(function.text))
      return binding->parameters;
    if (const Builtin* builtin = find_global(function.text) == nullptr ? builtin_called(function) : nullptr)
      return builtin->arity.least == builtin->arity.most ? std::optional(Names(builtin->arity.least))
                                                         : std::nullopt;
    return find_global(function.text) != nullptr ? find_global(function.text)->parameters : std::nullopt;
  case SyntaxKind::Member: {
    const GlobalName* member = find_member(function, false);
    return member != nullptr ? member->parameters : std::nullopt;
  }
  case SyntaxKind::Unary:
    return function.unary == UnaryOperator::Backslash ? parameters_of(function[0]) : std::nullopt;
  case SyntaxKind::Group:
  case SyntaxKind::Prime:
    return parameters_of(function[0]);
  case SyntaxKind::Call:
    break;
  default:
    return std::nullopt;
  }
  const Builtin* builtin = builtin_called(function[0]);
  auto left = builtin != nullptr && builtin->syntax > CallSyntax::Rules && function.children.size() > 1
                  ? parameters_of(function[1])
                  : std::nullopt;
  if (!left || !builtin->consumes_variables)
    return left;
  if (left->size() == 1 || function.children.size() == 2)
    return std::nullopt;
  std::erase_if(*left, [&](const std::string& name) {
    for (std::size_t position = 2; position < function.children.size(); position += 2)
      if ((position == 2 || builtin->syntax == CallSyntax::Replacements) &&
          mentions(function[position].is(SyntaxKind::Arrow) ? function[position][0] : function[position],
                   name))
        return true;
    return false;
  });
  return left->empty() ? std::nullopt : left;
}

bool Resolver::calls_boolean(const Syntax& callee) {
  if (callee.is(SyntaxKind::Group) ||
      (callee.is(SyntaxKind::Unary) && callee.unary == UnaryOperator::Backslash))
    return calls_boolean(callee[0]);
  if (const Builtin* builtin = builtin_called(callee))
    return builtin->gives_boolean;
  if (const Binding* binding = callee.is(SyntaxKind::Name) ? find_local(callee.text) : nullptr)
    return binding->is_boolean;
  const GlobalName* global =
      callee.is(SyntaxKind::Member) ? find_member(callee, false) : find_global(callee.text);
  return global != nullptr && global->is_boolean;
}

bool Resolver::is_boolean_name(const Syntax& use) {
  return use.is(SyntaxKind::Call) ? calls_boolean(use[0]) : !parameters_of(use) && calls_boolean(use);
}

bool Resolver::is_boolean(const Syntax& formula) {
  return grammar::is_boolean(formula, [&](const Syntax& use) { return is_boolean_name(use); });
}

SyntaxList Resolver::conjuncts(const Syntax& formula) {
  return grammar::conjuncts(
      formula, [&](const Syntax& use) { return is_boolean_name(use); }, syntax_, diagnostics_);
}

} // namespace flx::frontend::fluxion
