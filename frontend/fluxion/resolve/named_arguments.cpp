#include "frontend/fluxion/resolve/named_arguments.hpp"

#include "frontend/fluxion/resolve/uses.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/value/builtin.hpp"

#include <algorithm>
#include <map>

namespace flx::frontend::fluxion {
namespace {

using Locals = std::vector<const Local*>;

/// What the names that a call passes as variables stand for.
class Variables {
public:
  void add_formula(const Node& formula) { used_.merge(Uses(formula).locals); }

  /// Leaves these to the caller, whose formulas may hold them too.
  void disregard(const Locals& names) {
    for (const Local* name : names)
      used_.erase(name);
  }

  /// Of a name, a cell or a vector of these; anything else is no variable.
  void add_name(const Node& name) {
    if (name.kind == NodeKind::Local)
      add_name(*name.locals[0]);
    else if (name.kind == NodeKind::Index)
      add_name(*name.children[0]);
    else if (name.kind == NodeKind::Matrix)
      for (const Node* cell : name.children)
        add_name(*cell);
  }

  void add_name(const Local& name) {
    if (!seen_.insert(&name).second)
      return;
    if (used_.contains(&name))
      varied_.push_back(&name);
    else if (name.definition != nullptr)
      add_name(*name.definition);
    else
      passed_on_.push_back(&name);
  }

  /// Those that the formulas use.
  const Locals& varied() const { return varied_; }
  /// The others, which stand in turn for names of a caller.
  const Locals& passed_on() const { return passed_on_; }

private:
  std::set<const Local*> used_;
  std::set<const Local*> seen_;
  Locals varied_;
  Locals passed_on_;
};

class Rewriter {
public:
  explicit Rewriter(Program& program) : program_(program) {}

  void find_variable_parameters() {
    for (std::size_t known = -1; known != variable_parameters_.size();) {
      known = variable_parameters_.size();
      passed_on_.clear();
      for (const Statement& statement : program_.statements)
        for_each_node(statement, [&](const Node& node) {
          const Locals& names = passed_on_by(node);
          variable_parameters_.insert(names.begin(), names.end());
        });
    }
  }

  void rewrite(const Node* node, const Locals& in_scope) {
    if (node == nullptr || !visited_.insert(node).second)
      return;
    if (node->kind == NodeKind::Let || node->kind == NodeKind::Subject) {
      rewrite_binder(*node, in_scope);
      return;
    }
    const Variables variables = variables_of(*node);
    for (const Node* child : node->children)
      rewrite(child, in_scope);
    if (!variables.varied().empty())
      // The program, which is not const here, owns its nodes.
      open(const_cast<Node&>(*node), variables.varied(), in_scope);
  }

private:
  void rewrite_binder(const Node& binder, Locals in_scope) {
    // A `where` name that varies no longer follows its definition.
    std::erase_if(in_scope, [&](const Local* local) {
      return binder.kind == NodeKind::Subject && is_varied_by(binder, local);
    });
    for (std::size_t index = 0; index < binder.children.size(); ++index) {
      rewrite(binder.children[index], in_scope);
      if (binder.kind == NodeKind::Let && index < binder.locals.size() &&
          std::find(in_scope.begin(), in_scope.end(), binder.locals[index]) == in_scope.end())
        in_scope.push_back(binder.locals[index]);
    }
  }

  static bool is_varied_by(const Node& subject, const Local* local) {
    for (std::size_t index = 0; index < subject.locals.size(); ++index)
      if (subject.locals[index] == local && subject.variables[index].role == VariableRole::Local)
        return true;
    return false;
  }

  bool takes_variable(const Node& callee, std::size_t position) const {
    const auto is_variable = [&](const Locals& parameters) {
      return position < parameters.size() && variable_parameters_.contains(parameters[position]);
    };
    const Node* local = callee.kind == NodeKind::Local ? callee.locals[0]->definition : nullptr;
    if (local != nullptr)
      return local->kind == NodeKind::Lambda && is_variable(local->locals);
    return callee.global != nullptr && !variable_parameters_.empty() &&
           std::any_of(callee.global->definitions.begin(), callee.global->definitions.end(),
                       [&](const Statement* clause) { return is_variable(clause->parameters); });
  }

  const Locals& passed_on_by(const Node& node) {
    static const Locals none;
    if (node.kind != NodeKind::Call)
      return none;
    const auto known = passed_on_.find(&node);
    return known != passed_on_.end()
               ? known->second
               : passed_on_.emplace(&node, variables_of(node).passed_on()).first->second;
  }

  Variables variables_of(const Node& call) {
    Variables variables;
    if (call.kind != NodeKind::Call || call.children.size() < 2)
      return variables;
    if (const Node& subject = *call.children[1]; subject.kind == NodeKind::Subject) {
      for (std::size_t index = 0; index < subject.locals.size(); ++index)
        if (subject.variables[index].role == VariableRole::Indirect) {
          variables.add_formula(*subject.children[0]);
          variables.add_name(*subject.locals[index]);
        }
      return variables;
    }
    std::vector<const Node*> names;
    std::vector<const Node*> formulas;
    for (std::size_t position = 1; position < call.children.size(); ++position)
      (takes_variable(*call.children[0], position - 1) ? names : formulas).push_back(call.children[position]);
    if (names.empty())
      return variables;
    formulas.push_back(call.children[0]);
    for (const Node* formula : formulas)
      variables.add_formula(*formula);
    // The `y` of `slope(slope(y, x), x)` must not be held fixed.
    for (const Node* formula : formulas)
      for_each_node(*formula, [&](const Node& inner) { variables.disregard(passed_on_by(inner)); });
    for (const Node* name : names)
      variables.add_name(*name);
    return variables;
  }

  void open(Node& call, const Locals& varied, const Locals& in_scope) {
    const Node* inner = &program_.nodes.emplace_back(call);
    Node& subject = program_.add_node(NodeKind::Subject, call.span,
                                      {recomputing_wheres(inner, varied, in_scope, program_)});
    subject.locals = varied;
    subject.variables.assign(varied.size(), {VariableRole::Local});
    call = program_.call(call.span, *find_builtin("diff"), {&subject, &program_.constant(call.span, 0)});
  }

  Program& program_;
  std::set<const Local*> variable_parameters_;
  std::map<const Node*, Locals> passed_on_;
  std::set<const Node*> visited_;
};

} // namespace

void open_named_arguments(Program& program, std::size_t first) {
  Rewriter rewriter(program);
  rewriter.find_variable_parameters();
  for (std::size_t index = first; index < program.statements.size(); ++index) {
    rewriter.rewrite(program.statements[index].condition, {});
    rewriter.rewrite(program.statements[index].node, {});
  }
}

} // namespace flx::frontend::fluxion
