#include "runtime/value/domain_record.hpp"

#include "runtime/expr/logic.hpp"

namespace flx {

DomainRecord::DomainRecord() : enclosing_(innermost) { innermost = this; }
DomainRecord::~DomainRecord() { innermost = enclosing_; }

Expr DomainRecord::condition() const { return all_of(conditions_); }

void DomainRecord::require(const Expr& condition) {
  if (innermost != nullptr && !condition.is(Constant::True))
    innermost->conditions_.push_back(condition);
}

} // namespace flx
