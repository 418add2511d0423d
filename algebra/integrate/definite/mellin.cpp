// The Mellin transform of K is the integral of x^(s - 1)*K(x) from 0 to infinity. A factor ln(x) is a
// derivative by s. The transforms are those of Erdelyi, Tables of Integral Transforms I, chapter 6.

#include "algebra/integrate/definite/ends.hpp"
#include "algebra/integrate/definite/families.hpp"
#include "algebra/integrate/definite/signs.hpp"
#include "algebra/integrate/special/waves.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/univariate.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::definite {
namespace {

using integration::Wave;

/// It converges for `lower < s < upper`, and its formula continues it beyond.
struct Transform {
  Expr formula;
  Expr lower;
  Expr upper;
};

/// `scale*euler^(-decay*u)*wave*rest`, with at most one factor in the rest.
struct Kernel {
  Expr scale = 1;
  Expr decay;
  std::optional<Wave> wave;
  Expr rest = 1;
};

std::optional<Kernel> read_kernel(const Expr& formula, const Expr& u) {
  Kernel kernel;
  for (const Expr& factor : formula.factors()) {
    const bool is_wave = factor.is(fn::sin) || factor.is(fn::cos);
    if (!depends_on(factor, u)) {
      kernel.scale *= factor;
    } else if (factor.is_power() && is_positive(factor.base()) && !depends_on(factor.base(), u)) {
      const auto line = as_linear(multiply_out(factor.exponent()), u);
      if (!line)
        return std::nullopt;
      kernel.scale *= pow(factor.base(), line->offset);
      kernel.decay -= line->slope * fn::ln(factor.base());
    } else if (is_wave && !kernel.wave) {
      kernel.wave = Wave{1, factor.operand(0), factor.is(fn::sin)};
    } else if (kernel.rest.is_one()) {
      kernel.rest = factor;
    } else {
      return std::nullopt;
    }
  }
  return is_real(kernel.decay) ? std::optional(kernel) : std::nullopt;
}

std::optional<Transform> of_damped_wave(const Kernel& kernel, const Expr& u, const Expr& s) {
  const int damping = sign_of(kernel.decay);
  if (damping < 0)
    return std::nullopt;
  if (!kernel.wave)
    return damping == 0 ? Transform{0, infinity(), 0}
                        : Transform{fn::gamma(s) / pow(kernel.decay, s), 0, infinity()};
  const auto angle = as_linear(kernel.wave->angle, u);
  if (!angle || !is_real(angle->slope))
    return std::nullopt;
  const Expr lower = kernel.wave->at(angle->offset).is_zero() ? -1 : 0;
  if (damping > 0)
    return Transform{fn::gamma(s) *
                         kernel.wave->at(s * fn::arctan(angle->slope / kernel.decay) + angle->offset) /
                         pow(pow(kernel.decay, 2) + pow(angle->slope, 2), s / 2),
                     lower, infinity()};
  const int turn = sign_of(angle->slope);
  return Transform{fn::gamma(s) * kernel.wave->at(s * turn * pi() / 2 + angle->offset) /
                       pow(turn * angle->slope, s),
                   lower, 1};
}

/// `(a + b*u)^-q` and `ln(1 + b*u)`.
std::optional<Transform> of_binomial(const Expr& rest, const Linear& line, const Expr& s) {
  const int sign = sign_of(line.offset);
  if (sign * sign_of(line.slope) <= 0 || (sign < 0 && !rest.exponent().is_integer()))
    return std::nullopt;
  const Expr scaling = pow(line.offset / line.slope, s);
  if (rest.is(fn::ln))
    return line.offset.is_one() ? std::optional(Transform{scaling * pi() / (s * fn::sin(pi() * s)), -1, 0})
                                : std::nullopt;
  const Expr q = -rest.exponent();
  const Expr beta = q.is_integer() && is_positive(q)
                        ? pi() / fn::sin(pi() * s) * fn::binomial(q - 1 - s, q - 1)
                        : fn::gamma(s) * fn::gamma(q - s) / fn::gamma(q);
  return Transform{scaling * beta / pow(line.offset, q), 0, q};
}

/// A sum of two exponentials, as `larger*(1 + sign*euler^(-gap*u))`.
struct TwoExponentials {
  Kernel larger;
  Expr gap;
  int sign = 1;
};

std::optional<TwoExponentials> read_two_exponentials(const Expr& formula, const Expr& u) {
  const Expr expanded = multiply_out(formula);
  if (expanded.terms().size() != 2)
    return std::nullopt;
  auto first = read_kernel(expanded.operand(0), u);
  auto second = read_kernel(expanded.operand(1), u);
  if (!first || !second || first->wave || second->wave || !first->rest.is_one() || !second->rest.is_one() ||
      !fn::abs(first->scale / second->scale).is_one())
    return std::nullopt;
  if (compare(first->decay, second->decay) > 0)
    std::swap(first, second);
  return TwoExponentials{*first, second->decay - first->decay, first->scale == second->scale ? 1 : -1};
}

/// The sum of `(-sign)^n/(n + start)^s` from `n = 0`.
std::optional<Expr> hurwitz_sum(const Expr& start, int sign, const Expr& s) {
  constexpr std::int64_t longest_shift = 20;
  if (!start.is_number() || start.number() <= 0 || start.number() > longest_shift)
    return std::nullopt;
  if (start.is_one())
    return sign < 0 ? fn::zeta(s) : (1 - pow(2, 1 - s)) * fn::zeta(s);
  if (start == rational(1, 2) && sign < 0)
    return (pow(2, s) - 1) * fn::zeta(s);
  const auto longer = hurwitz_sum(start - 1, sign, s);
  return longer ? std::optional(-sign * (*longer - pow(start - 1, -s))) : std::nullopt;
}

/// Expands `1/(1 + sign*euler^(-gap*u))`, its square or its logarithm in exponentials.
std::optional<Transform> of_exponential_series(const Kernel& kernel, const Expr& u, const Expr& s) {
  const bool is_logarithm = kernel.rest.is(fn::ln);
  const auto pair = read_two_exponentials(is_logarithm ? kernel.rest.operand(0) : kernel.rest.base(), u);
  if (!pair)
    return std::nullopt;
  const Expr unit = fn::gamma(s) / pow(pair->gap, s);
  if (is_logarithm) {
    if (!kernel.decay.is_zero() || !pair->larger.decay.is_zero() || !pair->larger.scale.is_one())
      return std::nullopt;
    return Transform{pair->sign * unit * *hurwitz_sum(1, pair->sign, s + 1), 0, infinity()};
  }
  const Expr order = -kernel.rest.exponent();
  const Expr start = cancel((kernel.decay - order * pair->larger.decay) / pair->gap);
  auto series = hurwitz_sum(start, pair->sign, s);
  if (!series || (order != 1 && order != 2))
    return std::nullopt;
  if (order == 2)
    series = *hurwitz_sum(start, pair->sign, s - 1) + (1 - start) * *series;
  return Transform{unit * *series / pow(pair->larger.scale, order), pair->sign < 0 ? order : 0, infinity()};
}

std::optional<Transform> of_kernel(const Kernel& kernel, const Expr& u, const Expr& s) {
  if (kernel.rest.is_one())
    return of_damped_wave(kernel, u, s);
  if (kernel.wave || depends_on(kernel.rest.exponent(), u))
    return std::nullopt;
  const auto line = as_linear(kernel.rest.is(fn::ln) ? kernel.rest.operand(0) : kernel.rest.base(), u);
  if (!line)
    return of_exponential_series(kernel, u, s);
  return kernel.decay.is_zero() && is_real(kernel.rest.exponent()) ? of_binomial(kernel.rest, *line, s)
                                                                   : std::nullopt;
}

/// The transform of one term at `s = shift`, with the strip in which `shift` may lie.
std::optional<Transform> of_term(const Expr& term, const Expr& x, const Expr& shift) {
  Expr place = 1;
  std::int64_t logarithms = 0;
  std::vector<Expr> others;
  for (const Expr& factor : term.factors())
    if (factor.base() == x && !depends_on(factor.exponent(), x))
      place += factor.exponent();
    else if (factor.base() == fn::ln(x) && factor.exponent().to_int() > 0)
      logarithms = *factor.exponent().to_int();
    else
      others.push_back(factor);
  // The kernel is a function of u = x^degree.
  Expr degree = 1;
  for_each_node(product(others), [&](const Expr& node) {
    if (node.is_power() && node.base() == x)
      degree = node.exponent();
  });
  const Expr u = fresh_symbol("u", Range::positive());
  const auto kernel = depends_on(degree, x) || !is_real(place)
                          ? std::nullopt
                          : read_kernel(substitute(product(others), x, pow(u, 1 / degree)), u);
  // That has an elementary antiderivative, which gives a shorter value.
  if (!kernel || (kernel->wave && !kernel->decay.is_zero() && logarithms == 0 && degree.is_one() &&
                  place.is_integer() && is_positive(place)))
    return std::nullopt;
  const auto transform = of_kernel(*kernel, u, multiply_out((place + shift) / degree));
  if (!transform)
    return std::nullopt;
  const int direction = sign_of(degree);
  const auto edge = [&](const Expr& end) {
    return end.is_infinite() ? direction * end : end * degree - place;
  };
  return Transform{diff(kernel->scale * transform->formula / (direction * degree), shift, logarithms),
                   edge(direction > 0 ? transform->lower : transform->upper),
                   edge(direction > 0 ? transform->upper : transform->lower)};
}

/// A term with its rational factors in partial fractions, if it has several poles.
Expr with_one_pole(const Expr& term, const Expr& x) {
  std::vector<Expr> poles;
  for (const Expr& factor : term.factors())
    if (factor.base().is_sum() && factor.exponent().to_int().value_or(0) < 0 && to_fraction_in(factor, x))
      poles.push_back(factor);
  const Expr rational = product(poles);
  if (!depends_on(rational, x) || (poles.size() == 1 && !split_terms(rational.base(), x).second.is_sum()))
    return term;
  std::vector<Expr> terms;
  for (const PartialFraction& part : partial_fractions(to_fraction(rational), x).fractions)
    terms.push_back(term / rational * part.numerator.formula(x) / pow(part.base.formula(x), part.exponent));
  return multiply_out(sum(terms));
}

std::vector<Expr> terms_of(const Expr& integrand, const Expr& x) {
  const Expr plain = transform(integrand, [&](const Expr& node) {
    for (const Function* hyperbolic : {&fn::sinh, &fn::cosh, &fn::tanh, &fn::coth, &fn::sech, &fn::csch})
      if (node.is(*hyperbolic) && depends_on(node, x))
        return in_basic_functions(node);
    const bool splits = node.is(fn::ln) && node.operand(0).is_product() && depends_on(node, x);
    const auto [constant, varying] = splits ? split_factors(node.operand(0), x) : std::pair(node, node);
    return splits && is_positive(constant) ? fn::ln(constant) + fn::ln(varying) : node;
  });
  std::vector<Expr> terms;
  for (const Wave& wave : integration::as_waves(plain, x)) {
    const Expr expanded = multiply_out(wave.formula());
    for (const Expr& term : expanded.terms()) {
      const Expr parts = with_one_pole(term, x);
      terms.insert(terms.end(), parts.terms().begin(), parts.terms().end());
    }
  }
  return terms;
}

} // namespace

Outcome by_mellin_transform(const Integral& integral) {
  const Expr& x = integral.x;
  const Expr shift = fresh_symbol("s");
  std::vector<Transform> transforms;
  for (const Expr& term : terms_of(integral.integrand, x)) {
    const auto transform = of_term(term, x, shift);
    if (!transform)
      return std::nullopt;
    transforms.push_back(*transform);
  }
  Expr total;
  bool beyond_at_zero = false;
  bool beyond_at_infinity = false;
  for (const Transform& transform : transforms) {
    total += transform.formula;
    beyond_at_zero |= sign_of(transform.lower) >= 0;
    beyond_at_infinity |= sign_of(transform.upper) <= 0;
  }
  // Terms that diverge may be continued analytically, if their sum converges.
  if (any_node(total, [](const Expr& node) { return node.is(fn::derivative); }) ||
      (beyond_at_zero && !converges_at(integral.integrand, x, 0, 1)) ||
      (beyond_at_infinity && !converges_at(integral.integrand, x, infinity(), -1)))
    return std::nullopt;
  return finite_limit(total, shift, 0, 1);
}

} // namespace flx::definite
