#include "algebra/algebra.hpp"

#include "algebra/integrate/definite/definite.hpp"
#include "algebra/simplify/zero.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"

namespace flx {

void install_algebra() {
  zero_test_hook.install(test_zero);
  enclosure_hook.install(verify::enclose_call);
  install_definite_integrals();
}

} // namespace flx
