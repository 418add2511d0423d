// Whole parts, remainders and extremes.

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions/rules.hpp"

#include <algorithm>

namespace flx::fn {
namespace {

Reduced constant_floor(const Expr& x) {
  constexpr long most_bits = 1 << 16;
  if (x.is_number())
    return x.number().floor();
  for (long bits = 64; bits <= most_bits && is_real(x); bits *= 4) {
    const Precision precision(bits);
    const Interval bounds = flx::enclose(x).re;
    if (const auto whole = bounds.floor())
      return *whole;
    // Bounds never settle a value that is exactly whole.
    if (const auto nearest = (bounds + Rational(1, 2)).floor();
        nearest && decide_zero(x - *nearest).value_or(false))
      return *nearest;
  }
  return std::nullopt;
}

Reduced exact_rounding(Application call) {
  const Expr& x = call[0];
  if (x.is_infinite() || (!x.is_number() && is_integer_valued(x)))
    return x;
  if (!x.has_symbols()) {
    const int direction = &call.function == &floor ? 1 : -1;
    const Reduced whole = constant_floor(direction * x);
    return whole ? Reduced(direction * *whole) : std::nullopt;
  }
  for (const Expr& term : x.terms())
    if (is_integer_valued(term))
      return term + call.function(x - term);
  return std::nullopt;
}

Box enclose_floor(const Box& x) { return x.is_real() ? Box(x.re.rising(mpfr_rint_floor)) : Box::unknown(); }

Reduced exact_modulo(Application x) {
  if (x[0].is_number() && x[1].is_number())
    return mod(x[1].number(), x[0].number());
  if (is_integer_valued(x[1] / x[0]))
    return 0;
  return x[0].has_symbols() || x[1].has_symbols() ? std::nullopt : by_definition_without(x, floor);
}

Reduced exact_even(Application x) {
  if (is_integer_valued(x[0] / 2) || is_integer_valued((x[0] + 1) / 2))
    return truth(is_integer_valued(x[0] / 2));
  return std::nullopt;
}

Reduced exact_extreme(Application x) {
  const auto beats = [&](const Expr& a, const Expr& b) {
    return (&x.function == &min ? less_equal(a, b) : less_equal(b, a)).is(Constant::True);
  };
  std::vector<Expr> kept;
  for (const Expr& argument : x.arguments)
    for (const Expr& candidate :
         argument.is(x.function) ? argument.operands() : Operands(&argument, &argument + 1))
      if (std::none_of(kept.begin(), kept.end(),
                       [&](const Expr& other) { return beats(other, candidate); })) {
        std::erase_if(kept, [&](const Expr& other) { return beats(candidate, other); });
        kept.push_back(candidate);
      }
  std::sort(kept.begin(), kept.end(), [](const Expr& a, const Expr& b) {
    return a.has_symbols() != b.has_symbols() ? b.has_symbols() : compare_terms(a, b) < 0;
  });
  return kept.size() == 1 ? kept.front() : hold(x.function, kept);
}

Expr extreme_as_choice(Application x) {
  const Expr rest = apply(x.function, x.arguments.drop(1));
  return choose(&x.function == &min ? less_equal(x[0], rest) : less_equal(rest, x[0]), x[0], rest);
}

Expr derivative_by_definition(Application x, const Expr& variable) {
  return diff(x.function.definition(x), variable);
}

unsigned signs_of_extreme(Application x) {
  const unsigned winning = &x.function == &max ? may_be::positive : may_be::negative;
  unsigned signs = may_be::real;
  for (const Expr& argument : x.arguments)
    if (has_only(argument, winning | may_be::zero))
      signs &= winning | possible_signs(argument);
  return signs;
}

template <int Direction> Box enclose_extreme(Boxes x) {
  Interval result = x[0].re;
  for (const Box& other : x) {
    if (!other.is_real())
      return Box::unknown();
    const Interval lead = (other.re - result) * Direction;
    if (!lead.is_nonpositive())
      result = lead.is_nonnegative() ? other.re : hull(result, other.re);
  }
  return result;
}

Expr flat(Application /*call*/, std::size_t /*index*/) { return 0; }
Expr is_positive_integer(const Expr& x) { return all_of({in_integers(x), less(0, x)}); }

} // namespace

constinit const Function floor{
    .name = "floor",
    .help = "floor(x): the greatest integer not above x",
    .latex = "\\left\\lfloor $0\\right\\rfloor",
    .cpp = "floor($0)",
    .takes_infinity = true,
    .real_arguments = true,
    .exact = exact_rounding,
    .partial = flat,
    .signs =
        [](Application x) { return is_nonnegative(x[0]) ? may_be::zero | may_be::positive : may_be::real; },
    .enclose = [](Boxes x) { return enclose_floor(x[0]); }};

constinit const Function ceil{
    .name = "ceil",
    .help = "ceil(x): the least integer not below x",
    .latex = "\\left\\lceil $0\\right\\rceil",
    .cpp = "ceil($0)",
    .takes_infinity = true,
    .real_arguments = true,
    .exact = exact_rounding,
    .partial = flat,
    .signs = [](Application x) { return is_positive(x[0]) ? may_be::positive : may_be::real; },
    .enclose = [](Boxes x) { return -enclose_floor(-x[0]); }};

constinit const Function modulo{
    .name = "modulo",
    .arity = 2,
    .help = "modulo(base, x): the remainder of x, with the sign of the integer base",
    .real_arguments = true,
    .exact = exact_modulo,
    .domain =
        [](Application x) {
          return all_of({in_integers(x[0]), not_equal(x[0], 0)});
        },
    .definition = [](Application x) { return x[1] - x[0] * floor(x[1] / x[0]); },
    .partial = [](Application x, std::size_t index) { return index == 1 ? Expr(1) : -floor(x[1] / x[0]); },
    .signs = [](Application x) { return (possible_signs(x[0]) | may_be::zero) & may_be::real; }};

constinit const Function even{.name = "even",
                              .help = "even(n): whether the integer n is even",
                              .is_condition = true,
                              .real_arguments = true,
                              .exact = exact_even,
                              .domain = [](Application x) { return in_integers(x[0]); },
                              .definition = [](Application x) { return equal(modulo(2, x[0]), 0); }};

constinit const Function gcd{.name = "gcd",
                             .arity = 2,
                             .help = "gcd(m, n): the greatest common divisor of two positive integers",
                             .latex = "\\gcd\\left($*\\right)",
                             .real_arguments = true,
                             .exact =
                                 [](Application x) {
                                   return x[0].is_integer() && x[1].is_integer()
                                              ? Reduced(flx::gcd(x[0].number(), x[1].number()))
                                              : std::nullopt;
                                 },
                             .domain =
                                 [](Application x) {
                                   return all_of({is_positive_integer(x[0]), is_positive_integer(x[1])});
                                 },
                             .signs = [](Application) { return may_be::positive; }};

constinit const Function min{
    .name = "min",
    .arity = Function::any_arity,
    .help = "min(x, y, ...): the least of some real numbers, or of a vector or a finite set",
    .latex = "\\min\\left($*\\right)",
    .takes_infinity = true,
    .real_arguments = true,
    .exact = exact_extreme,
    .definition = extreme_as_choice,
    .derivative = derivative_by_definition,
    .signs = signs_of_extreme,
    .enclose = enclose_extreme<-1>};

constinit const Function max{
    .name = "max",
    .arity = Function::any_arity,
    .help = "max(x, y, ...): the greatest of some real numbers, or of a vector or a finite set",
    .latex = "\\max\\left($*\\right)",
    .takes_infinity = true,
    .real_arguments = true,
    .exact = exact_extreme,
    .definition = extreme_as_choice,
    .derivative = derivative_by_definition,
    .signs = signs_of_extreme,
    .enclose = enclose_extreme<1>};

} // namespace flx::fn
