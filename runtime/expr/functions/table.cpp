#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::fn {

Reduced by_definition_without(Application call, const Function& inner) {
  Expr defined = call.function.definition(call);
  return any_node(defined, [&](const Expr& node) { return node.is(inner); }) ? std::nullopt
                                                                             : Reduced(defined);
}

List<const Function*> named() {
  static constexpr const Function* functions[] = {
      &ln,      &log,       &root,    &sin,     &cos,     &tan,     &cot,     &sec,     &csc,   &arcsin,
      &arccos,  &arctan,    &arccot,  &arcsec,  &arccsc,  &arctan2, &sinh,    &cosh,    &tanh,  &coth,
      &sech,    &csch,      &arcsinh, &arccosh, &arctanh, &arccoth, &arcsech, &arccsch, &sign,  &re,
      &im,      &floor,     &ceil,    &modulo,  &even,    &gcd,     &min,     &max,     &gamma, &binomial,
      &digamma, &polygamma, &zeta,    &erf,     &erfi,    &Ei,      &Si,      &Ci,      &li};
  return functions;
}

} // namespace flx::fn
