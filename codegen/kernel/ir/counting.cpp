#include "codegen/kernel/ir/counting.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"

#include <algorithm>
#include <cmath>

namespace flx::kernel {
namespace {

/// Far below `whole_limit<float>`, which is 2^24.
constexpr double largest_small = 1 << 17;
/// A longer fraction is taken for a rounded irrational number.
constexpr std::uint64_t most_fraction_bits = 128;

void classify_applied(NodeData& data, Counting least) {
  using enum Math;
  const auto is = [&](Math function) { return data.primitive == &primitive(function); };
  const Nodes& x = data.operands;
  if (is(Abs) || is(Modulo) || (is(Gcd) && least != Counting::No)) {
    data.counting = least;
    data.bound = x.back()->bound;
  } else if (is(Floor) && (least != Counting::No || whole_radicand(x[0]))) {
    data.counting = Counting::Whole;
    data.bound = x[0]->bound + 1;
  } else if (is(Pow) && x[1]->counting == Counting::Whole) {
    data.counting = least;
    data.bound = x[0]->bound <= 1 && least == Counting::Whole ? 1 : HUGE_VAL;
  } else if ((is(Gamma) || is(Binomial)) && least == Counting::Whole) {
    data.counting = least;
  }
}

} // namespace

void classify_counting(NodeData& data) {
  const Nodes& x = data.operands;
  Counting least = Counting::Whole;
  double largest = 0;
  for (std::size_t i = data.op == Op::Select || data.op == Op::Pick ? 1 : 0; i < x.size(); ++i) {
    least = std::min(least, x[i]->counting);
    largest = std::max(largest, x[i]->bound);
  }
  const auto set = [&](Counting counting, double bound) {
    data.counting = counting;
    data.bound = bound;
  };
  switch (data.op) {
  case Op::Constant:
    return set(data.value.is_integer()                   ? Counting::Whole
               : data.value.bits() <= most_fraction_bits ? Counting::Fraction
                                                         : Counting::No,
               std::abs(data.value.to_double()));
  case Op::Undefined:
  case Op::ToReal:
  case Op::Negate:
  case Op::Select:
  case Op::Pick:
    return set(least, largest);
  case Op::Add:
  case Op::Subtract:
    return set(least, x[0]->bound + x[1]->bound);
  case Op::Multiply:
    return set(least, x[0]->bound * x[1]->bound);
  case Op::Divide:
    return set(std::min(least, Counting::Fraction),
               x[1]->counting == Counting::Whole ? x[0]->bound : HUGE_VAL);
  case Op::Power:
    if (data.value.is_integer() && data.value.sign() > 0)
      return set(least, std::pow(largest, data.value.to_double()));
    return set(data.value.is_integer() ? std::min(least, Counting::Fraction) : Counting::No,
               least == Counting::Whole && data.value.sign() < 0 ? 1 : HUGE_VAL);
  case Op::Apply:
    return classify_applied(data, least);
  case Op::Result:
    if (x[0].is(Op::Call) && x[0]->routine->kind == Routine::Kind::Loop)
      data.counting = x[0]->routine->locals[data.index]->counting;
    else if (x[0].is(Op::Call) && data.index < x[0]->routine->countings.size())
      data.counting = x[0]->routine->countings[data.index];
    return;
  default:
    return;
  }
}

Node whole_radicand(Node node) {
  const Node root = node.is(Op::Negate) ? node[0] : node;
  return is_applied(root, Math::Sqrt) && root[0]->counting == Counting::Whole ? root[0] : Node();
}

bool is_small(Node node) { return node->bound <= largest_small; }

bool is_rounded_twice(Node node) {
  if (node->counting != Counting::Fraction || node->operands.empty())
    return false;
  if (node.is(Op::Negate) || (node.is(Op::Select) && node[2].is(Op::Undefined)))
    return is_rounded_twice(node[node.is(Op::Select) ? 1 : 0]);
  return !node.is(Op::Divide) || node[0]->counting != Counting::Whole || node[1]->counting != Counting::Whole;
}

bool compares_by_difference(Node a, Node b) {
  if (a->counting == Counting::No || b->counting == Counting::No || a->type != Type::Real ||
      (as_integer(a) && as_integer(b)) || is_zero(a) || is_zero(b))
    return false;
  const auto is_doubtful = [](Node x) {
    return is_rounded_twice(x) || (x->counting == Counting::Fraction && !is_small(x));
  };
  return is_doubtful(a) || is_doubtful(b) || (!is_small(a) && !is_small(b));
}

} // namespace flx::kernel
