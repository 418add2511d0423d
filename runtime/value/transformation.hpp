#pragma once

// What every transformation does alike, whether it is given a formula or a function's name.

#include "runtime/expr/expr.hpp"
#include "runtime/value/subject.hpp"

namespace flx {

/// A subject computed with symbols for its variables.
struct Opened {
  Value formula;               ///< Plain, and no error literal.
  std::vector<Expr> variables; ///< A symbol for each scalar, with the range of its declared domain.
  std::vector<Value> domains;  ///< For each, its declared set, or dR.
  Expr domain;                 ///< The condition for the formula, as it is written, to have a value.
  std::vector<Expr> points;    ///< What replaces each variable in the result.
  std::vector<Value> wholes;   ///< For each name that varies, its symbol or its matrix of symbols.
};

enum class Variables : unsigned char {
  Kept,     ///< The result depends on them, as a derivative does.
  Consumed, ///< It does not, as a definite integral does not.
  Solved,   ///< Consumed as the unknowns of an equation, each part of which must be real if they are.
};

using Transformer = Closure<Value(const Opened&)>;

/// What takes the place of the variables, for a transformation whose result depends only on how the formula
/// behaves around there. A derivative inside it can then be worked out at that point.
using Destination = Closure<std::vector<Expr>(const Opened&)>;

/// Opens the subject and applies the transformer, which may throw what `guarded` catches. If the call names
/// no variable, they are the function's parameters or the formula's symbols. For a function's name the
/// result is a function, of the parameters that are not consumed (or just the value, if none is left).
Value transform(const char* name, const Value& subject, Variables use, const Transformer& transformer,
                const Destination& destination = {});

/// Whether a subject's formula does not use one of its variables, and so cannot be called with values for
/// them.
bool has_indirect_variable(const Value& subject);

/// The only variable; throws if there are several or none.
const Expr& sole_variable(const char* user, const Opened& opened);

} // namespace flx
