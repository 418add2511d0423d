#pragma once

#include "runtime/number/rational.hpp"

#include <string>

namespace flx::kernel {

/// The nearest double, as C++.
std::string double_literal(const Rational& value);
/// The nearest `T`, whichever floating-point type that is.
std::string generic_literal(const Rational& value);

} // namespace flx::kernel
