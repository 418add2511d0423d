#include "algebra/algebra.hpp"

#include "algebra/integrate/definite/definite.hpp"
#include "algebra/simplify/zero.hpp"
#include "algebra/sum/sum.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"

namespace flx {

void install_algebra() {
  zero_test_hook.install(test_zero);
  enclosure_hook.install(verify::enclose_call);
  install_definite_integrals();
  closed_form_hook.install(closed_form);
  verify::add_enclosure(fn::summation, enclose_repetition);
  verify::add_enclosure(fn::multiplication, enclose_repetition);
}

} // namespace flx
