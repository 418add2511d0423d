#pragma once

#include "runtime/expr/traverse.hpp"

namespace flx {

/// The value of a case for which nothing was found: the call itself. While the cases are put together a
/// symbol stands in for it, since each substitution would try a held call again.
class OpenCase {
public:
  explicit OpenCase(Expr call) : call_(std::move(call)) {}

  Expr stand_in() const { return stand_in_; }
  Expr filled_in(const Expr& value) const { return substitute(value, stand_in_, call_); }

private:
  Expr call_;
  Expr stand_in_ = fresh_symbol("s", {.complex = true});
};

} // namespace flx
