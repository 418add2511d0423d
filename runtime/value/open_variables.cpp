#include "runtime/value/open_variables.hpp"

#include "runtime/expr/operands.hpp"
#include "runtime/support/hash.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

/// The inner replacement, and then the outer one.
Placement chained(const OpenVariables::Purpose& inner, const Placement& outer) {
  Placement both;
  for (std::size_t index = 0; index < outer.symbols.size(); ++index)
    if (!contains(inner.variables, outer.symbols[index])) {
      both.symbols.push_back(outer.symbols[index]);
      both.values.push_back(outer.values[index]);
    }
  for (std::size_t index = 0; index < std::min(inner.variables.size(), inner.values.size()); ++index) {
    try {
      if (const Expr value = outer.on(inner.values[index]); value != inner.variables[index]) {
        both.symbols.push_back(inner.variables[index]);
        both.values.push_back(value);
      }
    } catch (const MathError&) {
      // The variable is in a part that has no value there, and so has no destination.
      continue;
    }
  }
  return both;
}

} // namespace

OpenVariables::OpenVariables(const Purpose& purpose)
    : enclosing_(innermost), state_{chained(purpose, destination()), current().taken,
                                    purpose.joints.value_or(joints())} {
  for (const Expr& name : purpose.written)
    if (!contains(state_.taken, name))
      state_.taken.push_back(name);
  // A fresh symbol tells calls apart by itself.
  state_.fingerprint = static_cast<std::uint64_t>(state_.joints);
  for (const Expr& name : state_.taken)
    state_.fingerprint += name.hash();
  for (std::size_t index = 0; index < state_.destination.symbols.size(); ++index)
    if (const Expr& name = state_.destination.symbols[index]; name.symbol().serial == 0)
      state_.fingerprint += mix_hash(name.hash(), state_.destination.values[index].hash());
  innermost = this;
}

OpenVariables::~OpenVariables() { innermost = enclosing_; }

bool OpenVariables::is_taken(const Expr& symbol) { return contains(current().taken, symbol); }

const OpenVariables::State& OpenVariables::current() {
  static const State outermost;
  return innermost != nullptr ? innermost->state_ : outermost;
}

} // namespace flx
