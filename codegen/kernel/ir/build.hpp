#pragma once

// Makes nodes. Constants are folded and signs move outwards; nothing here changes how a result rounds.

#include "codegen/kernel/ir/graph.hpp"

namespace flx::kernel {

bool is_constant(Node node, const Rational& value);
inline bool is_zero(Node node) { return node.is(Op::Constant) && node->value.is_zero(); }
inline bool is_true(Node node) { return node.is(Op::Constant) && node->value.is_one(); }
inline bool is_false(Node node) { return is_zero(node); }
inline bool is_sum(Node node) { return node.is(Op::Add) || node.is(Op::Subtract); }
bool is_nonzero(Node node);

struct Signed {
  Node magnitude;
  bool negative = false;
};
/// Takes off a negation, or the sign of a constant.
Signed split_sign(Node node);
Node with_sign(Node node, bool negative);

Node operator-(Node a);
Node operator+(Node a, Node b);
Node operator-(Node a, Node b);
Node operator*(Node a, Node b);
Node operator/(Node a, Node b);
inline Node operator+(Node a, const Rational& b) { return a + a.graph().constant(b); }
inline Node operator-(Node a, const Rational& b) { return a - a.graph().constant(b); }
inline Node operator-(const Rational& a, Node b) { return b.graph().constant(a) - b; }
inline Node operator*(const Rational& a, Node b) { return b.graph().constant(a) * b; }
inline Node operator/(const Rational& a, Node b) { return b.graph().constant(a) / b; }
/// The real power: NaN where the principal value is imaginary.
Node power(Node base, const Rational& exponent);
Node power(Node base, Node exponent);
Node to_real(Node integer);
/// The Integer node that a real one equals, or none.
Node as_integer(Node real);

// A comparison with NaN is false.
Node less(Node a, Node b);
Node less_equal(Node a, Node b);
Node equal(Node a, Node b);
Node is_number(Node a);
Node is_integer(Node a);
Node negation(Node a);
Node both(Node a, Node b);
Node either(Node a, Node b);
Node select(Node condition, Node then, Node otherwise);
/// `value` where `condition` holds and NaN elsewhere.
Node only_if(Node condition, Node value);
/// 1 where the condition holds and 0 elsewhere.
Node indicator(Node condition);
Node sign(Node a);
Node maximum(Node a, Node b);
Node minimum(Node a, Node b);
Node pick(Node index, const Nodes& cells);

Node call(Routine& routine, Node enabled, const Nodes& arguments);
Node result(Node tuple, std::size_t index);
Node mend(Node regular, Node by_series, Node is_singular, Node fails);
/// The same operation on other operands.
Node rebuild(Node node, const Nodes& operands);

} // namespace flx::kernel
