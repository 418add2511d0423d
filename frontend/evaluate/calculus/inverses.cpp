#include "frontend/evaluate/calculus/inverses.hpp"

#include "algebra/solve/inverse.hpp"
#include "algebra/solve/system.hpp"
#include "frontend/evaluate/calculus/roots_by_case.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/warnings.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/comparison.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"
#include "runtime/value/transformation.hpp"
#include "runtime/value/unevaluated.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

using Verdict = Inverse::Verdict;

const std::string& name_of(const Value& function) { return function.as<Callable>().name(); }

[[noreturn]] void refuse(const Value& function, const std::string& reason) {
  throw_undefined(name_of(function) + " has no inverse, as it is not one-to-one: " + reason + ".");
}

[[noreturn]] void refuse(const Value& function, const Value& first, const Value& second) {
  refuse(function, name_of(function) + "(" + brief_text(first) + ") = " + name_of(function) + "(" +
                       brief_text(second) + ")");
}

[[noreturn]] void throw_outside_range(const Value& function, const Value& value) {
  throw_undefined(brief_text(value) + " is not a value of " + name_of(function) + ".");
}

Value named_inverse(const Value& function, const Body& body) {
  const std::vector<Parameter> own = function.as<Callable>().parameters();
  return make_function("\\" + name_of(function), {{own.size() == 1 ? own[0].name : "v"}}, body, true);
}

Value unknown_inverse(const Value& function) {
  warn("it could not be decided whether " + name_of(function) + " is one-to-one");
  return named_inverse(function, [function](Values y) -> Value {
    return unevaluated("\\$0($1)", {function, y[0]}, ValueKind::Scalar, [](Values given) {
      return call(operate(UnaryOperator::Backslash, given[0]), {given[1]});
    });
  });
}

/// The inverse as formulas in symbols for the cells of its argument.
struct Formulas {
  std::vector<Expr> symbols;
  Value arguments;
  Expr range;
};

/// Whether a formula is the function's value at a symbol. Only then does the function's domain bind the
/// symbol.
bool is_image(const Value& function, const Expr& symbol, const Expr& formula) {
  Expr domain;
  {
    const DomainRecord record;
    const Value image = function(symbol);
    if (!image.is_scalar() || image.formula() != formula)
      return false;
    domain = record.condition();
  }
  DomainRecord::require(domain);
  return true;
}

Value by_formulas(const Value& function, const Formulas& inverse, const std::vector<Value>& domains) {
  return named_inverse(function, [=](Values given) -> Value {
    const Value value = plain(given[0]);
    const std::vector<Expr> cells = scalars_of(value);
    if (cells.size() != inverse.symbols.size())
      throw TypeMismatch(describe(value) + " is not a value of " + name_of(function) + ".", {value});
    for (const Expr& symbol : inverse.arguments.is_scalar() ? free_symbols(value) : std::vector<Expr>())
      if (is_image(function, symbol, cells[0]))
        return symbol;
    const Value taken = substitute(Value(inverse.range), inverse.symbols, cells);
    if (taken.is_error() || taken.formula().is(Constant::False) ||
        (!inverse.symbols[0].symbol().range.complex && std::any_of(cells.begin(), cells.end(), is_imaginary)))
      throw_outside_range(function, value);
    Value arguments = checked(substitute(inverse.arguments, inverse.symbols, cells));
    std::vector<Expr> conditions{taken.formula()};
    const std::vector<Expr> found = scalars_of(arguments);
    for (std::size_t index = 0; index < found.size(); ++index)
      if (domains[index].as<Collection>().is_enumerable())
        conditions.push_back(domains[index].as<Collection>().contains(found[index]));
    if (all_of(conditions).is(Constant::False))
      throw_outside_range(function, value);
    const Expr allowed = all_of(conditions);
    DomainRecord::require(allowed);
    // Where a parameter gets its value later, the formula itself must know the range.
    if (!may_be_generic(allowed))
      return map_formulas(
          arguments, [&](const Expr& cell) { return fn::choose(allowed, cell, hold(fn::undefined, {})); });
    return arguments;
  });
}

Value by_table(const Value& function, const std::vector<Value>& members) {
  std::vector<Value> arguments;
  std::vector<Value> values;
  for (const Value& member : members) {
    const Value value = function(member);
    if (value.is_error())
      continue;
    for (std::size_t index = 0; index < values.size(); ++index)
      if (equal(values[index], value).is(Constant::True))
        refuse(function, arguments[index], member);
    arguments.push_back(member);
    values.push_back(value);
  }
  return named_inverse(function, [=](Values y) {
    Value result = guarded([&]() -> Value { throw_outside_range(function, y[0]); });
    for (std::size_t index = values.size(); index-- > 0;)
      result = choose(
          equal(y[0], values[index]), [&] { return arguments[index]; }, [&] { return result; });
    return result;
  });
}

/// Between whole numbers a function may turn unseen, so only two of them with one value refute it.
void look_among_first_members(const Value& function, const Collection& domain) {
  constexpr std::uint64_t tried = 64;
  std::vector<Value> members;
  for (std::uint64_t index = 0; index < tried; ++index)
    if (const auto member = domain.element(index))
      members.push_back(*member);
  by_table(function, members);
}

Value of_real_function(const Value& function, const Opened& opened) {
  const Expr& x = opened.variables[0];
  const auto& domain = opened.domains[0].as<Collection>();
  if (const auto members = all_elements(opened.domains[0]))
    return by_table(function, *members);
  const bool discrete = domain.is_enumerable();
  if (discrete)
    look_among_first_members(function, domain);
  Range bounds = x.symbol().range;
  bounds.integer = false;
  const Expr t = fresh_symbol("x", discrete ? bounds : Range());
  const Expr y = fresh_symbol("y");
  const Expr allowed = all_of({discrete ? truth(true) : domain.contains(t), substitute(opened.domain, x, t)});
  const Expr formula = substitute(opened.formula.formula(), x, t);
  const Parameters parameters = may_be_generic(all_of({allowed, fn::equal(formula, y)}), {t, y})
                                    ? Parameters::Generic
                                    : Parameters::All;
  const Inverse inverse = invert_function(formula, t, allowed, y, parameters);
  if (inverse.verdict == Verdict::OneToOne)
    return by_formulas(function, {{y}, inverse.formula, inverse.range}, opened.domains);
  if (inverse.verdict == Verdict::Unknown || discrete)
    return unknown_inverse(function);
  if (inverse.witnesses.empty())
    refuse(function, inverse.reason);
  refuse(function, inverse.witnesses[0], inverse.witnesses[1]);
}

/// Of a function of complex numbers or of vectors: its equations must have one solution.
Value of_system(const Value& function, const Opened& opened) {
  const bool complex = std::any_of(opened.variables.begin(), opened.variables.end(),
                                   [](const Expr& x) { return x.symbol().range.complex; });
  std::vector<Expr> symbols;
  std::vector<Expr> equations{opened.domain};
  for (const Expr& cell : scalars_of(opened.formula))
    equations.push_back(fn::equal(cell, symbols.emplace_back(fresh_symbol("y", {.complex = complex}))));
  const SystemSolutions found = solve_system(all_of(equations), opened.variables);
  const auto always = [](const SystemSolution& solution) { return solution.condition.is(Constant::True); };
  if (std::count_if(found.solutions.begin(), found.solutions.end(), always) > 1 ||
      std::any_of(found.solutions.begin(), found.solutions.end(),
                  [&](const SystemSolution& solution) { return !solution.free.empty() && always(solution); }))
    refuse(function, "several arguments give the same value");
  if (!found.complete || found.solutions.size() != 1 || !found.solutions[0].free.empty())
    return unknown_inverse(function);
  const std::vector<Value> cells(found.solutions[0].values.begin(), found.solutions[0].values.end());
  const std::size_t rows = function.as<Callable>().parameters().size() == 1 ? cells.size() : 1;
  return by_formulas(function,
                     {symbols, cells.size() == 1 ? cells[0] : make_matrix(rows, cells.size() / rows, cells),
                      found.solutions[0].condition},
                     opened.domains);
}

std::optional<Value> inverse_function(const Value& function) {
  return transform("\\", function, Variables::Consumed, [function](const Opened& opened) {
    if (opened.variables.empty() || (!opened.formula.is_scalar() && !opened.formula.is_matrix()))
      return unknown_inverse(function);
    const bool real = opened.variables.size() == 1 && opened.formula.is_scalar() &&
                      !opened.variables[0].symbol().range.complex;
    return real ? of_real_function(function, opened) : of_system(function, opened);
  });
}

} // namespace

void install_inverses() { function_inverse_hook.install(inverse_function); }

} // namespace flx::frontend
