#pragma once

// Sums and products over a range.

#include "runtime/expr/expr.hpp"
#include "runtime/number/box.hpp"

namespace flx {

/// A closed form of a held `fn::summation` or `fn::multiplication`; what `closed_form_hook` asks. With a
/// symbolic bound it holds while the range is not empty, with a case for each exception. Throws MathError
/// where it is proved that there is no value.
std::optional<Expr> closed_form(const Expr& call);

/// Bounds on a constant endless sum or product, at about the working Precision.
std::optional<Box> enclose_repetition(const Expr& call);

} // namespace flx
