#pragma once

// The parts of the library's contexts that Fluxion cannot say. They are extensions like any other, except
// that their formulas may also name those of stdlib/primitives.

#include "include/fluxion/extension.hpp"

namespace flx::stdlib {

void define_calculus(fluxion::Context& context);
void define_linear_algebra(fluxion::Context& context);
void define_numbers(fluxion::Context& context);
void define_steps(fluxion::Context& context);
void define_test(fluxion::Context& context);

} // namespace flx::stdlib
