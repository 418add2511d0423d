#include "algebra/verify/polynomial_roots.hpp"

#include "algebra/verify/arb.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"

#include <algorithm>

namespace flx::verify {
namespace {

/// The multiple with coprime integer coefficients and a positive leading one.
std::vector<Rational> primitive_part(List<Rational> coefficients) {
  Rational content;
  for (const Rational& coefficient : coefficients)
    content = gcd(content, coefficient);
  std::vector<Rational> result;
  for (const Rational& coefficient : coefficients)
    result.push_back((coefficient / content * coefficients.back().sign()).with_decimal(false));
  return result;
}

Expr formula_of(List<Rational> coefficients) {
  std::vector<Expr> terms;
  for (const Rational& coefficient : primitive_part(coefficients))
    terms.push_back(coefficient * pow(root_variable(), static_cast<std::int64_t>(terms.size())));
  return sum(terms);
}

bool meet(const Box& a, const Box& b) { return (a - b).contains_zero(); }

Box rectangle(const Gaussian& low, const Gaussian& high) {
  return {hull(Interval(low.re), Interval(high.re)), hull(Interval(low.im), Interval(high.im))};
}

/// The root inside the coarsest cell of a decimal grid that holds no other; nothing if the boxes are too
/// wide.
std::optional<Expr> root_in_cell(const Expr& polynomial, const Box& root, List<Box> roots) {
  for (std::int64_t digits = 0; digits < Precision::bits() / 4; ++digits) {
    const Rational step = Rational(10).pow(-digits).with_decimal(digits > 0);
    const auto below = [&](const Interval& part) { return (lower_end(part) / step).floor() * step; };
    const auto above = [&](const Interval& part) { return (upper_end(part) / step).ceil() * step; };
    const Gaussian low{below(root.re), below(root.im)};
    const Gaussian high{above(root.re), above(root.im)};
    const Box cell = rectangle(low, high);
    if (std::count_if(roots.begin(), roots.end(), [&](const Box& other) { return meet(other, cell); }) == 1)
      return hold(fn::root_of, {polynomial, root_variable(), low.formula(), high.formula()});
  }
  return std::nullopt;
}

std::vector<Expr> roots_as_nodes(List<Rational> coefficients, bool real) {
  const Expr polynomial = formula_of(coefficients);
  for (long bits = 128;; bits *= 4) {
    const Precision precision(bits);
    const std::vector<Box> roots = isolate_roots(coefficients);
    std::vector<Expr> nodes;
    bool separated = true;
    for (const Box& root : roots)
      if (root.is_real() == real) {
        const auto node = root_in_cell(polynomial, root, roots);
        separated = separated && node;
        nodes.push_back(node.value_or(0));
      }
    if (separated)
      return nodes;
  }
}

} // namespace

std::vector<Box> isolate_roots(List<Rational> coefficients) {
  const auto degree = static_cast<slong>(coefficients.size()) - 1;
  if (degree < 1)
    return {};
  spend(degree * degree * (degree + Precision::bits() / 8));
  const std::vector<Rational> integers = primitive_part(coefficients);
  fmpz_poly_t polynomial;
  fmpz_poly_init2(polynomial, degree + 1);
  for (slong power = 0; power <= degree; ++power)
    to_fmpz(polynomial->coeffs + power, integers[power]);
  _fmpz_poly_set_length(polynomial, degree + 1);
  acb_ptr roots = _acb_vec_init(degree);
  arb_fmpz_poly_complex_roots(roots, polynomial, 0, Precision::bits());
  std::vector<Box> boxes;
  boxes.reserve(degree);
  for (slong index = 0; index < degree; ++index)
    boxes.push_back(to_box(roots + index));
  _acb_vec_clear(roots, degree);
  fmpz_poly_clear(polynomial);
  return boxes;
}

std::vector<Expr> real_roots_as_nodes(List<Rational> coefficients) {
  return roots_as_nodes(coefficients, true);
}

std::vector<Expr> imaginary_roots_as_nodes(List<Rational> coefficients) {
  return roots_as_nodes(coefficients, false);
}

std::optional<std::vector<Rational>> rational_coefficients(const Expr& formula, const Expr& x) {
  std::vector<Rational> coefficients;
  for (const Expr& term : formula.terms()) {
    const Expr power = term.without_coefficient();
    const auto degree = term.is_number() ? 0 : power.exponent().to_int().value_or(-1);
    if (degree < 0 || (degree > 0 && power.base() != x))
      return std::nullopt;
    check_cells(static_cast<double>(degree));
    coefficients.resize(std::max<std::size_t>(coefficients.size(), degree + 1));
    coefficients[degree] = term.coefficient();
  }
  return coefficients;
}

std::optional<Box> enclose_complex_root(const Expr& call) {
  const auto coefficients = rational_coefficients(call.operand(0), call.operand(1));
  const auto low = as_gaussian(call.operand(2));
  const auto high = as_gaussian(call.operand(3));
  if (!coefficients || !low || !high)
    return std::nullopt;
  std::vector<Box> roots = isolate_roots(*coefficients);
  std::erase_if(roots, [&](const Box& root) { return !meet(root, rectangle(*low, *high)); });
  return roots.size() == 1 ? std::optional(roots.front()) : std::nullopt;
}

const Expr& root_variable() {
  static const Expr variable = outside_line([] { return fresh_symbol("x"); });
  return variable;
}

} // namespace flx::verify
