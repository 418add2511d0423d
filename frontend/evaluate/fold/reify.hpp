#pragma once

#include "frontend/tree/program.hpp"
#include "runtime/expr/expr.hpp"

namespace flx::frontend {

/// Whether an executable can hold the value as data: an error literal, a cardinal, a formula of the
/// runtime's functions, or a matrix or listed collection of those.
bool is_portable(const Value& value);

/// A local, and the symbol or matrix of symbols that stands for it.
struct StandIn {
  const Local* local;
  Value symbols;
};

/// A tree that computes the value with the locals in place of their stand-ins, or null if there is none.
/// A function, a rule or an endless set becomes one with its formula.
Node* reify(const Value& value, std::vector<StandIn> stand_ins, Span span, Statement& owner,
            Program& program);

} // namespace flx::frontend
