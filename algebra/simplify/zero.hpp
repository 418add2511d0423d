#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// Whether the formula is proved to be 0 wherever it has a value. Digits alone never count as a proof.
bool proves_zero(const Expr& formula);

/// What `zero_test_hook` asks: true if the formula is 0 everywhere, false if nowhere.
std::optional<bool> test_zero(const Expr& formula);

} // namespace flx
