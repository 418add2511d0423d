#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// A point or an interval of solutions, or a family of them.
struct SolutionSpan {
  Expr lower; ///< May be infinite, like `upper`.
  Expr upper;
  bool lower_included = true;
  bool upper_included = true;
  /// Integer symbols in the ends. There is one member for each value in their ranges.
  std::vector<Expr> indices;
  /// What the indices and the equation's other symbols must satisfy.
  Expr condition = truth(true);

  static SolutionSpan point(const Expr& value) { return {value, value}; }
  bool is_point() const { return lower == upper; }
};

struct Solutions {
  /// Without indices and parameters, they are disjoint and in rising order.
  std::vector<SolutionSpan> spans;
  /// False if there may be other solutions. Those listed are solutions either way.
  bool complete = true;

  static Solutions unknown() { return {{}, false}; }
};

} // namespace flx
