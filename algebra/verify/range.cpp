#include "algebra/verify/range.hpp"

#include "algebra/verify/extent.hpp"

namespace flx::verify {
namespace {

/// A lower bound of `value` whose digits are few enough to write down.
std::optional<Rational> moderate_lower_bound(arf_srcptr value, long bits) {
  const slong widest_exponent = 4096 + 2 * bits;
  const bool negative = arf_sgn(value) < 0;
  if (arf_is_finite(value) == 0 || arf_cmpabs_2exp_si(value, widest_exponent) > 0)
    return negative ? std::nullopt : std::optional(Rational(2).pow(widest_exponent));
  if (arf_cmpabs_2exp_si(value, -widest_exponent) < 0)
    return negative ? -Rational(2).pow(-widest_exponent) : Rational();
  return to_rational(value);
}

} // namespace

RealRange range_over(const Expr& formula, const Expr& x, const Ends& interval, long bits) {
  Extent extent = ExtentFormula(formula, x)(Extent::between(interval.lower, interval.upper, bits), bits);
  RealRange range{
      {moderate_lower_bound(extent.lower, bits)}, extent.sign(), extent.continuous, extent.smooth};
  arf_neg(extent.upper, extent.upper);
  if (const auto mirrored = moderate_lower_bound(extent.upper, bits))
    range.upper = -*mirrored;
  return range;
}

} // namespace flx::verify
