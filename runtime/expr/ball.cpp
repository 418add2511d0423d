#include "runtime/expr/ball.hpp"

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/memory.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <memory>

namespace flx {
namespace {

struct {
  long bits = 0;
  int slack = 1; ///< Multiplies the lengths that are kept exact.
  std::uint64_t balls = 0;
  bool given_up = false;
} rounding;

std::optional<Expr> stay(Application call) { return hold(call.function, {0}); }

/// A constant function, which belongs to its calls. It takes an argument as algebra expects calls to.
struct Ball : Function {
  explicit Ball(Interval given)
      : bounds(std::move(given)), held(sizeof(Ball) + static_cast<std::size_t>(rounding.bits) / 4) {
    std::to_chars(serial.begin(), serial.end() - 1, ++rounding.balls);
    name = serial.data();
    notation = latex = "a rounded number";
    exact = stay;
    signs = [](Application x) {
      const Interval& own = static_cast<const Ball&>(x.function).bounds;
      return (own.is_nonnegative() ? 0 : may_be::negative) | (own.contains_zero() ? may_be::zero : 0) |
             (own.is_nonpositive() ? 0 : may_be::positive);
    };
  }

  Interval bounds;
  HeldBytes held;
  std::array<char, 24> serial{};
  mutable std::size_t calls = 0;
};

/// A formula of a few parts stays exact, so that `sqrt(2)^2` and `sin(pi/6)` do.
bool is_short(const Expr& formula, int& parts_left) {
  if (formula.is_number())
    return !is_long(formula.number());
  return --parts_left >= 0 && ball_bounds(formula) == nullptr &&
         std::all_of(formula.operands().begin(), formula.operands().end(),
                     [&](const Expr& operand) { return is_short(operand, parts_left); });
}

bool is_ball_or_number(const Expr& formula) { return formula.is_number() || ball_bounds(formula) != nullptr; }
bool is_rounded(const Expr& operand) { return !operand.is_number() || is_long(operand.number()); }

/// The bounds of a ball or a number.
class Operand {
public:
  explicit Operand(const Expr& formula) : bounds_(ball_bounds(formula)) {
    if (bounds_ == nullptr)
      bounds_ = &converted_.emplace(formula.number());
  }
  Operand(const Operand&) = delete;
  Operand& operator=(const Operand&) = delete;

  const Interval& operator*() const { return *bounds_; }

private:
  std::optional<Interval> converted_;
  const Interval* bounds_;
};

bool has_long_power(const Rational& base, const Rational& exponent) {
  return base.abs() != 1 && !base.is_zero() &&
         static_cast<double>(base.bits()) * exponent.abs().to_double() >
             16 * static_cast<double>(std::max(rounding.bits, 256L * rounding.slack));
}

std::optional<Expr> ball_power(const Expr& a, const Expr& b) {
  const Operand base(a);
  if (b.is_zero() && (*base).contains_zero() && !a.is_number())
    throw Imprecise{};
  if (b.is_zero() || b.is_one())
    return std::nullopt;
  if (const auto whole = b.to_int())
    return a.is_zero() ? std::nullopt : std::optional(make_ball(pow(*base, *whole)));
  if (!(*base).is_positive())
    return std::nullopt;
  return make_ball(b == rational(1, 2) ? sqrt(*base) : exp(*Operand(b) * ln(*base)));
}

} // namespace

Rounding::Rounding(long bits) { rounding = {.bits = bits}; }
Rounding::~Rounding() { rounding = {}; }
bool Rounding::is_open() { return rounding.bits != 0; }
long Rounding::bits() { return rounding.bits; }
bool Rounding::has_rounded() { return rounding.balls != 0; }

void Rounding::give_up() { rounding.given_up = true; }
bool Rounding::has_given_up() { return rounding.given_up; }

Rounding::Reluctance::Reluctance() : enclosing_(std::exchange(rounding.slack, 32)) {}
Rounding::Reluctance::~Reluctance() { rounding.slack = enclosing_; }

const Interval* ball_bounds(const Expr& formula) {
  return formula.is_call() && formula.function().exact == stay
             ? &static_cast<const Ball&>(formula.function()).bounds
             : nullptr;
}

bool has_ball(const Expr& formula) {
  return Rounding::has_rounded() &&
         any_node(formula, [](const Expr& node) { return ball_bounds(node) != nullptr; });
}

Expr make_ball(Interval bounds) {
  if (!bounds.is_finite())
    throw Imprecise{};
  if (mpfr_equal_p(bounds.lower(), bounds.upper()) != 0 && mpfr_integer_p(bounds.lower()) != 0 &&
      mpfr_fits_slong_p(bounds.lower(), MPFR_RNDN) != 0) {
    // It counts as rounded all the same, for it has forgotten whether it is a decimal.
    ++rounding.balls;
    return mpfr_get_si(bounds.lower(), MPFR_RNDN);
  }
  spend(3);
  auto ball = std::make_unique<Ball>(std::move(bounds));
  Expr call = hold(*ball, {0});
  static_cast<void>(ball.release()); // NOLINT(bugprone-unused-return-value): the call has it now.
  return call;
}

void retain_ball(const Function& function) {
  if (function.exact == stay)
    ++static_cast<const Ball&>(function).calls;
}

void release_ball(const Function& function) {
  if (function.exact == stay && --static_cast<const Ball&>(function).calls == 0)
    delete &static_cast<const Ball&>(function);
}

bool is_long(const Rational& number) {
  // Integers need no gcds, and are more often wanted exactly.
  const long least = number.is_integer() ? 4096 : 512;
  return !number.to_int() &&
         number.bits() > static_cast<std::uint64_t>(std::max(least * rounding.slack, 2 * rounding.bits));
}

Expr rounded(const Expr& formula) {
  int parts_left = 32 * rounding.slack;
  if (ball_bounds(formula) != nullptr || is_short(formula, parts_left) || formula.is_infinite() ||
      (formula.is_call() && formula.function().is_display) || !is_constant(formula))
    return formula;
  const Precision precision(rounding.bits);
  Box box = enclose(formula);
  if (!box.is_finite() && !has_ball(formula))
    return formula;
  const Expr re = make_ball(std::move(box.re));
  return box.is_real() || is_real(formula) ? re : re + make_ball(std::move(box.im)) * imaginary_unit();
}

std::optional<Expr> ball_arithmetic(Arithmetic operation, const Expr& a, const Expr& b) {
  if (!is_ball_or_number(a) || !is_ball_or_number(b))
    return std::nullopt;
  if (!is_rounded(a) && !is_rounded(b) &&
      (operation != Arithmetic::Power || !has_long_power(a.number(), b.number())))
    return std::nullopt;
  const Precision precision(rounding.bits);
  if (operation == Arithmetic::Power)
    return ball_power(a, b);
  const Operand left(a);
  const Operand right(b);
  switch (operation) {
  case Arithmetic::Add:
    return make_ball(*left + *right);
  case Arithmetic::Subtract:
    return a == b ? 0 : make_ball(*left - *right);
  case Arithmetic::Multiply:
    return make_ball(a == b ? pow(*left, 2) : *left * *right);
  default:
    return b.is_zero() ? std::nullopt : std::optional(make_ball(*left / *right));
  }
}

std::optional<Expr> ball_call(Application call) {
  const Operands given = call.arguments;
  if (call.function.enclose == nullptr || !std::all_of(given.begin(), given.end(), is_ball_or_number) ||
      std::all_of(given.begin(), given.end(), [](const Expr& argument) { return argument.is_number(); }) ||
      (given.size() == 2 && given[0] == given[1]))
    return std::nullopt;
  // An extreme is one of its arguments, which may be exact.
  if (call.function.arity == Function::any_arity) {
    try {
      return call.function.exact(call);
    } catch (const Imprecise&) { // NOLINT(bugprone-empty-catch): the bounds need no winner.
    }
  }
  const Precision precision(rounding.bits);
  spend(8 * given.size());
  std::vector<Box> arguments;
  arguments.reserve(given.size());
  for (const Expr& argument : given)
    arguments.emplace_back(*Operand(argument));
  Box value = call.function.enclose(arguments);
  if (!value.is_finite() || !value.is_real())
    return std::nullopt;
  return call.function.is_condition ? truth(!value.re.is_zero()) : make_ball(std::move(value.re));
}

} // namespace flx
