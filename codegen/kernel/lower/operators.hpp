#pragma once

// The operators of the language on numeric values. They throw NoNumericForm for operands that they are not
// defined on.

#include "codegen/kernel/lower/numeric.hpp"

namespace flx::kernel {

Numeric operator-(const Numeric& a);
Numeric operator+(const Numeric& a, const Numeric& b);
Numeric operator-(const Numeric& a, const Numeric& b);
/// Also a multiple of a matrix, and the dot product.
Numeric operator*(const Numeric& a, const Numeric& b);
Numeric operator/(const Numeric& a, const Numeric& b);

enum class ZeroToZero : bool { Undefined, One };
Numeric power(const Numeric& base, const Numeric& exponent, ZeroToZero rule = ZeroToZero::Undefined);
/// `|a|`.
Numeric magnitude(const Numeric& a);
/// `\a`: not, the conjugate or the transpose.
Numeric reflected(const Numeric& a);

Truth equal(const Numeric& a, const Numeric& b);
Truth less(const Numeric& a, const Numeric& b);
Truth less_equal(const Numeric& a, const Numeric& b);

/// `a & b`: the cross product or the matrix product.
Numeric cross(const Numeric& a, const Numeric& b);
Numeric matrix_product(const Numeric& a, const Numeric& b);
Numeric matrix_power(const Numeric& matrix, const Numeric& exponent);
Numeric determinant(const Numeric& matrix);
/// One of the cells, which have one shape.
Numeric pick(Node index, const Numeric::Cells& cells);

} // namespace flx::kernel
