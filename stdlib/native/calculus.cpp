// These take a formula with its variables, as `diff` does, and so must be macros.

#include "stdlib/native/contexts.hpp"

namespace flx::stdlib {
namespace {

struct Rewriting {
  const char* name;
  const char* parameters;
  const char* expansion;
  const char* help;
};

constexpr Rewriting rewritings[] = {
    {"maximum", "f, [x], [from], [to]", "argmax($*)",
     R"(The x at which f is greatest over its whole domain, or from `from` to `to`. It is a set if there are
several, and `Undefined` if there is none. With other names in f it is one such x, and may depend on them.
> f(x) := x*euler^(-x)
> Calculus::maximum(f(x))
1
> Calculus::maximum(x^3 - 3x, x, -2, 2)
{-1, 2}
> Calculus::maximum(a*x^2 + b*x, x)
if(a < 0, -b/(2*a), Undefined))"},
    {"minimum", "f, [x], [from], [to]", "argmin($*)",
     R"(The x at which f is least, in the manner of `maximum`.
> Calculus::minimum(x*ln(x))
1/euler
> Calculus::minimum(|x - 3| + x/2)
3)"},
    {"criticalPoints", "f, [x]", "critical($*)",
     R"(The set of points inside the domain of f where its derivative is 0 or does not exist.
> Calculus::criticalPoints(x^3 - 3x)
{-1, 1}
> Calculus::criticalPoints(|x^2 - 4|)
{-2, 0, 2})"},
    {"inflectionPoints", "f, [x]", "inflections($*)",
     R"(The set of points where f is continuous and its second derivative changes sign.
> Calculus::inflectionPoints(x^4 - 6x^2)
{-1, 1}
> Calculus::inflectionPoints(x^4)
{})"},
    {"tangent", "f, a", "expand(taylor($0, $1, 1))",
     R"(The tangent line of f at a, or its tangent plane at a vector. `x -> a` names the variable.
> Calculus::tangent(x^2, x -> 3)
6*x - 9)"},
    {"arcLength", "curve, t, from, to", "defInt(simplify(speed(diff($0, $1))), $1, $2, $3)",
     R"(The length of the graph of a formula in t, or of the path of a vector.
> Calculus::arcLength(cosh(x), x, 0, 1)
sinh(1)
> Calculus::arcLength([cos(t) sin(t) t], t, 0, pi)
sqrt(2)*pi)"},
    {"divergence", "field, [variables]", "diagonalSum(jacobian($*))",
     R"(The divergence of a vector field, by a vector of names or a vector parameter.
> Calculus::divergence([x*y y*z z*x], [x y z])
x + y + z)"},
    {"curl", "field, [variables]", "rotationOf(jacobian($*))",
     R"(The curl: a column for a field in space, a number for one in the plane.
> Calculus::curl([-y x 0], [x y z])
[0 | 0 | 2])"},
    {"laplacian", "f, [variables]", "diagonalSum(hessian($*))",
     R"(The sum of the second derivatives by each variable.
> Calculus::laplacian(x^2*y + y^3, [x y])
8*y)"},
};

} // namespace

void define_calculus(fluxion::Context& context) {
  for (const Rewriting& rewriting : rewritings)
    context.macro(
        rewriting.name, rewriting.parameters, rewriting.help,
        [&rewriting](const fluxion::Syntaxes& parts) { return fluxion::expand(rewriting.expansion, parts); });
}

} // namespace flx::stdlib
