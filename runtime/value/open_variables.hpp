#pragma once

#include "runtime/expr/joints.hpp"

namespace flx {

/// Tells the operations done during its life what the transformations around them will do with their symbols.
class OpenVariables {
public:
  struct Purpose {
    Operands variables;
    Operands values;  ///< What the variables will be replaced by, if that is all that happens to them.
    Operands written; ///< Symbols that a formula names, and that so stand for numbers and not for formulas.
    std::optional<Joints> joints; ///< What derivatives must heed, if not what they must around.
  };

  explicit OpenVariables(const Purpose& purpose);
  ~OpenVariables();
  OpenVariables(const OpenVariables&) = delete;
  OpenVariables& operator=(const OpenVariables&) = delete;

  /// What the symbols will have become when all open transformations are done.
  static const Placement& destination() { return current().destination; }
  /// Whether an inner integral or sum must keep its own variable of this name apart from the symbol.
  static bool is_taken(const Expr& symbol);
  static Joints joints() { return current().joints; }
  /// Differs where a call with the same arguments may have another result.
  static std::uint64_t fingerprint() { return current().fingerprint; }

private:
  struct State {
    Placement destination;
    std::vector<Expr> taken;
    Joints joints = Joints::OfChoices;
    std::uint64_t fingerprint = 0;
  };

  static const State& current();

  static inline const OpenVariables* innermost = nullptr;
  const OpenVariables* enclosing_;
  State state_;
};

} // namespace flx
