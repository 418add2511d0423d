#include "runtime/expr/traverse.hpp"

#include "runtime/expr/function.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>

namespace flx {
namespace {

/// False the second time that it sees a node.
bool first_visit(ExprMap& seen, const Expr& node) {
  spend();
  if (seen.find(node) != nullptr)
    return false;
  seen.set(node, node);
  return true;
}

bool binds(const Expr& node) { return node.is_call() && node.function().binding == Binding::Bound; }

bool search(const Expr& node, FunctionRef<bool(const Expr&)> test, ExprMap& seen) {
  if (!node.operands().empty() && !first_visit(seen, node))
    return false;
  return test(node) || std::any_of(node.operands().begin(), node.operands().end(),
                                   [&](const Expr& operand) { return search(operand, test, seen); });
}

void visit_upward(const Expr& node, FunctionRef<void(const Expr&)> visit, ExprMap& seen) {
  if (!first_visit(seen, node))
    return;
  for (const Expr& operand : node.operands())
    visit_upward(operand, visit, seen);
  visit(node);
}

bool search_symbol(const Expr& node, const Expr& symbol, ExprMap& seen, int depth) {
  // Shallow searches, the usual kind, are quicker without a record.
  constexpr int unrecorded_depth = 3;
  if ((node.node()->symbol_mask & symbol.node()->symbol_mask) == 0)
    return false;
  if (node.is_symbol())
    return node == symbol;
  if (depth > unrecorded_depth && !first_visit(seen, node))
    return false;
  const Operands operands = node.operands().drop(binds(node) && node.operand(1) == symbol ? 2 : 0);
  return std::any_of(operands.begin(), operands.end(),
                     [&](const Expr& operand) { return search_symbol(operand, symbol, seen, depth + 1); });
}

Expr transform_node(const Expr& node, FunctionRef<Expr(const Expr&)> rule, ExprMap& done) {
  if (node.is_number())
    return rule(node);
  if (const Expr* known = done.find(node))
    return *known;
  spend();
  return done.set(node, rule(map_operands(
                            node, [&](const Expr& operand) { return transform_node(operand, rule, done); })));
}

std::pair<std::vector<Expr>, std::vector<Expr>> partition(Operands operands, const Expr& x) {
  std::pair<std::vector<Expr>, std::vector<Expr>> parts;
  for (const Expr& operand : operands)
    (depends_on(operand, x) ? parts.second : parts.first).push_back(operand);
  return parts;
}

} // namespace

std::size_t ExprMap::slot_of(const Expr& key) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = key.hash() & mask;
  while (slots_[slot] != 0 && entries_[slots_[slot] - 1].first != key)
    slot = (slot + 1) & mask;
  return slot;
}

const Expr* ExprMap::find(const Expr& key) const {
  const std::uint32_t position = slots_.empty() ? 0 : slots_[slot_of(key)];
  return position == 0 ? nullptr : &entries_[position - 1].second;
}

Expr ExprMap::set(const Expr& key, const Expr& value) {
  surcharge(1);
  if (entries_.size() * 2 >= slots_.size()) {
    slots_.assign(std::max<std::size_t>(32, slots_.size() * 4), 0);
    for (std::uint32_t position = 0; position < entries_.size(); ++position)
      slots_[slot_of(entries_[position].first)] = position + 1;
  }
  std::uint32_t& position = slots_[slot_of(key)];
  if (position != 0)
    return entries_[position - 1].second = value;
  entries_.emplace_back(key, value);
  position = static_cast<std::uint32_t>(entries_.size());
  return entries_.back().second;
}

bool any_node(const Expr& formula, FunctionRef<bool(const Expr&)> test) {
  ExprMap seen;
  return search(formula, test, seen);
}

void for_each_node(const Expr& formula, FunctionRef<void(const Expr&)> visit) {
  ExprMap seen;
  visit_upward(formula, visit, seen);
}

bool depends_on(const Expr& formula, const Expr& symbol) {
  ExprMap seen;
  return search_symbol(formula, symbol, seen, 0);
}

std::vector<Expr> free_symbols(const Expr& formula) {
  std::vector<Expr> symbols;
  bool has_binder = false;
  if (formula.has_symbols())
    for_each_node(formula, [&](const Expr& node) {
      has_binder |= binds(node);
      if (node.is_symbol())
        symbols.push_back(node);
    });
  if (has_binder)
    std::erase_if(symbols, [&](const Expr& candidate) { return !depends_on(formula, candidate); });
  std::sort(symbols.begin(), symbols.end(),
            [](const Expr& a, const Expr& b) { return compare_factors(a, b) < 0; });
  return symbols;
}

bool has_free_symbols(const Expr& formula) {
  // Nearly always, the first path down that has a symbol shows a free one.
  const Expr* node = &formula;
  while (node->has_symbols() && !node->is_symbol() && !binds(*node))
    node = std::find_if(node->operands().begin(), node->operands().end(),
                        [](const Expr& e) { return e.has_symbols(); });
  return node->is_symbol() || (node->has_symbols() && !free_symbols(formula).empty());
}

Expr map_operands(const Expr& formula, FunctionRef<Expr(const Expr&)> image) {
  std::vector<Expr> operands;
  operands.reserve(formula.operands().size());
  bool changed = false;
  for (const Expr& operand : formula.operands()) {
    operands.push_back(image(operand));
    changed |= operands.back().node() != operand.node();
  }
  return changed ? rebuild(formula, operands) : formula;
}

Expr transform(const Expr& formula, FunctionRef<Expr(const Expr&)> rule) {
  ExprMap done;
  return transform_node(formula, rule, done);
}

std::pair<Expr, Expr> split_factors(const Expr& formula, const Expr& x) {
  const auto [constant, varying] = partition(formula.factors(), x);
  return {product(constant), product(varying)};
}

std::pair<Expr, Expr> split_terms(const Expr& formula, const Expr& x) {
  const auto [constant, varying] = partition(formula.terms(), x);
  return {sum(constant), sum(varying)};
}

std::uint64_t tree_size(const Expr& formula) {
  constexpr std::int64_t most = std::int64_t{1} << 60;
  ExprMap sizes;
  for_each_node(formula, [&](const Expr& node) {
    std::int64_t size = 1;
    for (const Expr& operand : node.operands())
      size = std::min(most, size + *sizes.find(operand)->to_int());
    sizes.set(node, size);
  });
  return static_cast<std::uint64_t>(*sizes.find(formula)->to_int());
}

} // namespace flx
