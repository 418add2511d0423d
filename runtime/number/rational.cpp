#include "runtime/number/rational.hpp"

#include "runtime/support/hash.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"
#include "runtime/support/memory.hpp"
#include "runtime/support/steps.hpp"

#include <mpfr.h>

#include <bit>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <numeric>
#include <utility>

namespace flx {
namespace {

// Never stored in a word, so that negation cannot overflow.
constexpr std::int64_t most_negative = std::numeric_limits<std::int64_t>::min();
constexpr double digits_per_bit = 0.30103;

bool fits_word(mpz_srcptr value) { return mpz_sizeinbase(value, 2) < 64; }

/// The steps of a product or a quotient of two integers.
double scaling_steps(std::uint64_t a_bits, std::uint64_t b_bits) {
  const auto longer = static_cast<double>(std::max(a_bits, b_bits));
  const auto shorter = static_cast<double>(std::min(a_bits, b_bits));
  return longer / 2048 + product_steps(shorter) * longer / (shorter + 64);
}

/// The steps of a gcd, which is some tens of products once a division has made the lengths equal.
double gcd_steps(std::uint64_t a_bits, std::uint64_t b_bits) {
  const auto shorter = static_cast<double>(std::min(a_bits, b_bits));
  return 2 * scaling_steps(a_bits, b_bits) + shorter / 16 + product_steps(shorter) * std::log2(shorter + 2);
}

std::uint64_t length(mpz_srcptr value) { return mpz_sizeinbase(value, 2); }

bool all_digits(std::string_view text) {
  return text.find_first_not_of("0123456789") == std::string_view::npos;
}

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+'))
    text.remove_prefix(1);
  return negative;
}

Rational parse_digits(const std::string& digits) {
  if (digits.size() <= std::numeric_limits<std::int64_t>::digits10)
    return std::strtoll(digits.c_str(), nullptr, 10);
  check_digits(static_cast<double>(digits.size()));
  mpz_t value;
  mpz_init_set_str(value, digits.c_str(), 10);
  Rational result(value);
  mpz_clear(value);
  return result;
}

} // namespace

struct Rational::Big {
  Big() { mpq_init(value); }
  ~Big() { mpq_clear(value); }
  Big(const Big&) = delete;
  Big& operator=(const Big&) = delete;

  mpq_t value;
  std::uint64_t references = 1;
  HeldBytes held;
};

/// Shows any rational to GMP without allocating.
class Rational::View {
public:
  explicit View(const Rational& number)
      : numerator_(static_cast<mp_limb_t>(std::abs(number.numerator_))),
        denominator_(static_cast<mp_limb_t>(number.denominator_)),
        value_(number.big_ != nullptr ? number.big_->value : small_) {
    mpz_roinit_n(mpq_numref(small_), &numerator_, number.numerator_ < 0 ? -1 : 1);
    mpz_roinit_n(mpq_denref(small_), &denominator_, 1);
  }
  View(const View&) = delete;
  View& operator=(const View&) = delete;

  mpq_srcptr get() const { return value_; }
  mpz_srcptr top() const { return mpq_numref(value_); }
  mpz_srcptr bottom() const { return mpq_denref(value_); }

private:
  mp_limb_t numerator_;
  mp_limb_t denominator_;
  mpq_t small_;
  mpq_srcptr value_;
};

void Rational::assign(std::int64_t numerator, std::int64_t denominator) {
  if (denominator == 1 && numerator != most_negative) {
    numerator_ = numerator;
    return;
  }
  if (denominator == 0) {
    if (numerator == 0)
      throw_indeterminate("0/0");
    throw_undefined("Division by zero.");
  }
  if (numerator == most_negative || denominator == most_negative) {
    auto* big = new Big;
    mpz_set_si(mpq_numref(big->value), numerator);
    mpz_set_si(mpq_denref(big->value), denominator);
    mpq_canonicalize(big->value);
    *this = adopt(big);
    return;
  }
  surcharge(std::bit_width(static_cast<std::uint64_t>(std::abs(numerator) | std::abs(denominator))) / 12);
  const std::int64_t divisor = std::gcd(numerator, denominator) * (denominator < 0 ? -1 : 1);
  numerator_ = numerator / divisor;
  denominator_ = denominator / divisor;
}

Rational Rational::adopt(Big* big) {
  surcharge(5);
  Rational result;
  if (fits_word(mpq_numref(big->value)) && fits_word(mpq_denref(big->value))) {
    result.numerator_ = mpz_get_si(mpq_numref(big->value));
    result.denominator_ = mpz_get_si(mpq_denref(big->value));
    delete big;
  } else {
    result.big_ = big;
    big->held.add(sizeof(Big) +
                  sizeof(mp_limb_t) * static_cast<std::size_t>(mpq_numref(big->value)->_mp_alloc +
                                                               mpq_denref(big->value)->_mp_alloc));
  }
  return result;
}

Rational::Rational(mpz_srcptr value) {
  auto* big = new Big;
  mpq_set_z(big->value, value);
  *this = adopt(big);
}

Rational::Rational(mpq_srcptr value) {
  auto* big = new Big;
  mpq_set(big->value, value);
  *this = adopt(big);
}

Rational::Rational(const Rational& other)
    : numerator_(other.numerator_), denominator_(other.denominator_), big_(other.big_),
      decimal_(other.decimal_) {
  if (big_ != nullptr)
    ++big_->references;
}

Rational::Rational(Rational&& other) noexcept
    : numerator_(other.numerator_), denominator_(other.denominator_),
      big_(std::exchange(other.big_, nullptr)), decimal_(other.decimal_) {}

Rational& Rational::operator=(Rational other) noexcept {
  numerator_ = other.numerator_;
  denominator_ = other.denominator_;
  decimal_ = other.decimal_;
  std::swap(big_, other.big_);
  return *this;
}

void Rational::release() noexcept {
  if (--big_->references == 0)
    delete big_;
}

std::optional<Rational> Rational::parse(std::string_view text) {
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const std::string_view below = text.substr(slash + 1);
    const auto top = parse(text.substr(0, slash));
    const auto bottom = all_digits(below) ? parse(below) : std::nullopt;
    return top && bottom && !bottom->is_zero() ? std::optional(*top / *bottom) : std::nullopt;
  }
  const bool negative = take_sign(text);
  const bool decimal = !all_digits(text);
  Rational exponent;
  if (const std::size_t mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    std::string_view power = text.substr(mark + 1);
    const bool downward = take_sign(power);
    if (power.empty() || !all_digits(power))
      return std::nullopt;
    exponent = parse_digits(std::string(power)) * (downward ? -1 : 1);
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<std::int64_t>(digits.size() - point);
  }
  if (digits.empty() || !all_digits(digits))
    return std::nullopt;
  Rational value = parse_digits(digits);
  if (!exponent.is_zero()) {
    check_digits(exponent.abs().to_double());
    value *= Rational(10).pow(*exponent.to_int());
  }
  return (negative ? -value : value).with_decimal(decimal);
}

Rational Rational::from_double(double value) {
  auto* big = new Big;
  mpq_set_d(big->value, value);
  return adopt(big);
}

bool Rational::is_integer() const {
  return big_ != nullptr ? mpz_cmp_ui(mpq_denref(big_->value), 1) == 0 : denominator_ == 1;
}

bool Rational::is_even() const {
  return is_integer() &&
         (big_ != nullptr ? mpz_tstbit(mpq_numref(big_->value), 0) == 0 : numerator_ % 2 == 0);
}

int Rational::sign() const {
  return big_ != nullptr ? mpq_sgn(big_->value) : static_cast<int>(numerator_ > 0) - (numerator_ < 0 ? 1 : 0);
}

Rational Rational::with_decimal(bool decimal) const {
  Rational result = *this;
  result.decimal_ = decimal;
  return result;
}

Rational Rational::numerator() const { return big_ != nullptr ? Rational(View(*this).top()) : numerator_; }
Rational Rational::denominator() const {
  return big_ != nullptr ? Rational(View(*this).bottom()) : denominator_;
}
Rational Rational::abs() const { return sign() < 0 ? -*this : *this; }
Rational Rational::ceil() const { return -(-*this).floor(); }

Rational Rational::floor() const {
  if (big_ == nullptr)
    return numerator_ / denominator_ - (numerator_ % denominator_ < 0 ? 1 : 0);
  const std::uint64_t top = length(mpq_numref(big_->value));
  const std::uint64_t bottom = length(mpq_denref(big_->value));
  spend_about(2 + 2 * scaling_steps(top - std::min(top, bottom), bottom));
  auto* big = new Big;
  mpz_fdiv_q(mpq_numref(big->value), mpq_numref(big_->value), mpq_denref(big_->value));
  return adopt(big);
}

Rational Rational::pow(std::int64_t exponent) const {
  if (exponent < 0)
    return (Rational(1) / *this).pow(-exponent);
  if (exponent == 1)
    return *this;
  if (exponent == 2)
    return *this * *this;
  const View base(*this);
  const auto magnitude = [](mpz_srcptr value) {
    long scale = 0;
    const double fraction = std::abs(mpz_get_d_2exp(&scale, value));
    return fraction == 0 ? 0 : std::log2(fraction) + static_cast<double>(scale);
  };
  const double size =
      std::max(magnitude(base.top()), magnitude(base.bottom())) * static_cast<double>(exponent);
  check_digits(size * digits_per_bit);
  spend_about(2 + size / 256 + product_steps(size));
  auto* big = new Big;
  mpz_pow_ui(mpq_numref(big->value), base.top(), static_cast<unsigned long>(exponent));
  mpz_pow_ui(mpq_denref(big->value), base.bottom(), static_cast<unsigned long>(exponent));
  return adopt(big).with_decimal(decimal_);
}

std::optional<Rational> Rational::exact_root(std::int64_t degree) const {
  if (sign() < 0)
    return std::nullopt;
  const View radicand(*this);
  spend_about(2 * product_steps(static_cast<double>(bits())));
  Big root;
  const auto index = static_cast<unsigned long>(degree);
  if (mpz_root(mpq_numref(root.value), radicand.top(), index) == 0 ||
      mpz_root(mpq_denref(root.value), radicand.bottom(), index) == 0)
    return std::nullopt;
  return Rational(root.value).with_decimal(decimal_);
}

std::optional<std::int64_t> Rational::to_int() const {
  return big_ == nullptr && denominator_ == 1 ? std::optional(numerator_) : std::nullopt;
}

double Rational::to_double() const {
  using Double = std::numeric_limits<double>;
  if (bits() <= Double::digits)
    return static_cast<double>(numerator_) / static_cast<double>(denominator_);
  // Rounding to odd first makes the second rounding right, for subnormal numbers too.
  MPFR_DECL_INIT(wide, Double::digits + 8);
  if (mpfr_set_q(wide, View(*this).get(), MPFR_RNDZ) != 0 && mpfr_min_prec(wide) < mpfr_get_prec(wide))
    (sign() > 0 ? mpfr_nextabove : mpfr_nextbelow)(wide);
  return mpfr_get_d(wide, MPFR_RNDN);
}

void Rational::to_gmp(mpq_ptr out) const { mpq_set(out, View(*this).get()); }

std::string Rational::to_string() const {
  if (big_ == nullptr)
    return std::to_string(numerator_) + (denominator_ == 1 ? "" : "/" + std::to_string(denominator_));
  const View view(*this);
  spend_about(6 * product_steps(static_cast<double>(length(view.top()) + length(view.bottom()))));
  std::string text(mpz_sizeinbase(view.top(), 10) + mpz_sizeinbase(view.bottom(), 10) + 3, '\0');
  mpq_get_str(text.data(), 10, view.get());
  text.resize(std::strlen(text.c_str()));
  return text;
}

std::uint64_t Rational::bits() const {
  const View view(*this);
  return std::max(mpz_sizeinbase(view.top(), 2), mpz_sizeinbase(view.bottom(), 2));
}

std::uint64_t Rational::hash() const {
  if (big_ == nullptr)
    return mix_hash(mix_hash(0, static_cast<std::uint64_t>(numerator_)),
                    static_cast<std::uint64_t>(denominator_));
  auto hash = static_cast<std::uint64_t>(sign());
  constexpr std::size_t few_limbs = 16;
  constexpr unsigned long prime = (1UL << 61U) - 259;
  for (mpz_srcptr part : {mpq_numref(big_->value), mpq_denref(big_->value)}) {
    for (std::size_t limb = 0; limb < std::min(mpz_size(part), few_limbs); ++limb)
      hash = mix_hash(hash, mpz_getlimbn(part, static_cast<mp_size_t>(limb)));
    if (mpz_size(part) > few_limbs)
      hash = mix_hash(hash, mpz_tdiv_ui(part, prime));
  }
  return hash;
}

Rational Rational::combine(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a,
                           const Rational& b) {
  const std::uint64_t longer = std::max(a.bits(), b.bits());
  const std::uint64_t shorter = std::min(a.bits(), b.bits());
  const bool whole = a.is_integer() && b.is_integer();
  const bool additive = whole && (operation == mpq_add || operation == mpq_sub);
  if (!additive)
    check_digits(static_cast<double>(longer + shorter) * digits_per_bit);
  const View left(a);
  const View right(b);
  const std::uint64_t a_top = length(left.top());
  const std::uint64_t a_bottom = length(left.bottom());
  const std::uint64_t b_top = length(operation == mpq_div ? right.bottom() : right.top());
  const std::uint64_t b_bottom = length(operation == mpq_div ? right.top() : right.bottom());
  if (whole && operation != mpq_div)
    spend_about(2 + scaling_steps(longer, additive ? 0 : shorter));
  else if (operation == mpq_add || operation == mpq_sub)
    spend_about(4 + gcd_steps(a_bottom, b_bottom) + scaling_steps(a_top, b_bottom) +
                scaling_steps(b_top, a_bottom));
  else
    spend_about(4 + (a == b ? 0 : gcd_steps(a_top, b_bottom) + gcd_steps(b_top, a_bottom)) +
                scaling_steps(a_top, b_top) + scaling_steps(a_bottom, b_bottom));
  auto* big = new Big;
  operation(big->value, left.get(), right.get());
  return adopt(big).with_decimal(a.decimal_ || b.decimal_);
}

Rational Rational::operator-() const {
  if (big_ != nullptr)
    return combine(mpq_sub, Rational(), *this);
  Rational result = *this;
  result.numerator_ = -numerator_;
  return result;
}

Rational operator+(const Rational& a, const Rational& b) {
  std::int64_t left = 0;
  std::int64_t right = 0;
  std::int64_t top = 0;
  std::int64_t bottom = 0;
  if (a.big_ != nullptr || b.big_ != nullptr || __builtin_mul_overflow(a.numerator_, b.denominator_, &left) ||
      __builtin_mul_overflow(b.numerator_, a.denominator_, &right) ||
      __builtin_add_overflow(left, right, &top) ||
      __builtin_mul_overflow(a.denominator_, b.denominator_, &bottom))
    return Rational::combine(mpq_add, a, b);
  Rational result(top, bottom);
  result.decimal_ = a.decimal_ || b.decimal_;
  return result;
}

Rational operator-(const Rational& a, const Rational& b) {
  return b.big_ != nullptr ? Rational::combine(mpq_sub, a, b) : a + -b;
}

Rational operator*(const Rational& a, const Rational& b) {
  std::int64_t top = 0;
  std::int64_t bottom = 0;
  if (a.big_ != nullptr || b.big_ != nullptr || __builtin_mul_overflow(a.numerator_, b.numerator_, &top) ||
      __builtin_mul_overflow(a.denominator_, b.denominator_, &bottom))
    return Rational::combine(mpq_mul, a, b);
  Rational result(top, bottom);
  result.decimal_ = a.decimal_ || b.decimal_;
  return result;
}

Rational operator/(const Rational& a, const Rational& b) {
  if (b.is_zero())
    return {a.sign(), 0};
  if (b.big_ != nullptr)
    return Rational::combine(mpq_div, a, b);
  return a * Rational(b.denominator_, b.numerator_).with_decimal(b.decimal_);
}

bool operator==(const Rational& a, const Rational& b) {
  if (a.big_ == nullptr || b.big_ == nullptr)
    return a.big_ == b.big_ && a.numerator_ == b.numerator_ && a.denominator_ == b.denominator_;
  return mpq_equal(a.big_->value, b.big_->value) != 0;
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  if (a.big_ == nullptr && b.big_ == nullptr && a.denominator_ == b.denominator_)
    return a.numerator_ <=> b.numerator_;
  if (!a.is_integer() || !b.is_integer())
    spend_about(scaling_steps(a.bits(), b.bits()) / 4);
  return mpq_cmp(Rational::View(a).get(), Rational::View(b).get()) <=> 0;
}

Rational gcd(const Rational& a, const Rational& b) {
  if (a.to_int() && b.to_int())
    return std::gcd(*a.to_int(), *b.to_int());
  spend_about(gcd_steps(a.bits(), b.bits()));
  mpq_t left;
  mpq_t right;
  mpq_inits(left, right, nullptr);
  a.to_gmp(left);
  b.to_gmp(right);
  mpz_gcd(mpq_numref(left), mpq_numref(left), mpq_numref(right));
  mpz_lcm(mpq_denref(left), mpq_denref(left), mpq_denref(right));
  Rational result(left);
  mpq_clears(left, right, nullptr);
  return result;
}

Rational lcm(const Rational& a, const Rational& b) {
  return a.is_zero() || b.is_zero() ? Rational() : (a / gcd(a, b) * b).abs();
}

Rational mod(const Rational& a, const Rational& modulus) {
  if (!a.is_integer() || !modulus.is_integer() || modulus.is_zero() || a.to_int())
    return a - (a / modulus).floor() * modulus;
  // No fraction is made, and so no gcd is needed.
  spend_about(4 + 2 * scaling_steps(a.bits(), modulus.bits()));
  mpq_t rest;
  mpq_t divisor;
  mpq_inits(rest, divisor, nullptr);
  a.to_gmp(rest);
  modulus.to_gmp(divisor);
  mpz_fdiv_r(mpq_numref(rest), mpq_numref(rest), mpq_numref(divisor));
  const Rational result(rest);
  mpq_clears(rest, divisor, nullptr);
  return result.with_decimal(a.is_decimal() || modulus.is_decimal());
}

} // namespace flx
