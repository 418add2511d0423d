#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// The value of a case for which nothing was found: the call itself. While the cases are put together a
/// symbol stands in for it, since each substitution would try a held call again.
class OpenCase {
public:
  /// What generated code can do with the call.
  enum Evaluation : unsigned char { Runs, NeedsAlgebra };

  OpenCase(Expr call, Evaluation evaluation) : call_(std::move(call)), evaluation_(evaluation) {}

  Expr stand_in() const { return stand_in_; }
  /// In an exported function, a call that needs algebra has no value.
  Expr filled_in(const Expr& value) const;

private:
  Expr call_;
  Evaluation evaluation_;
  Expr stand_in_ = fresh_symbol("s", {.complex = true});
};

} // namespace flx
