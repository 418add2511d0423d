#include "runtime/expr/functions/root_of.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace flx {
namespace {

Rational power_of_two(std::int64_t exponent) { return Rational(2).pow(exponent); }

struct Sample {
  Rational at;
  Interval value;

  bool has_sign() const { return value.is_finite() && !value.contains_zero(); }
  bool opposes(const Sample& other) const { return value.is_positive() != other.value.is_positive(); }
};

/// Narrows a change of sign by quadratic interval refinement (Abbott, 2006).
class RootBracket {
public:
  RootBracket(const Expr& call, Operands symbols, List<Box> values)
      : formula_(call.operand(0)), symbols_(symbols.begin(), symbols.end()),
        values_(values.begin(), values.end()) {
    symbols_.push_back(call.operand(1));
    values_.emplace_back();
  }

  /// Probes outward from the middle, ever closer to each end. An end without a value is infinite.
  bool find(const std::optional<Rational>& lower, const std::optional<Rational>& upper) {
    constexpr std::int64_t farthest = 4096;
    Rational middle = lower ? *lower + 1 : upper.value_or(1) - 1;
    if (lower && upper)
      middle = (*lower + *upper) / 2;
    std::optional<Sample> left;
    std::optional<Sample> right;
    for (std::int64_t step = 0; step < farthest; step += 1 + step / 16) {
      const Rational scale = power_of_two(step);
      if (extend(left, right, lower ? *lower + (middle - *lower) / scale : middle + 1 - scale) ||
          extend(right, left, upper ? *upper + (middle - *upper) / scale : middle - 1 + scale))
        return true;
    }
    return false;
  }

  Interval narrow(long bits) {
    std::int64_t gain = 1;
    for (long step = 0; step < 4 * bits; ++step) {
      const Rational width = high_.at - low_.at;
      const bool holds_zero = low_.at.sign() * high_.at.sign() < 0;
      if (width * power_of_two(bits) <= (holds_zero ? 1 : std::max(low_.at.abs(), high_.at.abs())))
        break;
      const Rational cell = width / power_of_two(gain);
      const Rational guess = low_.at + cell * secant_cell(gain);
      const bool moved = cut(guess) ? cut(guess == low_.at ? guess + cell : guess - cell)
                                    : cut(guess - cell / 2) + cut(guess + cell / 2) > 0;
      const bool converges = high_.at - low_.at <= cell;
      if (!moved && gain == 1 && high_.at - low_.at == width)
        break;
      // Near the end, a cell finer than the digits wanted would only meet rounding error.
      const Rational size = std::max(low_.at.abs(), high_.at.abs()) / (high_.at - low_.at);
      const std::int64_t missing = bits + 2 - static_cast<std::int64_t>(size.ceil().bits());
      gain = std::max<std::int64_t>(1, std::min(converges ? 2 * gain : gain / 2, missing));
    }
    return hull(Interval(low_.at), Interval(high_.at));
  }

private:
  Sample sample(const Rational& at) {
    values_.back() = Interval(at);
    const Box value = enclose(formula_, symbols_, values_);
    return {at, value.is_real() ? value.re : Interval::unknown()};
  }

  /// Moves one side of the search to `at`; true if that passes the root.
  bool extend(std::optional<Sample>& side, std::optional<Sample>& other_side, const Rational& at) {
    const Sample next = sample(at);
    if (!next.has_sign())
      return false;
    if (side && side->opposes(next)) {
      low_ = side->at < at ? *side : next;
      high_ = side->at < at ? next : *side;
      return true;
    }
    side = next;
    if (!other_side)
      other_side = next;
    return false;
  }

  /// Which of 2^gain cuts the secant comes nearest to.
  Rational secant_cell(std::int64_t gain) const {
    const Rational cells = power_of_two(gain);
    const Interval place = low_.value / (low_.value - high_.value) * cells + Rational(1, 2);
    const Interval whole = place.rising(mpfr_rint_floor);
    return whole.is_finite() ? std::clamp(whole.midpoint().floor(), Rational(1), cells - 1) : cells / 2;
  }

  bool cut(const Rational& at) {
    if (at <= low_.at || at >= high_.at)
      return false;
    const Sample inner = sample(at);
    if (inner.has_sign())
      (inner.opposes(low_) ? high_ : low_) = inner;
    return inner.has_sign();
  }

  Expr formula_;
  std::vector<Expr> symbols_;
  std::vector<Box> values_;
  Sample low_;
  Sample high_;
};

Box bracket_root(const Expr& call, Operands symbols, List<Box> values) {
  const long bits = Precision::bits();
  const Precision guarded(bits + 64);
  std::optional<Rational> ends[2];
  for (const int side : {0, 1}) {
    if (call.operand(2 + side).is_infinite())
      continue;
    const Box end = enclose(call.operand(2 + side), symbols, values);
    if (!end.is_finite() || !end.is_real())
      return Box::unknown();
    ends[side] = side == 0 ? upper_end(end.re) : lower_end(end.re);
  }
  RootBracket bracket(call, symbols, values);
  if ((ends[0] && ends[1] && *ends[0] >= *ends[1]) || !bracket.find(ends[0], ends[1]))
    return Box::unknown();
  return bracket.narrow(bits);
}

bool is_root(Application x, const Expr& point) {
  try {
    return decide_zero(substitute(x[0], x[1], point)).value_or(false);
  } catch (const MathError&) {
    return false;
  }
}

fn::Reduced exact_root_of(Application x) {
  const Expr call = hold(x.function, x.arguments);
  if (!is_constant(call) || !is_real(call))
    return std::nullopt;
  for (const Expr& bound : x.arguments.drop(2))
    if (!bound.is_infinite() && is_root(x, bound))
      return bound;
  const Precision precision(192);
  const Box ends = enclose(x[0], {x[1]}, {enclose(x[2])}) * enclose(x[0], {x[1]}, {enclose(x[3])});
  if (ends.is_finite() && ends.is_real() && ends.re.is_positive())
    throw_undefined("The formula does not change sign between the bounds of rootOf.");
  const Box bounds = enclose_root_of(call, {}, {});
  if (bounds.is_finite())
    for (const Expr& guess : constants_within(bounds.re))
      if (is_root(x, guess))
        return guess;
  return std::nullopt;
}

unsigned signs_of_root(Application x) {
  if (!is_real(x[2]) || !is_real(x[3]))
    return may_be::anything;
  return may_be::zero | (is_nonnegative(x[2]) ? 0 : may_be::negative) |
         (is_nonpositive(x[3]) ? 0 : may_be::positive);
}

} // namespace

constinit const Function fn::root_of{.name = "rootOf",
                                     .arity = 4,
                                     .binding = Binding::Bound,
                                     .takes_infinity = true,
                                     .exact = exact_root_of,
                                     .derivative = derivative_of_root,
                                     .signs = signs_of_root};

Expr derivative_of_root(Application x, const Expr& variable) {
  const Expr whole = hold(x.function, x.arguments);
  if (!depends_on(whole, variable))
    return 0;
  return substitute(-diff(x[0], variable) / diff(x[0], x[1]), x[1], whole);
}

Box enclose_root_of(const Expr& call, Operands symbols, List<Box> values) {
  if (!symbols.empty())
    return bracket_root(call, symbols, values);
  // Sorting and comparing ask for the same roots again and again.
  struct Known {
    Expr call;
    long bits = 0;
    Box bounds;
  };
  constexpr std::uint64_t slots = 256;
  static auto& recent = *new LineMemory<std::map<std::uint64_t, Known>>;
  const std::uint64_t slot = call.hash() % slots;
  if (const Known& old = recent.write()[slot]; old.call != call || old.bits < Precision::bits()) {
    Known found{call, Precision::bits(), bracket_root(call, {}, {})};
    recent.write()[slot] = std::move(found);
  }
  const Known& known = recent.read().at(slot);
  return {known.bounds.re + 0, known.bounds.im};
}

Rational simplest_between(const Rational& lower, const Rational& upper) {
  spend();
  if (lower.sign() <= 0)
    return upper.sign() >= 0 ? Rational() : -simplest_between(-upper, -lower);
  if (lower.ceil() <= upper)
    return lower.ceil();
  const Rational whole = lower.floor();
  return whole + 1 / simplest_between(1 / (upper - whole), 1 / (lower - whole));
}

std::vector<Expr> constants_within(const Interval& bounds) {
  const auto short_rational = [](const Interval& image) -> std::optional<Rational> {
    constexpr double largest = 1e18;
    const double size = abs(image).to_double();
    if (!image.is_finite() || size > largest || (size < 1 / largest && !image.contains_zero()))
      return std::nullopt;
    const Rational guess = simplest_between(lower_end(image), upper_end(image));
    // Any bounds hold some fraction; one that is far shorter than chance allows is worth a proof.
    const Rational chance = (upper_end(image) - lower_end(image)) * guess.denominator().pow(2);
    return chance < power_of_two(-20) && guess.bits() < 64 ? std::optional(guess) : std::nullopt;
  };
  if (const auto value = short_rational(bounds))
    return {*value};
  std::vector<Expr> guesses;
  const int sign = bounds.is_negative() ? -1 : 1;
  if (const auto turn = short_rational(bounds / Interval::pi()))
    guesses.push_back(*turn * pi());
  if (const auto square = short_rational(bounds * bounds))
    guesses.push_back(sign * sqrt(Expr(*square)));
  if (const auto exponent = short_rational(ln(abs(bounds))))
    guesses.push_back(sign * exp(Expr(*exponent)));
  if (const auto power = short_rational(exp(bounds)); power && power->sign() > 0)
    guesses.push_back(fn::ln(*power));
  return guesses;
}

Rational lower_end(const Interval& bounds) { return exact_value(bounds.lower()); }
Rational upper_end(const Interval& bounds) { return exact_value(bounds.upper()); }

} // namespace flx
