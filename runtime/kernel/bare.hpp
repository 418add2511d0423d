#pragma once

// Takes the place of standard.hpp in executables, which compute in double and build faster with no header.

namespace fluxion {

using size_t = decltype(sizeof 0);
using int64_t = long long;

// clang-format off
#define FLUXION_UNARY(name) inline double name(double x) { return __builtin_##name(x); }
#define FLUXION_BINARY(name) inline double name(double x, double y) { return __builtin_##name(x, y); }
namespace libm {
FLUXION_UNARY(sqrt) FLUXION_UNARY(cbrt) FLUXION_UNARY(exp) FLUXION_UNARY(expm1) FLUXION_UNARY(log)
FLUXION_UNARY(log1p) FLUXION_UNARY(floor) FLUXION_UNARY(sin) FLUXION_UNARY(cos) FLUXION_UNARY(tan)
FLUXION_UNARY(asin) FLUXION_UNARY(acos) FLUXION_UNARY(atan) FLUXION_UNARY(sinh) FLUXION_UNARY(cosh)
FLUXION_UNARY(tanh) FLUXION_UNARY(asinh) FLUXION_UNARY(acosh) FLUXION_UNARY(atanh) FLUXION_UNARY(erf)
FLUXION_UNARY(erfc) FLUXION_UNARY(tgamma) FLUXION_UNARY(lgamma) FLUXION_UNARY(ceil) FLUXION_UNARY(round)
FLUXION_UNARY(trunc) FLUXION_UNARY(exp2) FLUXION_UNARY(log2) FLUXION_UNARY(log10) FLUXION_UNARY(fabs)
FLUXION_BINARY(pow) FLUXION_BINARY(hypot) FLUXION_BINARY(atan2) FLUXION_BINARY(fmod) FLUXION_BINARY(fmin)
FLUXION_BINARY(fmax) FLUXION_BINARY(copysign)
inline double abs(double x) { return __builtin_fabs(x); }
} // namespace libm
// clang-format on

using libm::abs, libm::atan2, libm::cos, libm::exp, libm::expm1, libm::floor, libm::hypot, libm::log,
    libm::log1p, libm::sin, libm::sqrt;

template <class T> constexpr T builtin_nan = __builtin_nan("");
template <class T> constexpr T builtin_infinity = __builtin_inf();
template <class T> constexpr T builtin_epsilon = __DBL_EPSILON__;

} // namespace fluxion
