#pragma once

#include "runtime/support/hook.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/operators.hpp"

namespace flx {

/// Empty where the operator is not defined for such operands. One of them is a matrix.
std::optional<Value> matrix_operation(BinaryOperator operation, const Value& a, const Value& b);
bool has_only_numbers(const Matrix& matrix);
Value transpose(const Matrix& matrix);
Value identity_matrix(std::size_t size);
/// Frobenius's.
Expr norm(const Value& matrix);
Expr determinant(const Value& matrix);
Value inverse(const Value& matrix);

/// For square matrices of scalars, not all of them rational. The inverse's throws MathError for a singular
/// one.
inline Hook<std::optional<Expr>(const Matrix&)> determinant_hook;
inline Hook<std::optional<Value>(const Matrix&)> matrix_inverse_hook;

} // namespace flx
