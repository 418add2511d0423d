#pragma once

// Walks over formulas. Each visits a shared node once.

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"

#include <utility>

namespace flx {

/// Remembers a formula for each of some formulas.
class ExprMap {
public:
  const Expr* find(const Expr& key) const;
  /// Returns `value`.
  Expr set(const Expr& key, const Expr& value);
  std::size_t size() const { return entries_.size(); }
  /// In the order they were first set.
  const std::vector<std::pair<Expr, Expr>>& entries() const { return entries_; }

private:
  std::size_t slot_of(const Expr& key) const;

  std::vector<std::pair<Expr, Expr>> entries_;
  std::vector<std::uint32_t> slots_; ///< Open addressing; an entry's position plus one.
};

bool any_node(const Expr& formula, FunctionRef<bool(const Expr&)> test);
/// Operands before the nodes that use them.
void for_each_node(const Expr& formula, FunctionRef<void(const Expr&)> visit);

/// Whether the symbol is free in the formula.
bool depends_on(const Expr& formula, const Expr& symbol);
/// In the order of their names.
std::vector<Expr> free_symbols(const Expr& formula);
bool has_free_symbols(const Expr& formula);
inline bool is_constant(const Expr& formula) { return !has_free_symbols(formula); }

/// The formula with each operand replaced by its image.
Expr map_operands(const Expr& formula, FunctionRef<Expr(const Expr&)> image);
/// Rewrites from the leaves up: `rule` sees each node after its operands were rewritten.
Expr transform(const Expr& formula, FunctionRef<Expr(const Expr&)> rule);

/// Replaces whole nodes, symbols or not, all at once. Respects bound variables, and does not evaluate the
/// side of an `if` that is not taken.
Expr substitute(const Expr& formula, Operands from, Operands to);
Expr substitute(const Expr& formula, const Expr& from, const Expr& to);

/// The factors that are free of `x`, and the others.
std::pair<Expr, Expr> split_factors(const Expr& formula, const Expr& x);
/// The terms that are free of `x`, and the others.
std::pair<Expr, Expr> split_terms(const Expr& formula, const Expr& x);

/// Nodes as a tree, which is about its length in print. Stops counting at 2^60.
std::uint64_t tree_size(const Expr& formula);

} // namespace flx
