#include "algebra/integrate/radical/curve.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/radical/lines.hpp"
#include "algebra/integrate/radical/torsion.hpp"
#include "algebra/integrate/support/choice.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"

#include <numeric>

namespace flx::integration {
namespace {

struct Problem {
  const Curve& curve;
  const Expr& x;
  Pipeline& pipeline;
};

/// `y^n` is `c*first^a*second^b` with `a + b` a multiple of `n`, or `c*first^a`; both are linear. Then some
/// `t = y^k*r(x)` has `t^n = c^k*first/second`.
std::optional<Expr> by_rational_parameter(const Fraction& rational, const Problem& problem) {
  const auto& [curve, x, pipeline] = problem;
  std::vector<Factor> factors = irreducible_factors(curve.power.numerator()).factors;
  std::erase_if(factors, [&](const Factor& factor) { return factor.base.degree(problem.x) < 1; });
  const std::int64_t n = curve.index;
  if (factors.size() == 1)
    factors.push_back({1, n - factors[0].exponent});
  if (factors.size() != 2 || factors[0].base.degree(x) > 1 || factors[1].base.degree(x) > 1 ||
      factors[0].exponent + factors[1].exponent != n)
    return std::nullopt;
  if (factors[1].base.degree(x) == 1 && factors[0].exponent > factors[1].exponent)
    std::swap(factors[0], factors[1]);
  const std::int64_t a = factors[0].exponent;
  // The smallest `k` with `k*a = 1` or `-1`, modulo `n`.
  std::int64_t k = 1;
  while (k * a % n != 1 && (k * a + 1) % n != 0)
    ++k;
  const std::int64_t sign = k * a % n == 1 ? 1 : -1;
  k *= sign;
  const Fraction r =
      Fraction(factors[0].base).pow((1 - k * a) / n) * Fraction(factors[1].base).pow(-(1 + k * (n - a)) / n);
  const Expr t = fresh_symbol("t");
  const auto inverse = invert_linear_fraction((curve.power.pow(k) * r.pow(n)).formula(), x, pow(t, n));
  if (!inverse)
    return std::nullopt;
  const Fraction x_of_t = to_fraction(*inverse);
  const Fraction y_over_power = curve.power.pow((1 - k * a) / n) / r.pow(a);
  const Fraction integrand =
      (rational * y_over_power).compose(x, x_of_t) * Fraction::generator(t).pow(a) * x_of_t.derivative(t);
  return pipeline.integrate_substituted(integrand.formula(), t, factored(r, x, pow(curve.y, k)));
}

/// The greatest `k` for which the polynomial is `x^j*p(x^k)`; 0 for a monomial.
std::int64_t step_of(const Polynomial& polynomial, const Expr& x) {
  std::int64_t step = 0;
  const std::vector<Polynomial> coefficients = polynomial.coefficients(x);
  for (std::size_t power = 0; power < coefficients.size(); ++power)
    if (!coefficients[power].is_zero())
      step = std::gcd(step, static_cast<std::int64_t>(coefficients.size() - 1 - power));
  return step;
}

/// `p(u)`, if the fraction is `p(x^step)`.
std::optional<Fraction> deflated(const Fraction& fraction, const Expr& x, std::int64_t step, const Expr& u) {
  std::vector<Fraction> parts;
  for (const Polynomial& polynomial : {fraction.numerator(), fraction.denominator()}) {
    const Univariate whole(polynomial, x);
    if (step_of(polynomial, x) % step != 0 || whole.degree() % step != 0)
      return std::nullopt;
    std::vector<Fraction> coefficients;
    for (std::int64_t power = 0; power <= whole.degree(); power += step)
      coefficients.push_back(whole[power]);
    parts.push_back(Univariate(coefficients).in(u));
  }
  return parts[0] / parts[1];
}

/// Of `rational*y`, where both are a power of `x` times a function of `u = x^step`.
std::optional<Expr> by_power(const Fraction& rational, std::int64_t step, const Problem& problem) {
  const auto& [curve, x, pipeline] = problem;
  const Expr u = fresh_symbol("u");
  const std::int64_t shift = ((rational.degree(x) + 1) % step + step) % step;
  const Fraction lift = Fraction::generator(x).pow(shift);
  const auto factor = deflated(rational * Fraction::generator(x) / lift, x, step, u);
  const Fraction base = curve.power * lift.pow(curve.index);
  const std::int64_t multiple = step / std::gcd(step, base.degree(x));
  const auto power = deflated(base.pow(multiple), x, step, u);
  if (!factor || !power)
    return std::nullopt;
  const Expr root = branch(factored(*power, u), curve.index * multiple, curve.y * pow(x, shift));
  return pipeline.integrate_substituted(factored(*factor, u) * root / (step * u), u, pow(x, step));
}

/// Where `y^n` is quadratic, `x` is a square root of a polynomial in `y`.
std::optional<Expr> by_changing_places(const Fraction& rational, const Problem& problem) {
  const auto& [curve, x, pipeline] = problem;
  const Expr t = fresh_symbol("t");
  // `t` is the root of the quadratic: `y` itself, or `base/y`.
  const Univariate power(curve.power, x);
  const bool is_root = power.degree() == 2;
  const Fraction base = (power / gcd(power, power.derivative())).in(x);
  if (base.degree(x) != 2 || (!is_root && power.degree() != 2 * (curve.index - 1)))
    return std::nullopt;
  const Univariate q = is_root ? power : as_polynomial(base.pow(curve.index) / curve.power, x);
  const Expr square = factored(q[1] * q[1] / 4 + q[2] * (Fraction::generator(t).pow(curve.index) - q[0]), t);
  const Expr half_slope = branch(square, 2, (q.derivative().in(x) / 2).formula());
  const Expr in_x = is_root ? factored(rational, x) * t : factored(rational * base, x) / t;
  const Expr image = substitute(in_x, x, (half_slope - factored(q[1] / 2)) / factored(q[2]));
  return pipeline.integrate_substituted(
      reduce_branches(image * curve.index * pow(t, curve.index - 1) / (2 * half_slope)), t,
      is_root ? curve.y : factored(base, x, 1 / curve.y));
}

/// For a curve that has no rational parameter.
std::optional<Expr> by_logarithms(const Fraction& rational, const Problem& problem) {
  constexpr std::uint64_t steps = 1'000'000;
  const auto& [curve, x, pipeline] = problem;
  if (curve.index == 2)
    return try_within(steps, [&] { return logarithms_by_torsion(rational, problem.curve, problem.x); });
  if (auto result = logarithms_by_lines(rational, curve, x))
    return result;
  return by_changing_places(rational, problem);
}

/// Splits the rational function by its powers of `x`, modulo the step of the curve.
std::optional<Expr> by_powers(const Fraction& rational, const Problem& problem) {
  const Expr& x = problem.x;
  const std::int64_t step = step_of(problem.curve.power.numerator(), x);
  if (step < 2)
    return std::nullopt;
  const Fraction variable = Fraction::generator(x);
  Polynomial denominator = rational.denominator();
  for (const Factor& factor : irreducible_factors(rational.denominator()).factors)
    if (step_of(factor.base, x) % step != 0) {
      const Expr u = fresh_symbol("u");
      const Polynomial norm =
          resultant(factor.base, variable.numerator().pow(step) - Polynomial::generator(u), x);
      denominator = lcm(denominator, norm.compose(u, variable.numerator().pow(step)).primitive_part(x));
    }
  const Univariate numerator = as_polynomial(rational * denominator, x);
  Expr total = 0;
  Fraction unsolved;
  for (std::int64_t residue = 0; residue < step; ++residue) {
    Fraction part;
    for (std::int64_t power = residue; power <= numerator.degree(); power += step)
      part += numerator[power] * variable.pow(power);
    const auto result = part.is_zero() ? Expr(0) : by_power(part / denominator, step, problem);
    total += result.value_or(0);
    unsolved += result ? 0 : part / denominator;
  }
  if (unsolved.is_zero())
    return total;
  const auto rest = total.is_zero() ? std::nullopt : by_logarithms(unsolved, problem);
  return rest ? std::optional(total + *rest) : std::nullopt;
}

/// Euler's first substitution, `t = y + x*sqrt(a)` where `y^2 = a*x^2 + b*x + c`.
std::optional<Expr> by_euler_substitution(const Fraction& rational, const Problem& problem) {
  const auto& [curve, x, pipeline] = problem;
  const Univariate square(curve.power, x);
  if (curve.index != 2 || square.degree() != 2)
    return std::nullopt;
  const Expr root = any_root(square[2].formula());
  const Expr t = fresh_symbol("t");
  const Fraction v = Fraction::generator(t);
  const Fraction x_of_t = (v * v - square[0]) / (square[1] + 2 * to_fraction(root) * v);
  const Fraction integrand =
      rational.compose(x, x_of_t) * (v - to_fraction(root) * x_of_t) * x_of_t.derivative(t);
  return pipeline.integrate_substituted(integrand.formula(), t, curve.y + root * x);
}

} // namespace

std::optional<Expr> integrate_on_curve(const Fraction& rational, const Curve& curve, const Expr& x,
                                       Pipeline& pipeline) {
  const Problem problem{curve, x, pipeline};
  const bool is_conic = curve.index == 2 && curve.power.degree(x) == 2;
  if (auto result = is_conic ? by_powers(rational, problem) : std::nullopt)
    return result;
  if (auto result = by_rational_parameter(rational, problem))
    return result;
  if (is_conic)
    return by_euler_substitution(rational, problem);
  Choice choice(pipeline, x);
  choice.consider([&] { return by_powers(rational, problem); });
  if (!choice.best() || curve.index == 2)
    choice.consider([&] { return by_logarithms(rational, problem); });
  return choice.best();
}

} // namespace flx::integration
