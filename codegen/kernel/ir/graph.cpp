#include "codegen/kernel/ir/graph.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/counting.hpp"
#include "codegen/kernel/ir/precise.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "runtime/support/hash.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

bool commutes(Op op) {
  return op == Op::Add || op == Op::Multiply || op == Op::Equal || op == Op::And || op == Op::Or;
}

std::uint64_t hash_of(const NodeData& data) {
  std::uint64_t hash = mix_hash(static_cast<std::uint64_t>(data.op), data.index);
  if (commutes(data.op))
    return mix_hash(hash, data.operands[0]->id) + mix_hash(hash, data.operands[1]->id);
  for (const Node operand : data.operands)
    hash = mix_hash(hash, operand->id);
  return mix_hash(hash, data.value.hash());
}

bool is_same(const NodeData& a, Node b) {
  if (a.op != b->op || a.type != b->type || a.index != b->index || a.primitive != b->primitive ||
      a.routine != b->routine || a.value != b->value)
    return false;
  return a.operands == b->operands || (commutes(a.op) && a.operands[0] == b[1] && a.operands[1] == b[0]);
}

Sign sign_of(const NodeData& data) {
  const Nodes& operands = data.operands;
  switch (data.op) {
  case Op::Constant:
    return data.value.sign() > 0 ? Sign::Positive : data.value.is_zero() ? Sign::NonNegative : Sign::Unknown;
  case Op::Undefined:
  case Op::Infinity:
    return Sign::Positive;
  case Op::ToReal:
    return operands[0]->sign;
  case Op::Add:
    return std::min(operands[0]->sign, operands[1]->sign) == Sign::Unknown
               ? Sign::Unknown
               : std::max(operands[0]->sign, operands[1]->sign);
  case Op::Multiply:
    return std::max(std::min(operands[0]->sign, operands[1]->sign),
                    operands[0] == operands[1] ? Sign::NonNegative : Sign::Unknown);
  case Op::Divide:
    return operands[1]->sign == Sign::Unknown ? Sign::Unknown : operands[0]->sign;
  case Op::Power:
    if (data.value.is_odd() && operands[0]->sign == Sign::Unknown)
      return Sign::Unknown;
    return data.value.sign() < 0 ? Sign::Positive : std::max(operands[0]->sign, Sign::NonNegative);
  case Op::Select:
    return std::min(operands[1]->sign, operands[2]->sign);
  case Op::Apply:
    if (data.primitive == &primitive(Math::Sqrt))
      return std::max(operands[0]->sign, Sign::NonNegative);
    return data.primitive->sign;
  default:
    return Sign::Unknown;
  }
}

bool is_whole(const NodeData& data) {
  const auto whole_from = [&](std::ptrdiff_t first) {
    return std::all_of(data.operands.begin() + first, data.operands.end(), [](Node n) { return n->whole; });
  };
  switch (data.op) {
  case Op::Constant:
    return data.value.is_integer();
  case Op::Undefined:
  case Op::ToReal:
    return true;
  case Op::Negate:
  case Op::Add:
  case Op::Subtract:
  case Op::Multiply:
    return whole_from(0);
  case Op::Power:
    return data.value.is_integer() && data.value.sign() > 0 && whole_from(0);
  case Op::Select:
    return whole_from(1);
  case Op::Apply:
    return data.primitive == &primitive(Math::Floor) || data.primitive == &primitive(Math::Gcd) ||
           ((data.primitive == &primitive(Math::Abs) || data.primitive == &primitive(Math::Modulo)) &&
            whole_from(0));
  default:
    return false;
  }
}

bool may_fail(const NodeData& data) {
  const auto is_real_and_fails = [](Node n) { return n->type == Type::Real && n->may_fail; };
  if (data.type != Type::Real)
    return false;
  if (std::any_of(data.operands.begin(), data.operands.end(), is_real_and_fails))
    return true;
  switch (data.op) {
  case Op::Divide:
    return !is_nonzero(data.operands[1]);
  case Op::Power:
    return !data.value.is_integer() || data.value.sign() < 0;
  case Op::Apply:
    return !is_total(data);
  default:
    return data.op == Op::Undefined || data.op == Op::Pick || data.op == Op::Result;
  }
}

} // namespace

Node Graph::constant(const Rational& value, Type type) {
  return intern({Op::Constant, type, {}, shortened(value).with_decimal(false)});
}

Node Graph::variable(Type type, const std::string& name, Sign sign, bool whole) {
  const Node node = store({.op = Op::Variable,
                           .type = type,
                           .sign = sign,
                           .whole = whole,
                           .counting = whole || type == Type::Integer ? Counting::Whole : Counting::No});
  this->name(node, name);
  return node;
}

Node Graph::variable_like(Node model) {
  return store({.op = Op::Variable,
                .type = model->type,
                .sign = model->sign,
                .whole = model->whole,
                .counting = model->counting,
                .bound = model->bound});
}

Node Graph::counter() {
  // It may go further, but then counts as small only beside numbers that are far larger still.
  constexpr double usual_steps = 10'000;
  const Node node = store({.op = Op::Variable,
                           .type = Type::Integer,
                           .sign = Sign::NonNegative,
                           .whole = true,
                           .counting = Counting::Whole,
                           .bound = usual_steps});
  name(node, "step");
  return node;
}

const Primitive& Graph::keep(Primitive function) {
  return *primitives_.emplace_back(std::make_shared<const Primitive>(std::move(function)));
}

Node Graph::state(Type type, const std::string& name, Counting counting) {
  const Node node =
      store({.op = Op::Variable, .type = type, .may_fail = type == Type::Real, .counting = counting});
  this->name(node, name);
  return node;
}

Routine& Graph::routine(Routine::Kind kind, const std::string& name) {
  return routines_.emplace_back(Routine{kind, name});
}

Node Graph::find(const NodeData& data) const {
  const auto [first, last] = by_hash_.equal_range(hash_of(data));
  const auto found =
      std::find_if(first, last, [&](const auto& entry) { return is_same(data, entry.second); });
  return found == last ? Node() : found->second;
}

Node Graph::intern(NodeData data) {
  if (const Node known = find(data))
    return known;
  const std::uint64_t hash = hash_of(data);
  data.sign = sign_of(data);
  data.whole = is_whole(data);
  data.may_fail = may_fail(data);
  classify_counting(data);
  return by_hash_.emplace(hash, store(std::move(data)))->second;
}

Node Graph::store(NodeData data) {
  // Each takes some 250 bytes.
  constexpr std::size_t most_nodes = 8'000'000;
  if (nodes_.size() == most_nodes)
    throw NoNumericForm("its code would have millions of operations");
  spend();
  data.graph = this;
  data.id = nodes_.size();
  data.derived = deriving_;
  return Node(&nodes_.emplace_back(std::move(data)));
}

void Graph::name(Node node, const std::string& name) {
  if (!name.empty() && (!node->operands.empty() || node.is(Op::Variable)))
    names_.emplace(node, name);
}

const std::string& Graph::name_of(Node node) const {
  static const std::string none;
  const auto found = names_.find(node);
  return found == names_.end() ? none : found->second;
}

} // namespace flx::kernel
