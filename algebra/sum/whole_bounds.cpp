#include "algebra/sum/whole_bounds.hpp"

#include "algebra/poly/forms.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/value/omissions.hpp"

#include <algorithm>

namespace flx::summing {

WholeBounds::WholeBounds(const Expr& from, const Expr& to) {
  for (const Expr& bound : {from, to}) {
    const std::vector<Expr> own = free_symbols(bound);
    if (from.is_infinite() || to.is_infinite() || own.size() != 1 || contains(given_, own[0]) ||
        !(bound - bound.terms().back().coefficient() * own[0]).is_integer())
      continue;
    Range range = own[0].symbol().range;
    range.integer = true;
    const auto span = as_linear(expand(to - from), own[0]);
    if (span && span->slope.is_number() && is_positive(span->slope) && span->offset.is_number())
      if (const Rational least = (-span->offset / span->slope).number().ceil();
          !range.lower || range.lower->value < least)
        range.lower = Bound{least, true};
    given_.push_back(own[0]);
    whole_.push_back(fresh_symbol(own[0].symbol().name, range));
  }
}

bool WholeBounds::occur_in(const Expr& formula) const {
  return std::any_of(whole_.begin(), whole_.end(), [&](const Expr& n) { return depends_on(formula, n); });
}

bool WholeBounds::may_omit(const Expr& exception) const { return Omissions::allow(to_given(exception)); }

} // namespace flx::summing
