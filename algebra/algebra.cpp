#include "algebra/algebra.hpp"

#include "algebra/integrate/definite/definite.hpp"
#include "algebra/simplify/zero.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/sum/sum.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"

namespace flx {

void install_algebra() {
  zero_test_hook.install([](const Expr& formula) {
    return solving::vanishes_by_definition(formula) ? std::optional(true) : test_zero(formula);
  });
  enclosure_hook.install(verify::enclose_call);
  install_definite_integrals();
  closed_form_hook.install(closed_form);
  verify::add_enclosure(fn::summation, enclose_repetition);
  verify::add_enclosure(fn::multiplication, enclose_repetition);
}

} // namespace flx
