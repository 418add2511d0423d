#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// Collects the conditions under which the operations done during its life have values: the domain of a
/// formula as written, which reductions such as `x/x` to 1 would hide.
class DomainRecord {
public:
  DomainRecord();
  ~DomainRecord();
  DomainRecord(const DomainRecord&) = delete;
  DomainRecord& operator=(const DomainRecord&) = delete;

  /// All that was required so far: `x \= 0 & x + 1 > 0`. Roots of negative numbers are not ruled out, as
  /// they have imaginary values.
  Expr condition() const;

  static bool is_open() { return innermost != nullptr; }
  /// Adds to the innermost record, if there is one.
  static void require(const Expr& condition);

private:
  static inline DomainRecord* innermost = nullptr;
  DomainRecord* enclosing_;
  std::vector<Expr> conditions_;
};

} // namespace flx
