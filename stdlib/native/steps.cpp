#include "stdlib/native/contexts.hpp"
#include "stdlib/native/working.hpp"

namespace flx::stdlib {

void define_steps(fluxion::Context& context) {
  context.function("derivativeWorking", "problem", "", derivative_working);
  context.function("integralWorking", "problem", "", integral_working);
  context.macro(
      "diff", "f, [x]",
      R"(The derivative, rule by rule.
> Steps::diff(x^2*sin(3x), x)
diff(x^2*sin(3*x), x), by the product rule (u*v)' = u'*v + u*v', with u = x^2 and v = sin(3*x)
  diff(x^2, x) = 2*x, by the power rule
  diff(sin(3*x), x), by the rule for sin and the chain rule, with u = 3*x
    diff(3*x, x) = 3, by the constant factor rule
  = 3*cos(3*x)
= 3*x^2*cos(3*x) + 2*x*sin(3*x))",
      [](const fluxion::Syntaxes& x) { return fluxion::expand("derivativeWorking(opened($*))", x); });
  context.macro("int", "f, [x]",
                R"(The antiderivative, with the method that found it and each integral that the method led to.
> Steps::int(x*sin(x) + cos(x)/(2 + sin(x))^2, x)
int(x*sin(x) + cos(x)/(sin(x) + 2)^2, x), by linearity
  int(x*sin(x), x), by parts, with u = x and v' = sin(x)
    int(sin(x), x) = -cos(x), by a standard form
    int(cos(x), x) = sin(x), by a standard form
  = sin(x) - x*cos(x)
  int(cos(x)/(sin(x) + 2)^2, x) = -1/(sin(x) + 2), by a standard form
= sin(x) - x*cos(x) - 1/(sin(x) + 2) + ic)",
                [](const fluxion::Syntaxes& x) { return fluxion::expand("integralWorking(opened($*))", x); });
}

} // namespace flx::stdlib
