#pragma once

#include "algebra/sum/methods.hpp"
#include "algebra/sum/whole_bounds.hpp"

namespace flx::summing {

/// Picks the method for a sum or a product. The closed form is for generic parameters and a range that is not
/// empty, and its exceptions are recorded.
std::optional<Expr> any_form(const Function& function, const Expr& term, const Indices& indices,
                             const WholeBounds& bounds);

} // namespace flx::summing
