#pragma once

#include "runtime/expr/expr.hpp"

namespace flx::integration {

/// The numbers, names and operators of the formula as it prints.
std::uint64_t length(const Expr& formula);

/// For choosing among answers: the costs of Table 5.3 of the specification, and the length, which that
/// table leaves out.
std::uint64_t cost(const Expr& answer, const Expr& x);

/// Replaces `best` if the candidate is shorter.
void keep_shorter(Expr& best, const Expr& candidate);

} // namespace flx::integration
