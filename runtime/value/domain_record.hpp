#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// Collects the conditions under which the operations done during its life have values: the domain of a
/// formula as written, which reductions such as `x/x` to 1 would hide.
class DomainRecord {
public:
  /// A part of the enclosing record's formula.
  DomainRecord();
  /// In an equation over the reals, every part that holds one of these unknowns must be real.
  explicit DomainRecord(std::vector<Expr> real_unknowns);
  ~DomainRecord();
  DomainRecord(const DomainRecord&) = delete;
  DomainRecord& operator=(const DomainRecord&) = delete;

  /// All that was required so far: `x \= 0 & x + 1 > 0`. Roots of negative numbers are not ruled out, as
  /// they have imaginary values, unless they hold a real unknown.
  Expr condition() const;

  static bool is_open() { return innermost != nullptr; }
  /// Adds to the innermost record, if there is one.
  static void require(const Expr& condition);
  /// The same for a principal power that must be real, before a reduction such as `sqrt(x)^2` hides it.
  static void require_real_power(const Expr& base, const Expr& exponent);
  static Operands real_unknowns() { return is_open() ? Operands(innermost->real_unknowns_) : Operands(); }

private:
  static inline DomainRecord* innermost = nullptr;
  DomainRecord* enclosing_;
  std::vector<Expr> real_unknowns_;
  std::vector<Expr> conditions_;
};

} // namespace flx
