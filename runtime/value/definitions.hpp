#pragma once

// A program's variables and functions. The evaluator and generated code both use these.

#include "runtime/value/operators.hpp"

namespace flx {

/// One line of a function's definition.
struct Clause {
  List<const char*> parameters;
  /// Takes no arguments and gives a row with a domain for each parameter, `no_domain()` where none is
  /// declared, and last that of the result. Empty if none is declared at all.
  Body domains;
  Body condition; ///< Empty if there is none.
  Body result;
};

Value no_domain();

class Global {
public:
  explicit Global(const char* name) : name_(name) {}
  /// A name that has a built-in meaning until the program gives it another.
  Global(const char* name, const Value& builtin) : name_(name), value_(builtin), bound_(true) {}

  const char* name() const { return name_; }
  bool is_bound() const { return bound_; }
  /// Its value, or else the symbol of its name.
  Value or_symbol() const;
  /// Its value, or else Undefined.
  Value or_error() const;

  /// Returns what was stored, which is Overflow for too large an integer.
  Value assign(const Value& value, unsigned long place = 0);
  void unbind();
  /// Adds a clause to the function of this name, or starts the function anew.
  void add_clause(const Clause& clause);

private:
  const char* name_;
  Value value_;
  bool bound_ = false;
};

/// Whether the result may be shown, assigned or returned to an outside caller; if not, Overflow.
Value within_integer_limit(const Value& value);

/// Forgets the remembered results of calls, as is needed between the lines of a program.
void forget_calls();

} // namespace flx
