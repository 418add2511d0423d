#include "algebra/verify/arb.hpp"

namespace flx::verify {

namespace lifetime {
void init(arf_struct* value) { arf_init(value); }
void init(arb_struct* value) { arb_init(value); }
void init(acb_struct* value) { acb_init(value); }
void init(arb_poly_struct* value) { arb_poly_init(value); }
void clear(arf_struct* value) { arf_clear(value); }
void clear(arb_struct* value) { arb_clear(value); }
void clear(acb_struct* value) { acb_clear(value); }
void clear(arb_poly_struct* value) { arb_poly_clear(value); }
void set(arf_struct* value, const arf_struct* from) { arf_set(value, from); }
void set(arb_struct* value, const arb_struct* from) { arb_set(value, from); }
void set(acb_struct* value, const acb_struct* from) { acb_set(value, from); }
void set(arb_poly_struct* value, const arb_poly_struct* from) { arb_poly_set(value, from); }
} // namespace lifetime

namespace {

struct Fraction {
  explicit Fraction(const Rational& number) {
    mpq_t exact;
    mpq_init(exact);
    number.to_gmp(exact);
    fmpq_init(value);
    fmpq_set_mpq(value, exact);
    mpq_clear(exact);
  }
  Fraction(const Fraction&) = delete;
  Fraction& operator=(const Fraction&) = delete;
  ~Fraction() { fmpq_clear(value); }

  fmpq_t value;
};

} // namespace

RealBall to_ball(const Rational& value, slong precision) {
  RealBall ball;
  if (const auto whole = value.to_int())
    arb_set_si(ball, *whole);
  else
    arb_set_fmpq(ball, Fraction(value).value, precision);
  return ball;
}

Ball to_ball(const Box& box, slong precision) {
  Ball ball;
  if (box.is_finite()) {
    arb_set_interval_mpfr(acb_realref(ball), box.re.lower(), box.re.upper(), precision);
    arb_set_interval_mpfr(acb_imagref(ball), box.im.lower(), box.im.upper(), precision);
  } else {
    acb_indeterminate(ball);
  }
  return ball;
}

Interval to_interval(arb_srcptr ball) {
  // MPFR's exponents are narrower than Arb's.
  constexpr slong widest_exponent = slong{1} << 28;
  Float magnitude;
  arb_get_abs_ubound_arf(magnitude, ball, 32);
  if (arb_is_finite(ball) == 0 || arf_cmpabs_2exp_si(magnitude, widest_exponent) > 0)
    return Interval::unknown();
  RealBall fitted;
  arb_set(fitted, ball);
  if (arb_is_zero(ball) == 0 && arf_cmpabs_2exp_si(magnitude, -widest_exponent) < 0) {
    arb_zero(fitted);
    arb_add_error_2exp_si(fitted, -widest_exponent);
  }
  mpfr_t lower;
  mpfr_t upper;
  mpfr_init2(lower, Precision::bits());
  mpfr_init2(upper, Precision::bits());
  arb_get_interval_mpfr(lower, upper, fitted);
  Interval result(lower, upper);
  mpfr_clear(lower);
  mpfr_clear(upper);
  return result;
}

Box to_box(acb_srcptr ball) { return {to_interval(acb_realref(ball)), to_interval(acb_imagref(ball))}; }

Rational to_rational(arf_srcptr value) {
  Fraction fraction(0);
  arf_get_fmpq(fraction.value, value);
  mpq_t exact;
  mpq_init(exact);
  fmpq_get_mpq(exact, fraction.value);
  Rational result(exact);
  mpq_clear(exact);
  return result;
}

void to_fmpz(fmpz* out, const Rational& value) { fmpz_set(out, fmpq_numref(Fraction(value).value)); }

} // namespace flx::verify
