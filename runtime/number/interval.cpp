#include "runtime/number/interval.hpp"

#include "runtime/support/limits.hpp"
#include "runtime/support/steps.hpp"

#include <cmath>

namespace flx {
namespace {

constexpr double digits_per_bit = 0.30102999566398120;

int reciprocal(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) { return mpfr_ui_div(out, 1, x, rounding); }

int set_pi(mpfr_ptr out, mpfr_srcptr /*x*/, mpfr_rnd_t rounding) { return mpfr_const_pi(out, rounding); }

double multiplication_steps() { return 2 * product_steps(static_cast<double>(Precision::bits())); }

/// For both ends of an interval.
double steps_of(Interval::Operation operation) {
  const auto words = static_cast<double>(Precision::bits()) / 64;
  if (operation == mpfr_neg || operation == mpfr_rint_floor)
    return 1 + words / 16;
  if (operation == reciprocal || operation == mpfr_sqrt)
    return 4 + words + 2 * multiplication_steps();
  surcharge(24);
  if (operation == mpfr_erf || operation == mpfr_eint)
    return 32 * words + words * multiplication_steps();
  const double ends = operation == mpfr_sin || operation == mpfr_cos ? 0.5 : 1;
  return 4 * words +
         ends * multiplication_steps() * std::min(8 * std::sqrt(words), operation == set_pi ? 10.0 : 70.0);
}

/// For sine and cosine, each of which is the size of the other's slope.
Interval wave(const Interval& x, Interval::Operation operation, Interval::Operation other) {
  constexpr mpfr_exp_t largest_angle_bits = 1'000'000;
  constexpr long few_bits = 128;
  if (!x.is_finite() || (mpfr_zero_p(x.lower()) == 0 && mpfr_get_exp(x.lower()) > largest_angle_bits))
    return Interval::unknown();
  const Interval start(x.lower(), x.lower());
  Interval reach = x - start;
  if (mpfr_cmp_ui(reach.upper(), 1) > 0)
    return hull(-1, 1);
  // A slope of 1 would do, but an iteration would then lose bits at each step even as it converged.
  if (Precision::bits() > few_bits && !reach.is_zero()) {
    const Precision rough(32);
    const Interval near(x.lower(), x.upper());
    const Interval corner(near.lower(), near.lower());
    if (const Interval slope = abs(corner.rising(other)) + (near - corner); (1 - slope).is_positive())
      reach = reach * slope;
  }
  return start.rising(operation).widened(reach);
}

} // namespace

Rational exact_value(mpfr_srcptr number) {
  if (mpfr_zero_p(number) == 0)
    check_digits(std::abs(static_cast<double>(mpfr_get_exp(number))) * digits_per_bit);
  mpq_t value;
  mpq_init(value);
  mpfr_get_q(value, number);
  Rational result(value);
  mpq_clear(value);
  return result;
}

Interval::Interval(const Rational& value) {
  mpfr_init2(lower_, Precision::bits());
  mpfr_init2(upper_, Precision::bits());
  if (const auto whole = value.to_int()) {
    mpfr_set_si(lower_, *whole, MPFR_RNDD);
    mpfr_set_si(upper_, *whole, MPFR_RNDU);
    return;
  }
  spend_about(
      static_cast<double>(value.bits() + Precision::bits()) / 512 +
      4 * product_steps(static_cast<double>(std::min<std::uint64_t>(value.bits(), Precision::bits()))));
  mpq_t exact;
  mpq_init(exact);
  value.to_gmp(exact);
  mpfr_set_q(lower_, exact, MPFR_RNDD);
  mpfr_set_q(upper_, exact, MPFR_RNDU);
  mpq_clear(exact);
}

Interval::Interval(mpfr_srcptr lower, mpfr_srcptr upper) : Interval() {
  mpfr_set(lower_, lower, MPFR_RNDD);
  mpfr_set(upper_, upper, MPFR_RNDU);
}

// What is moved from has no limbs, and may only be assigned to or destroyed.
Interval::Interval(Interval&& other) noexcept : lower_{*other.lower_}, upper_{*other.upper_} {
  other.lower_->_mpfr_d = nullptr;
}

Interval& Interval::operator=(Interval other) noexcept {
  mpfr_swap(lower_, other.lower_);
  mpfr_swap(upper_, other.upper_);
  return *this;
}

Interval::~Interval() {
  if (lower_->_mpfr_d == nullptr)
    return;
  mpfr_clear(lower_);
  mpfr_clear(upper_);
}

Interval Interval::unknown() {
  Interval result;
  mpfr_set_nan(result.lower_);
  mpfr_set_nan(result.upper_);
  return result;
}

Interval Interval::pi() { return Interval().rising(set_pi); }

Interval Interval::euler_gamma() {
  spend_about(multiplication_steps() * std::log2(static_cast<double>(Precision::bits())) * 8);
  return Interval().rising(
      [](mpfr_ptr out, mpfr_srcptr, mpfr_rnd_t rounding) { return mpfr_const_euler(out, rounding); });
}

bool Interval::is_finite() const { return mpfr_number_p(lower_) != 0 && mpfr_number_p(upper_) != 0; }
bool Interval::is_zero() const { return mpfr_zero_p(lower_) != 0 && mpfr_zero_p(upper_) != 0; }
bool Interval::is_positive() const { return is_finite() && mpfr_sgn(lower_) > 0; }
bool Interval::is_negative() const { return is_finite() && mpfr_sgn(upper_) < 0; }
bool Interval::is_nonnegative() const { return is_finite() && mpfr_sgn(lower_) >= 0; }
bool Interval::is_nonpositive() const { return is_finite() && mpfr_sgn(upper_) <= 0; }
Interval Interval::width() const { return abs(*this + -*this); }
Rational Interval::midpoint() const { return (exact_value(lower_) + exact_value(upper_)) / 2; }
double Interval::to_double() const {
  return mpfr_get_d(lower_, MPFR_RNDN) / 2 + mpfr_get_d(upper_, MPFR_RNDN) / 2;
}

std::optional<Rational> Interval::floor() const {
  const Interval floors = rising(mpfr_rint_floor);
  if (!is_finite() || mpfr_equal_p(floors.lower_, floors.upper_) == 0)
    return std::nullopt;
  return exact_value(floors.lower_);
}

std::optional<Rational> Interval::rounded(std::int64_t digits) const {
  if (is_zero())
    return Rational();
  if (contains_zero())
    return std::nullopt;
  Rational low = round_significant(exact_value(lower_), digits);
  return low == round_significant(exact_value(upper_), digits) ? std::optional(low) : std::nullopt;
}

Interval Interval::widened(const Interval& error) const { return *this + hull(error, -error); }

Interval Interval::rising(Operation operation) const {
  if (!is_finite())
    return unknown();
  spend_about(steps_of(operation));
  Interval result;
  const bool is_exact = operation(result.lower_, lower_, MPFR_RNDD) == 0;
  if ((operation == mpfr_sin || operation == mpfr_cos) && mpfr_equal_p(lower_, upper_) != 0) {
    mpfr_set(result.upper_, result.lower_, MPFR_RNDU);
    if (!is_exact)
      mpfr_nextabove(result.upper_);
  } else {
    operation(result.upper_, upper_, MPFR_RNDU);
  }
  return result;
}

Interval Interval::falling(Operation operation) const {
  Interval swapped = *this;
  mpfr_swap(swapped.lower_, swapped.upper_);
  return swapped.rising(operation);
}

Interval operator+(const Interval& a, const Interval& b) {
  spend(Precision::bits() / 1024);
  Interval result;
  mpfr_add(result.lower_, a.lower_, b.lower_, MPFR_RNDD);
  mpfr_add(result.upper_, a.upper_, b.upper_, MPFR_RNDU);
  return result;
}

Interval operator*(const Interval& a, const Interval& b) {
  if (!a.is_finite() || !b.is_finite())
    return Interval::unknown();
  if (a.is_zero() || b.is_zero())
    return 0;
  spend_about(1 + static_cast<double>(Precision::bits()) / 512 + multiplication_steps());
  Interval result;
  if (a.is_nonnegative() || a.is_nonpositive()) {
    mpfr_srcptr least = a.is_nonnegative() ? b.lower_ : b.upper_;
    mpfr_srcptr most = a.is_nonnegative() ? b.upper_ : b.lower_;
    mpfr_mul(result.lower_, mpfr_sgn(least) < 0 ? a.upper_ : a.lower_, least, MPFR_RNDD);
    mpfr_mul(result.upper_, mpfr_sgn(most) < 0 ? a.lower_ : a.upper_, most, MPFR_RNDU);
    return result;
  }
  spend_about(3 * multiplication_steps());
  Interval corner;
  for (mpfr_srcptr left : {a.lower(), a.upper()})
    for (mpfr_srcptr right : {b.lower(), b.upper()}) {
      mpfr_mul(corner.lower_, left, right, MPFR_RNDD);
      mpfr_mul(corner.upper_, left, right, MPFR_RNDU);
      mpfr_min(result.lower_, result.lower_, corner.lower_, MPFR_RNDD);
      mpfr_max(result.upper_, result.upper_, corner.upper_, MPFR_RNDU);
    }
  return result;
}

Interval hull(const Interval& a, const Interval& b) {
  if (!a.is_finite() || !b.is_finite())
    return Interval::unknown();
  Interval result;
  mpfr_min(result.lower_, a.lower_, b.lower_, MPFR_RNDD);
  mpfr_max(result.upper_, a.upper_, b.upper_, MPFR_RNDU);
  return result;
}

Interval abs(const Interval& x) {
  if (x.is_nonnegative() || !x.is_finite())
    return x;
  if (x.is_nonpositive())
    return -x;
  Interval result = hull(x, -x);
  mpfr_set_zero(result.lower_, 1);
  return result;
}

Interval pow(const Interval& x, std::int64_t exponent) {
  if (!x.is_finite())
    return x;
  if (exponent < 0)
    return 1 / pow(x, -exponent);
  spend_about((1 + multiplication_steps()) * std::log2(static_cast<double>(exponent) + 1));
  Interval result = exponent % 2 == 0 ? abs(x) : x;
  mpfr_pow_si(result.lower_, result.lower_, exponent, MPFR_RNDD);
  mpfr_pow_si(result.upper_, result.upper_, exponent, MPFR_RNDU);
  return result;
}

Interval operator-(const Interval& a) { return a.falling(mpfr_neg); }
Interval operator-(const Interval& a, const Interval& b) { return a + -b; }

Interval operator/(const Interval& a, const Interval& b) {
  return b.contains_zero() ? Interval::unknown() : a * b.falling(reciprocal);
}

Interval sqrt(const Interval& x) { return x.rising(mpfr_sqrt); }
Interval exp(const Interval& x) { return x.rising(mpfr_exp); }
Interval ln(const Interval& x) { return x.rising(mpfr_log); }
Interval sin(const Interval& x) { return wave(x, mpfr_sin, mpfr_cos); }
Interval cos(const Interval& x) { return wave(x, mpfr_cos, mpfr_sin); }
Interval sinh(const Interval& x) { return x.rising(mpfr_sinh); }
Interval cosh(const Interval& x) { return abs(x).rising(mpfr_cosh); }

Interval arctan2(const Interval& y, const Interval& x) {
  if (x.is_positive())
    return (y / x).rising(mpfr_atan);
  if (!y.contains_zero())
    return Interval::pi() * Rational(y.is_positive() ? 1 : -1, 2) - (x / y).rising(mpfr_atan);
  return x.is_negative() && y.is_nonnegative() ? Interval::pi() + (y / x).rising(mpfr_atan)
                                               : Interval::unknown();
}

Rational round_significant(const Rational& value, std::int64_t digits) {
  if (value.is_zero())
    return value.with_decimal(true);
  const auto length = [](const Rational& whole) { return static_cast<double>(whole.bits()); };
  // An estimate from below of the number of digits before the point.
  auto magnitude = static_cast<std::int64_t>(
      std::floor((length(value.numerator()) - length(value.denominator()) - 1) * digits_per_bit));
  Rational scaled = value.abs() * Rational(10).pow(digits - magnitude);
  for (const Rational too_long = Rational(10).pow(digits); scaled >= too_long; ++magnitude)
    scaled /= 10;
  return ((scaled + Rational(1, 2)).floor() * Rational(10).pow(magnitude - digits) * value.sign())
      .with_decimal(true);
}

} // namespace flx
