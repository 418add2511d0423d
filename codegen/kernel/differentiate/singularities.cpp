#include "codegen/kernel/differentiate/singularities.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/domain.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/ir/traverse.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>

namespace flx::kernel {
namespace {

/// The points where `first` equals `second`, or its negative.
using Boundary = std::tuple<Node, Node, bool>;

/// A boundary, and the side of it that its own points are counted with.
struct Joint {
  enum class Side : unsigned char { Below, Above, Neither };
  Boundary boundary;
  Side side;
};

/// For the test `a < b`, in a form that `-b < -a` and `a - b < 0` share.
Joint joint_between(Node a, Node b, bool counts_with_above) {
  if (is_zero(a))
    return is_zero(b) ? Joint{{a, b, false}, Joint::Side::Neither} : joint_between(b, a, !counts_with_above);
  const auto [left, left_negative] = split_sign(a);
  if (left_negative)
    return joint_between(left, -b, !counts_with_above);
  if (is_zero(b) && is_sum(a))
    return joint_between(a[0], with_sign(a[1], a.is(Op::Add)), counts_with_above);
  const auto [right, right_negative] = split_sign(b);
  const bool swaps = right < left;
  const bool is_above = counts_with_above != (swaps && !right_negative);
  return {{swaps ? right : left, swaps ? left : right, right_negative},
          is_above ? Joint::Side::Above : Joint::Side::Below};
}

std::optional<Joint> joint_of(Node node) {
  if (is_applied(node, Math::Abs))
    return Joint{joint_between(node[0], node.graph().constant(0), true).boundary, Joint::Side::Neither};
  if (node.is(Op::Less) || node.is(Op::LessEqual))
    return joint_between(node[0], node[1], node.is(Op::Less));
  return std::nullopt;
}

/// What is zero where the node's own derivative is infinite, if anything is.
Node radicand_of(Node node) {
  using enum Math;
  if (is_applied(node, Sqrt) || is_applied(node, Cbrt) || is_applied(node, Pow) ||
      (node.is(Op::Power) && !node->value.is_integer() && node->value < 1))
    return node[0];
  if (is_applied(node, Hypot))
    return node;
  if (is_applied(node, ComplexSqrt))
    return apply(Abs, node[0]) + apply(Abs, node[1]);
  if (is_applied(node, Asin) || is_applied(node, Acos) || is_applied(node, Acosh))
    return apply(Abs, node[0]) - 1;
  return {};
}

/// `1 + x^4 = 1` holds on a whole interval in floating point, but is a patch only where `x` is 0.
Node without_absorption(Node equality) {
  for (const std::size_t side : {0, 1})
    for (const std::size_t term : {0, 1})
      if (const Node total = equality[side]; total.is(Op::Add) && total[term] == equality[1 - side]) {
        Node small = total[1 - term];
        while (small.is(Op::Power) && small->value > 0)
          small = small[0];
        return equal(small, equality.graph().constant(0));
      }
  return equality;
}

bool limits_domain(Node node) { return node.is(Op::Select) && node[2].is(Op::Undefined); }

/// The branch points, less some at which `side` has no value anyway.
Node within_domain(Node points, Node side, int depth = 0) {
  if (points.is(Op::Or) && depth < 4) {
    const Node first = within_domain(points[0], side, depth + 1);
    return either(first, within_domain(points[1], side, depth + 1));
  }
  const bool is_outside = points.is(Op::Equal) && is_zero(points[1]) && fails_at_zero_of(side, points[0]);
  return is_outside ? points.graph().boolean(false) : points;
}

/// Whether a derivative that a loop or a recursive function carries can be spoiled at a single point.
bool hides_singularities(Node called, const NodeSet& varying, std::vector<const Routine*>& open);

class Search {
public:
  Search(const Nodes& outputs, const Nodes& variables, std::vector<const Routine*>& open)
      : graph_(outputs[0].graph()), outputs_(outputs), order_(reachable(outputs)), open_(open),
        varying_(variables.begin(), variables.end()) {
    for (const Node node : order_)
      if (!is_applied(node, Math::Floor) &&
          std::any_of(node->operands.begin(), node->operands.end(),
                      [&](Node n) { return n->type != Type::Boolean && varying_.contains(n); }))
        varying_.insert(node);
    find_joints();
  }

  std::vector<Singularities> run() {
    for (const Node node : order_)
      if (needed_.contains(node))
        found_.emplace(node, at(node));
    std::vector<Singularities> results;
    for (const Node output : outputs_)
      results.push_back(found_.at(output));
    return results;
  }

private:
  /// The operands that the value is read from, which leaves out the tests of a domain.
  static Nodes sources_of(Node node) {
    if (node.is(Op::Mended))
      return {node[0]};
    if (node.is(Op::IsNumber))
      return {};
    if (limits_domain(node))
      return {node[1]};
    return {node->operands.begin() + (node.is(Op::Call) ? 1 : 0), node->operands.end()};
  }

  void find_joints() {
    needed_.insert(outputs_.begin(), outputs_.end());
    for (const Node node : reversed(order_)) {
      if (!needed_.contains(node))
        continue;
      for (const Node source : sources_of(node))
        needed_.insert(source);
      if (const auto joint = varying_.contains(node) ? joint_of(node) : std::nullopt)
        if (sides_.try_emplace(joint->boundary, joint->side).first->second != joint->side)
          disputed_.insert(joint->boundary);
    }
  }

  /// One inequality alone leaves its boundary to a side, whose derivative holds there if any does.
  Node own_patch(Node node) const {
    if (node.is(Op::Equal))
      return without_absorption(node);
    const auto joint = joint_of(node);
    if (!joint)
      return graph_.boolean(false);
    const auto [first, second, opposite] = joint->boundary;
    const bool is_extreme = !node.is(Op::Apply) && ((is_zero(first) && second->sign != Sign::Unknown) ||
                                                    (is_zero(second) && first->sign != Sign::Unknown));
    const bool is_peak =
        (is_constant(first, 1) && is_wave(second)) || (is_constant(second, 1) && is_wave(first));
    if (!is_extreme && !is_peak && !disputed_.contains(joint->boundary))
      return graph_.boolean(false);
    return equal(first, with_sign(second, opposite));
  }

  static bool is_wave(Node node) {
    return is_applied(node, Math::Sin) || is_applied(node, Math::Cos) || is_applied(node, Math::Cosh);
  }

  Node own_branch_point(Node node) const {
    if (node.is(Op::Call))
      return graph_.boolean(hides_singularities(node, varying_, open_));
    const Node radicand = radicand_of(node);
    if (!radicand || std::all_of(outputs_.begin(), outputs_.end(), [&](Node output) {
          return output < node || fails_at_zero_of(output, radicand);
        }))
      return graph_.boolean(false);
    return equal(radicand, graph_.constant(0));
  }

  /// `|r|` is continuous, so its kink cannot turn `|r| < d` unless that is at its own boundary.
  Node patch_through(Node node, Node source) const {
    const Node patch = found_.at(source).patch;
    if (!(node.is(Op::Less) || node.is(Op::LessEqual)) || !is_applied(source, Math::Abs))
      return patch;
    return either(found_.at(source[0]).patch, both(patch, equal(node[0], node[1])));
  }

  Singularities at(Node node) const {
    const Node never = graph_.boolean(false);
    if (node.is(Op::Mended))
      return {either(both(node[2], node[3]), found_.at(node[0]).patch), found_.at(node[0]).branch_point};
    if (node.is(Op::Select) && !limits_domain(node)) {
      const Singularities& then = found_.at(node[1]);
      const Singularities& otherwise = found_.at(node[2]);
      const Node on_a_side = select(node[0], then.patch, otherwise.patch);
      // Either side's branch points will do, since they only prompt a look at the result.
      const Node first = within_domain(then.branch_point, node[1]);
      const Node points = either(first, within_domain(otherwise.branch_point, node[2]));
      return {either(found_.at(node[0]).patch, on_a_side), points};
    }
    Singularities found{never, never};
    if (varying_.contains(node)) {
      found.patch = own_patch(node);
      found.branch_point = own_branch_point(node);
    }
    for (const Node source : sources_of(node)) {
      found.patch = either(found.patch, patch_through(node, source));
      found.branch_point = either(found.branch_point, found_.at(source).branch_point);
    }
    return found;
  }

  Graph& graph_;
  const Nodes& outputs_;
  Nodes order_;
  std::vector<const Routine*>& open_;
  /// What changes gradually with the variables, and the comparisons of it.
  NodeSet varying_;
  NodeSet needed_;
  std::map<Boundary, Joint::Side> sides_;
  /// The boundaries that are counted with different sides in different places.
  std::set<Boundary> disputed_;
  NodeMap<Singularities> found_;
};

bool hides_singularities(Node called, const NodeSet& varying, std::vector<const Routine*>& open) {
  const Routine& routine = *called->routine;
  if ((routine.kind != Routine::Kind::Loop && routine.kind != Routine::Kind::Function) ||
      routine.outputs.empty() || std::find(open.begin(), open.end(), &routine) != open.end())
    return false;
  Nodes variables = routine.locals;
  for (std::size_t i = 0; i < routine.parameters.size(); ++i)
    if (varying.contains(called[i + 1]))
      variables.push_back(routine.parameters[i]);
  open.push_back(&routine);
  const std::vector<Singularities> inside = Search(routine.outputs, variables, open).run();
  open.pop_back();
  return std::any_of(inside.begin(), inside.end(), [](const Singularities& found) {
    return !is_false(found.patch) || !is_false(found.branch_point);
  });
}

} // namespace

std::vector<Singularities> singularities_of(const Nodes& outputs, const Nodes& variables) {
  std::vector<const Routine*> open;
  return outputs.empty() ? std::vector<Singularities>() : Search(outputs, variables, open).run();
}

} // namespace flx::kernel
