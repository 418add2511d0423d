#pragma once

#include "codegen/kernel/lower/context.hpp"
#include "runtime/expr/function.hpp"

#include <optional>

namespace flx::kernel {

/// A function of scalars from the runtime's table, on numeric arguments. The C library's and the helpers'
/// are called directly; any other goes by its declared definition, or by its C++ form and derivative.
Numeric apply_function(Context& context, const Function& function, const Numeric::Cells& arguments);

/// `base^exponent` as the context reads it.
Numeric raise(Context& context, const Numeric& base, const Numeric& exponent);
Numeric exponential(const Numeric& exponent);

/// What the symbols of a formula stand for.
using SymbolValues = FunctionRef<std::optional<Numeric>(const Expr&)>;
Numeric lower_formula(Context& context, const Expr& formula, SymbolValues symbols);
Numeric lower_formula(Context& context, const Expr& formula, Operands symbols, const Numeric::Cells& values);

/// The derivatives of each scalar of `value` by a real variable, or by the real part of a complex one.
Numeric derivative(const Numeric& value, const Numeric& variable);
/// `value` with the variables of `variable` replaced.
Numeric at_point(const Numeric& value, const Numeric& variable, const Numeric& point);

} // namespace flx::kernel
