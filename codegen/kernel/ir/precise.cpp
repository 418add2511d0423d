#include "codegen/kernel/ir/precise.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

constexpr mpfr_exp_t largest_exponent = 20'000;
constexpr std::uint64_t longest_exact_bits = 1'200;

} // namespace

Precise::Precise(const Rational& value, mpfr_prec_t bits) {
  mpq_t exact;
  mpq_init(exact);
  value.to_gmp(exact);
  mpfr_init2(value_, bits);
  mpfr_set_q(value_, exact, MPFR_RNDN);
  mpq_clear(exact);
}

std::optional<Rational> Precise::to_rational() {
  if (mpfr_number_p(value_) == 0)
    return std::nullopt;
  if (mpfr_zero_p(value_) == 0)
    mpfr_set_exp(value_, std::clamp(mpfr_get_exp(value_), -largest_exponent, largest_exponent));
  mpq_t exact;
  mpq_init(exact);
  mpfr_get_q(exact, value_);
  Rational result(exact);
  mpq_clear(exact);
  return result;
}

Rational shortened(const Rational& value) {
  return value.bits() <= longest_exact_bits ? value : *Precise(value).to_rational();
}

const Rational& precise_pi() {
  static const Rational pi = [] {
    Precise value(0);
    mpfr_const_pi(value.get(), MPFR_RNDN);
    return *value.to_rational();
  }();
  return pi;
}

} // namespace flx::kernel
