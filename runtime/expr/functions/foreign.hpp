#pragma once

#include "runtime/expr/function.hpp"
#include "runtime/number/box.hpp"
#include "runtime/support/closure.hpp"

namespace flx {

/// A real function that an extension provides. Formulas point to it, so it must live for good.
struct ForeignFunction : Function {
  /// `title` is the name with its context, as in `Bessel::j0`.
  ForeignFunction(const char* title, int parameter_count);

  /// In double precision; NaN where there is no value.
  double (*numeric)(const double* arguments) = nullptr;
  /// The exact value, where the extension knows one.
  Closure<std::optional<Expr>(Operands)> known_value;

  /// The symbols in which the partial derivatives are written.
  const std::vector<Expr>& parameters() const { return parameters_; }
  const std::vector<Expr>& partials() const { return partials_; }
  void set_partials(Operands parameters, Operands partials);

private:
  std::vector<Expr> parameters_;
  std::vector<Expr> partials_;
};

/// Null for any other function.
const ForeignFunction* as_foreign(const Function& function);
const ForeignFunction* find_foreign(std::string_view name);

/// Bounds from the numeric form, which is trusted to a few units in its last place.
Box enclose_foreign(const ForeignFunction& function, List<Box> arguments);

} // namespace flx
