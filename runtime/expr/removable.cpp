// Executables have no limits, yet must find the slope of `if(x = 0, 1, sin(x)/x)` at 0.

#include "runtime/expr/removable.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>
#include <unordered_map>

namespace flx {
namespace {

/// h^lowest*(terms[0] + terms[1]*h + ...), known as far as the terms go. The first term is not 0.
struct Laurent {
  std::int64_t lowest = 0;
  std::vector<Expr> terms;

  std::int64_t end() const { return lowest + static_cast<std::int64_t>(terms.size()); }
  Expr at(std::int64_t degree) const { return degree < lowest ? 0 : terms[degree - lowest]; }
};

/// A part has no series, or too few of its terms are known.
struct NoSeries {};

Laurent trimmed(Laurent series) {
  const auto first = std::find_if(series.terms.begin(), series.terms.end(),
                                  [](const Expr& term) { return !decide_zero(term).value_or(false); });
  series.lowest += first - series.terms.begin();
  series.terms.erase(series.terms.begin(), first);
  return series;
}

Laurent add(const Laurent& a, const Laurent& b) {
  const std::int64_t end = std::min(a.end(), b.end());
  Laurent total{std::min({a.lowest, b.lowest, end})};
  while (total.end() < end)
    total.terms.push_back(a.at(total.end()) + b.at(total.end()));
  return trimmed(std::move(total));
}

Laurent multiply(const Laurent& a, const Laurent& b) {
  Laurent product{a.lowest + b.lowest};
  for (std::size_t degree = 0; degree < std::min(a.terms.size(), b.terms.size()); ++degree) {
    std::vector<Expr> parts;
    for (std::size_t left = 0; left <= degree; ++left)
      parts.push_back(a.terms[left] * b.terms[degree - left]);
    product.terms.push_back(sum(parts));
  }
  return product;
}

/// J. C. P. Miller's recurrence (Knuth, section 4.7).
Laurent raise(const Laurent& base, const Rational& exponent) {
  const auto lowest = (exponent * base.lowest).to_int();
  if (base.terms.empty() && exponent.is_integer() && exponent > 0 && lowest)
    return {*lowest};
  if (!lowest || base.terms.empty() || (!exponent.is_integer() && !is_positive(base.terms[0])))
    throw NoSeries{};
  Laurent power{*lowest, {pow(base.terms[0], exponent)}};
  for (std::int64_t n = 1; n < std::ssize(base.terms); ++n) {
    std::vector<Expr> parts;
    for (std::int64_t k = 1; k <= n; ++k)
      parts.push_back(Expr((exponent + 1) * k - n) * base.terms[k] * power.terms[n - k]);
    power.terms.push_back(sum(parts) / (n * base.terms[0]));
  }
  return power;
}

class Expander {
public:
  Expander(const Expr& h, std::int64_t length) : h_(h), length_(length) {}

  const Laurent& operator()(const Expr& node) {
    const auto known = known_.find(node);
    return known != known_.end() ? known->second : known_.emplace(node, expand(node)).first->second;
  }

private:
  Laurent monomial(const Expr& coefficient, std::int64_t degree) const {
    Laurent series{degree, std::vector<Expr>(length_)};
    series.terms[0] = coefficient;
    return trimmed(std::move(series));
  }

  Laurent expand(const Expr& node) {
    if (node == h_ || !depends_on(node, h_))
      return node == h_ ? monomial(1, 1) : monomial(node, 0);
    if (node.is_power() && node.exponent().is_number())
      return raise((*this)(node.base()), node.exponent().number());
    if (node.is(fn::abs) && is_real(node.operand(0)))
      return raise(raise((*this)(node.operand(0)), 2), {1, 2});
    if (!node.is_sum() && !node.is_product())
      return composed(node);
    Laurent result = (*this)(node.operand(0));
    for (const Expr& operand : node.operands().drop(1))
      result = (node.is_sum() ? add : multiply)(result, (*this)(operand));
    return result;
  }

  /// By Taylor's formula, with polynomials in place of the arguments.
  Laurent composed(const Expr& node) {
    for (const Function* stepped :
         {&fn::choose, &fn::abs, &fn::sign, &fn::floor, &fn::ceil, &fn::modulo, &fn::min, &fn::max})
      if (node.is(*stepped) || (node.is_call() && node.function().binding != Binding::None))
        throw NoSeries{};
    std::int64_t end = length_;
    std::vector<Expr> polynomials;
    for (const Expr& operand : node.operands()) {
      const Laurent& series = (*this)(operand);
      if (series.lowest < 0)
        throw NoSeries{};
      end = std::min(end, series.end());
      std::vector<Expr> terms;
      for (std::int64_t degree = series.lowest; degree < std::min(series.end(), length_); ++degree)
        terms.push_back(degree == 0 ? series.at(0) : series.at(degree) * pow(h_, degree));
      polynomials.push_back(sum(terms));
    }
    const bool is_on_cut = node.is(fn::arctan2) && substitute(polynomials[0], h_, 0).is_zero() &&
                           !is_positive(substitute(polynomials[1], h_, 0));
    if (is_on_cut || !is_real(substitute(sum(polynomials), h_, 0)))
      throw NoSeries{};
    Laurent series;
    for (Expr next = rebuild(node, polynomials); series.end() < end; next = diff(next, h_) / series.end())
      series.terms.push_back(substitute(next, h_, 0));
    return trimmed(std::move(series));
  }

  Expr h_;
  std::int64_t length_;
  std::unordered_map<Expr, Laurent, ExprHash> known_;
};

std::optional<Laurent> series_of(const Expr& formula, const Expr& h, std::int64_t length) {
  try {
    return Expander(h, length)(formula);
  } catch (const NoSeries&) {
    return std::nullopt;
  } catch (const MathError&) {
    return std::nullopt;
  }
}

} // namespace

std::optional<std::vector<Expr>> derivatives_beside_zero(const Expr& formula, const Expr& h,
                                                         std::int64_t order) {
  for (const std::int64_t spare : {2, 5, 10}) {
    const auto series = series_of(formula, h, order + spare);
    if (series && series->lowest < 0 && !series->terms.empty())
      throw_undefined("There is no derivative here: the function jumps or bends.");
    if (!series || series->end() <= order)
      continue;
    std::vector<Expr> derivatives;
    for (std::int64_t degree = 0; degree <= order; ++degree)
      derivatives.push_back(series->at(degree) * fn::factorial(degree));
    return derivatives;
  }
  return std::nullopt;
}

} // namespace flx
