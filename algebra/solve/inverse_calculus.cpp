#include "algebra/solve/inverse_calculus.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx {
namespace {

using namespace solving;

struct Undone {
  Expr root;
  Expr u;
  Expr forward; ///< `x` in terms of `u`.
  Expr formula; ///< In terms of `u`.
};

std::optional<Undone> undo(const Expr& formula, const Expr& x) {
  const std::vector<Expr> roots =
      nodes_with(formula, x, [](const Expr& node) { return node.is(fn::root_of); });
  if (roots.size() != 1)
    return std::nullopt;
  const Expr& root = roots.front();
  const Expr u = fresh_symbol("u");
  const auto line = as_linear(substitute(root.operand(0), root.operand(1), u), x);
  if (!line || !is_nonzero(line->slope) || depends_on(root.operand(2), x) || depends_on(root.operand(3), x))
    return std::nullopt;
  const Expr forward = -line->offset / line->slope;
  return Undone{root, u, forward, substitute(formula, {root, x}, {u, forward})};
}

/// Finds where `u` goes as `x` comes to the point from one side: to the root there, or to one of its bounds.
std::optional<Expr> limit_from(const Undone& undone, const Expr& x, const Expr& point, int side) {
  const Expr& lower = undone.root.operand(2);
  const Expr& upper = undone.root.operand(3);
  std::vector<std::pair<Expr, int>> approaches{{lower, 1}, {upper, -1}};
  if (const auto there = point.is_infinite() ? std::nullopt : value_at(undone.root, x, point);
      there && *there != lower && *there != upper)
    approaches = {{*there, 1}, {*there, -1}};
  const Expr nearness = point.is_infinite() ? undone.forward : 1 / (undone.forward - point);
  for (const auto& [end, from] : approaches)
    if (one_sided_limit(nearness, undone.u, end, from) == (point.is_infinite() ? point : side * infinity()))
      return one_sided_limit(undone.formula, undone.u, end, from);
  return std::nullopt;
}

} // namespace

std::optional<Expr> integral_through_inverse(const Expr& integrand, const Expr& x, const Expr& from,
                                             const Expr& to) {
  const auto undone = from.is_infinite() || to.is_infinite() ? std::nullopt : undo(integrand, x);
  if (!undone)
    return std::nullopt;
  const Expr value =
      fn::definite_integral(expand(undone->formula * diff(undone->forward, undone->u)), undone->u,
                            substitute(undone->root, x, from), substitute(undone->root, x, to));
  return any_node(value, [](const Expr& node) { return node.is(fn::definite_integral); })
             ? std::nullopt
             : std::optional(value);
}

std::optional<Expr> limit_through_inverse(const Expr& formula, const Expr& x, const Expr& point, Side side) {
  const auto undone = is_real(x) && is_constant(point) ? undo(formula, x) : std::nullopt;
  if (!undone)
    return std::nullopt;
  const auto value = limit_from(*undone, x, point, side == Side::Left ? -1 : 1);
  return side != Side::Both || point.is_infinite() || value == limit_from(*undone, x, point, -1)
             ? value
             : std::nullopt;
}

} // namespace flx
