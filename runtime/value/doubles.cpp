#include "runtime/value/doubles.hpp"

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/traverse.hpp"

#include <cmath>

namespace flx {

std::optional<double> nearest_double(const Expr& formula) {
  constexpr std::int64_t digits = 40;
  constexpr double widest_bounds = 1e-12;
  if (formula.is_number())
    return formula.number().to_double();
  if (formula.is(Constant::True) || formula.is(Constant::False))
    return formula.is(Constant::True) ? 1 : 0;
  if (formula == infinity() || formula == -infinity())
    return formula == infinity() ? HUGE_VAL : -HUGE_VAL;
  if (!is_constant(formula) || formula.is_infinite() || is_imaginary(formula))
    return std::nullopt;
  if (const auto rounded = round_to_digits(formula, digits))
    return rounded->is_number() ? std::optional(rounded->number().to_double()) : std::nullopt;
  // An extension's function is known no better than a double.
  const Precision precision(128);
  const Box box = enclose(formula);
  if (!box.is_finite() || !box.is_real())
    return std::nullopt;
  const double middle = box.re.midpoint().to_double();
  const double width = mpfr_get_d(box.re.upper(), MPFR_RNDU) - mpfr_get_d(box.re.lower(), MPFR_RNDD);
  return width <= widest_bounds * std::abs(middle) ? std::optional(middle) : std::nullopt;
}

} // namespace flx
