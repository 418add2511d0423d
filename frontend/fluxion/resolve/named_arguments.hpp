#pragma once

#include "frontend/tree/program.hpp"

namespace flx::frontend::fluxion {

/// With `slope(y, x) := diff(y, x)`, the call `slope(t^2, t)` is by `t` even while `t` is a number. So it is
/// rewritten as `diff(slope(t^2, t), t, 0)`, which computes it with a symbol for `t` and then puts the value
/// in. The same goes for a variable that stands for cells, as `B_(0, 1)` does.
/// Rewrites the statements from `first` on.
void open_named_arguments(Program& program, std::size_t first);

} // namespace flx::frontend::fluxion
