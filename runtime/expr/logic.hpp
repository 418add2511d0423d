#pragma once

// Conditions: formulas whose value is True or False. Each is decided when it can be proved.

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx {

bool is_condition(const Expr& formula);
/// Whether it is one of `=`, `\=`, `<` and `<=`.
bool is_relation(const Expr& formula);

Expr logical_not(const Expr& condition);
Expr all_of(Operands conditions);
Expr any_of(Operands conditions);

/// `if(condition, then(), otherwise())`, computing only what may be taken. While the condition is open, a
/// side that throws MathError becomes `fn::undefined`.
Expr choose_lazily(const Expr& condition, FunctionRef<Expr()> then, FunctionRef<Expr()> otherwise);

} // namespace flx
