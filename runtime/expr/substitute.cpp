#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

class Substitution {
public:
  Substitution(Operands from, Operands to) : from_(from), to_(to) {
    for (std::size_t index = 0; index < from.size(); ++index) {
      done_.set(from[index], to[index]);
      mask_ |= from[index].node()->symbol_mask;
      replaces_constant_ |= !from[index].has_symbols();
    }
  }

  Expr operator()(const Expr& node) {
    if (!replaces_constant_ && (node.node()->symbol_mask & mask_) == 0)
      return node;
    if (const Expr* known = done_.find(node))
      return *known;
    spend();
    return done_.set(node, replace_inside(node));
  }

private:
  Expr replace_inside(const Expr& node) {
    if (node.is(fn::choose))
      return choose_lazily((*this)(node.operand(0)), [&] { return (*this)(node.operand(1)); },
                           [&] { return (*this)(node.operand(2)); });
    if (node.is(fn::all) || node.is(fn::any))
      return replace_in_connective(node);
    if (node.is_call() && node.function().binding != Binding::None)
      return replace_under_binder(node);
    if (node.is_product())
      return replace_in_product(node);
    return map_operands(node, [&](const Expr& operand) { return (*this)(operand); });
  }

  /// Stops at the first operand that settles it, as `&` and `|` do.
  Expr replace_in_connective(const Expr& node) {
    const Expr settling = truth(node.is(fn::any));
    std::vector<Expr> operands;
    for (const Expr& operand : node.operands()) {
      operands.push_back((*this)(operand));
      if (operands.back() == settling)
        return settling;
    }
    return rebuild(node, operands);
  }

  /// Divides as the formula shows, so that `sin(x)/x` at 0 is `0/0` and not a mere division by zero.
  Expr replace_in_product(const Expr& node) {
    std::vector<Expr> factors;
    bool divides_by_zero = false;
    for (const Expr& factor : node.operands()) {
      if (factor.exponent().is_number() && factor.exponent().number().sign() < 0 &&
          done_.find(factor) == nullptr && (*this)(factor.base()).is_zero())
        divides_by_zero = true;
      else
        factors.push_back((*this)(factor));
    }
    return divides_by_zero ? product(factors) / 0 : product(factors);
  }

  Expr replace_under_binder(const Expr& node) {
    std::vector<Expr> operands(node.operands().begin(), node.operands().end());
    const Expr variable = operands[1];
    std::vector<Expr> from;
    std::vector<Expr> to;
    std::optional<Expr> own_value;
    for (std::size_t index = 0; index < from_.size(); ++index) {
      if (from_[index] == variable) {
        own_value = to_[index];
      } else if (!depends_on(from_[index], variable)) {
        from.push_back(from_[index]);
        to.push_back(to_[index]);
      }
    }
    const bool captures =
        std::any_of(to.begin(), to.end(), [&](const Expr& e) { return depends_on(e, variable); });
    if (captures) {
      operands[1] = fresh_symbol(variable.symbol().name, variable.symbol().range);
      from.push_back(variable);
      to.push_back(operands[1]);
    }
    operands[0] = substitute(operands[0], from, to);
    for (std::size_t index = 2; index < operands.size(); ++index)
      operands[index] = (*this)(operands[index]);
    if (node.function().binding == Binding::Bound || (!own_value && !captures))
      return rebuild(node, operands);
    return fn::substitution(rebuild(node, operands), operands[1], own_value.value_or(variable));
  }

  Operands from_;
  Operands to_;
  ExprMap done_;
  std::uint64_t mask_ = 0;
  bool replaces_constant_ = false;
};

} // namespace

Expr substitute(const Expr& formula, Operands from, Operands to) { return Substitution(from, to)(formula); }

Expr substitute(const Expr& formula, const Expr& from, const Expr& to) {
  return from == to ? formula : substitute(formula, Operands(&from, &from + 1), Operands(&to, &to + 1));
}

} // namespace flx
