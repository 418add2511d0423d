#pragma once

// What the declarations of functions share.

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/number/box.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::fn {

using Reduced = std::optional<Expr>;
using Boxes = List<Box>;

inline unsigned any_real(Application /*call*/) { return may_be::real; }

/// For a function that keeps the sign of a real argument.
inline unsigned sign_of_argument(Application x) {
  return is_real(x[0]) ? possible_signs(x[0]) : may_be::anything;
}

template <unsigned Signs> unsigned signs_if_real(Application x) {
  return is_real(x[0]) ? Signs : may_be::anything;
}

inline Expr nonzero_argument(Application x) { return not_equal(x[0], 0); }
inline Expr positive_argument(Application x) { return less(0, x[0]); }

/// `y`, when the argument is `i*y` for a real `y`.
inline Reduced imaginary_multiple(const Expr& argument) {
  for (const Expr& factor : argument.factors())
    if (factor.is(Constant::ImaginaryUnit) && is_real(argument / factor))
      return argument / factor;
  return std::nullopt;
}

/// The call's definition, where that is simpler for having no call of `inner` left.
Reduced by_definition_without(Application call, const Function& inner);

[[noreturn]] inline void throw_at_infinity(Application call) {
  throw_undefined(std::string(call.function.name) + " has no value at this infinity.");
}

} // namespace flx::fn
