#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/domain.hpp"

#include "codegen/kernel/ir/precise.hpp"
#include "codegen/kernel/ir/primitive.hpp"

namespace flx::kernel {
namespace {

/// Beyond this, a chain of multiplications loses more digits than `pow`.
constexpr int largest_multiplied_exponent = 128;

Node make(Op op, Node a, Node b) { return a.graph().intern({op, Type::Real, {a, b}}); }
bool are_constants(Node a, Node b) { return a.is(Op::Constant) && b.is(Op::Constant); }
bool any_undefined(Node a, Node b) { return a.is(Op::Undefined) || b.is(Op::Undefined); }

/// Zero within a domain, which can move outwards and let the zero fold.
bool is_limited_zero(Node a) { return a.is(Op::Select) && is_zero(a[1]) && a[2].is(Op::Undefined); }

/// `a - b` and `b - a` share one node.
Node difference(Node a, Node b) {
  if (a == b)
    return a.is(Op::Infinity) ? a.graph().undefined() : where_defined(a, a.graph().constant(0));
  if (const Node reversed = a.graph().find({Op::Subtract, Type::Real, {b, a}}))
    return -reversed;
  return make(Op::Subtract, a, b);
}

Node constant_power(Graph& graph, const Rational& base, const Rational& exponent) {
  Precise value(base);
  mpfr_pow(value.get(), value.get(), Precise(exponent).get(), MPFR_RNDN);
  if (exponent.is_integer() && exponent.abs() <= largest_multiplied_exponent && !base.is_zero())
    return graph.constant(base.pow(*exponent.to_int()));
  const auto rounded = value.to_rational();
  return rounded ? graph.constant(*rounded) : graph.undefined();
}

} // namespace

bool is_constant(Node node, const Rational& value) { return node.is(Op::Constant) && node->value == value; }

bool is_nonzero(Node node) {
  const Node magnitude = split_sign(node).magnitude;
  return magnitude->sign == Sign::Positive ||
         (magnitude.is(Op::Divide) && magnitude[0]->sign == Sign::Positive);
}

Signed split_sign(Node node) {
  if (node.is(Op::Negate))
    return {node[0], true};
  if (node.is(Op::Constant) && node->value.sign() < 0)
    return {node.graph().constant(-node->value), true};
  return {node, false};
}

Node with_sign(Node node, bool negative) { return negative ? -node : node; }

Node operator-(Node a) {
  if (a.is(Op::Undefined) || is_limited_zero(a))
    return a;
  if (a.is(Op::Constant))
    return a.graph().constant(-a->value);
  return a.is(Op::Negate) ? a[0] : a.graph().intern({Op::Negate, Type::Real, {a}});
}

namespace {

Node signed_sum(Signed a, Signed b) {
  Graph& graph = a.magnitude.graph();
  if (any_undefined(a.magnitude, b.magnitude))
    return graph.undefined();
  if (are_constants(a.magnitude, b.magnitude))
    return graph.constant((a.negative ? -a.magnitude->value : a.magnitude->value) +
                          (b.negative ? -b.magnitude->value : b.magnitude->value));
  if (is_zero(a.magnitude))
    return with_sign(b.magnitude, b.negative);
  if (is_zero(b.magnitude))
    return with_sign(a.magnitude, a.negative);
  if (is_limited_zero(a.magnitude))
    return where_defined(a.magnitude, with_sign(b.magnitude, b.negative));
  if (is_limited_zero(b.magnitude))
    return where_defined(b.magnitude, with_sign(a.magnitude, a.negative));
  if (a.negative == b.negative)
    return with_sign(make(Op::Add, a.magnitude, b.magnitude), a.negative);
  return b.negative ? difference(a.magnitude, b.magnitude) : difference(b.magnitude, a.magnitude);
}

} // namespace

Node operator+(Node a, Node b) { return signed_sum(split_sign(a), split_sign(b)); }

Node operator-(Node a, Node b) {
  const Signed subtracted = split_sign(b);
  return signed_sum(split_sign(a), {subtracted.magnitude, !subtracted.negative});
}

Node operator*(Node a, Node b) {
  Graph& graph = a.graph();
  if (any_undefined(a, b))
    return graph.undefined();
  if (are_constants(a, b))
    return graph.constant(a->value * b->value);
  if (b.is(Op::Constant))
    std::swap(a, b);
  const Signed left = split_sign(a);
  const Signed right = split_sign(b);
  if (is_zero(a))
    return right.magnitude.is(Op::Infinity) ? graph.undefined() : where_defined(b, a);
  if (is_limited_zero(a) || is_limited_zero(b))
    return is_limited_zero(a) ? where_defined(b, a) : where_defined(a, b);
  // The square is smooth where the root is not.
  if (left.magnitude == right.magnitude && is_applied(left.magnitude, Math::Sqrt))
    return with_sign(where_defined(a, left.magnitude[0]), left.negative != right.negative);
  const Node product =
      is_constant(left.magnitude, 1) ? right.magnitude : make(Op::Multiply, left.magnitude, right.magnitude);
  return with_sign(product, left.negative != right.negative);
}

Node operator/(Node a, Node b) {
  Graph& graph = a.graph();
  if (any_undefined(a, b) || is_zero(b))
    return graph.undefined();
  if (are_constants(a, b))
    return graph.constant(a->value / b->value);
  if (is_zero(a) || is_limited_zero(a))
    return where_defined(1 / b, a);
  const Signed left = split_sign(a);
  const Signed right = split_sign(b);
  const Node quotient =
      is_constant(right.magnitude, 1) ? left.magnitude : make(Op::Divide, left.magnitude, right.magnitude);
  return with_sign(quotient, left.negative != right.negative);
}

Node power(Node base, const Rational& exponent) {
  Graph& graph = base.graph();
  if (base.is(Op::Undefined) || exponent.is_one())
    return base;
  if (exponent.is_zero())
    return where_defined(1 / base, graph.constant(1));
  if (base.is(Op::Constant))
    return constant_power(graph, base->value, exponent);
  if (exponent == 2)
    return base * base;
  if (exponent == -1)
    return 1 / base;
  if (exponent == Rational(1, 2))
    return apply(Math::Sqrt, base);
  if (base.is(Op::Negate) && exponent.is_integer())
    return with_sign(power(base[0], exponent), exponent.is_odd());
  if (is_applied(base, Math::Sqrt) && exponent.is_integer() && exponent > 2)
    return where_defined(base, power(base[0], exponent / 2));
  if ((exponent * 2).is_integer() && exponent.abs() <= largest_multiplied_exponent)
    return graph.intern({Op::Power, Type::Real, {base}, exponent.with_decimal(false)});
  const Node value = apply(Math::Pow, base, graph.constant(exponent));
  return exponent.sign() > 0 ? value : only_if(negation(equal(base, graph.constant(0))), value);
}

Node power(Node base, Node exponent) {
  if (exponent.is(Op::Constant))
    return power(base, exponent->value);
  // `pow` gives numbers for 0^0, NaN^0 and 1^NaN.
  const Node zero = base.graph().constant(0);
  const Node value = apply(Math::Pow, base, exponent);
  if (base.is(Op::Constant) && !base->value.is_one() && !base->value.is_zero())
    return value;
  const Node allowed = either(negation(equal(base, zero)), less(zero, exponent));
  return only_if(both(both(is_number(base), is_number(exponent)), allowed), value);
}

Node to_real(Node integer) {
  if (integer.is(Op::Constant))
    return integer.graph().constant(integer->value);
  return integer.graph().intern({Op::ToReal, Type::Real, {integer}});
}

Node as_integer(Node real) {
  if (real.is(Op::ToReal))
    return real[0];
  if (real.is(Op::Constant) && real->value.abs().to_int())
    return real.graph().constant(real->value, Type::Integer);
  return {};
}

Node call(Routine& routine, Node enabled, const Nodes& arguments) {
  Nodes operands{enabled};
  operands.insert(operands.end(), arguments.begin(), arguments.end());
  return enabled.graph().intern(
      {.op = Op::Call, .type = Type::Tuple, .operands = operands, .routine = &routine});
}

Node result(Node tuple, std::size_t index) {
  if (tuple.is(Op::Undefined))
    return tuple;
  if (is_applied(tuple, Math::SinCos) && tuple[0].is(Op::Constant))
    return apply(index == 0 ? Math::Sin : Math::Cos, tuple[0]);
  const bool is_loop = tuple.is(Op::Call) && tuple->routine->kind == Routine::Kind::Loop;
  const Type type = is_loop ? tuple->routine->locals[index]->type : Type::Real;
  return tuple.graph().intern({.op = Op::Result, .type = type, .operands = {tuple}, .index = index});
}

Node mend(Node regular, Node by_series, Node is_singular, Node fails) {
  if (is_false(is_singular) || is_false(fails))
    return regular;
  return regular.graph().intern({Op::Mended, Type::Real, {regular, by_series, is_singular, fails}});
}

Node rebuild(Node node, const Nodes& operands) {
  if (operands == node->operands)
    return node;
  const Graph::Deriving deriving(node.graph(), node->derived);
  const Node a = operands[0];
  switch (node->op) {
  case Op::ToReal:
    return to_real(a);
  case Op::Negate:
    return -a;
  case Op::Add:
    return a + operands[1];
  case Op::Subtract:
    return a - operands[1];
  case Op::Multiply:
    return a * operands[1];
  case Op::Divide:
    return a / operands[1];
  case Op::Power:
    return power(a, node->value);
  case Op::Less:
    return less(a, operands[1]);
  case Op::LessEqual:
    return less_equal(a, operands[1]);
  case Op::Equal:
    return equal(a, operands[1]);
  case Op::IsNumber:
    return is_number(a);
  case Op::Not:
    return negation(a);
  case Op::And:
    return both(a, operands[1]);
  case Op::Or:
    return either(a, operands[1]);
  case Op::Select:
    return select(a, operands[1], operands[2]);
  case Op::Mended:
    return mend(a, operands[1], operands[2], operands[3]);
  case Op::Pick:
    return pick(a, Nodes(operands.begin() + 1, operands.end()));
  case Op::Apply:
    return apply(*node->primitive, operands);
  case Op::Call:
    return call(*node->routine, a, Nodes(operands.begin() + 1, operands.end()));
  default:
    return result(a, node->index);
  }
}

} // namespace flx::kernel
