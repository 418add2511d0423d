#pragma once

// The one place that includes Arb, with owners for its numbers. Only this folder includes it.

#include "runtime/number/box.hpp"

#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>

#if __has_include(<flint/arb.h>)
#include <flint/acb.h>
#include <flint/acb_calc.h>
#include <flint/acb_hypgeom.h>
#include <flint/acb_poly.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arb_poly.h>
#else
#include <acb.h>
#include <acb_calc.h>
#include <acb_hypgeom.h>
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#include <arb_poly.h>
#endif

namespace flx::verify {

/// An Arb object with value semantics. It converts to the pointer that Arb's functions take.
template <class Struct, auto Init, auto Clear, auto Set> class Owned {
public:
  Owned() { Init(&value_); }
  Owned(const Owned& other) : Owned() { Set(&value_, &other.value_); }
  Owned(Owned&& other) noexcept : Owned() { std::swap(value_, other.value_); }
  Owned& operator=(Owned other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Owned() { Clear(&value_); }

  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }
  Struct* operator->() { return &value_; }
  const Struct* operator->() const { return &value_; }

private:
  Struct value_;
};

// Arb's own functions are static, so they would make each of these a different type in each file.
namespace lifetime {
void init(arf_struct* value);
void init(arb_struct* value);
void init(acb_struct* value);
void init(arb_poly_struct* value);
void clear(arf_struct* value);
void clear(arb_struct* value);
void clear(acb_struct* value);
void clear(arb_poly_struct* value);
void set(arf_struct* value, const arf_struct* from);
void set(arb_struct* value, const arb_struct* from);
void set(acb_struct* value, const acb_struct* from);
void set(arb_poly_struct* value, const arb_poly_struct* from);

template <class Struct>
using Of = Owned<Struct, static_cast<void (*)(Struct*)>(init), static_cast<void (*)(Struct*)>(clear),
                 static_cast<void (*)(Struct*, const Struct*)>(set)>;
} // namespace lifetime

using Float = lifetime::Of<arf_struct>;
using RealBall = lifetime::Of<arb_struct>;
using Ball = lifetime::Of<acb_struct>;
using BallSeries = lifetime::Of<arb_poly_struct>;

RealBall to_ball(const Rational& value, slong precision);
Ball to_ball(const Box& box, slong precision);
/// At the working Precision.
Interval to_interval(arb_srcptr ball);
Box to_box(acb_srcptr ball);
/// Of a finite number of moderate exponent.
Rational to_rational(arf_srcptr value);
/// Of an integer.
void to_fmpz(fmpz* out, const Rational& value);

} // namespace flx::verify
