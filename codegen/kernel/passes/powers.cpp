#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/passes/passes.hpp"

#include <map>

namespace flx::kernel {
namespace {

/// Builds whole powers from those of the same base that are there already.
class PowerChains {
public:
  Node raise(Node base, std::int64_t exponent) {
    std::map<std::int64_t, Node>& known = powers_[base];
    known.emplace(0, base.graph().constant(1));
    known.emplace(1, base);
    if (known.contains(exponent))
      return known.at(exponent);
    for (auto part = known.lower_bound((exponent + 1) / 2); part != known.end() && part->first < exponent;
         ++part)
      if (known.contains(exponent - part->first))
        return known[exponent] = part->second * known.at(exponent - part->first);
    const Node part = raise(base, exponent % 2 == 0 ? exponent / 2 : exponent - 1);
    return known[exponent] = part * (exponent % 2 == 0 ? part : base);
  }

private:
  NodeMap<std::map<std::int64_t, Node>> powers_;
};

} // namespace

Nodes expand_powers(const Nodes& roots) {
  PowerChains chains;
  return rewrite(roots, [&](Node node, const Nodes& operands) {
    if (!node.is(Op::Power))
      return Node();
    const Node base = operands[0];
    const std::int64_t halves = *(node->value * 2).to_int();
    if (halves % 2 == 0)
      return chains.raise(halves < 0 ? 1 / base : base, std::abs(halves / 2));
    const Node root = apply(Math::Sqrt, base);
    return halves < 0 ? chains.raise(1 / root, -halves) : chains.raise(base, halves / 2) * root;
  });
}

} // namespace flx::kernel
