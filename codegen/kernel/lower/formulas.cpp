// Lowers the runtime's formulas: what compile-time algebra leaves in a function, and the rules of the table.

#include "codegen/kernel/differentiate/differentiate.hpp"
#include "codegen/kernel/ir/precise.hpp"
#include "codegen/kernel/ir/traverse.hpp"
#include "codegen/kernel/lower/functions.hpp"
#include "codegen/kernel/lower/polynomial_roots.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/functions/ranked_root.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

constexpr std::int64_t constant_digits = 50;

bool is_endless(const Expr& node) {
  return (node.is(fn::summation) || node.is(fn::multiplication)) &&
         (node.operand(2).is_infinite() || node.operand(3).is_infinite());
}

class FormulaLowering {
public:
  FormulaLowering(Context& context, SymbolValues symbols)
      : context_(context), graph_(context.graph), symbols_(symbols) {}

  Numeric lower(const Expr& formula) {
    if (const auto known = known_.find(formula); known != known_.end())
      return known->second;
    spend();
    const std::size_t calls = context_.calls;
    Numeric value = compute(formula);
    if (calls == context_.calls)
      known_.emplace(formula, value);
    return value;
  }

private:
  Numeric compute(const Expr& formula) {
    if (formula.is_number())
      return graph_.constant(formula.number());
    if (formula.kind() == ExprKind::Constant)
      return constant(formula.constant());
    if (formula.is_symbol()) {
      if (const auto value = symbols_(formula))
        return *value;
      throw NoNumericForm("'" + formula.symbol().name + "' has no value");
    }
    if (const auto value = rounded(formula))
      return *value;
    if (formula.is_sum())
      return sum(formula);
    if (formula.is_exp())
      return exponential(lower(formula.exponent()));
    return formula.is_call() ? call(formula) : product(formula);
  }

  Numeric constant(Constant constant) {
    switch (constant) {
    case Constant::Pi:
      return graph_.constant(precise_pi());
    case Constant::Euler:
      return exponential(graph_.constant(1));
    case Constant::ImaginaryUnit:
      return times_i(real(graph_.constant(1)));
    case Constant::Infinity:
      return graph_.infinity();
    default:
      return Truth{graph_.boolean(constant == Constant::True), graph_.boolean(true)};
    }
  }

  /// The runtime's digits are certified, however much cancels inside the constant.
  std::optional<Numeric> rounded(const Expr& formula) {
    if (formula.is_infinite() || (formula.is_call() && formula.function().is_condition) ||
        has_free_symbols(formula))
      return std::nullopt;
    const auto digits = within_budget(2'000'000, [&] { return round_to_digits(formula, constant_digits); });
    const auto parts = digits ? as_gaussian(*digits) : std::nullopt;
    if (!parts)
      return std::nullopt;
    const Node re = graph_.constant(parts->re);
    return parts->im.is_zero() ? Numeric(re) : Complex{re, graph_.constant(parts->im)};
  }

  /// In the order in which it prints, with the constant terms as one.
  Numeric sum(const Expr& formula) {
    std::vector<Expr> terms;
    std::vector<Expr> constants;
    for (const Expr& term : formula.operands())
      (has_free_symbols(term) || !formula.has_symbols() ? terms : constants).push_back(term);
    std::stable_sort(terms.begin(), terms.end(),
                     [](const Expr& a, const Expr& b) { return compare_terms(a, b) < 0; });
    if (terms.empty())
      terms.swap(constants);
    terms.push_back(flx::sum(constants));
    Numeric total = graph_.constant(0);
    for (const Expr& term : terms)
      total = total + lower(term);
    return total;
  }

  /// As one quotient, with a small denominator of the coefficient below the line.
  Numeric product(const Expr& formula) {
    Numeric above = graph_.constant(1);
    Numeric below = above;
    for (const Expr& factor : formula.factors()) {
      if (factor.is_number() && factor.number().numerator().abs().is_one()) {
        above = above * lower(factor.number().numerator());
        below = below * lower(factor.number().denominator());
      } else if (!factor.is_power() || factor.is_exp() ||
                 (formula.is_product() && !has_free_symbols(factor))) {
        above = above * lower(factor);
      } else {
        const bool divides = factor.exponent().is_number() && factor.exponent().number().sign() < 0;
        const Numeric base = lower(factor.base());
        Numeric& side = divides ? below : above;
        side = side * raise(context_, base, lower(divides ? -factor.exponent() : factor.exponent()));
      }
    }
    return above / below;
  }

  /// The first operand of a call that binds its second.
  Numeric with_bound(const Expr& formula, const Numeric& value) {
    const auto symbols = [&](const Expr& symbol) {
      return symbol == formula.operand(1) ? value : symbols_(symbol);
    };
    return FormulaLowering(context_, symbols).lower(formula.operand(0));
  }

  Numeric polynomial_roots(const Expr& call) {
    Nodes coefficients;
    for (const Expr& coefficient :
         collected_coefficients(call.operand(0), call.operand(1)).value_or(std::vector<Expr>()))
      coefficients.push_back(lower(coefficient).real());
    if (coefficients.empty())
      throw NoNumericForm("it needs the roots of a formula that is no polynomial");
    return call.is(fn::root_count) ? root_count(coefficients)
                                   : ranked_root(lower(call.operand(2)).real(), coefficients);
  }

  Numeric binding_call(const Expr& formula) {
    const std::string_view name = formula.function().name;
    const std::string variable = formula.operand(1).is_symbol() ? formula.operand(1).symbol().name : "x";
    if (formula.is(fn::substitution))
      return with_bound(formula, lower(formula.operand(2)));
    if (formula.is(fn::derivative)) {
      const Numeric point = lower(formula.operand(1));
      const Numeric free = variables_like(point, variable);
      return where_defined(point, at_point(derivative(with_bound(formula, free), free), free, point));
    }
    if (formula.is(fn::ranked_root) || formula.is(fn::root_count))
      return polynomial_roots(formula);
    if (formula.operands().size() < 4)
      throw NoNumericForm("no closed form of its '" + std::string(name) + "' was found");
    const Node from = lower(formula.operand(2)).real();
    const Node to = lower(formula.operand(3)).real();
    const auto body = [&](Node value) { return with_bound(formula, value); };
    if (formula.is(fn::summation) || formula.is(fn::multiplication))
      return context_.accumulate(formula.is(fn::summation) ? Context::Join::Sum : Context::Join::Product,
                                 from, to, body);
    if (formula.is(fn::definite_integral))
      return context_.integral(from, to, variable, body);
    if (formula.is(fn::root_of))
      return context_.root(from, to, variable, [&](Node value) { return body(value).real(); });
    throw NoNumericForm("no closed form of its '" + std::string(name) + "' was found");
  }

  Numeric call(const Expr& formula) {
    if (formula.function().binding != Binding::None)
      return binding_call(formula);
    if (formula.is(fn::choose))
      return choice(formula);
    if (formula.is(fn::all) || formula.is(fn::any))
      return connected(formula);
    Numeric::Cells arguments;
    for (const Expr& argument : formula.operands())
      arguments.push_back(lower(argument));
    return apply_function(context_, formula.function(), arguments);
  }

  /// An endless sum that stayed open at single values of a parameter leaves the closed form its other values.
  Numeric choice(const Expr& formula) {
    const bool singles_out = any_node(
        formula.operand(0), [](const Expr& test) { return test.is(fn::in_integers) || test.is(fn::equal); });
    const auto side = [&](std::size_t index) {
      const Temporarily inside(is_exceptional_, is_exceptional_ || (singles_out && index == 1));
      const Expr& value = formula.operand(index);
      return is_exceptional_ && is_endless(value) ? Numeric(graph_.undefined()) : lower(value);
    };
    return context_.branch(
        lower(formula.operand(0)).truth(), [&] { return side(1); }, [&] { return side(2); });
  }

  /// Their operands are in no particular order, so any one of them may decide.
  Truth connected(const Expr& formula) {
    const bool is_all = formula.is(fn::all);
    Node decided = graph_.boolean(false);
    Node defined = graph_.boolean(true);
    for (const Expr& operand : formula.operands()) {
      const Truth part = lower(operand).truth();
      decided = either(decided, is_all ? part.is_false() : part.is_true());
      defined = both(defined, part.defined);
    }
    return {is_all ? negation(decided) : decided, either(defined, decided)};
  }

  Context& context_;
  Graph& graph_;
  SymbolValues symbols_;
  std::unordered_map<Expr, Numeric, ExprHash> known_;
  bool is_exceptional_ = false;
};

} // namespace

Numeric lower_formula(Context& context, const Expr& formula, SymbolValues symbols) {
  return FormulaLowering(context, symbols).lower(formula);
}

Numeric lower_formula(Context& context, const Expr& formula, Operands symbols, const Numeric::Cells& values) {
  return lower_formula(context, formula, [&](const Expr& symbol) -> std::optional<Numeric> {
    for (std::size_t i = 0; i < symbols.size(); ++i)
      if (symbols[i] == symbol)
        return values[i];
    return std::nullopt;
  });
}

Numeric derivative(const Numeric& value, const Numeric& variable) {
  const Nodes scalars = value.scalars();
  if (!variable.is_number() ||
      std::any_of(scalars.begin(), scalars.end(), [](Node n) { return n->type != Type::Real; }))
    throw NoNumericForm("it differentiates " + value.description() + " by " + variable.description());
  return value.with_scalars(jacobian(scalars, {variable.complex().re}));
}

Numeric at_point(const Numeric& value, const Numeric& variable, const Numeric& point) {
  return value.with_scalars(substitute(value.scalars(), variable.scalars(), point.scalars()));
}

} // namespace flx::kernel
