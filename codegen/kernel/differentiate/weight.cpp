#include "codegen/kernel/differentiate/weight.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/precise.hpp"

namespace flx::kernel {
namespace {

/// Whether gathering such coefficients stays far from the ends of the range of `float`.
bool is_moderate(const Rational& coefficient) {
  static const Rational largest(1'000'000'000'000);
  return coefficient.abs() <= largest && coefficient.abs() * largest >= 1;
}

Weight guarded(Weight weight, Node guard) {
  if (guard && is_false(guard))
    return {};
  weight.guard = guard && is_true(guard) ? Node() : guard;
  return weight;
}

/// The condition that tells two guards apart, when they are the two sides of one branch.
Node branch_between(Node a, Node b) {
  if (a == negation(b))
    return a;
  if (a.is(Op::And) && b.is(Op::And))
    for (const std::size_t i : {0, 1})
      for (const std::size_t j : {0, 1})
        if (a[i] == b[j] && a[1 - i] == negation(b[1 - j]))
          return a[1 - i];
  return {};
}

Weight add_under_one_guard(Graph& graph, const Weight& a, const Weight& b) {
  if (a.factor == b.factor)
    return {a.coefficient + b.coefficient, a.factor};
  if (a.factor && b.factor && a.coefficient.abs() == b.coefficient.abs())
    return Weight{a.coefficient} * Weight::of(a.factor + with_sign(b.factor, a.coefficient != b.coefficient));
  const Node first = a.value(graph);
  return Weight::of(first + b.value(graph));
}

} // namespace

Weight Weight::of(Node value) {
  if (value.is(Op::Constant) && (value->value.is_zero() || is_moderate(value->value)))
    return {value->value};
  if (value.is(Op::Negate))
    return Weight{-1} * of(value[0]);
  if (value.is(Op::Multiply) && value[0].is(Op::Constant) && is_moderate(value[0]->value))
    return {value[0]->value, value[1]};
  return {1, value};
}

Weight Weight::one(Node guard) { return guarded({1}, guard); }

Node Weight::value(Graph& graph) const {
  return factor && !is_zero() ? coefficient * factor : graph.constant(coefficient);
}

Node Weight::guarded_value(Graph& graph) const {
  const Node unguarded = value(graph);
  return guard ? select(guard, unguarded, graph.constant(0)) : unguarded;
}

Weight operator*(const Weight& a, const Weight& b) {
  if (a.is_zero() || b.is_zero())
    return {};
  Weight product{shortened(a.coefficient * b.coefficient), a.factor ? a.factor : b.factor};
  if (a.factor && b.factor)
    product.factor = a.factor * b.factor;
  if (product.factor && !is_moderate(product.coefficient))
    product = {1, product.coefficient * product.factor};
  return guarded(product, a.guard && b.guard ? both(a.guard, b.guard) : a.guard ? a.guard : b.guard);
}

Weight add(Graph& graph, const Weight& a, const Weight& b) {
  if (a.is_zero() || b.is_zero())
    return a.is_zero() ? b : a;
  if (a.guard == b.guard)
    return guarded(add_under_one_guard(graph, a, b), a.guard);
  const Node guard = a.guard && b.guard ? either(a.guard, b.guard) : Node();
  if (const Node branch = guard ? branch_between(a.guard, b.guard) : Node()) {
    const Node first = a.value(graph);
    return guarded(Weight::of(select(branch, first, b.value(graph))), guard);
  }
  const Node first = a.guarded_value(graph);
  return guarded(Weight::of(first + b.guarded_value(graph)), guard);
}

} // namespace flx::kernel
