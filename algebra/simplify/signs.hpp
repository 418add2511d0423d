#pragma once

#include "runtime/expr/facts.hpp"

namespace flx {

/// A mask of `may_be`. Beyond `possible_signs` it factors, completes squares, and uses interval arithmetic
/// over the ranges of the symbols.
unsigned provable_signs(const Expr& formula);

inline bool proves_only(const Expr& formula, unsigned signs) {
  return has_only(formula, signs) || (provable_signs(formula) & ~signs) == 0;
}

} // namespace flx
