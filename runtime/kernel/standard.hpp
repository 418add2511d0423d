#pragma once

// The files of this folder are copied into generated code, without the lines above their namespace and
// each only where it is needed. They are C++17, and only this one uses the standard library.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace fluxion {

using std::abs, std::atan2, std::cos, std::exp, std::expm1, std::floor, std::hypot, std::log, std::log1p,
    std::sin, std::sqrt, std::size_t, std::int64_t;
namespace libm = std;

template <class T> constexpr T builtin_nan = std::numeric_limits<T>::quiet_NaN();
template <class T> constexpr T builtin_infinity = std::numeric_limits<T>::infinity();
template <class T> constexpr T builtin_epsilon = std::numeric_limits<T>::epsilon();

} // namespace fluxion
