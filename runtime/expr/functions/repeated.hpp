#pragma once

// Sums and products of a term over a range.

#include "runtime/expr/expr.hpp"
#include "runtime/support/hook.hpp"

namespace flx {

/// A closed form of a held `fn::summation` or `fn::multiplication`. `to` may be infinite. Throws MathError
/// where it is proved that there is no value.
inline Hook<std::optional<Expr>(const Expr&)> closed_form_hook;

/// Whether a closed form is also the value of the range whose `to` is `from - 1`.
bool serves_empty_range(const Function& repetition, const Expr& closed, const Expr& from, const Expr& to);
/// Whether a closed form over this range has a case for it being empty. It has if the length depends on a
/// symbol that is known to be whole, such as the index of an outer sum.
bool has_case_for_empty_range(const Expr& from, const Expr& to);

/// While one lives, `0^0` is 1, as it is in the terms of a sum or a series.
class TermScope {
public:
  TermScope() { ++depth; }
  ~TermScope() { --depth; }
  TermScope(const TermScope&) = delete;
  TermScope& operator=(const TermScope&) = delete;

  static bool is_open() { return depth > 0; }

private:
  static inline int depth = 0;
};

/// Up to this many terms are added one by one without looking for a closed form first.
constexpr std::int64_t few_terms = 10'000;

} // namespace flx
