#include "algebra/poly/forms.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::solving {

Zeros radical_zeros(const Expr& formula, const Search& search) {
  auto radical = outermost_radical(formula, [&](const Expr& node) { return depends_on(node, search.x); });
  if (!radical && coefficients_in(formula, search.x))
    radical = outermost_radical(formula, is_constant);
  const auto norm = radical ? eliminate(formula, *radical) : std::nullopt;
  if (!norm)
    return Zeros::unknown();
  if (!norm->product.is_zero()) {
    const Zeros zeros = zeros_of(norm->product, search);
    return norm->sign_test ? zeros.where(*norm->sign_test, formula, search) : zeros.doubted();
  }
  // `a + b*sqrt(c)` with `a^2 = b^2*c` is `2*a` or 0, and passes from one to the other only where `a` is 0.
  if (norm->degree != 2)
    return Zeros::unknown();
  Zeros zeros = zeros_of(norm->rational_part, search).doubted();
  zeros.isolated = false;
  return zeros;
}

} // namespace flx::solving
