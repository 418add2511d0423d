#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/cost.hpp"
#include "algebra/integrate/answer/gaps.hpp"
#include "algebra/integrate/answer/sample.hpp"
#include "algebra/integrate/radical/radical_sum.hpp"
#include "algebra/integrate/support/choice.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/angle.hpp"
#include "algebra/integrate/trigonometric/identities.hpp"
#include "algebra/integrate/trigonometric/trigonometric.hpp"
#include "algebra/poly/convert.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// The sine and cosine in a new variable `u`, and the angle's derivative by it.
struct Chart {
  Expr meaning;
  Expr sine;
  Expr cosine;
  Expr slope;
};

/// An integrand in a chart.
struct Image {
  const Chart* chart;
  Expr integrand;
  int difficulty; ///< 0 if it is rational, 1 if its radicands are, 2 if it has nested radicals or calls.
};

class Substitution {
public:
  Substitution(const Expr& integrand, const Expr& x, const Angle& angle)
      : integrand_(integrand), x_(x), angle_(angle) {
    charts_.push_back(linear_chart(0, 1));
    charts_.push_back(linear_chart(1, 0));
    const Expr secant_squared = 1 + angle.sign() * u_ * u_;
    const Expr cosine = branch(1 / secant_squared, 2, angle.cosine());
    charts_.push_back({angle.tangent(), u_ * cosine, cosine, 1 / secant_squared});
    add_rotated_chart();
    half_angle_ = {angle.half().tangent(), 2 * u_ / secant_squared, (2 - secant_squared) / secant_squared,
                   2 / secant_squared};
  }

  std::optional<Expr> solve(Pipeline& pipeline) const {
    std::vector<Image> images;
    images.reserve(charts_.size() + 1);
    for (const Chart& chart : charts_)
      images.push_back(image_in(chart));
    std::stable_sort(images.begin(), images.end(),
                     [](const Image& a, const Image& b) { return a.difficulty < b.difficulty; });
    Choice choice(pipeline, x_);
    choice.consider([&] { return by_euler_formula(integrand_, x_, pipeline); });
    const bool is_odd_or_even = images.front().difficulty == 0;
    for (const Image& image : images)
      if (image.difficulty < 2 && is_worth_trying(image, choice))
        choice.consider([&] { return solve_in(image, pipeline); });

    if (!choice.best() || (!is_odd_or_even && is_rational() && !choice.is_short(integrand_)))
      choice.consider([&] { return solve_in(image_in(half_angle_), pipeline); });
    for (const Image& image : images)
      if (image.difficulty == 2 && !choice.best())
        choice.consider([&] { return solve_in(image, pipeline); });
    return choice.best();
  }

private:
  bool is_rational() const {
    const std::vector<Expr> kernels = kernels_of(integrand_, x_);
    return std::all_of(kernels.begin(), kernels.end(),
                       [](const Expr& kernel) { return as_ratio(kernel) != nullptr; });
  }

  bool is_worth_trying(const Image& image, const Choice& choice) const {
    if (!choice.best())
      return true;
    return !choice.is_short(integrand_) &&
           (image.difficulty == 0 || !has_root_in_denominator(image.integrand));
  }

  /// Clearing such a root doubles the degree, which seldom gives the shortest answer.
  bool has_root_in_denominator(const Expr& formula) const {
    return any_node(formula, [&](const Expr& node) {
      return node.is_power() && node.base().is_sum() && is_negative(node.exponent()) &&
             !is_rational_in(node.base(), u_);
    });
  }

  /// `u = a*sine + b*cosine`, whose derivative is a square root.
  Chart linear_chart(const Expr& a, const Expr& b) const {
    const int sign = angle_.sign();
    const Expr norm = sign * a * a + b * b;
    const Expr rate = a * angle_.cosine() - sign * b * angle_.sine();
    const int turn = a.is_zero() ? -sign : 1;
    const Expr root = turn * branch(sign * (norm - u_ * u_), 2, turn * rate);
    return {a * angle_.sine() + b * angle_.cosine(), sign * (a * u_ - b * root) / norm,
            (b * u_ + sign * a * root) / norm, 1 / root};
  }

  /// For a denominator or a radicand `a*sine + b*cosine + c`.
  void add_rotated_chart() {
    const Expr s = fresh_symbol("s");
    const Expr c = fresh_symbol("c");
    for (const Expr& power :
         parts_in(integrand_, x_, [](const Expr& node) { return node.base().is_sum() && node.is_power(); })) {
      const Expr base = map_kernels(power.base(), x_, [&](const Expr& kernel) {
        return as_ratio(kernel) != nullptr ? angle_.expand(kernel, x_, s, c) : kernel;
      });
      if (depends_on(base, x_) || (power.exponent().is_integer() && is_positive(power.exponent())))
        continue;
      const Polynomial top = to_fraction(base).numerator();
      const Expr a = top.derivative(s).formula();
      const Expr b = top.derivative(c).formula();
      if (a.is_zero() || b.is_zero() || depends_on(a + b, s) || depends_on(a + b, c) ||
          to_fraction(angle_.sign() * a * a + b * b).is_zero())
        continue;
      charts_.insert(charts_.begin(), linear_chart(a, b));
      return;
    }
  }

  /// Radicals become branches, so that the answer has them as they were written.
  Expr convert(const Expr& formula, const Chart& chart, int& difficulty) const {
    return reduce_branches(map_kernels(formula, x_, [&](const Expr& kernel) {
      if (as_ratio(kernel) != nullptr && is_polynomial_in(kernel.operand(0), x_))
        return angle_.expand(kernel, x_, chart.sine, chart.cosine);
      const auto inner = [&](const Expr& operand) {
        const Expr converted = convert(operand, chart, difficulty);
        const auto plain = depends_on(converted, u_) ? as_rational(converted, u_) : std::nullopt;
        difficulty = std::max(difficulty, plain || !depends_on(converted, u_) ? 1 : 2);
        return plain ? factored(*plain, u_) : converted;
      };
      if (is_fractional_power(kernel)) {
        const Expr root = finest_root(integrand_, kernel.base());
        if (const auto index = (1 / root.exponent()).to_int(); index && root.base() == kernel.base())
          return pow(branch(inner(kernel.base()), *index, root), kernel.exponent() * *index);
      }
      if (const auto root = as_root(kernel))
        return branch(inner(root->radicand), root->index, kernel);
      return map_operands(kernel, inner);
    }));
  }

  Image image_in(const Chart& chart) const {
    Image image{&chart, 0, 0};
    image.integrand = reduce_branches(convert(integrand_, chart, image.difficulty) * chart.slope);
    if (image.difficulty == 0) {
      const auto plain = as_rational(image.integrand, u_);
      image.integrand = plain ? factored(*plain, u_) : image.integrand;
      image.difficulty = plain ? 0 : 1;
    }
    return image;
  }

  std::optional<Expr> solve_in(const Image& image, Pipeline& pipeline) const {
    const auto result = pipeline.integrate_substituted(image.integrand, u_, image.chart->meaning);
    if (!result)
      return std::nullopt;
    const Expr rate = diff(angle_.value, x_);
    const Expr restored = map_kernels(*result, x_, [&](const Expr& kernel) {
      return is_primitive(kernel) && !any_node(integrand_, [&](const Expr& node) { return node == kernel; })
                 ? simplify_primitive(kernel)
                 : kernel;
    });
    return join_ratios(restored) / rate;
  }

  /// `arctan(tan(x))` is `x`, and `ln(1 + tan(x)^2)` is `-2*ln(cos(x))`, but for constants.
  Expr simplify_primitive(const Expr& call) const {
    if (const Expr slope = diff(call, x_); seems_locally_constant(slope, x_))
      for (const Expr& form : trigonometric_forms(slope, x_))
        if (!depends_on(form, x_))
          return form * x_;
    if (!call.is(formal_ln))
      return call.function()(shortest_by_identities(call.operand(0), x_));
    for (const int side : {1, -1}) {
      const Expr growth = angle_.cosine() + side * angle_.sine();
      for (const Expr& part : {Expr(1), angle_.cosine(), angle_.sine()})
        if (angle_.hyperbolic && seems_locally_constant(call.operand(0) * part / growth, x_))
          return side * diff(angle_.value, x_) * x_ - (part.is_one() ? 0 : formal_ln(part));
    }
    return shortest_logarithm(call.operand(0));
  }

  Expr shortest_logarithm(const Expr& argument) const {
    Expr best = formal_ln(argument);
    for (const Expr& form : trigonometric_forms(argument, x_)) {
      std::vector<Expr> terms;
      for (const Expr moving = split_factors(form, x_).second; const Expr& factor : moving.factors()) {
        const Ratio* ratio = as_ratio(factor.base());
        const bool is_reciprocal = ratio != nullptr && ratio->sine_power + ratio->cosine_power < 0;
        terms.push_back(factor.exponent() * (is_reciprocal ? -formal_ln(join_ratios(1 / factor.base()))
                                                           : formal_ln(factor.base())));
      }
      if (const Expr split = sum(terms); is_better(
              split, best, x_, length(split.without_coefficient()) < length(best.without_coefficient())))
        best = split;
    }
    return best;
  }

  Expr integrand_;
  Expr x_;
  Angle angle_;
  Expr u_ = fresh_symbol("u");
  std::vector<Chart> charts_;
  Chart half_angle_;
};

} // namespace

std::optional<Expr> by_trigonometric_substitution(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  const std::vector<Expr> calls = parts_in(integrand, x, [&](const Expr& node) {
    return as_ratio(node) != nullptr && is_polynomial_in(node.operand(0), x);
  });
  const auto angle = common_angle(calls, x);
  if (!angle || depends_on(diff(angle->value, x), x))
    return std::nullopt;
  std::vector<Expr> names;
  while (names.size() < calls.size())
    names.push_back(fresh_symbol("f"));
  if (depends_on(substitute(integrand, calls, names), x))
    return std::nullopt;
  return Substitution(integrand, x, *angle).solve(pipeline);
}

} // namespace flx::integration
