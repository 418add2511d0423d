#include "algebra/integrate/methods.hpp"

#include "algebra/integrate/elementary/elementary.hpp"
#include "algebra/integrate/radical/radical.hpp"
#include "algebra/integrate/rational/rational.hpp"
#include "algebra/integrate/risch/risch.hpp"
#include "algebra/integrate/special/sine_integrals.hpp"
#include "algebra/integrate/trigonometric/trigonometric.hpp"

namespace flx::integration {
namespace {

std::optional<Expr> by_partial_fractions(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  return integrate_rational(integrand, x,
                            pipeline.depth() == 0 ? IsolatedRoots::Allowed : IsolatedRoots::Refused);
}

constexpr NamedMethod table[] = {
    {"cases", by_cases},
    {"common form", by_common_form},
    {"Risch", by_risch_for_sums},
    {"linearity", by_linearity},
    {"rewriting", by_rewriting},
    {"constant pieces", by_signs},
    {"substitution", by_linear_substitution},
    {"substitution", by_high_power},
    {"substitution", by_power_substitution},
    {"partial fractions", by_partial_fractions},
    {"trigonometric substitution", by_trigonometric_substitution},
    {"Euler's formula", by_euler_formula},
    {"substitution", by_exponential_substitution},
    {"substitution", by_root_in_denominator},
    {"radicals", by_radicals},
    {"substitution", by_derivative_of_part},
    {"parts", by_parts},
    {"constant pieces", by_piecewise_constants},
    {"substitution", by_inverse_substitution},
    {"substitution", by_inner_power_substitution},
    {"linearity", by_expansion},
    {"rewriting", by_simplifying},
    {"Risch", by_risch},
    {"sine integrals", by_sine_integrals},
    {"Risch-Norman", by_risch_norman},
};

} // namespace

List<NamedMethod> methods() { return table; }

} // namespace flx::integration
