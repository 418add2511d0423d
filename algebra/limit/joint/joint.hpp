#pragma once

#include "algebra/limit/limit.hpp"

namespace flx {

struct Approach {
  Expr variable;
  Expr point;
  Side side = Side::Both;
};

/// The limit as all the variables go to their points at once, in whatever way. Nothing unless it is proved;
/// throws MathError if there is none along a path, or if two paths differ.
std::optional<Expr> joint_limit(const Expr& formula, List<Approach> approaches);

} // namespace flx
