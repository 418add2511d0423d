#pragma once

#include "runtime/kernel/standard.hpp"

namespace fluxion {

// The inline sincos and atan2 rely on exact rounding.
#if defined(__GNUC__) && !defined(__FAST_MATH__) && !defined(__ASSOCIATIVE_MATH__) &&                        \
    __FLT_EVAL_METHOD__ == 0 && !defined(FLUXION_LIBM_ONLY)
#define FLUXION_OWN_FUNCTIONS
#endif

// For code that should cost little time to compile: it runs rarely, or only at single points.
#ifdef __GNUC__
#define FLUXION_RARE __attribute__((noinline, cold))
#else
#define FLUXION_RARE
#endif
#if defined(__clang__)
#define FLUXION_COLD __attribute__((noinline, optnone))
#else
#define FLUXION_COLD FLUXION_RARE
#endif

// How many levels of series a type has.
template <class T> constexpr int nesting = 0;

// A type that is not built in, such as ceres::Jet, is made from doubles.
template <class T> struct Traits {
  static constexpr bool builtin = false;
  using Base = double;
  using Self = T;
};
template <class T> struct BuiltinTraits {
  static constexpr bool builtin = true;
  using Base = T;
  using Self = T;
};
template <> struct Traits<float> : BuiltinTraits<float> {};
template <> struct Traits<double> : BuiltinTraits<double> {};
template <> struct Traits<long double> : BuiltinTraits<long double> {};
template <class T> using Base = typename Traits<T>::Base;
template <class T> using Same = typename Traits<T>::Self;

// Keeps an integer argument from choosing T.
template <class T, class = void> struct Fractional { using type = int; };
template <class T> struct Fractional<T, decltype(void(T() << 1))> {};
template <class T> using IfReal = typename Fractional<T>::type;

template <class T> T not_a_number() { return T(builtin_nan<Base<T>>); }
template <class T> T infinity() { return T(builtin_infinity<Base<T>>); }
template <class T> T epsilon() { return T(builtin_epsilon<Base<T>>); }
// A whole number below this is exact.
template <class T> T whole_limit() { return T(Base<T>(2) / builtin_epsilon<Base<T>>); }
template <class T, class Number> T number(Number value) { return T(static_cast<Base<T>>(value)); }

// For a constant that rounding twice would spoil.
template <class T> T number(float single, double twice, long double extended) {
  constexpr size_t size = sizeof(Base<T>);
  return size == sizeof single  ? number<T>(single)
         : size == sizeof twice ? number<T>(twice)
                                : number<T>(extended);
}

template <class T> bool is_number(const T& x) { return x <= infinity<T>(); }

// A pole is NaN, not infinity.
template <class T> T except(const T& x, const T& pole) {
#ifdef __GNUC__
  if (__builtin_expect(x == pole, 0))
#else
  if (x == pole)
#endif
    return not_a_number<T>();
  return x;
}
template <class T> T nonzero(const T& x) { return except(x, T(0)); }

} // namespace fluxion
