#include "algebra/simplify/zero.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/simplify/algebraic.hpp"
#include "algebra/simplify/normal_form.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

/// Making a call checks its domain, which may ask for a zero test in turn.
class Nesting {
public:
  Nesting() { ++depth; }
  ~Nesting() { --depth; }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;

  static bool is_too_deep() { return depth > 3; }

private:
  static inline int depth = 0;
};

bool is_zero_in_every_case(const Expr& formula, int splits_left);

/// Real logarithms add up to 0 if their arguments multiply to 1.
bool real_logarithms_cancel(const Expr& formula) {
  Rational unit;
  for (const Expr& term : formula.terms()) {
    if (!term.without_coefficient().is(fn::ln) || !is_real(term))
      return false;
    unit = gcd(unit, term.coefficient());
  }
  std::vector<Expr> squares;
  for (const Expr& term : formula.terms())
    squares.push_back(pow(term.without_coefficient().operand(0), 2 * term.coefficient() / unit));
  return proves_zero(product(squares) - 1);
}

/// Whether each coefficient in the generators that `is_unknown` picks is proved to be 0.
bool coefficients_vanish(const Polynomial& polynomial, FunctionRef<bool(const Expr&)> is_unknown) {
  for (const Expr& generator : polynomial.generators())
    if (is_unknown(generator)) {
      const std::vector<Polynomial> parts = polynomial.coefficients(generator);
      return std::all_of(parts.begin(), parts.end(),
                         [&](const Polynomial& part) { return coefficients_vanish(part, is_unknown); });
    }
  if (polynomial.term_count() <= 1)
    return polynomial.is_zero();
  const Expr rest = polynomial.formula();
  if (has_free_symbols(rest))
    return real_logarithms_cancel(rest);
  return rest.is_zero() || decide_algebraic_zero(rest).value_or(false) || logarithms_cancel(rest);
}

bool vanishes_on_both_sides(const Expr& formula, const Expr& inner, int splits_left) {
  const Expr magnitude = fn::abs(inner);
  const Expr sign = fn::sign(inner);
  const auto vanishes_with = [&](int value) {
    return is_zero_in_every_case(substitute(formula, {magnitude, sign}, {value * inner, value}), splits_left);
  };
  if (!vanishes_with(1) || !vanishes_with(-1))
    return false;
  if (is_nonzero(inner) || !any_node(formula, [&](const Expr& node) { return node == sign; }))
    return true;
  if (!inner.is_symbol())
    return vanishes_with(0);
  return is_zero_in_every_case(substitute(formula, inner, 0), splits_left);
}

bool vanishes_in_both_branches(const Expr& formula, const Expr& choice, int splits_left) {
  for (const std::size_t side : {1, 2})
    if (!choice.operand(side).is(fn::undefined) &&
        !is_zero_in_every_case(substitute(formula, choice.operand(0), truth(side == 1)), splits_left))
      return false;
  return true;
}

bool is_zero_in_every_case(const Expr& formula, int splits_left) {
  const Polynomial numerator = normal_form(formula).numerator();
  if (numerator.is_number())
    return numerator.is_zero();
  if (coefficients_vanish(numerator, [](const Expr& g) { return !is_algebraic(g); }) ||
      coefficients_vanish(numerator, [](const Expr& g) { return has_free_symbols(g); }) ||
      coefficients_vanish(numerator, [](const Expr& g) { return !g.is(fn::ln); }))
    return true;
  if (splits_left == 0)
    return false;
  for (const Expr& generator : numerator.generators()) {
    if (generator.is(fn::choose))
      return vanishes_in_both_branches(numerator.formula(), generator, splits_left - 1);
    if ((generator.is(fn::abs) || generator.is(fn::sign)) && is_real(generator.operand(0)))
      return vanishes_on_both_sides(numerator.formula(), generator.operand(0), splits_left - 1);
  }
  return false;
}

} // namespace

bool proves_zero(const Expr& formula) {
  constexpr std::uint64_t steps = 5'000'000;
  constexpr int most_splits = 5;
  const Nesting nesting;
  if (formula.is_zero() || Nesting::is_too_deep() || formula.is_infinite() || is_nonzero(formula))
    return formula.is_zero();
  return within_budget(steps, [&] {
    try {
      if (const auto decided = is_constant(formula) ? decide_algebraic_zero(formula) : std::nullopt)
        return *decided;
      return !is_nonzero_somewhere(formula) && is_zero_in_every_case(formula, most_splits);
    } catch (const MathError&) {
      return false;
    }
  });
}

std::optional<bool> test_zero(const Expr& formula) {
  return proves_zero(formula) ? std::optional(true) : std::nullopt;
}

} // namespace flx
