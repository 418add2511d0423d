#pragma once

// What the constructors of formulas need from the table of all nodes.

#include "runtime/expr/expr.hpp"

namespace flx {

/// The order of operands. Fresh symbols of different lines may share a hash, and then the older is first.
bool precedes_by_hash(const Expr& a, const Expr& b);

/// Has the signs that nodes remember forgotten with the line, as some took more than their structure to find.
void note_costly_signs();

} // namespace flx
