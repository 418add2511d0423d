#include "frontend/evaluate/calculus/calculus.hpp"

#include "algebra/verify/numeric.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/enclose.hpp"

namespace flx::frontend {

void install_calculus() { enclosure_hook.install(verify::enclose_call); }

} // namespace flx::frontend
