#include "frontend/check/clauses.hpp"

#include "frontend/evaluate/evaluator.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/objects.hpp"

#include <fmt/format.h>

namespace flx::frontend {
namespace {

bool reads_globals(const Node* node) {
  bool reads = false;
  if (node != nullptr)
    for_each_node(*node, [&](const Node& inner) { reads |= inner.global != nullptr; });
  return reads;
}

/// The real arguments that a clause takes, and whether a domain lets it take others too.
struct Coverage {
  std::optional<Expr> condition;
  bool takes_others = false;
};

Coverage coverage_of(const Statement& clause, const std::vector<Expr>& arguments, Evaluator& evaluator) {
  constexpr std::uint64_t steps = 100'000;
  Coverage coverage;
  const auto compute = [&]() -> Value {
    Frame frame(clause.frame_size);
    std::vector<Expr> conditions;
    for (std::size_t position = 0; position < arguments.size(); ++position) {
      frame[clause.parameters[position]->slot] = arguments[position];
      const Node* declared = clause.domains[position];
      if (declared == nullptr)
        continue;
      const Value domain = reads_globals(declared) ? Value() : evaluator.evaluate(*declared, frame);
      const auto region = domain.is_set() ? as_region(domain) : std::nullopt;
      coverage.takes_others |= !region || region->imaginaries;
      conditions.push_back(domain.is_set() ? domain.as<Collection>().contains(arguments[position])
                                           : truth(false));
    }
    if (reads_globals(clause.condition))
      throw_undefined("The condition changes with the globals.");
    if (clause.condition != nullptr)
      conditions.push_back(condition_for("A clause", evaluator.evaluate(*clause.condition, frame)));
    return all_of(conditions);
  };
  const auto condition = within_budget(steps, [&] { return std::optional(guarded(compute)); });
  if (condition && condition->is_boolean())
    coverage.condition = condition->formula();
  return coverage;
}

bool is_impossible(const Expr& condition) {
  const std::vector<Expr> names = free_symbols(condition);
  const auto region = names.size() == 1 ? region_where(condition, names.front()) : std::nullopt;
  return condition.is(Constant::False) || (region && size_of(*region).value_or(1).is(0));
}

bool is_unconditional(const Statement& clause) {
  for (std::size_t position = 0; position < clause.parameters.size(); ++position)
    if (clause.domains[position] != nullptr)
      return false;
  return clause.condition == nullptr;
}

void check_function(const GlobalName& function, Evaluator& evaluator, Diagnostics& diagnostics) {
  constexpr std::size_t most_combined = 32;
  std::vector<Expr> arguments(function.parameters->size());
  for (Expr& argument : arguments)
    argument = fresh_symbol("x");
  const Statement* catch_all = nullptr;
  ExprMap seen;
  std::vector<Expr> refusals;
  for (const Statement* clause : function.definitions) {
    if (clause->kind != StatementKind::Define || clause->parameters.size() != arguments.size())
      continue;
    const auto [condition, takes_others] = coverage_of(*clause, arguments, evaluator);
    bool unreachable = catch_all != nullptr && !takes_others;
    // A clause with no condition also takes matrices and sets, and a pattern that no number fits may be one.
    if (!unreachable && condition && !takes_others && !condition->is(Constant::False) &&
        !is_unconditional(*clause))
      unreachable =
          seen.find(*condition) != nullptr ||
          (refusals.size() < most_combined && is_impossible(all_of({all_of(refusals), *condition})));
    if (unreachable) {
      diagnostics.error(
          clause->span,
          fmt::format("this clause of `{}` can never be reached; clauses are tried in order", function.name));
      diagnostics.note((catch_all != nullptr ? catch_all : function.definitions.front())->span,
                       catch_all != nullptr ? "this one takes every argument"
                                            : "the earlier ones start here");
    }
    if (catch_all == nullptr && is_unconditional(*clause))
      catch_all = clause;
    if (condition) {
      seen.set(*condition, 0);
      refusals.push_back(logical_not(*condition));
    }
  }
}

} // namespace

void check_clauses(const Program& program, Diagnostics& diagnostics) {
  Evaluator evaluator(program);
  for (const GlobalName& global : program.globals)
    if (global.has_clauses && global.definitions.size() > 1)
      check_function(global, evaluator, diagnostics);
}

} // namespace flx::frontend
