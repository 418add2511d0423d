#pragma once

#include "runtime/expr/expr.hpp"
#include "runtime/value/value.hpp"

#include <unordered_map>

namespace flx {

/// Finds equal values among many without comparing each pair. Formulas with symbols count as distinct unless
/// they are the same formula.
class ElementIndex {
public:
  /// Adds a plain value, unless it is proved equal to one that is there.
  bool insert(const Value& value);
  /// The condition for a plain value to equal one of them.
  Expr contains(const Value& value) const;

private:
  std::unordered_multimap<std::uint64_t, Value> constants_; ///< By their leading digits.
  std::unordered_multimap<std::uint64_t, Value> formulas_;  ///< By structure.
  std::vector<Value> others_;
  std::vector<Value> all_;
};

} // namespace flx
