#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/counting.hpp"

#include "codegen/kernel/ir/primitive.hpp"

namespace flx::kernel {
namespace {

Node compare(Op op, Node a, Node b) {
  Graph& graph = a.graph();
  if (a.is(Op::Undefined) || b.is(Op::Undefined))
    return graph.boolean(false);
  if (a.is(Op::Constant) && b.is(Op::Constant))
    return graph.boolean(op == Op::Less        ? a->value < b->value
                         : op == Op::LessEqual ? a->value <= b->value
                                               : a->value == b->value);
  if (a == b)
    return op == Op::Less ? graph.boolean(false) : is_number(a);
  if (op == Op::LessEqual && is_zero(a) && b->sign != Sign::Unknown)
    return is_number(b);
  // Integers beyond 2^53 compare exactly as integers.
  const Node left = as_integer(a);
  const Node right = as_integer(b);
  return graph.intern({op, Type::Boolean, left && right ? Nodes{left, right} : Nodes{a, b}});
}

bool are_opposite(Node a, Node b) { return (a.is(Op::Not) && a[0] == b) || (b.is(Op::Not) && b[0] == a); }
bool has_operand(Node node, Op op, Node operand) {
  return node.is(op) && (node[0] == operand || node[1] == operand);
}

/// And and Or, which mirror each other. `neutral` is the value that changes nothing.
Node connect(Op op, Op dual, bool neutral, Node a, Node b) {
  for (int turn = 0; turn < 2; ++turn, std::swap(a, b)) {
    if (a.is(Op::Constant))
      return is_true(a) == neutral ? b : a;
    if (a == b || has_operand(a, op, b) || has_operand(b, dual, a))
      return a;
    if (are_opposite(a, b) || (a.is(op) && (are_opposite(a[0], b) || are_opposite(a[1], b))))
      return a.graph().boolean(!neutral);
    if (b.is(dual) && (are_opposite(a, b[0]) || are_opposite(a, b[1])))
      return connect(op, dual, neutral, a, b[are_opposite(a, b[0]) ? 1 : 0]);
  }
  if (a.is(dual) && b.is(dual))
    for (const std::size_t i : {0, 1})
      for (const std::size_t j : {0, 1})
        if (a[i] == b[j] && are_opposite(a[1 - i], b[1 - j]))
          return a[i];
  return a.graph().intern({op, Type::Boolean, {a, b}});
}

/// Whether a value is made of integer parameters and counters alone, and so is never NaN.
bool is_integer_arithmetic(Node a, int depth = 4) {
  if (a.is(Op::Constant) || a.is(Op::ToReal) || a->type == Type::Integer)
    return true;
  if (depth == 0 || !(is_sum(a) || a.is(Op::Multiply) || a.is(Op::Negate)))
    return false;
  return is_integer_arithmetic(a[0], depth - 1) && is_integer_arithmetic(a->operands.back(), depth - 1);
}

} // namespace

Node less(Node a, Node b) { return compare(Op::Less, a, b); }
Node less_equal(Node a, Node b) { return compare(Op::LessEqual, a, b); }
Node equal(Node a, Node b) { return compare(Op::Equal, a, b); }

Node is_number(Node a) {
  if (a.is(Op::Negate))
    return is_number(a[0]);
  if (a.is(Op::Undefined) || a.is(Op::Infinity) || is_integer_arithmetic(a))
    return a.graph().boolean(!a.is(Op::Undefined));
  if (a.is(Op::Select) && a[2].is(Op::Undefined))
    return both(a[0], is_number(a[1]));
  if (a.is(Op::Select) && a[1].is(Op::Constant) && a[2].is(Op::Constant))
    return a.graph().boolean(true);
  return a.graph().intern({Op::IsNumber, Type::Boolean, {a}});
}

Node is_integer(Node a) {
  if (is_integer_arithmetic(a) && a->whole)
    return a.graph().boolean(true);
  if (const Node square = whole_radicand(a))
    return equal(power(apply(Math::Floor, a), 2), square);
  // Infinity less its floor is NaN.
  return equal(a - apply(Math::Floor, a), a.graph().constant(0));
}

Node negation(Node a) {
  if (a.is(Op::Constant))
    return a.graph().boolean(is_false(a));
  return a.is(Op::Not) ? a[0] : a.graph().intern({Op::Not, Type::Boolean, {a}});
}

Node both(Node a, Node b) { return connect(Op::And, Op::Or, true, a, b); }
Node either(Node a, Node b) { return connect(Op::Or, Op::And, false, a, b); }

Node select(Node condition, Node then, Node otherwise) {
  if (condition.is(Op::Constant))
    return is_true(condition) ? then : otherwise;
  if (then.is(Op::Select) && then[0] == condition)
    then = then[1];
  if (otherwise.is(Op::Select) && otherwise[0] == condition)
    otherwise = otherwise[2];
  if (then == otherwise)
    return then;
  if (then->type == Type::Boolean)
    return either(both(condition, then), both(negation(condition), otherwise));
  // A select that limits a domain has NaN on its second side.
  if (then.is(Op::Undefined) || (condition.is(Op::Not) && !otherwise.is(Op::Undefined)))
    return select(negation(condition), otherwise, then);
  if (otherwise.is(Op::Undefined) && then.is(Op::Select) && then[2].is(Op::Undefined))
    return select(both(condition, then[0]), then[1], otherwise);
  return condition.graph().intern({Op::Select, then->type, {condition, then, otherwise}});
}

Node only_if(Node condition, Node value) { return select(condition, value, value.graph().undefined()); }

Node indicator(Node condition) {
  return select(condition, condition.graph().constant(1), condition.graph().constant(0));
}

Node sign(Node a) {
  Graph& graph = a.graph();
  const Node zero = graph.constant(0);
  const Node value =
      select(less(zero, a), graph.constant(1), select(less(a, zero), graph.constant(-1), zero));
  return only_if(is_number(a), value);
}

// A tie goes to the constant, whose derivative is safe. NaN in `a` fails the comparison and is passed on.
Node maximum(Node a, Node b) {
  if (a.is(Op::Constant))
    std::swap(a, b);
  return only_if(is_number(b), select(less_equal(a, b), b, a));
}

Node minimum(Node a, Node b) {
  if (a.is(Op::Constant))
    std::swap(a, b);
  return only_if(is_number(b), select(less_equal(b, a), b, a));
}

Node pick(Node index, const Nodes& cells) {
  Graph& graph = index.graph();
  if (index.is(Op::Undefined) || cells.empty())
    return graph.undefined();
  if (index.is(Op::Constant)) {
    const auto position = static_cast<std::size_t>(index->value.to_int().value_or(-1));
    return position < cells.size() ? cells[position] : graph.undefined();
  }
  Nodes operands{index};
  operands.insert(operands.end(), cells.begin(), cells.end());
  return graph.intern({Op::Pick, Type::Real, operands});
}

} // namespace flx::kernel
