#pragma once

// The first argument of a transformation: a formula, not yet computed, with the variables that the call
// names.

#include "runtime/value/operators.hpp"

namespace flx {

enum class VariableRole : unsigned char {
  Unbound,  ///< Not a local: it is the symbol of that name.
  Private,  ///< The same, but written in a function's formula, where a bound one must not capture arguments.
  Local,    ///< A local that the formula uses: the result is taken where it has its value.
  Indirect, ///< A local that the formula does not use: the symbols in its value are the variables.
};

struct Variable {
  const char* name;
  VariableRole role = VariableRole::Unbound;
  Value value;        ///< Of a local; for a Private variable, a row of the locals that the formula uses.
  Value domain;       ///< A set, if the formula declares one.
  int component = -1; ///< For `p_1`: only this cell varies.
};

/// The body takes a value for each variable. If it gives a function, the variables name its parameters.
Value subject(List<Variable> variables, const Body& formula);

} // namespace flx
