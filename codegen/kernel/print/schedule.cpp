#include "codegen/kernel/print/schedule.hpp"

#include "codegen/kernel/ir/build.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace flx::kernel {
namespace {

/// Compilers refuse blocks that nest a few hundred deep.
constexpr std::size_t deepest_scope = 48;

bool implies(Node fact, Node condition, int depth = 0) {
  return fact == condition ||
         (fact.is(Op::And) && depth < 8 &&
          (implies(fact[0], condition, depth + 1) || implies(fact[1], condition, depth + 1)));
}

} // namespace

Schedule::Schedule(const std::vector<Stage>& stages, bool on_lanes) : on_lanes_(on_lanes) {
  Nodes roots;
  for (const Stage& stage : stages)
    roots.insert(roots.end(), stage.roots.begin(), stage.roots.end());
  order_ = reachable(roots);
  place(stages, nullptr);
  NodeSet worth_a_branch;
  for (const Branch& branch : branches_) {
    const bool limits_domain = std::all_of(branch.selects.begin(), branch.selects.end(),
                                           [](Node select) { return select[2].is(Op::Undefined); });
    const std::size_t cost = std::max(branch.side_costs[0], branch.side_costs[1]);
    if (on_lanes ? cost >= 20 && !limits_domain : cost >= 4 || branch.selects.size() >= 6)
      worth_a_branch.insert(branch.selects.begin(), branch.selects.end());
  }
  if (worth_a_branch.size() != branch_indices_.size())
    place(stages, &worth_a_branch);
  find_imports();
}

std::size_t Schedule::add_scope(std::size_t parent, Node fact, std::ptrdiff_t branch) {
  scopes_.push_back({parent, scopes_[parent].depth + 1, fact, branch});
  return scopes_.size() - 1;
}

void Schedule::use(Node node, std::size_t scope, std::size_t height) {
  Place& place = places_.try_emplace(node, Place{scope}).first->second;
  place.height = std::max(place.height, height);
  place.use_scopes.push_back(scope);
  while (place.scope != scope) {
    std::size_t& deeper = scopes_[place.scope].depth > scopes_[scope].depth ? place.scope : scope;
    deeper = scopes_[deeper].parent;
  }
}

bool Schedule::is_known(Node condition, std::size_t scope) const {
  if (is_true(condition))
    return true;
  if (on_lanes_)
    return false;
  for (std::size_t outer = scope; outer != 0; outer = scopes_[outer].parent)
    if (scopes_[outer].fact && implies(scopes_[outer].fact, condition))
      return true;
  return condition.is(Op::And) && is_known(condition[1], scope) && is_known(condition[0], scope);
}

void Schedule::place(const std::vector<Stage>& stages, const NodeSet* worth_a_branch) {
  scopes_.assign(1, {});
  places_.clear();
  branches_.clear();
  branch_indices_.clear();
  always_enabled_.clear();
  stage_scopes_.clear();
  nodes_.clear();
  for (const Stage& stage : stages) {
    stage_scopes_.push_back(add_scope(stage_scopes_.empty() ? 0 : stage_scopes_.back(), stage.fact));
    const std::size_t scope = stage.is_optional ? add_scope(stage_scopes_.back(), {}) : stage_scopes_.back();
    for (const Node root : stage.roots)
      use(root, scope, 0);
  }

  std::map<std::tuple<std::size_t, std::size_t, Node>, std::size_t> branch_by_key;
  for (const Node node : reversed(order_)) {
    if (!places_.contains(node))
      continue;
    nodes_.push_back(node);
    const std::size_t scope = places_.at(node).scope;
    const std::size_t height = places_.at(node).height;
    if (node.is(Op::Select) && scopes_[scope].depth < deepest_scope + stages.size() &&
        (worth_a_branch == nullptr || worth_a_branch->contains(node))) {
      const auto [entry, is_new] = branch_by_key.try_emplace({scope, height, node[0]}, branches_.size());
      if (is_new) {
        const auto index = static_cast<std::ptrdiff_t>(branches_.size());
        branches_.push_back({node[0], {}, add_scope(scope, node[0], index)});
        add_scope(scope, negation(node[0]), index);
        use(node[0], scope, height + 1);
      }
      Branch& branch = branches_[entry->second];
      branch.selects.insert(branch.selects.begin(), node);
      branch_indices_.emplace(node, entry->second);
      use(node[1], branch.first_side, height + 1);
      use(node[2], branch.first_side + 1, height + 1);
      continue;
    }
    const bool always_enabled = node.is(Op::Call) && is_known(node[0], scope);
    if (always_enabled)
      always_enabled_.insert(node);
    for (std::size_t i = always_enabled ? 1 : 0; i < node->operands.size(); ++i)
      use(node[i], scope, height);
  }
  std::reverse(nodes_.begin(), nodes_.end());
  add_costs();
}

void Schedule::add_costs() {
  std::vector<std::size_t> costs(scopes_.size());
  for (const Node node : nodes_)
    costs[places_.at(node).scope] += static_cast<std::size_t>(cost_of(node));
  for (std::size_t scope = scopes_.size(); --scope > 0;)
    costs[scopes_[scope].parent] += costs[scope];
  for (Branch& branch : branches_)
    for (const std::size_t side : {0, 1})
      branch.side_costs[side] = costs[branch.first_side + side];
}

void Schedule::find_imports() {
  shared_.resize(stage_scopes_.size());
  for (const Node node : nodes_) {
    const Place& place = places_.at(node);
    for (std::size_t scope : place.use_scopes) {
      if (scope == place.scope)
        continue;
      while (scopes_[scope].parent != place.scope)
        scope = scopes_[scope].parent;
      const auto stage = std::find(stage_scopes_.begin(), stage_scopes_.end(), place.scope);
      Nodes& imports = scopes_[scope].branch >= 0
                           ? branches_[static_cast<std::size_t>(scopes_[scope].branch)].imports
                           : shared_[static_cast<std::size_t>(stage - stage_scopes_.begin())];
      if (imports.empty() || imports.back() != node)
        imports.push_back(node);
    }
  }
}

const Branch* Schedule::branch_of(Node select) const {
  const auto found = branch_indices_.find(select);
  return found == branch_indices_.end() ? nullptr : &branches_[found->second];
}

bool Schedule::is_used_in_place(Node node) const { return places_.at(node).use_scopes.size() == 1; }

} // namespace flx::kernel
