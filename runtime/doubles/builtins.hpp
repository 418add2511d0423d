#pragma once

// What Euclidean and cxgraph are read into: arithmetic in complex doubles, which leaves a formula where an
// operand has symbols, and the loops, conditions and output around it. No program calls these by name.

#include "runtime/value/builtin.hpp"

namespace flx::doubles {

/// The name of each starts with this.
constexpr std::string_view prefix = "doubles.";

List<Builtin> arithmetic_builtins();
List<Builtin> logic_builtins();
List<Builtin> control_builtins();
List<Builtin> output_builtins();

/// By its whole name, or null.
const Builtin* find(std::string_view name);
/// By its name after the prefix.
Value operation(std::string_view name);

/// Whether the formula is a name that Euclidean left unassigned: a complex symbol, made once for each name.
bool is_unknown(const Expr& formula);

/// The formula as a product, if it is a sum or has one.
inline Hook<std::optional<Expr>(const Expr&)> factor_hook;

} // namespace flx::doubles
