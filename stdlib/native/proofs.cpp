// Private members that need a proof, which a formula cannot ask for.

#include "stdlib/native/contexts.hpp"

namespace flx::stdlib {

void define_linear_algebra(fluxion::Context& context) {
  context.function("isProvedZero", "x", "",
                   [](const fluxion::Values& x) { return fluxion::evaluate("vanishes($0)", x); });
  context.function("distinctEigenvalues", "M", "",
                   [](const fluxion::Values& x) { return fluxion::evaluate("spectrum($0)", x); });
}

void define_numbers(fluxion::Context& context) {
  // 1 for a prime and 0 for a composite. It is asked only of numbers that no floating-point type holds.
  const auto exact = [](const fluxion::Values& n) -> std::optional<fluxion::Value> {
    if (n[0].kind() != FLUXION_NUMBER)
      return std::nullopt;
    return fluxion::evaluate("if(provesPrime($0), 1, 0)", n);
  };
  context.real_function("primality", "n", "", {.cpp = "$0 * NAN", .exact = exact});
}

} // namespace flx::stdlib
