#pragma once

// Sets of vectors and matrices.

#include "runtime/value/value.hpp"

#include <optional>

namespace flx {

enum class Rows : unsigned char {
  Joined, ///< `A*B*C` holds rows of three.
  Nested, ///< One cell a factor, whatever it holds.
};

Value cartesian_product(Values sets, Rows rows);
/// `set^n` holds columns, and `set^[rows columns]` matrices.
Value matrix_space(const Value& set, const Value& size);

/// A set of scalars itself, or for a set of vectors or matrices a matrix of the sets that its cells lie in.
/// Empty if it is not a set.
std::optional<Value> member_shape(const Value& set);

} // namespace flx
