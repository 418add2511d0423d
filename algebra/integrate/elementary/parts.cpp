#include "algebra/integrate/answer/sample.hpp"
#include "algebra/integrate/elementary/elementary.hpp"
#include "algebra/integrate/support/choice.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/identities.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// The integral of such a function of sines or exponentials is a dilogarithm.
bool is_logarithm(const Expr& node) {
  return node.is(formal_ln) || node.is(formal_arctanh) || node.is(fn::arctan);
}

/// Integrates a polynomial in `primitive` by parts, one power at a time.
class Descent {
public:
  Descent(const Expr& primitive, const Expr& x, Pipeline& pipeline)
      : primitive_(primitive), slope_(diff(primitive, x)), x_(x), pipeline_(pipeline) {}

  std::optional<Expr> integrate(const Expr& integrand) const {
    const auto coefficients = coefficients_of(integrand);
    if (!coefficients || coefficients->size() < 2)
      return std::nullopt;
    std::vector<Expr> terms;
    Expr above = 0;
    const bool has_several =
        std::any_of(coefficients->begin(), coefficients->end(), [&](const Expr& coefficient) {
          return !parts_in(coefficient, x_, is_primitive).empty();
        });
    for (auto power = static_cast<std::int64_t>(coefficients->size()); power-- > 0;) {
      const auto whole = pipeline_.integrate((*coefficients)[power] - (power + 1) * above * slope_, x_);
      if (!whole)
        return std::nullopt;
      const auto parts = power == 0 && primitive_ == x_
                             ? std::pair<Expr, Expr>(0, *whole)
                             : split_off_primitive(*whole, power == 0 || has_several);
      if (!parts)
        return std::nullopt;
      above = parts->second;
      if (primitive_ == x_ && power > 0 && !has_several && !parts_in(above, x_, is_logarithm).empty())
        return std::nullopt;
      terms.push_back(parts->first * pow(primitive_, power + 1) / (power + 1));
      terms.push_back(above * pow(primitive_, power));
    }
    return sum(terms);
  }

private:
  /// By rising degree.
  std::optional<std::vector<Expr>> coefficients_of(const Expr& formula) const {
    constexpr std::int64_t highest_degree = 64;
    const auto is_chosen = [&](const Expr& node) {
      return node.base() == primitive_ && node.exponent().is_integer();
    };
    std::vector<Expr> coefficients;
    for (const ExprMap all = collect(formula, is_chosen);
         const auto& [monomial, coefficient] : all.entries()) {
      const std::int64_t power = monomial.is_one() ? 0 : monomial.exponent().to_int().value_or(-1);
      if (power < 0 || power > highest_degree || (power > 0 && monomial.base() != primitive_) ||
          holds_primitive(coefficient))
        return std::nullopt;
      coefficients.resize(std::max<std::size_t>(coefficients.size(), power + 1));
      coefficients[power] = coefficient;
    }
    return coefficients;
  }

  bool holds_primitive(const Expr& formula) const {
    if (primitive_ != x_)
      return any_node(formula, [&](const Expr& node) { return node == primitive_; });
    const std::vector<Expr> kernels = kernels_of(formula, x_);
    return std::count(kernels.begin(), kernels.end(), x_) > 0;
  }

  /// As a constant times the primitive, and a rest. A call with a like derivative counts as the primitive.
  std::optional<std::pair<Expr, Expr>> split_off_primitive(const Expr& formula,
                                                           bool strangers_allowed) const {
    const auto is_chosen = [&](const Expr& node) {
      return primitive_ == x_ ? node == x_ : is_primitive(node) && depends_on(node, x_);
    };
    Expr multiple = 0;
    Expr strangers = 0;
    std::vector<Expr> rest;
    for (const ExprMap all = collect(formula, is_chosen);
         const auto& [monomial, coefficient] : all.entries()) {
      if (!is_chosen(monomial) || !seems_locally_constant(coefficient, x_))
        rest.push_back(monomial * coefficient);
      else if (const auto like = as_multiple(coefficient * diff(monomial, x_)))
        multiple += *like;
      else
        strangers += monomial * coefficient;
    }
    if (const auto like = strangers.is_sum() ? as_multiple(diff(strangers, x_)) : std::nullopt)
      return std::pair(multiple + *like, sum(rest));
    // Integrating one primitive against another leads back here, unless a lower power cancels it.
    if ((!strangers.is_zero() && !strangers_allowed) || (primitive_ == x_ && holds_primitive(sum(rest))))
      return std::nullopt;
    return std::pair(multiple, sum(rest) + strangers);
  }

  std::optional<Expr> as_multiple(const Expr& slope) const {
    const Expr ratio = slope / slope_;
    return seems_locally_constant(ratio, x_) ? std::optional(shortest_by_identities(ratio, x_))
                                             : std::nullopt;
  }

  Expr primitive_;
  Expr slope_;
  Expr x_;
  Pipeline& pipeline_;
};

/// `a + b*call`, if the call stands nowhere else; that keeps the answer short.
Expr widened(const Expr& call, const Expr& integrand, const Expr& x) {
  const auto is_wrapper = [&](const Expr& node) {
    return node.is_sum() && split_factors(split_terms(node, x).second, x).second == call;
  };
  for (const Expr& wrapper : parts_in(integrand, x, is_wrapper))
    if (!any_node(substitute(integrand, wrapper, fresh_symbol("w")),
                  [&](const Expr& node) { return node == call; }))
      return wrapper;
  return call;
}

} // namespace

std::optional<Expr> by_parts(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  std::vector<Expr> primitives = kernels_of(integrand, x);
  const bool has_others = primitives.size() > 1;
  std::erase_if(primitives, [](const Expr& kernel) { return !is_primitive(kernel); });
  if (primitives.empty()) {
    // Powers of `x` are worth lowering only against functions that do not grow when integrated.
    const bool is_algebraic = parts_in(integrand, x, [&](const Expr& node) {
                                return (node.is_call() && !as_root(node)) || depends_on(node.exponent(), x);
                              }).empty();
    return has_others && !is_algebraic ? Descent(x, x, pipeline).integrate(integrand) : std::nullopt;
  }
  Choice choice(pipeline, x);
  for (const Expr& call : primitives)
    if (!choice.best())
      choice.consider([&] { return Descent(widened(call, integrand, x), x, pipeline).integrate(integrand); });
  return choice.best();
}

} // namespace flx::integration
