// A formula in pieces has a derivative at a joint only if the pieces on both sides agree there.

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/removable.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx {
namespace {

/// The smooth formula that is in force just to one side of a point.
class OneSide {
public:
  OneSide(const Expr& variable, Operands symbols, Operands values, int side)
      : variable_(variable), symbols_(symbols), values_(values), side_(side) {}

  Expr operator()(const Expr& node) {
    if (!depends_on(node, variable_) || (node.is_call() && node.function().binding != Binding::None))
      return node;
    if (const Expr* known = done_.find(node))
      return *known;
    return done_.set(node, piece_of(node));
  }

  bool met_joint() const { return met_joint_; }
  Expr at_point(const Expr& formula) const { return substitute(formula, symbols_, values_); }

private:
  Expr piece_of(const Expr& node) {
    if (node.is(fn::choose))
      return choose_lazily((*this)(node.operand(0)), [&] { return (*this)(node.operand(1)); },
                           [&] { return (*this)(node.operand(2)); });
    if (is_relation(node)) {
      const auto sign = sign_beside((*this)(node.operand(0) - node.operand(1)));
      return sign ? node.function()(*sign, 0) : node;
    }
    const Expr inner = map_operands(node, [&](const Expr& operand) { return (*this)(operand); });
    if ((inner.is(fn::min) || inner.is(fn::max) || inner.is(fn::modulo)) && depends_on(inner, variable_))
      return (*this)(inner.function().definition(application(inner)));
    if (inner.is(fn::abs) || inner.is(fn::sign)) {
      if (const auto sign = sign_beside(inner.operand(0)))
        return inner.is(fn::abs) ? *sign * inner.operand(0) : Expr(*sign);
    } else if (inner.is(fn::floor) || inner.is(fn::ceil)) {
      const Expr step = at_point(inner.operand(0));
      if (const auto sign = step.is_integer() ? sign_beside(inner.operand(0) - step) : std::nullopt)
        return step + inner.function()(rational(*sign, 2));
    }
    return inner;
  }

  /// By the first derivative that does not vanish at the point.
  std::optional<int> sign_beside(Expr formula) {
    constexpr int highest_order = 12;
    int direction = 1;
    for (int order = 0; order <= highest_order; ++order, direction *= side_) {
      if (formula.is_zero())
        return 0;
      const Expr value = at_point(formula);
      if (is_positive(value) || is_negative(value))
        return is_positive(value) ? direction : -direction;
      if (!decide_zero(value).value_or(false))
        break;
      met_joint_ = true;
      formula = diff(formula, variable_);
    }
    return std::nullopt;
  }

  const Expr& variable_;
  Operands symbols_;
  Operands values_;
  int side_;
  ExprMap done_;
  bool met_joint_ = false;
};

bool has_pieces(const Expr& formula) {
  return any_node(formula, [](const Expr& node) {
    for (const Function* function :
         {&fn::choose, &fn::abs, &fn::sign, &fn::floor, &fn::ceil, &fn::modulo, &fn::min, &fn::max})
      if (node.is(*function))
        return true;
    return false;
  });
}

/// The value and the derivatives through `order` that a piece comes to at its end.
std::vector<Expr> derivatives_beside(const Expr& piece, const Expr& variable, int side, std::int64_t order,
                                     Operands symbols, Operands values) {
  try {
    std::vector<Expr> derivatives{substitute(piece, symbols, values)};
    for (Expr next = piece; std::ssize(derivatives) <= order;)
      derivatives.push_back(substitute(next = diff(next, variable), symbols, values));
    return derivatives;
  } catch (const MathError&) {
    const Expr h = fresh_symbol("h", Range::positive());
    auto derivatives = derivatives_beside_zero(
        substitute(substitute(piece, variable, variable + side * h), symbols, values), h, order);
    if (!derivatives)
      throw;
    for (std::size_t level = 1; level < derivatives->size(); level += 2)
      (*derivatives)[level] *= side;
    return *derivatives;
  }
}

} // namespace

std::optional<Expr> diff_of_pieces(const Expr& formula, const Expr& variable, std::int64_t order,
                                   Operands symbols, Operands values) {
  if (!has_pieces(formula))
    return std::nullopt;
  std::vector<Expr> pieces;
  std::vector<int> sides;
  bool at_joint = false;
  for (const int side : {-1, 1}) {
    OneSide piece_beside(variable, symbols, values, side);
    try {
      const Expr piece = piece_beside(formula);
      pieces.push_back(piece);
      sides.push_back(side);
    } catch (const MathError&) {
      // The formula ends here, and the other side alone gives its slope.
    }
    at_joint |= piece_beside.met_joint();
  }
  if (pieces.empty())
    return std::nullopt;
  if (!at_joint)
    return substitute(diff(pieces.front(), variable, order), symbols, values);

  std::vector<std::vector<Expr>> slopes;
  for (std::size_t index = 0; index < pieces.size(); ++index)
    slopes.push_back(derivatives_beside(pieces[index], variable, sides[index], order, symbols, values));
  Expr value = substitute(formula, symbols, values);
  for (std::int64_t level = 0;; ++level) {
    for (const std::vector<Expr>& side : slopes)
      if (!decide_zero(side[level] - value).value_or(false))
        throw_undefined("There is no derivative here: the function jumps or bends.");
    if (level == order)
      return value;
    value = slopes.front()[level + 1];
  }
}

} // namespace flx
