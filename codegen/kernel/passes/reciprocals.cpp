#include "codegen/kernel/ir/precise.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/passes/chains.hpp"
#include "codegen/kernel/passes/passes.hpp"

namespace flx::kernel {
namespace {

bool fits(const Rational& value, mpfr_prec_t bits) { return Precise(value, bits).to_rational() == value; }

/// `x/10` is correctly rounded and `x*0.1` is not, so a written quotient stays unless the product is as good.
bool should_multiply(Node quotient) {
  const Rational& divisor = quotient[1]->value;
  const bool in_range = divisor < 1'000'000'000'000 && divisor * 1'000'000'000'000 > 1;
  return in_range && (quotient->derived || fits(1 / divisor, 24) || !fits(divisor, 53));
}

class Reciprocals {
public:
  explicit Reciprocals(const Nodes& roots) : chains_(roots) {
    for (const Node node : chains_.order())
      if (node.is(Op::Divide) && (!chains_.is_sensitive(node) || is_constant(node[0], 1))) {
        divisions_[node[1]] += is_constant(node[0], 1) ? 2 : 1;
        if (is_applied(node[1], Math::Sqrt) && node[1][0]->sign != Sign::Unknown)
          root_of_.emplace(node[1][0], node[1]);
      }
  }

  NodeMap<Node> replacements() const {
    NodeMap<Node> found;
    for (const Node node : chains_.order()) {
      if (!node.is(Op::Divide) || chains_.is_sensitive(node))
        continue;
      const Graph::Deriving deriving(node.graph(), node->derived);
      Node reciprocal = from_others(node[1]);
      if (!reciprocal && (node[1].is(Op::Constant) ? should_multiply(node) : is_shared(node[1])))
        reciprocal = 1 / node[1];
      if (reciprocal && node[0] * reciprocal != node)
        found.emplace(node, node[0] * reciprocal);
    }
    return found;
  }

private:
  bool is_shared(Node divisor) const { return divisions_.contains(divisor) && divisions_.at(divisor) > 1; }

  /// The reciprocal as a product of reciprocals that are needed anyway.
  Node from_others(Node divisor) const {
    const auto is_known = [&](Node factor) { return factor.is(Op::Constant) || is_shared(factor); };
    if (divisor.is(Op::Multiply) && is_known(divisor[0]) && is_known(divisor[1])) {
      const Node first = 1 / divisor[0];
      return first * (1 / divisor[1]);
    }
    if (root_of_.contains(divisor) && is_shared(root_of_.at(divisor)))
      return power(1 / root_of_.at(divisor), 2);
    return {};
  }

  Chains chains_;
  NodeMap<int> divisions_;
  NodeMap<Node> root_of_;
};

} // namespace

Nodes share_reciprocals(const Nodes& roots) {
  return replace_deeply(roots, Reciprocals(roots).replacements());
}

} // namespace flx::kernel
