#pragma once

#include "runtime/expr/traverse.hpp"

namespace flx::summing {

/// While they bound a finite range, symbols stand for integers, and for those at which it is not empty.
class WholeBounds {
public:
  WholeBounds(const Expr& from, const Expr& to);

  Expr to_whole(const Expr& formula) const { return substitute(formula, given_, whole_); }
  Expr to_given(const Expr& formula) const { return substitute(formula, whole_, given_); }
  bool occur_in(const Expr& formula) const;
  /// Notes that the line omits a case, or says that it may not.
  bool may_omit(const Expr& exception) const;

private:
  std::vector<Expr> given_;
  std::vector<Expr> whole_;
};

} // namespace flx::summing
