#include "algebra/limit/gruntz.hpp"

#include "algebra/simplify/zero.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::asymptotic {
namespace {

using series::Undecided;

constexpr int deepest = 60;
constexpr std::size_t most_terms = 256;

class Descent {
public:
  explicit Descent(int& depth) : depth_(depth) { ++depth_; }
  ~Descent() { --depth_; }
  Descent(const Descent&) = delete;
  Descent& operator=(const Descent&) = delete;

private:
  int& depth_;
};

bool has_only_symbols(const Polynomial& polynomial) {
  const std::vector<Expr> generators = polynomial.generators();
  return std::all_of(generators.begin(), generators.end(), [](const Expr& g) { return g.is_symbol(); });
}

} // namespace

// Gruntz rewrites the formula in w. Here the expander does that as it meets each exponential.
series::Scale Asymptotics::fastest_scale(const Expr& formula) {
  std::vector<Expr> fastest{variable_};
  Expr logarithm = fn::ln(variable_);
  // Operands come first, so the first of a class has no other member inside it.
  for_each_node(formula, [&](const Expr& node) {
    if (!node.is_exp() || leading(node.exponent()).growth != Growth::Grows)
      return;
    const int direction = sign(node.exponent());
    const Growth ratio = leading(node.exponent() / logarithm).growth;
    if (ratio == Growth::Grows) {
      fastest.clear();
      logarithm = direction * node.exponent();
    }
    if (ratio != Growth::Vanishes)
      fastest.push_back(node);
  });
  return fastest.front() == variable_ ? reciprocal_scale() : series::Scale{variable_, fastest, -logarithm};
}

Leading Asymptotics::leading_by_series(const Expr& formula) {
  const series::Scale scale = fastest_scale(formula);
  for (std::size_t terms = 2; terms <= most_terms; terms *= 2) {
    try {
      series::Expander expander(*this, scale, terms);
      const series::Series series = expander.arithmetic().with_true_leading_term(expander.expand(formula));
      if (series.is_zero())
        return {Growth::Vanishes, 0};
      const auto& [exponent, coefficient] = series.terms.front();
      const Leading rest = leading(coefficient.formula());
      const int power = parameters_.sign(exponent);
      return {power == 0 ? rest.growth : static_cast<Growth>(-power), rest.coefficient};
    } catch (const series::NeedMoreTerms&) {
      continue;
    } catch (const MathError&) {
      break;
    }
  }
  throw Undecided{};
}

Leading Asymptotics::leading(const Expr& formula) {
  if (!varies(formula))
    return parameters_.is_zero(formula) ? Leading{Growth::Vanishes, 0} : Leading{Growth::Settles, formula};
  if (formula == variable_)
    return {Growth::Grows, 1};
  if (const Expr* growth = growths_.find(formula))
    return {static_cast<Growth>(*growth->to_int()), *coefficients_.find(formula)};
  const Descent descent(depth_);
  if (depth_ > deepest)
    throw Undecided{};
  Leading result = leading_by_series(formula);
  growths_.set(formula, static_cast<int>(result.growth));
  coefficients_.set(formula, result.coefficient);
  return result;
}

int Asymptotics::sign(const Expr& formula) {
  if (is_positive(formula) || is_negative(formula))
    return is_positive(formula) ? 1 : -1;
  return parameters_.sign(leading(formula).coefficient);
}

bool Asymptotics::is_real(const Expr& formula) {
  if (flx::is_real(formula) || formula.operands().empty())
    return flx::is_real(formula);
  if (const Expr* known = real_.find(formula))
    return known->is(Constant::True);
  const Operands operands = formula.operands();
  bool real = std::all_of(operands.begin(), operands.end(), [&](const Expr& e) { return is_real(e); });
  if (real && formula.is_power() && !formula.exponent().is_integer()) {
    try {
      real = sign(formula.base()) >= 0;
    } catch (const Undecided&) {
      real = false;
    }
  }
  real = real && !(formula.is_call() && formula.function().partial == nullptr);
  real_.set(formula, truth(real));
  return real;
}

Expr Asymptotics::limit(const Expr& formula) {
  const auto [growth, coefficient] = leading(formula);
  if (growth != Growth::Grows)
    return growth == Growth::Settles ? coefficient : 0;
  if (is_imaginary(coefficient) && is_constant(coefficient))
    return fn::sign(coefficient) * infinity();
  return parameters_.sign(coefficient) * infinity();
}

bool Asymptotics::is_zero(const Fraction& coefficient) {
  if (coefficient.is_zero() || has_only_symbols(coefficient.numerator()))
    return coefficient.is_zero();
  const Expr numerator = coefficient.numerator().formula();
  if (!varies(numerator))
    return parameters_.is_zero(numerator);
  return !is_nonzero(numerator) && (proves_zero(numerator) || leading(numerator).coefficient.is_zero());
}

void Asymptotics::require_invertible(const Fraction& coefficient) {
  if (coefficient.is_number())
    return;
  const Expr numerator = coefficient.numerator().formula();
  const bool has_parameters =
      any_node(numerator, [&](const Expr& e) { return e.is_symbol() && e != variable_; });
  if (has_parameters)
    parameters_.require_nonzero(leading(numerator).coefficient);
}

bool Asymptotics::avoids_branch_cut(const Expr& formula) {
  const Expr coefficient = leading(formula).coefficient;
  if (is_imaginary(coefficient) || flx::is_real(coefficient))
    return is_imaginary(coefficient) || parameters_.sign(coefficient) >= 0;
  const auto parts = complex_parts(coefficient);
  if (!parts || any_node(coefficient, [](const Expr& e) { return e.is_symbol() && !flx::is_real(e); }))
    throw Undecided{};
  return is_nonnegative(parts->re) || parameters_.sign(parts->im) != 0 || parameters_.sign(parts->re) >= 0;
}

} // namespace flx::asymptotic
