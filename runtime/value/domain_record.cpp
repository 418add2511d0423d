#include "runtime/value/domain_record.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx {

DomainRecord::DomainRecord() : DomainRecord(is_open() ? innermost->real_unknowns_ : std::vector<Expr>()) {}

DomainRecord::DomainRecord(std::vector<Expr> real_unknowns)
    : enclosing_(innermost), real_unknowns_(std::move(real_unknowns)) {
  innermost = this;
}

DomainRecord::~DomainRecord() { innermost = enclosing_; }

Expr DomainRecord::condition() const { return all_of(conditions_); }

void DomainRecord::require(const Expr& condition) {
  if (innermost != nullptr && !condition.is(Constant::True))
    innermost->conditions_.push_back(condition);
}

void DomainRecord::require_real_power(const Expr& base, const Expr& exponent) {
  const Operands unknowns = real_unknowns();
  if (std::none_of(unknowns.begin(), unknowns.end(),
                   [&](const Expr& x) {
                     return depends_on(base, x) || (depends_on(exponent, x) && is_negative(base));
                   }) ||
      !is_real(exponent) || is_integer_valued(exponent) ||
      any_node(base, [](const Expr& node) { return !node.has_symbols() && is_imaginary(node); }))
    return;
  require(any_of({fn::less_equal(0, base), fn::in_integers(exponent)}));
}

} // namespace flx
