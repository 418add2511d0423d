#include "runtime/expr/enclose.hpp"

#include "runtime/expr/ball.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/foreign.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/hash.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <deque>

namespace flx {
namespace {

class Encloser {
public:
  const Box& remember(const Expr& node, Box box) {
    positions_.set(node, static_cast<std::int64_t>(boxes_.size()));
    return boxes_.emplace_back(std::move(box));
  }

  const Box& operator()(const Expr& node) {
    if (const Expr* position = positions_.find(node))
      return boxes_[*position->to_int()];
    spend(1 + Precision::bits() / 64);
    return remember(node, of_node(node));
  }

private:
  Box of_node(const Expr& node) {
    switch (node.kind()) {
    case ExprKind::Number:
      return Interval(node.number());
    case ExprKind::Constant:
      return of_constant(node.constant());
    case ExprKind::Symbol:
      return Box::unknown();
    case ExprKind::Power:
      return of_power(node.base(), node.exponent());
    case ExprKind::Call:
      return of_call(node);
    default:
      break;
    }
    Box result = (*this)(node.operand(0));
    for (const Expr& operand : node.operands().drop(1))
      result = node.is_sum() ? result + (*this)(operand) : result * (*this)(operand);
    return result;
  }

  static Box of_constant(Constant constant) {
    switch (constant) {
    case Constant::Pi:
      return Interval::pi();
    case Constant::Euler:
      return exp(Interval(1));
    case Constant::ImaginaryUnit:
      return {0, 1};
    default:
      return Box::unknown();
    }
  }

  Box of_power(const Expr& base, const Expr& exponent) {
    if (base.is(Constant::Euler))
      return exp((*this)(exponent));
    if (const auto whole = exponent.to_int())
      return pow((*this)(base), *whole);
    if (const auto halves = exponent.is_number() ? (exponent.number() * 2).to_int() : std::nullopt)
      return pow(sqrt((*this)(base)), *halves);
    return pow((*this)(base), (*this)(exponent));
  }

  Box of_call(const Expr& call) {
    const Function& function = call.function();
    if (const Interval* bounds = ball_bounds(call))
      return *bounds;
    if (call.is(fn::choose)) {
      const Box& holds = (*this)(call.operand(0));
      return holds.is_finite() ? (*this)(call.operand(holds.re.is_zero() ? 2 : 1)) : Box::unknown();
    }
    if (call.is(fn::root_of) && is_real(call.operand(2)) && is_real(call.operand(3))) {
      const std::vector<Expr> symbols = free_symbols(call);
      std::vector<Box> values;
      for (const Expr& symbol : symbols)
        if (!values.emplace_back((*this)(symbol)).is_finite())
          return Box::unknown();
      return enclose_root_of(call, symbols, values);
    }
    const ForeignFunction* foreign = as_foreign(function);
    if (function.enclose != nullptr || foreign != nullptr) {
      std::vector<Box> arguments;
      for (const Expr& argument : call.operands())
        arguments.push_back((*this)(argument));
      for (const Box& argument : arguments)
        if (!argument.is_finite())
          return Box::unknown();
      if (Box box = foreign != nullptr ? enclose_foreign(*foreign, arguments) : function.enclose(arguments);
          box.is_finite())
        return box;
    } else if (function.definition != nullptr) {
      try {
        return (*this)(function.definition(application(call)));
      } catch (const MathError&) {
        return Box::unknown();
      }
    }
    return (is_constant(call) ? enclosure_hook(call) : std::nullopt).value_or(Box::unknown());
  }

  ExprMap positions_;
  std::deque<Box> boxes_;
};

Rational sample_in(const Range& range, std::uint64_t seed) {
  constexpr std::int64_t grid = 1009;
  const Rational fraction(1 + static_cast<std::int64_t>(seed % (grid - 1)), grid);
  Rational sample = fraction * (range.integer ? 9 : 1);
  if (range.lower)
    sample =
        range.lower->value + (range.upper ? fraction * (range.upper->value - range.lower->value) : sample);
  else if (range.upper)
    sample = range.upper->value - sample;
  return range.integer ? sample.ceil() : sample;
}

} // namespace

Box enclose(const Expr& constant) { return Encloser()(constant); }

Box enclose(const Expr& formula, Operands symbols, List<Box> values) {
  Encloser encloser;
  for (std::size_t index = 0; index < symbols.size(); ++index)
    encloser.remember(symbols[index], values[index]);
  return encloser(formula);
}

bool is_nonzero_somewhere(const Expr& formula) {
  const Precision precision(128);
  const std::vector<Expr> symbols = free_symbols(formula);
  for (const std::int64_t scale : {1, 5, -2}) {
    std::vector<Box> values;
    for (const Expr& symbol : symbols) {
      const Range& range = symbol.symbol().range;
      // Whole numbers are few, and two may be the same in one round.
      const std::uint64_t seed = mix_hash(hash_text(symbol.symbol().name), values.size());
      const Rational sample = sample_in(range, range.integer ? mix_hash(seed, scale) : seed);
      values.emplace_back(Interval(range.lower || range.upper ? sample : sample * scale));
    }
    const Box value = enclose(formula, symbols, values);
    if (value.is_finite() && !value.contains_zero())
      return true;
  }
  return false;
}

std::optional<Expr> round_to_digits(const Expr& constant, std::int64_t digits) {
  constexpr long spare_bits = 40'000;
  check_digits(static_cast<double>(digits));
  if (const auto exact = as_gaussian(constant))
    return Gaussian{round_significant(exact->re, digits), round_significant(exact->im, digits)}.formula();
  if (has_ball(constant)) {
    const Precision precision(Rounding::bits());
    const Box box = enclose(constant);
    const auto re = box.re.rounded(digits);
    const auto im = box.im.rounded(digits);
    if (!re || !im)
      throw Imprecise{};
    return Gaussian{re->with_decimal(true), im->with_decimal(true)}.formula();
  }
  const long needed = digits * 10 / 3 + 32;
  // Intervals cannot show that a part is exactly 0, or exactly between two roundings.
  std::optional<Rational> re;
  std::optional<Rational> im = is_real(constant) ? std::optional(Rational()) : std::nullopt;
  for (long extra = 0; extra <= spare_bits; extra = extra * 4 + 64) {
    const Precision precision(needed + extra);
    const Box box = enclose(constant);
    re = re ? re : box.re.rounded(digits);
    im = im ? im : box.im.rounded(digits);
    if ((!re || !im) && extra == 64 && box.is_finite()) {
      const auto exact_value = [&](const Expr& part, const Interval& bounds) -> std::optional<Rational> {
        const Rational guess = bounds.contains_zero() ? 0 : round_significant(bounds.midpoint(), digits + 1);
        return decide_zero(part - guess).value_or(false) ? std::optional(round_significant(guess, digits))
                                                         : std::nullopt;
      };
      re = re ? re : exact_value(fn::re(constant), box.re);
      im = im ? im : exact_value(fn::im(constant), box.im);
    }
    if (re && im)
      return Gaussian{re->with_decimal(true), im->with_decimal(true)}.formula();
  }
  return std::nullopt;
}

} // namespace flx
