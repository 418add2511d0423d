#include "runtime/expr/expr.hpp"

#include "runtime/expr/ball.hpp"
#include "runtime/expr/function.hpp"
#include "runtime/expr/node_table.hpp"
#include "runtime/support/hash.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/support/memory.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>
#include <array>
#include <memory>

namespace flx {
namespace {

/// With its share of the tables that index it.
constexpr std::size_t node_bytes = 2 * sizeof(ExprNode);

/// Every living node, so that each formula is made once.
class NodeTable {
public:
  template <class Matches> ExprNode* find(std::uint64_t hash, const Matches& matches) {
    pay_for_lookup();
    for (ExprNode* node = bucket(hash); node != nullptr; node = node->next_in_bucket)
      if (node->hash == hash && matches(*node))
        return node;
    return nullptr;
  }

  ExprNode* add(ExprKind kind, std::uint64_t hash) {
    if (count_ >= buckets_.size())
      grow();
    auto* node = new ExprNode;
    ++count_;
    hold_bytes(node_bytes);
    surcharge(2);
    node->kind = kind;
    node->hash = hash;
    link(node);
    return node;
  }

  void remove(const ExprNode* node) {
    ExprNode** place = &bucket(node->hash);
    while (*place != node)
      place = &(*place)->next_in_bucket;
    *place = node->next_in_bucket;
    --count_;
    release_bytes(node_bytes + node->operands.size() * sizeof(Expr));
  }

  void forget_signs() {
    for (const ExprNode* node : buckets_)
      for (; node != nullptr; node = node->next_in_bucket)
        node->known_signs = 0;
  }

private:
  ExprNode*& bucket(std::uint64_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }

  void link(ExprNode* node) {
    node->next_in_bucket = bucket(node->hash);
    bucket(node->hash) = node;
  }

  void grow() {
    std::vector<ExprNode*> old(buckets_.size() * 4);
    old.swap(buckets_);
    for (ExprNode* node : old)
      while (node != nullptr) {
        ExprNode* next = node->next_in_bucket;
        link(node);
        node = next;
      }
  }

  std::vector<ExprNode*> buckets_ = std::vector<ExprNode*>(1024);
  std::size_t count_ = 0;
};

NodeTable& table() {
  // Never destroyed: formulas in static storage outlive any order of destruction.
  static auto& nodes = *new NodeTable;
  return nodes;
}

void set_plain(ExprNode* node, const Expr& plain) {
  node->plain = plain.node();
  node->plain->retain();
}

const ExprNode* intern_number(const Rational& value) {
  const std::uint64_t hash = value.hash();
  ExprNode* node = table().find(hash, [&](const ExprNode& other) {
    return other.kind == ExprKind::Number && other.number == value &&
           other.number.is_decimal() == value.is_decimal();
  });
  if (node == nullptr) {
    const auto plain = value.is_decimal() ? std::optional<Expr>(value.with_decimal(false)) : std::nullopt;
    node = table().add(ExprKind::Number, hash);
    node->number = value;
    if (plain)
      set_plain(node, *plain);
  }
  return node;
}

const ExprNode* number_node(const Rational& value) {
  constexpr std::int64_t reach = 64;
  static std::array<const ExprNode*, 2 * reach + 1> small{};
  const auto whole = value.to_int();
  if (!whole || *whole < -reach || *whole > reach || value.is_decimal())
    return intern_number(value);
  const ExprNode*& node = small[*whole + reach];
  if (node == nullptr) {
    node = intern_number(value);
    node->retain();
  }
  return node;
}

const ExprNode* constant_node(Constant constant) {
  static std::array<ExprNode*, static_cast<std::size_t>(Constant::False) + 1> constants{};
  const auto index = static_cast<std::size_t>(constant);
  ExprNode*& node = constants[index];
  if (node == nullptr) {
    node = table().add(ExprKind::Constant, mix_hash(hash_text("constant"), index));
    node->constant = constant;
    node->infinite = constant == Constant::Infinity;
    node->retain();
  }
  return node;
}

Expr make_symbol(std::string_view name, std::uint64_t serial, const Range& range) {
  // The serial tells how much has gone before, and the order of operands must not.
  const std::uint64_t hash = mix_hash(hash_text(name), serial == 0 ? 0 : next_ordinal());
  ExprNode* node = table().find(hash, [&](const ExprNode& other) {
    return other.kind == ExprKind::Symbol && other.symbol->serial == serial && other.symbol->name == name;
  });
  if (node == nullptr) {
    auto symbol = std::make_unique<Symbol>(Symbol{std::string(name), serial, range});
    node = table().add(ExprKind::Symbol, hash);
    node->symbol = symbol.release();
    node->symbol_mask = std::uint64_t{1} << (hash >> 58U);
  }
  return Expr(node);
}

bool has_decimal(const Expr& formula) { return formula.node()->plain != formula.node(); }

} // namespace

ExprNode::~ExprNode() {
  table().remove(this);
  delete symbol;
  if (function != nullptr)
    release_ball(*function);
  if (plain != this)
    plain->release();
}

Expr::Expr(const Rational& value) : node_(number_node(value)) {}
Expr::Expr(Constant constant) : node_(constant_node(constant)) {}
Expr::Expr(const Expr& other) noexcept = default;
Expr& Expr::operator=(const Expr& other) noexcept = default;
Expr& Expr::operator=(Expr&& other) noexcept = default;
Expr::~Expr() = default;

const Expr& Expr::exponent() const {
  static const Expr& one = *new Expr(1);
  return is_power() ? operand(1) : one;
}

Rational Expr::coefficient() const {
  const Expr& first = factors().front();
  return first.is_number() ? first.number() : Rational(1);
}

Expr Expr::without_coefficient() const {
  if (!factors().front().is_number())
    return *this;
  const Operands rest = factors().drop(1);
  if (rest.empty())
    return 1;
  return rest.size() == 1 ? rest.front() : make_node(ExprKind::Product, rest);
}

Expr symbol(std::string_view name) { return make_symbol(name, 0, {}); }

Expr fresh_symbol(std::string_view name, const Range& range) {
  static std::uint64_t serial = 0;
  return make_symbol(name, ++serial, range);
}

Expr make_node(ExprKind kind, Operands operands, const Function* function) {
  spend(1 + operands.size());
  surcharge(5 + 2 * operands.size());
  std::uint64_t hash = function != nullptr ? hash_text(function->name) : static_cast<std::uint64_t>(kind);
  for (const Expr& operand : operands)
    hash = mix_hash(hash, operand.hash());
  const auto identical = [](const Expr& a, const Expr& b) { return a.node() == b.node(); };
  if (const ExprNode* known = table().find(hash, [&](const ExprNode& other) {
        return other.kind == kind && other.function == function &&
               std::equal(operands.begin(), operands.end(), other.operands.begin(), other.operands.end(),
                          identical);
      }))
    return Expr(known);

  std::optional<Expr> plain;
  if (std::any_of(operands.begin(), operands.end(), has_decimal)) {
    std::vector<Expr> plain_operands;
    for (const Expr& operand : operands)
      plain_operands.emplace_back(operand.node()->plain);
    plain = make_node(kind, plain_operands, function);
  }
  // All that may throw comes first, so that no node is left half made.
  std::vector<Expr> own(operands.begin(), operands.end());
  ExprNode* node = table().add(kind, hash);
  node->function = function;
  if (function != nullptr)
    retain_ball(*function);
  node->operands = std::move(own);
  hold_bytes(operands.size() * sizeof(Expr));
  for (const Expr& operand : operands) {
    node->symbol_mask |= operand.node()->symbol_mask;
    node->infinite |= operand.is_infinite() && kind != ExprKind::Call;
  }
  if (plain)
    set_plain(node, *plain);
  return Expr(node);
}

void note_costly_signs() {
  struct Signs final : Forgettable {
    using Forgettable::note_written;
    void forget() override { table().forget_signs(); }
  };
  static auto& signs = *new Signs;
  signs.note_written();
}

bool precedes_by_hash(const Expr& a, const Expr& b) {
  if (a.hash() != b.hash() || a == b)
    return a.hash() < b.hash();
  if (a.is_symbol() && b.is_symbol())
    return a.symbol().serial < b.symbol().serial;
  return std::lexicographical_compare(a.operands().begin(), a.operands().end(), b.operands().begin(),
                                      b.operands().end(), precedes_by_hash);
}

Expr rebuild(const Expr& formula, Operands operands) {
  switch (formula.kind()) {
  case ExprKind::Sum:
    return sum(operands);
  case ExprKind::Product:
    return product(operands);
  case ExprKind::Power:
    return pow(operands[0], operands[1]);
  case ExprKind::Call:
    return apply(formula.function(), operands);
  default:
    return formula;
  }
}

} // namespace flx
