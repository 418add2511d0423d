#pragma once

// How generated code makes an extension's function without the extension.

#include "runtime/value/value.hpp"

#include <cmath>

namespace flx::literal {

Value foreign(const char* name, int arity);
/// Gives it its numeric form, and its partial derivatives in terms of some symbols.
Value define(const Value& function, double (*numeric)(const double*), Values parameters, Values partials);

} // namespace flx::literal
