#include "algebra/cases/open_case.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx {

Expr OpenCase::filled_in(const Expr& value) const {
  if (!depends_on(value, stand_in_))
    return value;
  // The parameters of an exported function are fresh symbols.
  const std::vector<Expr> parameters = free_symbols(call_);
  const bool is_compiled = std::any_of(parameters.begin(), parameters.end(),
                                       [](const Expr& one) { return one.symbol().serial != 0; });
  return substitute(value, stand_in_,
                    is_compiled && evaluation_ == NeedsAlgebra ? hold(fn::undefined, {}) : call_);
}

} // namespace flx
