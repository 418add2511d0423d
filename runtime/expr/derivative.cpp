#include "runtime/expr/derivative.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

namespace flx {
namespace {

class Differentiator {
public:
  explicit Differentiator(const Expr& variable) : variable_(variable) {}

  Expr operator()(const Expr& node) {
    if ((node.node()->symbol_mask & variable_.node()->symbol_mask) == 0)
      return 0;
    if (node.is_symbol())
      return node == variable_ ? 1 : 0;
    if (const Expr* known = done_.find(node))
      return *known;
    spend();
    return done_.set(node, of_node(node));
  }

private:
  Expr of_node(const Expr& node) {
    switch (node.kind()) {
    case ExprKind::Sum:
      return of_sum(node.operands());
    case ExprKind::Product:
      return of_product(node.operands());
    case ExprKind::Power:
      return of_power(node);
    default:
      return of_call(node);
    }
  }

  Expr of_sum(Operands terms) {
    std::vector<Expr> slopes;
    slopes.reserve(terms.size());
    for (const Expr& term : terms)
      slopes.push_back((*this)(term));
    return sum(slopes);
  }

  Expr of_product(Operands operands) {
    std::vector<Expr> terms;
    std::vector<Expr> factors(operands.begin(), operands.end());
    for (std::size_t index = 0; index < operands.size(); ++index) {
      const Expr slope = (*this)(operands[index]);
      // The parts of a power's slope are spread, so that like terms meet in higher derivatives.
      for (const Expr& part : operands[index].is_power() ? slope.terms() : Operands(&slope, &slope + 1)) {
        factors[index] = part;
        if (!part.is_zero())
          terms.push_back(product(factors));
      }
      factors[index] = operands[index];
    }
    return total(terms);
  }

  Expr of_power(const Expr& node) {
    const Expr& base = node.base();
    const Expr& exponent = node.exponent();
    const Expr exponent_slope = (*this)(exponent);
    if (!exponent_slope.is_zero()) {
      if (base.is_zero())
        return 0;
      const Expr logarithm = is_negative(base) ? fn::ln(-base) + imaginary_unit() * pi() : fn::ln(base);
      const Expr base_slope = (*this)(base);
      if (base_slope.is_zero())
        return product({node, logarithm, exponent_slope});
      // With the exponent's number apart, `x^x` and `x^(x + 1)` share the factor `ln(x) + 1`.
      const Expr shift = exponent.terms().front().is_number() ? exponent.terms().front() : 0;
      const Expr shared = node * (exponent_slope * logarithm + (exponent - shift) * base_slope / base);
      return shift.is_zero() ? shared : shared + product({shift, node, base_slope, 1 / base});
    }
    // Written so that |u|^3 has its derivative where u is 0.
    if (base.is(fn::abs) && is_real(base.operand(0)))
      return product({exponent, base.operand(0), pow(base, exponent - 2), (*this)(base.operand(0))});
    return product({exponent, pow(base, exponent - 1), (*this)(base)});
  }

  Expr of_call(const Expr& node) {
    const Function& function = node.function();
    if (node.is(fn::choose))
      return choose_lazily(
          node.operand(0), [&] { return of_side(node.operand(1)); },
          [&] { return of_side(node.operand(2)); });
    if (function.derivative != nullptr)
      return function.derivative(application(node), variable_);
    if (function.partial == nullptr)
      return depends_on(node, variable_) ? hold(fn::derivative, {node, variable_}) : Expr(0);
    std::vector<Expr> terms;
    for (std::size_t index = 0; index < node.operands().size(); ++index)
      if (const Expr slope = (*this)(node.operand(index)); !slope.is_zero())
        terms.push_back(function.partial(application(node), index) * slope);
    return total(terms);
  }

  Expr of_side(const Expr& side) {
    return side.is(fn::undefined) || side.is_infinite() ? hold(fn::undefined, {}) : (*this)(side);
  }

  /// A lone term keeps its form: `6*(x + 1)`.
  static Expr total(const std::vector<Expr>& terms) { return terms.size() == 1 ? terms.front() : sum(terms); }

  const Expr& variable_;
  ExprMap done_;
};

} // namespace

Expr diff(const Expr& formula, const Expr& variable) { return Differentiator(variable)(formula); }

Expr diff(const Expr& formula, const Expr& variable, std::int64_t order) {
  Differentiator differentiate(variable);
  Expr result = formula;
  for (std::int64_t done = 0; done < order && !result.is_zero(); ++done) {
    spend();
    result = differentiate(result);
  }
  return result;
}

} // namespace flx
