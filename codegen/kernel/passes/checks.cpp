#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/passes/passes.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// Follows a NaN from one node through the few operations after it.
class NanTracer {
public:
  explicit NanTracer(Node source) : source_(source) {}

  bool reaches(Node node) {
    if (node == source_ || node.is(Op::Undefined))
      return true;
    if (node < source_ || --steps_ < 0)
      return false;
    if (node.is(Op::Select))
      return reaches(node[2]) && (fails(node[0]) || reaches(node[1]));
    const bool passes_it_on =
        is_sum(node) || node.is(Op::Multiply) || node.is(Op::Divide) || node.is(Op::Negate) ||
        node.is(Op::Power) ||
        (node.is(Op::Apply) && node->operands.size() == 1 && node->primitive->fold != nullptr);
    return passes_it_on &&
           std::any_of(node->operands.begin(), node->operands.end(), [&](Node n) { return reaches(n); });
  }

  bool fails(Node condition) {
    if (--steps_ < 0)
      return false;
    if (condition.is(Op::And) || condition.is(Op::Or))
      return condition.is(Op::And) ? fails(condition[0]) || fails(condition[1])
                                   : fails(condition[0]) && fails(condition[1]);
    const bool compares = condition.is(Op::Less) || condition.is(Op::LessEqual) || condition.is(Op::Equal);
    return compares && (reaches(condition[0]) || reaches(condition[1]));
  }

private:
  Node source_;
  int steps_ = 60;
};

/// The condition without those of its tests for NaN that `is_implied` holds for.
Node without_tests(Node condition, FunctionRef<bool(Node)> is_implied, int depth = 0) {
  if (condition.is(Op::And) && depth < 4) {
    const Node first = without_tests(condition[0], is_implied, depth + 1);
    return both(first, without_tests(condition[1], is_implied, depth + 1));
  }
  return condition.is(Op::IsNumber) && is_implied(condition[0]) ? condition.graph().boolean(true) : condition;
}

} // namespace

Nodes drop_needless_checks(const Nodes& roots) {
  return rewrite(roots, [](Node node, const Nodes& operands) {
    if (node.is(Op::And)) {
      const Node first = without_tests(operands[0], [&](Node x) { return NanTracer(x).fails(operands[1]); });
      return both(first, without_tests(operands[1], [&](Node x) { return NanTracer(x).fails(first); }));
    }
    if (!node.is(Op::Select) || !operands[2].is(Op::Undefined))
      return Node();
    return only_if(without_tests(operands[0], [&](Node x) { return NanTracer(x).reaches(operands[1]); }),
                   operands[1]);
  });
}

} // namespace flx::kernel
