#include "algebra/integrate/definite/ends.hpp"

#include "algebra/integrate/definite/signs.hpp"
#include "algebra/limit/limit.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/verify/quadrature.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::definite {
namespace {

constexpr std::uint64_t steps_for_a_limit = 1'000'000;
constexpr std::uint64_t steps_for_quadrature = 1'000'000;

/// Asks for the signs that a limit most often hangs on: of exponents, and then of the parameters.
void ask_for_signs(const Expr& formula, const Expr& x) {
  for_each_node(formula, [&](const Expr& node) {
    if (node.is_power() && depends_on(node.base(), x) && !depends_on(node.exponent(), x))
      sign_of(node.exponent());
    if (node.is_power() && !depends_on(node.base(), x) && depends_on(node, x)) {
      const Expr rate = split_factors(together(split_terms(node.exponent(), x).second), x).first;
      if (is_real(rate) && sign_of(node.base()) > 0)
        sign_of(rate * fn::ln(node.base()));
    }
  });
  for (const Expr& symbol : free_symbols(formula))
    if (symbol != x)
      sign_of(symbol);
}

/// The branch of a limit that holds for the parameters as they are.
Expr in_this_case(Expr value) {
  for (;;) {
    std::optional<Expr> first;
    for_each_node(value, [&](const Expr& node) {
      if (!first && is_relation(node))
        first = node;
    });
    if (!first)
      return value;
    value = substitute(value, *first, first->function()(compare(first->operand(0), first->operand(1)), 0));
  }
}

/// Throws NoValue if it is proved that there is no limit.
Outcome limit_at(const Expr& formula, const Expr& x, const Expr& point, int side) {
  if (auto value = plain_value(formula, x, point))
    return value;
  Outcome value;
  try {
    value = within_budget(steps_for_a_limit,
                          [&] { return limit(formula, x, point, side > 0 ? Side::Right : Side::Left); });
    value = value ? Outcome(in_this_case(*value)) : std::nullopt;
  } catch (const MathError&) {
    throw NoValue{"The integral oscillates without a limit."};
  }
  if (value && value->is_infinite() && has_free_symbols(*value))
    return sign_of(*value) * infinity();
  if (!value)
    ask_for_signs(formula, x);
  return value;
}

/// The side from which a bound is reached inside the cell.
int side_of(const Expr& bound, const Cell& cell) { return bound == cell.upper ? -1 : 1; }

/// Positive inside the cell, and falling to 0 at the end.
Expr nearness(const Expr& x, const Expr& end, int side) {
  return end.is_infinite() ? -side / x : side * (x - end);
}

/// The integrand in the variable `nearness`, times that variable.
Expr weighted(const Expr& integrand, const Expr& x, const Expr& end, int side) {
  return integrand * (end.is_infinite() ? -side * x : nearness(x, end, side));
}

Outcome limit_if_any(const Expr& formula, const Expr& x, const Expr& point, int side) {
  try {
    return limit_at(formula, x, point, side);
  } catch (const NoValue&) {
    return std::nullopt;
  }
}

/// The sign of an integrand that is at least as large as `1/(h*ln(1/h))` at the distance `h` from the end.
int sign_of_divergence(const Expr& integrand, const Expr& x, const Expr& end, int side) {
  const Outcome ratio =
      limit_if_any(-weighted(integrand, x, end, side) * fn::ln(nearness(x, end, side)), x, end, side);
  if (ratio && is_imaginary(*ratio))
    throw NoValue{"The integral diverges in an imaginary direction."};
  return ratio && is_real(*ratio) ? sign_of(*ratio) : 0;
}

bool is_inside(const Expr& bound, const Cell& cell) { return bound != cell.lower && bound != cell.upper; }

} // namespace

Expr variable_in(const Expr& x, const Cell& cell) {
  if (is_nonnegative(cell.lower))
    return fresh_symbol(x.symbol().name, Range::positive());
  return is_nonpositive(cell.upper) ? fresh_symbol(x.symbol().name, {.upper = Bound{0, false}}) : x;
}

Outcome finite_limit(const Expr& formula, const Expr& x, const Expr& point, int side) {
  const Outcome value = limit_if_any(formula, x, point, side);
  return value && !value->is_infinite() ? value : std::nullopt;
}

Outcome change_of(const Expr& antiderivative, const Piece& piece, bool& doubtful) {
  const auto parts = smooth_pieces({piece.integral.of(antiderivative), piece.cell});
  if (!parts)
    return std::nullopt;
  Expr total;
  for (const Piece& part : *parts) {
    doubtful |= part.doubtful;
    const auto& [formula, x, from, to] = part.integral;
    const Outcome start =
        part.has_values() ? limit_at(formula, x, from, side_of(from, part.cell)) : std::nullopt;
    const Outcome end = start ? limit_at(formula, x, to, side_of(to, part.cell)) : std::nullopt;
    // Inside the piece the integrand is smooth, so an infinite antiderivative there is a faulty one.
    if (!end || (start->is_infinite() && is_inside(from, piece.cell)) ||
        (end->is_infinite() && is_inside(to, piece.cell)))
      return std::nullopt;
    total = add_stretches(total, add_stretches(*end, -*start));
  }
  return total;
}

bool converges_at(const Expr& integrand, const Expr& x, const Expr& end, int side) {
  if (plain_value(integrand, x, end))
    return true;
  // With a parameter in an exponent, no fixed margin would do for all its values.
  const Expr weight = weighted(integrand, x, end, side);
  const Expr scale = fn::ln(nearness(x, end, side));
  return finite_limit(weight * scale * scale, x, end, side).has_value();
}

bool converges(const Piece& piece) {
  if (!piece.has_values() || piece.doubtful)
    return false;
  const Integral& integral = piece.integral;
  const auto at = [&](const Expr& end) {
    return is_inside(end, piece.cell) ||
           converges_at(integral.integrand, integral.x, end, side_of(end, piece.cell));
  };
  if (at(integral.from) && at(integral.to))
    return true;
  const Precision precision(8);
  return is_constant(integral.call()) && within_budget(steps_for_quadrature, [&] {
           return verify::quadrature(integral.integrand, integral.x, piece.cell.lower, piece.cell.upper);
         });
}

Outcome by_comparison(const Piece& piece) {
  const Integral& integral = piece.integral;
  Expr total;
  std::optional<Expr> other_end;
  for (const Expr& end : {integral.from, integral.to}) {
    const int side = side_of(end, piece.cell);
    if (is_inside(end, piece.cell) || plain_value(integral.integrand, integral.x, end))
      continue;
    if (const int sign = sign_of_divergence(integral.integrand, integral.x, end, side); sign != 0)
      total = add_stretches(total, sign * (end == integral.from ? side : -side) * infinity());
    else
      other_end = end;
  }
  const bool is_proved =
      total.is_infinite() && (!other_end || converges_at(integral.integrand, integral.x, *other_end,
                                                         side_of(*other_end, piece.cell)));
  return is_proved ? Outcome(total) : std::nullopt;
}

} // namespace flx::definite
