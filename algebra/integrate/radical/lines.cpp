#include "algebra/integrate/radical/lines.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/linear.hpp"
#include "runtime/expr/functions.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// `1/(level - u^3)` or `u/(level - u^3)` by `u = z/line`, which is `rational*y` by `x`.
struct Form {
  Fraction line;
  Fraction level;
  Fraction rational;
};

/// Those through the zeros of `y`, through 0 and infinity, and the tangents at the poles.
std::vector<Fraction> candidate_lines(const Fraction& cubic, const PartialFractions& poles, const Expr& x) {
  const Fraction variable = Fraction::generator(x);
  std::vector<Fraction> lines{1, variable};
  const auto add = [&](const Fraction& line) {
    const Fraction monic = line.is_zero() ? 1 : Univariate(line, x).monic().in(x);
    if (std::find(lines.begin(), lines.end(), monic) == lines.end())
      lines.push_back(monic);
  };
  for (const Factor& factor : irreducible_factors(cubic.numerator()).factors)
    if (factor.base.degree(x) == 1)
      add(factor.base);
  const Univariate polynomial(cubic, x);
  for (const PartialFraction& pole : poles.fractions)
    if (const Fraction root = -pole.base[0] / pole.base.leading(); pole.base.degree() == 1)
      add(3 * polynomial.at(root) + polynomial.derivative().at(root) * (variable - root));
  if (polynomial.degree() == 3)
    add(3 * polynomial[3] * variable + polynomial[2]);
  return lines;
}

/// The values that `cubic/line^3` takes on whole factors of the denominator, and at infinity.
std::vector<Fraction> levels_of(const Fraction& cubic, const Fraction& line, const PartialFractions& poles,
                                const Expr& x) {
  const Univariate top(cubic, x);
  const Univariate bottom(line.pow(3), x);
  std::vector<Fraction> levels;
  if (top.degree() == bottom.degree())
    levels.push_back(top.leading() / bottom.leading());
  for (const PartialFraction& pole : poles.fractions) {
    const Univariate level = top * extended_gcd(bottom % pole.base, pole.base).s % pole.base;
    if (level.degree() == 0 && std::find(levels.begin(), levels.end(), level[0]) == levels.end())
      levels.push_back(level[0]);
  }
  return levels;
}

std::optional<FractionRow> weights_of(const std::vector<Form>& forms, const Fraction& wanted, const Expr& x) {
  Polynomial denominator = wanted.denominator();
  for (const Form& form : forms)
    denominator = lcm(denominator, form.rational.denominator());
  const Univariate target = as_polynomial(wanted * denominator, x);
  FractionMatrix rows(std::max(denominator.degree(x), target.degree()) + 1);
  for (const Form& form : forms) {
    const Univariate column = as_polynomial(form.rational * denominator, x);
    for (std::size_t power = 0; power < rows.size(); ++power)
      rows[power].push_back(column[static_cast<std::int64_t>(power)]);
  }
  FractionRow right = target.coefficients();
  right.resize(rows.size());
  const auto solution = solve_linear(rows, right, forms.size());
  return solution ? std::optional(solution->particular) : std::nullopt;
}

} // namespace

std::optional<Expr> logarithms_by_lines(const Fraction& rational, const Curve& curve, const Expr& x) {
  if (curve.index != 3)
    return std::nullopt;
  // `y` is the cube root `z` of a cubic, or a multiple of its square.
  Fraction repeated = 1;
  for (const Factor& factor : square_free_factors(curve.power.numerator()).factors)
    if (factor.exponent == 2 && factor.base.degree(x) > 0)
      repeated *= factor.base;
  const bool is_square = curve.power.degree(x) > 3;
  const Fraction cubic =
      is_square ? as_polynomial(curve.power.pow(2) / repeated.pow(3), x).in(x) : curve.power;
  const Expr z = is_square ? factored(1 / repeated, x, pow(curve.y, 2)) : curve.y;
  if (cubic.degree(x) > 3)
    return std::nullopt;
  const PartialFractions poles = apart(rational * curve.power, x);
  std::vector<Form> forms;
  for (const Fraction& line : candidate_lines(cubic, poles, x))
    for (const Fraction& level : levels_of(cubic, line, poles, x)) {
      const Fraction growth = cubic.derivative(x) / (3 * cubic) - line.derivative(x) / line;
      const Fraction over_y = is_square ? curve.power / (repeated * line).pow(2) : 1 / line;
      const Form form{line, level, over_y * growth / (level - cubic / line.pow(3))};
      if ((rational.denominator() * cubic.numerator())
              .divided_by(form.rational.denominator().primitive_part(x)))
        forms.push_back(form);
    }
  const auto weights = forms.empty() ? std::nullopt : weights_of(forms, rational, x);
  if (!weights)
    return std::nullopt;
  Expr total = 0;
  for (std::size_t index = 0; index < forms.size(); ++index) {
    const auto& [line, level, unused] = forms[index];
    const Expr root = any_root(level.formula(), 3);
    const Expr scaled_line = shortest(root * line.formula(), x);
    const Expr logarithms =
        formal_ln(factored(level * line.pow(3) - cubic, x)) / 6 - formal_ln(z - scaled_line) / 2;
    const Expr angle = fn::arctan((1 + 2 * z / scaled_line) / sqrt(Expr(3))) / sqrt(Expr(3));
    total += factored((*weights)[index]) *
             (is_square ? (logarithms - angle) / root : (logarithms + angle) / (root * root));
  }
  return total;
}

} // namespace flx::integration
