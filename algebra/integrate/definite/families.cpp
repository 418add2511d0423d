#include "algebra/integrate/definite/families.hpp"

#include "algebra/integrate/definite/ends.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::definite {
namespace {

Outcome over_the_line(const Integral& integral) {
  const Outcome value = by_gaussian(integral);
  return value ? value : by_residues(integral);
}

/// For `x = place(u)`, with `u` from 0 to infinity.
Integral on_half_line(const Integral& integral,
                      FunctionRef<std::pair<Expr, Expr>(const Expr&)> place_and_speed) {
  const Expr u = fresh_symbol("u", Range::positive());
  const auto [place, speed] = place_and_speed(u);
  return {substitute(integral.integrand, integral.x, place) * speed, u, 0, infinity()};
}

Outcome from_point(const Integral& integral, const Expr& start, int direction) {
  return by_mellin_transform(
      on_half_line(integral, [&](const Expr& u) { return std::pair(start + direction * u, Expr(1)); }));
}

Outcome as_even_function(const Integral& integral) {
  const Expr line = fresh_symbol("x");
  const Expr integrand = substitute(integral.integrand, integral.x, line);
  if (!cancel(integrand - substitute(integrand, line, -line)).is_zero())
    return std::nullopt;
  const Outcome whole = over_the_line({integrand, line, -infinity(), infinity()});
  return whole ? Outcome(*whole / 2) : std::nullopt;
}

Outcome over_half_line(const Integral& integral) {
  const int direction = integral.to.is_infinite() ? 1 : -1;
  const Expr& start = direction > 0 ? integral.from : integral.to;
  if (auto value = from_point(integral, start, direction))
    return value;
  if (start.is_zero())
    return as_even_function(integral);
  const Expr t = fresh_symbol("t", {.lower = Bound{0, false}, .upper = Bound{1, false}});
  if (!is_positive(direction * start))
    return std::nullopt;
  return by_families(
      {substitute(integral.integrand, integral.x, start / t) * direction * start / (t * t), t, 0, 1});
}

Outcome over_segment(const Integral& integral) {
  if (auto value = by_beta_function(integral))
    return value;
  if (!any_node(integral.integrand, [](const Expr& node) { return node.is(fn::ln); }))
    return std::nullopt;
  const Expr length = integral.to - integral.from;
  for (const int direction : {1, -1}) {
    const Expr& start = direction > 0 ? integral.from : integral.to;
    if (auto value = by_mellin_transform(on_half_line(integral, [&](const Expr& u) {
          return std::pair(start + direction * length * exp(-u), length * exp(-u));
        })))
      return value;
  }
  return std::nullopt;
}

} // namespace

Outcome by_families(const Integral& integral) {
  if (!integral.from.is_infinite() || !integral.to.is_infinite())
    return integral.from.is_infinite() || integral.to.is_infinite() ? over_half_line(integral)
                                                                    : over_segment(integral);
  if (auto value = over_the_line(integral))
    return value;
  const Outcome right = from_point(integral, 0, 1);
  if (const Outcome left = right ? from_point(integral, 0, -1) : std::nullopt)
    return *left + *right;
  if (!any_node(integral.integrand, [](const Expr& node) { return node.is_exp(); }))
    return std::nullopt;
  return by_mellin_transform(
      on_half_line(integral, [](const Expr& u) { return std::pair(fn::ln(u), 1 / u); }));
}

} // namespace flx::definite
