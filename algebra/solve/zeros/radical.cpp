#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::solving {

namespace {

/// Of a formula in nothing but the powers of one radicand, by its finest root.
Zeros by_finest_root(const Expr& formula, const Expr& radicand, std::int64_t degree, const Search& search) {
  const Expr u = fresh_symbol("u");
  std::vector<Expr> powers = nodes_with(formula, search.x, [&](const Expr& node) {
    return node.base() == radicand && node.exponent().is_number();
  });
  std::vector<Expr> images;
  images.reserve(powers.size());
  for (const Expr& power : powers)
    images.push_back(pow(u, power.exponent() * degree));
  const Expr outer = substitute(formula, powers, images);
  return depends_on(outer, search.x)
             ? Zeros::unknown()
             : zeros_of_composition(outer, u, pow(radicand, rational(1, degree)), search);
}

} // namespace

Zeros radical_zeros(const Expr& formula, const Search& search) {
  auto radical = outermost_radical(formula, [&](const Expr& node) { return depends_on(node, search.x); });
  if (!radical && coefficients_in(formula, search.x))
    radical = outermost_radical(formula, is_constant);
  const auto norm = radical ? eliminate(formula, *radical) : std::nullopt;
  if (!norm)
    return Zeros::unknown();
  // Floating point could not tell which roots of the norm are the formula's.
  if (!norm->sign_test && Assumptions::are_collected() && !search.complex &&
      has_parameters(formula, search.x))
    return radical->is_power() && !is_constant(*radical)
               ? by_finest_root(formula, radical->base(), norm->degree, search)
               : Zeros::unknown();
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
