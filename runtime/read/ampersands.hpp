#pragma once

// `&` is "and", which binds loosely, or an algebraic operator, which binds as `*` does. The parser takes
// every one as loose; here the algebraic ones are moved down into the products beside them.

#include "runtime/read/syntax.hpp"

namespace flx::grammar {

/// Whether a name, a member or a call is boolean, which depends on what the names mean.
using BooleanNames = FunctionRef<bool(const Syntax&)>;

bool is_boolean(const Syntax& formula, BooleanNames names);

/// The formulas that `∧` and each `&` that means "and" join.
SyntaxList conjuncts(const Syntax& formula, BooleanNames names, SyntaxNodes& nodes, ErrorSink& errors);

} // namespace flx::grammar
