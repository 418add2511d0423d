// Whole numbers are computed in T, which is exact below `whole_limit`. A product beyond it is merely rounded,
// and shows that by its size. An operation that would make a small number of a rounded one is done again in
// fractions, on a path of its own.

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/counting.hpp"
#include "codegen/kernel/ir/exact_form.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/passes/passes.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

bool is_comparison(Node node) { return node.is(Op::Less) || node.is(Op::LessEqual) || node.is(Op::Equal); }
bool is_remainder(Node node) { return is_applied(node, Math::Modulo) || is_applied(node, Math::Gcd); }
Node size_of(Node node) { return apply(Math::Abs, node); }
Node is_large(Node node) { return less_equal(node.graph().whole_limit(), size_of(node)); }

/// Whether `part` is no more than the rounding error that `size` may have gathered, in any T.
Node is_lost_in(Node part, Node size) { return less(size_of(part), Rational(1, 1 << 16) * size); }
Node is_nearly_whole(Node x) {
  return is_lost_in(x - apply(Math::Floor, x + Rational(1, 2)), size_of(x) + 1);
}

class Exactness {
public:
  explicit Exactness(const Nodes& roots) : roots_(roots), counted_on_(roots.begin(), roots.end()) {
    for (const Node node : reachable(roots)) {
      if (is_comparison(node))
        for (const Node operand : node->operands)
          compared_.insert(split_sign(operand).magnitude);
      if (node->counting != Counting::No || is_remainder(node) || node.is(Op::Call) || node.is(Op::Select))
        counted_on_.insert(node->operands.begin(), node->operands.end());
    }
  }

  Nodes run() {
    return rewrite(roots_, [&](Node node, const Nodes& operands) {
      // Vector forms of `pow` are not exact.
      const bool is_whole_power = is_applied(node, Math::Pow) && node->counting == Counting::Whole;
      const Node plain =
          is_whole_power ? apply(primitive(Math::WholePow), operands) : rebuild(node, operands);
      return images_[node] = is_at_risk(node) ? checked(node, plain) : plain;
    });
  }

private:
  bool is_at_risk(Node node) const {
    if (node->type != Type::Real || is_remainder(node))
      return node->type == Type::Real;
    if (node->counting == Counting::No)
      return false;
    if (is_applied(node, Math::Pow))
      return node[0]->sign == Sign::Unknown;
    if (!is_sum(node))
      return is_applied(node, Math::Floor);
    if (node.is(Op::Add) && node->sign != Sign::Unknown)
      return false;
    // Even a small term can bring a rounded number under the limit, where it would pass for an exact one.
    if (node->counting == Counting::Whole && counted_on_.contains(node) &&
        is_small(node[0]) != is_small(node[1]))
      return true;
    return (!is_small(node[0]) && !is_small(node[1])) ||
           (compared_.contains(node) && compares_by_difference(node[0], node[1]));
  }

  /// Where an operand was rounded. A whole one shows that by its size, but a quotient hides it.
  Node reads_large(Node node, int depth = 0) const {
    Node large = node.graph().boolean(false);
    const bool tests_operands = depth == 0 || node.is(Op::Divide) || is_sum(node);
    for (const Node operand : node->operands) {
      if (operand->type != Type::Real)
        continue;
      if (tests_operands && !is_small(operand))
        large = either(large, is_large(images_.at(operand)));
      if (operand->counting != Counting::Whole && has_exact_form(operand) && !is_remainder(operand) &&
          depth < 6)
        large = either(large, reads_large(operand, depth + 1));
    }
    return large;
  }

  Node checked(Node node, Node plain) const {
    Graph& graph = node.graph();
    const Node first = images_.at(node[0]);
    const Node last = images_.at(node->operands.back());
    Node large = reads_large(node);
    Node is_close = graph.boolean(false);
    // Where the rounded result is still a good one.
    Node may_round = graph.boolean(false);
    if (is_sum(node)) {
      const Node cancels = is_lost_in(plain, size_of(first) + size_of(last));
      if (compared_.contains(node) && (is_rounded_twice(node[0]) || is_rounded_twice(node[1])))
        is_close = cancels;
      may_round =
          both(negation(cancels), node->counting == Counting::Whole ? is_large(plain) : graph.boolean(true));
    } else if (is_applied(node, Math::Pow)) {
      large = is_small(node[1]) ? graph.boolean(false) : is_large(last);
      may_round = less_equal(graph.constant(0), first);
    } else if (const Node square = is_applied(node, Math::Floor) ? whole_radicand(node[0]) : Node()) {
      large = is_small(square) ? graph.boolean(false) : is_large(2 * images_.at(square));
      may_round = either(is_large(plain), negation(is_nearly_whole(first)));
    } else {
      for (const Node operand : node->operands)
        if (is_rounded_twice(operand))
          is_close = either(is_close, is_nearly_whole(images_.at(operand)));
      if (is_applied(node, Math::Floor))
        may_round = either(is_large(plain), negation(is_nearly_whole(first)));
    }
    if (is_false(large) && is_false(is_close))
      return plain;
    const Node exact = computed_exactly(node, [&](Node leaf) { return images_.at(leaf); });
    const Node rounded = only_if(either(negation(large), may_round), plain);
    const Node careful = rounded.is(Op::Undefined) ? exact : select(is_number(exact), exact, rounded);
    return select(either(large, is_close), careful, plain);
  }

  const Nodes& roots_;
  NodeSet counted_on_; ///< What may be taken for exact by its user.
  NodeSet compared_;
  NodeMap<Node> images_;
};

} // namespace

Nodes keep_whole_numbers_exact(const Nodes& roots) {
  const Nodes differences = rewrite(roots, [](Node node, const Nodes& operands) {
    if (!is_comparison(node) || !compares_by_difference(operands[0], operands[1]))
      return Node();
    return rebuild(node, {operands[0] - operands[1], node.graph().constant(0)});
  });
  return Exactness(differences).run();
}

} // namespace flx::kernel
