#include "frontend/evaluate/calculus/calculus.hpp"

#include "algebra/algebra.hpp"
#include "frontend/evaluate/calculus/definite_integrals.hpp"
#include "frontend/evaluate/calculus/equations.hpp"
#include "frontend/evaluate/calculus/forms.hpp"
#include "frontend/evaluate/calculus/integrals.hpp"
#include "frontend/evaluate/calculus/inverses.hpp"
#include "frontend/evaluate/calculus/limits.hpp"
#include "frontend/evaluate/calculus/series.hpp"
#include "frontend/tree/builtins.hpp"

namespace flx::frontend {

void install_calculus() {
  install_algebra();
  install_definite_integral();
  install_forms();
  install_integrals();
  install_limits();
  install_series();
  install_inverses();
  install_equations();
}

} // namespace flx::frontend
