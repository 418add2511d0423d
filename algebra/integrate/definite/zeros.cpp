#include "algebra/integrate/definite/zeros.hpp"

#include "algebra/integrate/definite/signs.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/reals.hpp"
#include "algebra/verify/range.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::definite {
namespace {

/// Rational bounds on a cell, as far as its ends are constant.
verify::Ends ends_about(const Cell& cell) {
  const auto bound = [](const Expr& end, int side) -> std::optional<Rational> {
    if (end.is_number())
      return end.number();
    const Box box = enclose(end);
    if (!box.is_finite())
      return has_only(side * end, may_be::negative | may_be::zero) ? std::optional(Rational()) : std::nullopt;
    const mpfr_srcptr edge = side > 0 ? box.re.upper() : box.re.lower();
    return Interval(edge, edge).midpoint();
  };
  return {bound(cell.lower, -1), bound(cell.upper, 1)};
}

/// Collects zeros. Each function says whether it found them all.
class Zeros {
public:
  Zeros(const Expr& x, const Cell& cell) : x_(x), cell_(cell) {}

  bool of(const Expr& formula) {
    spend(10);
    if (!depends_on(formula, x_) || is_nonzero(formula))
      return true;
    if (formula.is_product()) {
      for (const Expr& factor : formula.operands())
        if (!of(factor))
          return false;
      return true;
    }
    if (formula.is_power())
      return of(formula.base());
    if (const auto line = as_linear(formula, x_))
      return of_line(*line);
    if (verify::range_over(formula, x_, ends_about(cell_)).sign != 0)
      return true;
    return free_symbols(formula).size() == 1 ? without_parameters(formula) : with_parameters(formula);
  }

  std::vector<Expr> points;

private:
  bool add(const Expr& point) {
    if (compare(point, cell_.lower) <= 0 || compare(point, cell_.upper) >= 0)
      return true;
    // Points mostly come in rising order.
    if (points.empty() || compare(point, points.back()) > 0) {
      points.push_back(point);
      return true;
    }
    const auto place = std::partition_point(points.begin(), points.end() - 1,
                                            [&](const Expr& other) { return compare(point, other) > 0; });
    if (compare(point, *place) != 0)
      points.insert(place, point);
    return true;
  }

  /// The signs at the ends ask less about the parameters than the place of the zero does.
  bool of_line(const Linear& line) {
    if (!cell_.lower.is_infinite() && !cell_.upper.is_infinite() &&
        sign_of(line.slope * cell_.lower + line.offset) * sign_of(line.slope * cell_.upper + line.offset) >=
            0)
      return true;
    return sign_of(line.slope) == 0 || add(multiply_out(-line.offset / line.slope));
  }

  bool without_parameters(const Expr& formula) {
    const auto zeros = zeros_between(formula, x_, is_constant(cell_.lower) ? cell_.lower : -infinity(),
                                     is_constant(cell_.upper) ? cell_.upper : infinity());
    for (const Expr& zero : zeros.value_or(std::vector<Expr>()))
      add(zero);
    return zeros.has_value();
  }

  bool keeps_its_sign(const Expr& formula) const {
    const Expr step = fresh_symbol("step", Range::positive());
    const auto from = [&](const Expr& end, int side) {
      return !end.is_infinite() && is_nonzero(multiply_out(substitute(formula, x_, end + side * step)));
    };
    return from(cell_.lower, 1) || from(cell_.upper, -1);
  }

  bool with_parameters(const Expr& formula) {
    if (keeps_its_sign(formula))
      return true;
    if (!formula.is_sum())
      return where(formula, 0);
    // A binomial such as `x^5 + a^5` is simpler whole than in factors.
    const auto [offset, varying] = split_terms(formula, x_);
    const auto [slope, part] = split_factors(varying, x_);
    if (!part.is_sum() && !part.is_product())
      return at_roots(part, {offset, slope});
    if (const Expr factored = factor(formula); !factored.without_coefficient().is_sum())
      return of(factored);
    std::vector<Expr> kernels;
    for_each_node(formula, [&](const Expr& node) {
      if (!node.is_sum() && !node.is_product() && depends_on(node, x_))
        kernels.push_back(node);
    });
    const Expr unknown = fresh_symbol("u");
    for (const Expr& kernel : kernels) {
      const Expr polynomial = substitute(formula, kernel, unknown);
      const auto coefficients =
          depends_on(polynomial, x_) ? std::nullopt : coefficients_in(polynomial, unknown);
      if (coefficients && (coefficients->size() == 2 || coefficients->size() == 3))
        return at_roots(kernel, *coefficients);
    }
    // It may yet keep its sign once those of the parameters are known.
    for (const Expr& symbol : free_symbols(formula))
      if (symbol != x_)
        sign_of(symbol);
    return false;
  }

  bool at_roots(const Expr& kernel, const std::vector<Expr>& c) {
    if (!is_real_quantity(sum(c)) || sign_of(c.back()) == 0)
      return false;
    if (c.size() == 2)
      return where(kernel, -c[0] / c[1]);
    const Expr discriminant = factor(c[1] * c[1] - 4 * c[0] * c[2]);
    return sign_of(discriminant) < 0 || (where(kernel, (-c[1] - sqrt(discriminant)) / (2 * c[2])) &&
                                         where(kernel, (-c[1] + sqrt(discriminant)) / (2 * c[2])));
  }

  bool where(const Expr& kernel, const Expr& value) {
    if (kernel == x_)
      return add(value);
    if (kernel.is_power() && !depends_on(kernel.base(), x_))
      return sign_of(kernel.base()) > 0 &&
             (sign_of(value) <= 0 || of(kernel.exponent() * fn::ln(kernel.base()) - fn::ln(value)));
    if (kernel.is_power() && !depends_on(kernel.exponent(), x_))
      return where_power(kernel.base(), kernel.exponent(), value);
    if (kernel.is(fn::ln))
      return of(kernel.operand(0) - exp(value));
    if (kernel.is(fn::cosh))
      return sign_of(value - 1) < 0 ||
             (of(kernel.operand(0) - fn::arccosh(value)) && of(kernel.operand(0) + fn::arccosh(value)));
    if (kernel.is(fn::sinh))
      return of(kernel.operand(0) - fn::arcsinh(value));
    return (kernel.is(fn::sin) || kernel.is(fn::cos)) && (sign_of(value - 1) > 0 || sign_of(value + 1) < 0);
  }

  bool where_power(const Expr& base, const Expr& exponent, const Expr& value) {
    const int sign = sign_of(value);
    if (sign == 0)
      return of(base);
    const Expr root = pow(sign * value, 1 / exponent);
    if (exponent.is_integer() && exponent.number().is_odd())
      return of(base - sign * root);
    return sign < 0 || (of(base - root) && (!exponent.is_integer() || of(base + root)));
  }

  const Expr& x_;
  const Cell& cell_;
};

} // namespace

std::optional<std::vector<Expr>> zeros_in(const Expr& formula, const Expr& x, const Cell& cell) {
  Zeros zeros(x, cell);
  return zeros.of(formula) ? std::optional(zeros.points) : std::nullopt;
}

std::optional<std::vector<Expr>> whole_values_in(const Expr& formula, const Expr& x, const Cell& cell) {
  constexpr std::int64_t most_steps = 5000;
  const verify::RealRange range = verify::range_over(formula, x, ends_about(cell));
  if (!range.lower || !range.upper || *range.upper - *range.lower > most_steps)
    return std::nullopt;
  Zeros zeros(x, cell);
  for (Rational level = range.lower->ceil(); level <= *range.upper; level += 1)
    if (!zeros.of(formula - level))
      return std::nullopt;
  return zeros.points;
}

} // namespace flx::definite
