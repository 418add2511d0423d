#pragma once

// Comparisons of plain values. Each gives True, False or the condition that is still open.

#include "runtime/expr/expr.hpp"
#include "runtime/value/value.hpp"

namespace flx {

enum class Order : unsigned char { Strict, OrEqual };

Expr equal(const Value& a, const Value& b);
/// Whether `<` is defined between their types.
bool are_ordered(const Value& a, const Value& b);
Expr ordered(const Value& smaller, const Value& larger, Order order);

} // namespace flx
