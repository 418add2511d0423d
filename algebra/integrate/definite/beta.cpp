#include "algebra/integrate/definite/families.hpp"
#include "algebra/integrate/definite/signs.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::definite {
namespace {

struct NotBeta {};

/// `scale * t^left * (1 - t^degree)^right`.
struct Shape {
  Expr scale = 1;
  Expr left;
  Expr right;
};

/// An integrand on the interval from 0 to 1.
class BetaIntegrand {
public:
  explicit BetaIntegrand(Expr t) : t_(std::move(t)) {}

  Outcome integral(const Expr& integrand) {
    try {
      const Expr marked = transform(integrand, [&](const Expr& node) { return with_marked_logarithm(node); });
      // Whole powers of the two distances stay as they are; any other sum is multiplied out.
      Expr common = 1;
      Expr others = 1;
      for (const Expr& factor : marked.factors())
        (has_shape(factor) ? common : others) *= factor;
      const Expr expanded = multiply_out(others);
      std::vector<Expr> values;
      for (const Expr& term : expanded.terms())
        values.push_back(of_term(term * common));
      return sum(values);
    } catch (const NotBeta&) {
      return std::nullopt;
    }
  }

private:
  bool has_shape(const Expr& factor) {
    try {
      shape_of(factor);
      return !depends_on(factor, left_logarithm_) && !depends_on(factor, right_logarithm_);
    } catch (const NotBeta&) {
      return false;
    }
  }

  Expr with_marked_logarithm(const Expr& node) {
    if (!node.is(fn::ln) || !depends_on(node, t_))
      return node;
    const Shape shape = shape_of(node.operand(0));
    return fn::ln(shape.scale) + shape.left * left_logarithm_ + shape.right * right_logarithm_;
  }

  Shape shape_of(const Expr& formula) {
    if (!depends_on(formula, t_))
      return {formula};
    if (formula == t_)
      return {1, 1};
    if (formula.is_sum())
      return shape_of_sum(formula);
    if (formula.is_call() || depends_on(formula.exponent(), t_))
      throw NotBeta{};
    if (formula.is_power()) {
      const Shape base = shape_of(formula.base());
      const Expr& exponent = formula.exponent();
      return {pow(base.scale, exponent), base.left * exponent, base.right * exponent};
    }
    Shape total;
    for (const Expr& factor : formula.operands()) {
      const Shape shape = shape_of(factor);
      total = {total.scale * shape.scale, total.left + shape.left, total.right + shape.right};
    }
    return total;
  }

  Shape shape_of_sum(const Expr& formula) {
    ExprMap by_power;
    const Expr expanded = multiply_out(formula);
    for (const Expr& term : expanded.terms()) {
      const auto [coefficient, power] = split_factors(term, t_);
      if (!power.is_one() && (power.base() != t_ || depends_on(power.exponent(), t_)))
        throw NotBeta{};
      const Expr exponent = power.is_one() ? 0 : power.exponent();
      const Expr* known = by_power.find(exponent);
      by_power.set(exponent, known != nullptr ? *known + coefficient : coefficient);
    }
    auto terms = by_power.entries();
    if (terms.size() == 1)
      return {terms[0].second, terms[0].first};
    if (terms.size() != 2 || !multiply_out(terms[0].second + terms[1].second).is_zero())
      throw NotBeta{};
    if (compare(terms[0].first, terms[1].first) > 0)
      std::swap(terms[0], terms[1]);
    const Expr degree = terms[1].first - terms[0].first;
    if (degree_.value_or(degree) != degree)
      throw NotBeta{};
    degree_ = degree;
    return {factor(terms[0].second), terms[0].first, 1};
  }

  Expr of_term(const Expr& term) {
    std::int64_t orders[2] = {};
    Expr rest = 1;
    for (const Expr& factor : term.factors()) {
      const bool is_marker = factor.base() == left_logarithm_ || factor.base() == right_logarithm_;
      if (is_marker && factor.exponent().to_int() > 0)
        orders[factor.base() == left_logarithm_ ? 0 : 1] = *factor.exponent().to_int();
      else if (depends_on(factor, left_logarithm_) || depends_on(factor, right_logarithm_))
        throw NotBeta{};
      else
        rest *= factor;
    }
    const Shape shape = shape_of(rest);
    if (!is_real(shape.left + shape.right) || sign_of(shape.left + 1) <= 0 || sign_of(shape.right + 1) <= 0)
      throw NotBeta{};
    const Expr degree = degree_.value_or(1);
    const Expr p = fresh_symbol("p");
    const Expr q = fresh_symbol("q");
    const Expr beta = fn::gamma(p / degree) * fn::gamma(q) / fn::gamma(p / degree + q) / degree;
    return shape.scale * substitute(diff(diff(beta, p, orders[0]), q, orders[1]), {p, q},
                                    {shape.left + 1, shape.right + 1});
  }

  Expr t_;
  Expr left_logarithm_ = fresh_symbol("left");
  Expr right_logarithm_ = fresh_symbol("right");
  std::optional<Expr> degree_;
};

Expr unit_variable() { return fresh_symbol("t", {.lower = Bound{0, false}, .upper = Bound{1, false}}); }

/// Over whole quarter turns of one angle, in each of which `t` is the square of its sine.
Outcome over_quarter_turns(const Integral& integral) {
  constexpr std::int64_t most_quarters = 8;
  const Expr integrand = in_basic_functions(integral.integrand);
  std::optional<Expr> angle;
  for_each_node(integrand, [&](const Expr& node) {
    if ((node.is(fn::sin) || node.is(fn::cos)) && depends_on(node, integral.x))
      angle = node.operand(0);
  });
  const auto line = angle ? as_linear(*angle, integral.x) : std::nullopt;
  if (!line)
    return std::nullopt;
  const auto first = (substitute(*angle, integral.x, integral.from) * 2 / pi()).to_int();
  const auto last = (substitute(*angle, integral.x, integral.to) * 2 / pi()).to_int();
  if (!first || !last || std::abs(*last - *first) > most_quarters)
    return std::nullopt;
  Expr total;
  for (std::int64_t quarter = std::min(*first, *last); quarter < std::max(*first, *last); ++quarter) {
    const Expr t = unit_variable();
    const Expr middle = (2 * quarter + 1) * pi() / 4;
    const Expr in_t =
        substitute(integrand, {fn::sin(*angle), fn::cos(*angle)},
                   {fn::sign(fn::sin(middle)) * sqrt(t), fn::sign(fn::cos(middle)) * sqrt(1 - t)});
    const Outcome value = depends_on(in_t, integral.x)
                              ? std::nullopt
                              : BetaIntegrand(t).integral(in_t / (sqrt(t) * sqrt(1 - t)));
    if (!value)
      return std::nullopt;
    total += *value;
  }
  return total / (2 * fn::abs(line->slope));
}

} // namespace

Outcome by_beta_function(const Integral& integral) {
  const Expr length = integral.to - integral.from;
  for (const int direction : {1, -1}) {
    const Expr t = unit_variable();
    const Expr place = (direction > 0 ? integral.from : integral.to) + direction * length * t;
    if (auto value = BetaIntegrand(t).integral(length * substitute(integral.integrand, integral.x, place)))
      return value;
  }
  return over_quarter_turns(integral);
}

} // namespace flx::definite
