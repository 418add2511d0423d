#pragma once

// How generated code writes the values that the compiler found.

#include "runtime/value/value.hpp"

namespace flx {

/// `12`, `0.5` or `2/3`.
Value number(const char* text);
/// A built-in function or constant.
Value builtin(const char* name);

namespace literal {

enum class SymbolKind : unsigned char { Named, Real, Integer, Complex };

/// The symbol of that name, or else a fresh one.
Value symbol(const char* name, SymbolKind kind);
Value sum(Values terms);
Value product(Values factors);
Value power(const Value& base, const Value& exponent);
/// The call as it stands.
Value call(const char* function, Values arguments);
Value set(Values elements);
Value sequence(Values elements);
/// `kind` is that of an ErrorKind.
Value error(int kind, const char* reason, unsigned long place);

} // namespace literal
} // namespace flx
