#include "frontend/evaluate/fold/resolve_calls.hpp"

#include "frontend/evaluate/calculus/definite_integrals.hpp"
#include "frontend/evaluate/fold/open_cases.hpp"
#include "frontend/evaluate/fold/reify.hpp"
#include "frontend/evaluate/fold/written_domain.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/open_variables.hpp"

#include <algorithm>
#include <set>

namespace flx::frontend {
namespace {

bool calls(const Node& node, std::string_view name) {
  const Builtin* builtin = called_builtin(node);
  return builtin != nullptr && builtin->name == name;
}

bool repeats(const Node& node) { return calls(node, "sum") || calls(node, "prod"); }

/// Whether an argument can reach the formula in which the node binds its variables.
bool reads_other_locals(const Node& binder) {
  bool found = false;
  for_each_node(binder, [&](const Node& node) {
    found |= node.kind == NodeKind::Local &&
             std::find(binder.locals.begin(), binder.locals.end(), node.locals[0]) == binder.locals.end();
  });
  return found;
}

/// Sets apart the arguments of a resolved transformation that its formula does not read.
void put_bounds_last(Node& resolved, const Node& call) {
  if (called_builtin(call) == nullptr || call.children.size() < 3 ||
      call.children[1]->kind != NodeKind::Subject)
    return;
  std::set<const Local*> read;
  bool reads_a_where = false;
  for_each_node(*call.children[1], [&](const Node& node) {
    read.insert(node.locals.begin(), node.locals.end());
    reads_a_where |= node.kind == NodeKind::Local && node.locals[0]->definition != nullptr;
  });
  for (std::size_t index = resolved.symbols.size(); index-- > 0 && !reads_a_where;)
    if (!read.contains(resolved.children[index]->locals[0])) {
      const std::size_t last = resolved.symbols.size() - ++resolved.bounds;
      std::swap(resolved.symbols[index], resolved.symbols[last]);
      std::swap(resolved.children[index], resolved.children[last]);
    }
}

bool is_endless(const Node& node) {
  if (!repeats(node) || node.children.size() < 3)
    return false;
  const Value& last = node.children[2]->value;
  return last.is_scalar() && last.formula().is_infinite();
}

/// Whether a function is called with a formula in an unbound name, which native code could not hold.
bool passes_formula(const Node& node) {
  bool found = false;
  if (node.kind == NodeKind::Call && node.children[0]->global != nullptr)
    for (const Node* argument : List<const Node*>(node.children).drop(1))
      for_each_node(*argument,
                    [&](const Node& part) { found |= part.global != nullptr && !part.global->is_defined; });
  return found;
}

bool may_pass_formula(const GlobalName* function) {
  Reach reach;
  reach.add(*function);
  bool found = false;
  for (const GlobalName* global : reach.globals())
    for (const Statement* definition : global->definitions)
      for_each_node(*definition, [&](const Node& node) { found = found || passes_formula(node); });
  return found;
}

bool has_part(const Value& value, FunctionRef<bool(const Expr&)> test) {
  if (!value.is_matrix())
    return value.is_scalar() && any_node(value.formula(), test);
  const std::vector<Value>& cells = value.as<Matrix>().cells;
  return std::any_of(cells.begin(), cells.end(), [&](const Value& cell) { return has_part(cell, test); });
}

/// Whether it singles out points that a real parameter can come close to.
bool is_real_exception(const Expr& condition) {
  return (condition.is(fn::equal) || condition.is(fn::not_equal) || condition.is(fn::in_integers)) &&
         any_node(condition,
                  [](const Expr& part) { return part.is_symbol() && !part.symbol().range.integer; });
}

bool is_integral(const Expr& formula) { return formula.is(fn::definite_integral); }

class CallResolver {
public:
  CallResolver(Program& program, Evaluator& evaluator, const Dependents& tainted, Folding& folding,
               Diagnostics& diagnostics)
      : program_(program), evaluator_(evaluator), tainted_(tainted), folding_(folding),
        diagnostics_(diagnostics), endless_(program) {
    for (const Statement& statement : program.statements)
      if (statement.kind == StatementKind::Define)
        for_each_node(statement, [&](const Node& node) {
          if (is_endless(node))
            endless_.mark_targets(statement);
        });
  }

  void resolve_function(const GlobalName& function) {
    if (!started_.insert(&function).second)
      return;
    for (const Statement* definition : function.definitions)
      if (definition->kind == StatementKind::Define)
        // The program, which is not const here, owns its statements.
        resolve_clause(const_cast<Statement&>(*definition));
  }

private:
  /// What is known at a place in a clause.
  struct Context {
    Statement& clause;
    std::vector<StandIn> stand_ins;
    std::vector<const Local*> wheres;
    /// Whether it is in a term of a sum or a product, where `0^0` is 1.
    bool in_term = false;
  };

  void resolve_clause(Statement& clause) {
    Context context{clause};
    for (std::size_t position = 0; position < clause.parameters.size(); ++position)
      add_stand_in(context, *clause.parameters[position], clause.domains[position]);
    if (clause.condition != nullptr) {
      walk(*clause.condition, context);
      narrow_by_condition(context);
    }
    walk(*clause.node, context);
  }

  void add_stand_in(Context& context, const Local& local, const Node* domain) {
    const Value set = domain != nullptr ? compute(*domain, context).value : Value();
    context.stand_ins.push_back(
        {&local, stand_in({local.name, set.is_set() ? std::optional(set) : std::nullopt}, Naming::Fresh)});
  }

  /// In `f(a > 0) := ...`, the symbol for `a` is positive.
  void narrow_by_condition(Context& context) {
    const Value holds = compute(*context.clause.condition, context).value;
    const Expr condition = holds.is_boolean() ? holds.formula() : truth(true);
    for (std::size_t position = 0; position < context.stand_ins.size(); ++position) {
      StandIn& parameter = context.stand_ins[position];
      const Node* domain = context.clause.domains[position];
      const Value set = domain != nullptr ? compute(*domain, context).value : real_numbers();
      auto region = parameter.symbols.is_scalar() && set.is_set() ? as_region(set) : std::nullopt;
      if (!region || region->imaginaries)
        continue;
      for (const Expr& part : conjuncts_of(condition))
        if (const auto allowed = free_symbols(part).size() == 1
                                     ? region_where(part, parameter.symbols.formula())
                                     : std::nullopt)
          region = combine(SetOperation::Intersection, *region, *allowed).value_or(*region);
      parameter.symbols = stand_in({parameter.local->name, number_set(*region)}, Naming::Fresh);
    }
  }

  /// A function that needs algebra is worked out where it is called, as its arguments may be formulas.
  bool is_tainted_helper(const Node& node) const {
    return node.global != nullptr && node.global->has_clauses && tainted_.has(*node.global) &&
           !started_.contains(node.global) && !(node.global->is_exported && node.global->module.empty());
  }

  /// An executable cannot add up an endless sum, so a helper that holds one is worked out where it is called.
  bool calls_endless_helper(const Node& node) const {
    const GlobalName* callee = node.kind == NodeKind::Call ? node.children[0]->global : nullptr;
    return callee != nullptr && callee->has_clauses && endless_.has(*callee) && !started_.contains(callee) &&
           !(callee->is_exported && callee->module.empty());
  }

  bool heads_for_algebra(const Node& node) const {
    const bool applies = node.kind == NodeKind::Call || node.kind == NodeKind::Index;
    return needs_algebra(node) || is_tainted_helper(node) || passes_formula(node) ||
           calls_endless_helper(node) || (applies && heads_for_algebra(*node.children[0]));
  }

  void walk(const Node& node, Context& context) {
    if (!visited_.insert(&node).second)
      return;
    const bool is_source = needs_algebra(node);
    if (heads_for_algebra(node) && replace(node, context, is_source))
      return;
    if (is_source)
      return;
    if (is_tainted_helper(node))
      resolve_function(*node.global);

    const std::size_t stand_ins = context.stand_ins.size();
    const std::size_t wheres = context.wheres.size();
    if (node.kind != NodeKind::Local && node.kind != NodeKind::Let)
      for (std::size_t index = 0; index < node.locals.size(); ++index)
        enter(node, index, context);
    const bool in_term = context.in_term;
    for (std::size_t index = 0; index < node.children.size(); ++index) {
      context.in_term = in_term || (repeats(node) && index == 3);
      if (node.children[index] != nullptr)
        walk(*node.children[index], context);
      if (node.kind == NodeKind::Let && index < node.locals.size())
        bind_where(*node.locals[index], context);
    }
    context.in_term = in_term;
    context.stand_ins.resize(stand_ins);
    context.wheres.resize(wheres);
    if (repeats(node))
      find_closed_form(node, context);
  }

  void bind_where(const Local& local, Context& context) {
    if (local.definition != nullptr)
      context.wheres.push_back(&local);
    else
      add_stand_in(context, local, nullptr);
  }

  void enter(const Node& binder, std::size_t index, Context& context) {
    const Local& local = *binder.locals[index];
    const bool has_one = std::any_of(context.stand_ins.begin(), context.stand_ins.end(),
                                     [&](const StandIn& known) { return known.local == &local; });
    if (!has_one)
      add_stand_in(context, local, binder.kind == NodeKind::Builder ? binder.children[index] : nullptr);
  }

  enum class Validity : unsigned char { Widened, AsWritten };

  LineReport compute(const Node& node, const Context& context, Validity validity = Validity::Widened,
                     std::uint64_t steps = limits().work) {
    std::set<const Local*> used;
    const auto note_uses = [&](const Node& root) {
      for_each_node(root, [&](const Node& inner) { used.insert(inner.locals.begin(), inner.locals.end()); });
    };
    note_uses(node);
    for (auto where = context.wheres.rbegin(); where != context.wheres.rend(); ++where)
      if (used.contains(*where))
        note_uses(*(*where)->definition);
    const auto evaluate = [&] {
      // The result must hold for all arguments.
      const OpenVariables parameters({.joints = Joints::Solvable});
      std::optional<TermScope> term;
      if (context.in_term)
        term.emplace();
      Frame frame(context.clause.frame_size);
      for (const auto& [local, symbols] : context.stand_ins) {
        frame[local->slot] = symbols;
        used.erase(local);
      }
      for (const Local* where : context.wheres)
        if (used.contains(where))
          frame[where->slot] = evaluator_.evaluate(*where->definition, frame);
      return evaluator_.evaluate(node, frame);
    };
    const auto as_written = [&] { return within_domain_as_written(evaluate); };
    return run_line(node.span.place(),
                    validity == Validity::AsWritten ? Deferred(as_written) : Deferred(evaluate),
                    Showing::ErrorsOnly, Format::Text, steps);
  }

  Node* reify_result(const LineReport& report, const Node& node, Context& context) {
    if (report.passed_limit || (report.value.is_error() && !report.value.as<Error>().mistyped.empty()))
      return nullptr;
    Node* result = nullptr;
    const auto make = [&] {
      result =
          reify(without_open_cases(report.value), context.stand_ins, node.span, context.clause, program_);
      return Value();
    };
    const LineReport made =
        run_line(node.span.place(), make, Showing::ErrorsOnly, Format::Text, limits().work);
    if (result != nullptr)
      for (const std::string& warning : made.warnings)
        diagnostics_.warning(node.span, warning);
    return result;
  }

  bool replace(const Node& node, Context& context, bool must) {
    const LineReport report = compute(node, context, Validity::AsWritten);
    Node* result = reify_result(report, node, context);
    if (result == nullptr || (!must && report.value.is_error())) {
      if (must)
        diagnostics_.error(node.span, "an exported function needs this call worked out now, but " +
                                          (report.failure.empty()
                                               ? "it has no closed form and no numeric method"
                                               : "with its parameters as symbols it is " + report.failure));
      return false;
    }
    for (const std::string& warning : report.warnings)
      diagnostics_.warning(node.span, warning);
    if (result->kind == NodeKind::Resolved) {
      result->locals = variables_within(node);
      put_bounds_last(*result, node);
      if (const Node* held =
              has_part(report.value, is_real_exception) ? with_integrals_held(node, context) : nullptr)
        result->children.push_back(held);
    }
    // The program owns its nodes too.
    const_cast<Node&>(node) = *result;
    return true;
  }

  /// For native code, in which a closed form loses its digits close to an exception.
  const Node* with_integrals_held(const Node& node, Context& context) {
    constexpr std::uint64_t steps = 500'000;
    const HeldIntegrals held;
    const LineReport report = compute(node, context, Validity::Widened, steps);
    return has_part(report.value, is_integral) && is_portable(report.value)
               ? reify(report.value, context.stand_ins, node.span, context.clause, program_)
               : nullptr;
  }

  /// The variables that a formula given as an argument could have held.
  static std::vector<const Local*> variables_within(const Node& root) {
    std::vector<const Local*> variables;
    Reach reach;
    const auto gather = [&](const Node& node) {
      if (node.global != nullptr && node.global->has_clauses)
        reach.add(*node.global);
      // An equation keeps its unknowns apart from the symbols of its arguments.
      if (calls(node, "solve"))
        return;
      for (const Node* binder : node.children)
        if (binder != nullptr && !binder->variables.empty() && reads_other_locals(*binder))
          for (std::size_t index = 0; index < binder->variables.size(); ++index)
            if (const VariableRole role = binder->variables[index].role;
                role == VariableRole::Unbound || role == VariableRole::Private)
              variables.push_back(binder->locals[index]);
    };
    for_each_node(root, gather);
    for (const GlobalName* global : std::vector(reach.globals()))
      for (const Statement* definition : global->definitions)
        for_each_node(*definition, gather);
    return variables;
  }

  void find_closed_form(const Node& call, Context& context) {
    // An endless sum has no other way to its value.
    const std::uint64_t steps = is_endless(call) ? 5'000'000 : 500'000;
    const auto is_number = [](const Node* bound) {
      return bound->kind == NodeKind::Constant && bound->value.is_scalar() &&
             !bound->value.formula().is_infinite();
    };
    if (is_number(call.children[1]) && is_number(call.children[2]))
      return;
    const std::uint64_t answers = algebra_answers;
    const LineReport report = compute(call, context, Validity::Widened, steps);
    if (algebra_answers != answers && report.value.is_scalar())
      if (const Node* closed = reify_result(report, call, context))
        folding_.closed_forms[&call] = closed;
  }

  Program& program_;
  Evaluator& evaluator_;
  const Dependents& tainted_;
  Folding& folding_;
  Diagnostics& diagnostics_;
  Dependents endless_;
  std::set<const GlobalName*> started_;
  std::set<const Node*> visited_;
};

} // namespace

void resolve_exported_calls(Program& program, Evaluator& evaluator, const Dependents& tainted,
                            Folding& folding, Diagnostics& diagnostics) {
  CallResolver resolver(program, evaluator, tainted, folding, diagnostics);
  // A function that has been worked out for numbers can no longer take a formula.
  std::vector<const GlobalName*> exports = program.main().exports;
  std::stable_partition(exports.begin(), exports.end(), may_pass_formula);
  for (const GlobalName* exported : exports)
    resolver.resolve_function(*exported);
}

} // namespace flx::frontend
