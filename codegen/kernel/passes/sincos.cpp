#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/passes/passes.hpp"

namespace flx::kernel {

Nodes pair_sines_and_cosines(const Nodes& roots) {
  const auto is_circular = [](Node node) {
    return is_applied(node, Math::Sin) || is_applied(node, Math::Cos);
  };
  NodeMap<int> functions_of_angle;
  for (const Node node : reachable(roots))
    if (is_circular(node))
      ++functions_of_angle[node[0]];
  if (functions_of_angle.empty())
    return roots;
  return rewrite(roots, [&](Node node, const Nodes& operands) {
    if (!is_circular(node) || functions_of_angle.at(node[0]) < 2)
      return Node();
    return result(apply(Math::SinCos, operands[0]), is_applied(node, Math::Sin) ? 0 : 1);
  });
}

} // namespace flx::kernel
