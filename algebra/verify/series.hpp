#pragma once

// Rigorous values of long and endless sums, at the working Precision.

#include "runtime/expr/function.hpp"
#include "runtime/number/box.hpp"

namespace flx::verify {

/// The sum or the product (`fn::summation` or `fn::multiplication`) of the terms from `first` to before
/// `end`.
Box join_terms(const Function& repetition, const Expr& term, const Expr& k, const Rational& first,
               const Rational& end);

/// The sum of a real term from the even index `first` on, or with `alternating` that of `(-1)^k*term`. Not
/// finite unless the term is a convergent series in powers of `1/k`, with whole powers of `ln(k)`.
Interval series_tail(const Expr& term, const Expr& k, const Rational& first, bool alternating);

} // namespace flx::verify
