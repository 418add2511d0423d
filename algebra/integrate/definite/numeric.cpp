#include "algebra/integrate/definite/numeric.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/integrate/definite/ends.hpp"
#include "algebra/integrate/definite/signs.hpp"
#include "algebra/integrate/special/waves.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/quadrature.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::definite {
namespace {

using integration::Wave;

std::optional<Box> quadrature(const Integral& integral) {
  return verify::quadrature(integral.integrand, integral.x, integral.from, integral.to);
}

/// Far out, integration by parts leaves of each wave only one that dies away quickly.
std::optional<Box> with_oscillating_tail(const Integral& integral) {
  const Expr& x = integral.x;
  const std::int64_t rounds = 2 + Precision::bits() / 8;
  Expr antiderivative;
  Expr rest;
  Expr start = fn::floor(fn::max(integral.from, 0)) + 1;
  for (Wave wave : integration::as_waves(integral.integrand, x)) {
    const Expr speed = diff(wave.angle, x);
    if (!speed.is_zero() && finite_limit(wave.amplitude / speed, x, infinity(), -1) != Expr(0))
      return std::nullopt;
    for (std::int64_t round = 0; round < rounds && !speed.is_zero(); ++round) {
      wave = wave.integrated();
      wave.amplitude /= speed;
      antiderivative += wave.formula();
      wave.amplitude = multiply_out(-diff(wave.amplitude, x));
    }
    rest += wave.formula();
    while (!speed.is_zero() && is_positive(200 * rounds - fn::abs(substitute(speed * x, x, start))))
      start = fn::ceil(start * 5 / 4);
  }
  if (antiderivative.is_zero() || finite_limit(antiderivative, x, infinity(), -1) != Expr(0))
    return std::nullopt;
  const auto far = verify::quadrature(rest, x, start, infinity(), verify::Tolerance::Absolute);
  const auto near = far ? quadrature(integral.between(integral.from, start)) : std::nullopt;
  return near ? std::optional(*near + *far - verify::evaluate(substitute(antiderivative, x, start)))
              : std::nullopt;
}

bool has_waves(const Integral& integral) {
  return any_node(integral.integrand, [&](const Expr& node) {
    return (node.is(fn::sin) || node.is(fn::cos)) && depends_on(node, integral.x);
  });
}

/// For `from < to`.
std::optional<Box> enclose_smooth(const Integral& integral) {
  const auto& [integrand, x, from, to] = integral;
  if (!has_waves(integral) || (!from.is_infinite() && !to.is_infinite()))
    return quadrature(integral);
  if (!from.is_infinite()) {
    // A tail that falls faster than any power needs no help.
    constexpr std::int64_t steep = 16;
    const bool is_steep = finite_limit(integrand * pow(x, steep), x, infinity(), -1).has_value();
    const auto bounds = is_steep ? std::nullopt : with_oscillating_tail(integral);
    return bounds ? bounds : quadrature(integral);
  }
  const Expr middle = to.is_infinite() ? 0 : to;
  const auto left = enclose_smooth({substitute(integrand, x, -x), x, -middle, infinity()});
  const auto right = left && to.is_infinite() ? enclose_smooth(integral.between(0, to)) : Box(0);
  return left && right ? std::optional(*left + *right) : std::nullopt;
}

std::optional<Box> enclose_piece(const Piece& piece) {
  // With its factor `i` apart, an imaginary integral has a real part that is exactly 0.
  const auto [constant, varying] = split_factors(piece.integral.integrand, piece.integral.x);
  const Integral integral = piece.integral.of(varying);
  const bool rises = compare(integral.to, integral.from) > 0;
  auto bounds = enclose_smooth(rises ? integral : integral.between(integral.to, integral.from));
  if (!bounds || !bounds->is_finite())
    return std::nullopt;
  // On a smooth piece, every root and logarithm of a real quantity is real.
  const auto is_complex = [](const Expr& node) { return !node.has_symbols() && !is_real(node); };
  const auto turns = [](const Expr& node) {
    return is_negative(node.base()) && !node.exponent().is_integer();
  };
  if (!piece.doubtful && !any_node(integral.integrand, is_complex) && !any_node(integral.integrand, turns))
    bounds->im = 0;
  return *bounds * verify::evaluate(rises ? constant : -constant);
}

Rational sample_in(const Range& range, std::int64_t seed) {
  const Rational fraction(5 + 3 * (seed % 4), 17);
  Rational sample = 1 + fraction;
  if (range.lower)
    sample =
        range.lower->value + (range.upper ? fraction * (range.upper->value - range.lower->value) : sample);
  else if (range.upper)
    sample = range.upper->value - sample;
  if (!range.integer)
    return sample;
  if (range.lower && range.upper)
    return sample.ceil();
  return range.upper ? sample.floor() - seed : sample.ceil() + seed;
}

/// Values of the parameters at which a generic formula should hold.
std::optional<std::vector<Expr>> generic_sample(Operands parameters) {
  constexpr std::int64_t tries = 8;
  for (std::int64_t attempt = 0; attempt < tries; ++attempt) {
    std::vector<Expr> samples;
    for (const Expr& parameter : parameters) {
      const auto position = static_cast<std::int64_t>(samples.size());
      samples.emplace_back(sample_in(parameter.symbol().range, position + attempt * (position + 1)));
    }
    if (!is_assumed_away(parameters, samples))
      return samples;
  }
  return std::nullopt;
}

template <class Work> auto attempt(std::uint64_t steps, const Work& work) -> decltype(work()) {
  try {
    return within_budget(steps, work);
  } catch (const MathError&) {
    return std::nullopt;
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

} // namespace

std::optional<Box> enclose_integral(const Integral& integral) {
  constexpr std::uint64_t steps_for_cuts = 1'000'000;
  constexpr std::uint64_t steps = 8'000'000;
  const auto cut = attempt(steps_for_cuts, [&] { return smooth_pieces(whole_piece(integral)); });
  return attempt(steps, [&]() -> std::optional<Box> {
    Box total = 0;
    for (const Piece& piece : cut.value_or(std::vector{Piece{integral, {}, true}})) {
      const auto bounds = piece.has_values() ? enclose_piece(piece) : std::nullopt;
      if (!bounds)
        return std::nullopt;
      total = total + *bounds;
    }
    return total;
  });
}

std::optional<bool> agrees_with_quadrature(const Piece& piece, const Expr& value) {
  constexpr std::uint64_t steps = 300'000;
  const Precision precision(24);
  const std::vector<Expr> parameters = free_symbols(piece.integral.call());
  const auto samples = generic_sample(parameters);
  if (!samples)
    return std::nullopt;
  const auto sampled = [&](const Expr& formula) { return substitute(formula, parameters, *samples); };
  return attempt(steps, [&]() -> std::optional<bool> {
    const auto& [integrand, x, from, to] = piece.integral;
    const auto bounds = enclose_piece({{sampled(integrand), x, sampled(from), sampled(to)}, {}, true});
    if (!bounds || value.is_infinite())
      return bounds ? std::optional(false) : std::nullopt;
    const Precision finer(256);
    const Box gap = verify::evaluate(sampled(value)) - *bounds;
    if (!gap.is_finite() || !gap.contains_zero())
      return gap.is_finite() ? std::optional(false) : std::nullopt;
    const bool is_tight = (abs(*bounds) + 1 - abs(gap) * 1000).is_positive();
    return is_tight ? std::optional(true) : std::nullopt;
  });
}

} // namespace flx::definite
