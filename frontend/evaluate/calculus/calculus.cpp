#include "frontend/evaluate/calculus/calculus.hpp"

#include "algebra/algebra.hpp"
#include "frontend/evaluate/calculus/definite_integrals.hpp"
#include "frontend/evaluate/calculus/forms.hpp"
#include "frontend/evaluate/calculus/limits.hpp"
#include "frontend/evaluate/calculus/series.hpp"
#include "frontend/tree/builtins.hpp"

namespace flx::frontend {

void install_calculus() {
  install_algebra();
  install_definite_integral();
  install_forms();
  install_limits();
  install_series();
}

} // namespace flx::frontend
