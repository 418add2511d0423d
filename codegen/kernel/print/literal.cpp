#include "codegen/kernel/print/literal.hpp"

#include "codegen/kernel/ir/precise.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace flx::kernel {
namespace {

std::string with_point(const std::string& digits) {
  return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
}

template <class Float> std::string builtin_literal(Float value, const char* type, const char* suffix) {
  if (std::isinf(value))
    return fmt::format("{}flx::builtin_infinity<{}>", value < 0 ? "-" : "", type);
  return with_point(fmt::format("{}", value)) + suffix;
}

/// Enough digits for quadruple precision.
std::string long_digits(const Rational& value) {
  std::array<char, 64> buffer{};
  mpfr_snprintf(buffer.data(), buffer.size(), "%.36Rg", Precise(value).get());
  return buffer.data();
}

/// Whether a cast of the long double gives the right float and double, at each size that long double has.
bool survives_casts(const Rational& value, float single, double twice) {
  if (!std::isnormal(single))
    return false;
  for (const mpfr_prec_t bits : {53, 64, 113}) {
    Precise extended(value, bits);
    if (mpfr_get_flt(extended.get(), MPFR_RNDN) != single || mpfr_get_d(extended.get(), MPFR_RNDN) != twice)
      return false;
  }
  return true;
}

} // namespace

std::string double_literal(const Rational& value) { return builtin_literal(value.to_double(), "double", ""); }

std::string generic_literal(const Rational& value) {
  if (value.is_integer() && value.abs() <= (1 << 24))
    return "T(" + value.to_string() + ")";
  const double twice = value.to_double();
  const float single = mpfr_get_flt(Precise(value, 4 * constant_bits).get(), MPFR_RNDN);
  if (std::isnormal(single) && Rational::from_double(single) == value)
    return "T(" + double_literal(value) + ")";
  const std::string digits = long_digits(value);
  const Rational written = *Rational::parse(digits);
  if (survives_casts(written, single, twice))
    return "flx::number<T>(" + with_point(digits) + "L)";
  constexpr mpfr_exp_t long_double_exponent = 16'382;
  const mpfr_exp_t exponent = mpfr_get_exp(Precise(value).get());
  const std::string extended = std::abs(exponent) <= long_double_exponent
                                   ? with_point(digits) + "L"
                                   : builtin_literal(twice, "long double", "L");
  return fmt::format("flx::number<T>({}, {}, {})", builtin_literal(single, "float", "f"),
                     double_literal(value), extended);
}

} // namespace flx::kernel
