#include "algebra/integrate/definite/pieces.hpp"

#include "algebra/integrate/definite/signs.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::definite {
namespace {

/// Thrown where the cuts cannot all be found.
struct CutsUnknown {};

/// Nodes already known to be analytic in the cell at hand.
using Cleared = std::vector<Expr>;

bool is_any_of(const Expr& node, List<const Function*> functions) {
  return std::any_of(functions.begin(), functions.end(), [&](const Function* f) { return node.is(*f); });
}

bool is_always_analytic(const Expr& node, const Expr& x) {
  if (node.is_power())
    return !depends_on(node.base(), x) ||
           (is_integer_valued(node.exponent()) && is_positive(node.exponent()));
  return !node.is_call() ||
         is_any_of(node, {&fn::sin, &fn::cos, &fn::sinh, &fn::cosh, &fn::erf, &fn::erfi, &fn::Si});
}

/// Finds the innermost node that may not be analytic, looking only at the side of an `if` that is taken.
class Search {
public:
  Search(const Expr& x, const Cleared& cleared) : x_(x) {
    for (const Expr& node : cleared)
      seen_.set(node, node);
  }

  std::optional<Expr> operator()(const Expr& node) {
    if (seen_.find(node) != nullptr || (!depends_on(node, x_) && !(node.is_call() && is_condition(node))))
      return std::nullopt;
    spend();
    if (node.is_call() && node.function().binding != Binding::None)
      return node;
    for (const Expr& operand : node.operands())
      if (auto found = (*this)(operand))
        return found;
    seen_.set(node, node);
    return is_always_analytic(node, x_) ? std::nullopt : std::optional(node);
  }

private:
  const Expr& x_;
  ExprMap seen_;
};

Expr in_the_middle(const Expr& formula, const Piece& piece) {
  return substitute(formula, piece.integral.x, point_between(piece.cell.lower, piece.cell.upper));
}

/// Of a quantity with no zero in the cell. Its value at a constant end is often simpler than any inside.
int sign_in(const Expr& quantity, const Piece& piece) {
  try {
    return sign_of(in_the_middle(quantity, piece));
  } catch (const Undecided&) {
    for (const Expr& end : {piece.cell.lower, piece.cell.upper})
      if (const Outcome value =
              is_constant(end) ? plain_value(quantity, piece.integral.x, end) : std::nullopt)
        if (const int sign = sign_of(*value); sign != 0)
          return sign;
    throw;
  }
}

/// At two points, as `i*x` is real at one.
bool is_real_in(const Expr& formula, const Piece& piece) {
  if (is_real(formula))
    return true;
  const Expr middle = point_between(piece.cell.lower, piece.cell.upper);
  return is_real_quantity(in_the_middle(formula, piece)) &&
         is_real_quantity(in_the_middle(formula, {piece.integral, {middle, piece.cell.upper}}));
}

std::vector<Piece> cut(const Piece& piece, const std::optional<std::vector<Expr>>& cuts) {
  if (!cuts)
    throw CutsUnknown{};
  std::vector<Piece> parts;
  for (std::size_t index = 0; index <= cuts->size(); ++index) {
    const bool first = index == 0;
    const bool last = index == cuts->size();
    const Cell cell{first ? piece.cell.lower : (*cuts)[index - 1], last ? piece.cell.upper : (*cuts)[index]};
    const auto clamped = [&](const Expr& bound) {
      if (!first && compare(bound, cell.lower) <= 0)
        return cell.lower;
      return !last && compare(bound, cell.upper) >= 0 ? cell.upper : bound;
    };
    const Integral part = piece.integral.between(clamped(piece.integral.from), clamped(piece.integral.to));
    if (part.from != part.to)
      parts.push_back({part, cell, piece.doubtful});
  }
  return parts;
}

/// What a node is where the quantity that governs it has a given sign.
Expr where_sign_is(const Expr& node, int sign) {
  if (is_relation(node))
    return node.function()(sign, 0);
  if (node.is(fn::sign))
    return sign;
  if (node.is(fn::abs))
    return spread_coefficient(sign * node.operand(0));
  if (node.is(fn::root)) {
    const Expr& degree = node.operand(0);
    if (!degree.is_number() && sign < 0)
      throw CutsUnknown{};
    return degree.number().is_odd() ? sign * pow(spread_coefficient(sign * node.operand(1)), 1 / degree)
                                    : pow(node.operand(1), 1 / degree);
  }
  return sign < 0 ? pow(-1, node.exponent()) * pow(spread_coefficient(-node.base()), node.exponent()) : node;
}

class Cutter {
public:
  void refine(const Piece& piece, Cleared cleared) {
    spend(20);
    const auto node =
        piece.has_values() ? Search(piece.integral.x, cleared)(piece.integral.integrand) : std::nullopt;
    if (!node) {
      pieces.push_back(piece);
      return;
    }
    cleared.push_back(*node);
    for (const Piece& part : cut_for(*node, piece, cleared))
      refine(part, cleared);
  }

  std::vector<Piece> pieces;

private:
  static Piece replaced(Piece piece, const Expr& node, const Expr& image) {
    try {
      piece.integral.integrand = substitute(piece.integral.integrand, node, image);
    } catch (const MathError&) {
      piece.integral.integrand = hold(fn::undefined, {});
    }
    return piece;
  }

  static std::vector<Piece> cut_for(const Expr& node, const Piece& piece, const Cleared& cleared) {
    if (node.is(fn::choose) || (node.is_call() && node.function().binding != Binding::None))
      throw CutsUnknown{};
    if (is_any_of(node, {&fn::min, &fn::max, &fn::modulo, &fn::binomial, &fn::log}))
      return {replaced(piece, node, node.function().definition(application(node)))};
    if (node.is(fn::in_reals))
      return {replaced(piece, node, in_the_middle(node, piece))};
    if (node.is_power() && node.exponent().is_integer() && is_nonzero(node.base()))
      return {piece};
    for (const Expr& operand : node.operands().take(node.is_power() ? 1 : node.operands().size()))
      if (!is_real_in(operand, piece))
        return {{piece.integral, piece.cell, true}};
    if (is_any_of(node, {&fn::floor, &fn::ceil, &fn::in_integers}))
      return cut_at_steps(node, piece);
    if (is_relation(node))
      return cut_by_sign(node, node.operand(0) - node.operand(1), piece);
    if (node.is_power() || is_any_of(node, {&fn::abs, &fn::sign, &fn::root}))
      return cut_by_sign(node, node.operand(node.is(fn::root) ? 1 : 0), piece);
    if (node.is(fn::arctan2))
      return cut_angle(node, piece);
    if (node.function().domain != nullptr)
      return cut_by_domain(node, piece, cleared);
    if (is_condition(node))
      throw CutsUnknown{};
    return {piece};
  }

  static std::vector<Piece> cut_at_steps(const Expr& node, const Piece& piece) {
    std::vector<Piece> parts = cut(piece, whole_values_in(node.operand(0), piece.integral.x, piece.cell));
    for (Piece& part : parts)
      part = replaced(part, node, in_the_middle(node, part));
    return parts;
  }

  static std::vector<Piece> cut_by_sign(const Expr& node, const Expr& quantity, const Piece& piece) {
    std::vector<Piece> parts = cut(piece, zeros_in(quantity, piece.integral.x, piece.cell));
    if (!node.is_power() || !node.exponent().is_integer())
      for (Piece& part : parts)
        part = replaced(part, node, where_sign_is(node, sign_in(quantity, part)));
    return parts;
  }

  /// Off the real axis, `arctan2(y, x)` is a right angle less `arctan(x/y)`.
  static std::vector<Piece> cut_angle(const Expr& node, const Piece& piece) {
    const Expr& y = node.operand(0);
    const Expr& x = node.operand(1);
    const Expr angle =
        y.is_zero() ? pi() * (1 - fn::sign(x)) / 2 : fn::sign(y) * pi() / 2 - fn::arctan(x / y);
    return {replaced(piece, node, angle)};
  }

  static std::vector<Piece> cut_by_domain(const Expr& node, const Piece& piece, const Cleared& cleared) {
    Cutter cutter;
    cutter.refine({piece.integral.of(node.function().domain(application(node))), piece.cell}, cleared);
    for (Piece& part : cutter.pieces) {
      const Expr holds = part.integral.integrand;
      if (holds.is_call())
        throw CutsUnknown{};
      part.integral.integrand = holds.is(Constant::True) ? piece.integral.integrand : hold(fn::undefined, {});
      part.doubtful |= piece.doubtful;
    }
    return cutter.pieces;
  }
};

} // namespace

bool Piece::has_values() const { return !integral.integrand.is(fn::undefined); }

Piece whole_piece(const Integral& integral) {
  Piece piece{integral, {-infinity(), infinity()}};
  if (const auto order = known_order(integral.to, integral.from)) {
    const Expr& lower = *order > 0 ? integral.from : integral.to;
    const Expr& upper = *order > 0 ? integral.to : integral.from;
    // A cell with constant ends has simple points at which to take signs.
    if (is_constant(lower))
      piece.cell.lower = lower;
    if (is_constant(upper))
      piece.cell.upper = upper;
  }
  return piece;
}

std::optional<std::vector<Piece>> smooth_pieces(const Piece& piece) {
  try {
    Cutter cutter;
    cutter.refine(piece, {});
    return cutter.pieces;
  } catch (const CutsUnknown&) {
    return std::nullopt;
  }
}

} // namespace flx::definite
