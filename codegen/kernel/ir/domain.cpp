#include "codegen/kernel/ir/domain.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"

#include <algorithm>
#include <iterator>

namespace flx::kernel {
namespace {

/// With more conditions than this, a test of the value itself takes their place.
constexpr std::size_t most_conditions = 128;

Node all_of(Graph& graph, const Nodes& conditions) {
  Node all = graph.boolean(true);
  for (const Node condition : conditions)
    all = both(all, condition);
  return all;
}

bool holds(const Nodes& sorted, Node node) { return std::binary_search(sorted.begin(), sorted.end(), node); }

void add_domain(Node node, Nodes& conditions) {
  const Nodes& domain = domain_of(node);
  conditions.insert(conditions.end(), domain.begin(), domain.end());
}

void add_condition(Node condition, Nodes& conditions) {
  for (; condition.is(Op::And); condition = condition[0])
    add_condition(condition[1], conditions);
  if (condition.is(Op::IsNumber))
    add_domain(condition[0], conditions);
  else if (!is_true(condition))
    conditions.push_back(condition);
}

/// In terms of what is beneath roots and powers, so that `1/x^2` and `1/sqrt(x)` show the same condition.
void add_nonzero(Node node, Nodes& conditions, int depth = 0) {
  if (is_nonzero(node))
    return;
  const bool is_product = node.is(Op::Multiply);
  if (depth < 4 && (is_product || node.is(Op::Negate) || node.is(Op::Power) || node.is(Op::Divide) ||
                    is_applied(node, Math::Sqrt) || is_applied(node, Math::Abs))) {
    add_nonzero(node[0], conditions, depth + 1);
    if (is_product)
      add_nonzero(node[1], conditions, depth + 1);
    return;
  }
  add_condition(negation(equal(node, node.graph().constant(0))), conditions);
}

void add_not_negative(Node node, Nodes& conditions) {
  if (node->sign == Sign::Unknown)
    add_condition(less_equal(node.graph().constant(0), node), conditions);
}

Nodes select_domain(Node node) {
  Nodes found;
  if (node[2].is(Op::Undefined)) {
    add_domain(node[1], found);
    add_condition(node[0], found);
    return found;
  }
  const Nodes& then = domain_of(node[1]);
  const Nodes& otherwise = domain_of(node[2]);
  std::set_intersection(then.begin(), then.end(), otherwise.begin(), otherwise.end(),
                        std::back_inserter(found));
  const auto rest = [&](Nodes side) {
    std::erase_if(side, [&](Node condition) { return holds(found, condition); });
    return all_of(node.graph(), side);
  };
  const Node first = rest(then);
  if (const Node either_side = select(node[0], first, rest(otherwise)); !is_true(either_side))
    found.push_back(either_side);
  return found;
}

Nodes own_domain(Node node) {
  if (node.is(Op::Select))
    return select_domain(node);
  // A function of several operands may give a number though one is NaN.
  if (node->operands.empty() || node.is(Op::Result) || node.is(Op::Pick) || node.is(Op::Mended) ||
      (node.is(Op::Apply) && node->operands.size() > 1 && !is_total(*node.operator->())))
    return {is_number(node)};
  Nodes found;
  for (const Node operand : node->operands)
    add_domain(operand, found);
  if (node.is(Op::Divide) || is_applied(node, Math::Log) || (node.is(Op::Power) && node->value.sign() < 0))
    add_nonzero(node->operands.back(), found);
  if (is_applied(node, Math::Sqrt) || is_applied(node, Math::Log) ||
      (node.is(Op::Power) && !node->value.is_integer()))
    add_not_negative(node[0], found);
  else if (node.is(Op::Apply) && !is_total(*node.operator->()))
    found.push_back(is_number(node));
  return found;
}

bool excludes_zero(const Nodes& domain, Node zero) {
  Nodes conditions;
  add_nonzero(zero, conditions);
  return std::all_of(conditions.begin(), conditions.end(), [&](Node c) { return holds(domain, c); });
}

bool implies(const Nodes& domain, Node condition) {
  if (holds(domain, condition))
    return true;
  // Not both are zero, as arctan2 asks, when one is not.
  if (!condition.is(Op::Not) || !condition[0].is(Op::And))
    return false;
  return std::any_of(condition[0]->operands.begin(), condition[0]->operands.end(), [&](Node part) {
    return part.is(Op::Equal) && is_zero(part[1]) && excludes_zero(domain, part[0]);
  });
}

} // namespace

const Nodes& domain_of(Node node) {
  static const Nodes everywhere;
  if (!node->may_fail)
    return everywhere;
  NodeMap<Nodes>& known = node.graph().domains;
  for (Nodes pending{node}; !pending.empty();) {
    const Node next = pending.back();
    const std::size_t waiting = pending.size();
    const bool is_known = known.contains(next);
    for (const Node operand : is_known ? everywhere : next->operands)
      if (operand->type == Type::Real && operand->may_fail && !known.contains(operand))
        pending.push_back(operand);
    if (pending.size() > waiting)
      continue;
    pending.pop_back();
    if (is_known)
      continue;
    Nodes found = own_domain(next);
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    known.emplace(next, found.size() > most_conditions ? Nodes{is_number(next)} : found);
  }
  return known.at(node);
}

bool fails_at_zero_of(Node node, Node zero) { return excludes_zero(domain_of(node), zero); }

Node lost_domain(Node source, const Nodes& users) {
  Graph& graph = source.graph();
  const Nodes& domain = domain_of(source);
  const bool is_kept = std::all_of(domain.begin(), domain.end(), [&](Node condition) {
    return std::any_of(users.begin(), users.end(),
                       [&](Node user) { return implies(domain_of(user), condition); });
  });
  return is_kept ? graph.boolean(true) : all_of(graph, domain);
}

Node where_defined(Node source, Node value) { return only_if(lost_domain(source, {value}), value); }

} // namespace flx::kernel
