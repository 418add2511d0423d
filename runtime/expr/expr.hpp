#pragma once

#include "runtime/number/rational.hpp"
#include "runtime/support/counted.hpp"
#include "runtime/support/list.hpp"

#include <vector>

namespace flx {

class Expr;
struct Function;
using Operands = List<Expr>;

enum class ExprKind : unsigned char { Number, Constant, Symbol, Sum, Product, Power, Call };
enum class Constant : unsigned char { Pi, Euler, ImaginaryUnit, Infinity, True, False };

struct Bound {
  Rational value;
  bool included = false;
  bool operator==(const Bound&) const = default;
};

/// What a symbol may stand for; by default, any real number.
struct Range {
  bool complex = false;
  bool integer = false;
  std::optional<Bound> lower;
  std::optional<Bound> upper;

  static Range positive() { return {.lower = Bound{0, false}}; }
  bool operator==(const Range&) const = default;
};

struct Symbol {
  std::string name;
  std::uint64_t serial = 0; ///< 0 for the one symbol that a program means by this name.
  Range range;
};

/// A node of the formula graph. Use it through Expr.
struct ExprNode final : Counted {
  ~ExprNode() override;

  ExprKind kind = ExprKind::Number;
  Constant constant = Constant::Pi;
  bool infinite = false;
  mutable unsigned char known_signs = 0;
  std::uint64_t hash = 0;
  std::uint64_t symbol_mask = 0; ///< A bit for each symbol below, shared by chance.
  const ExprNode* plain = this;  ///< The same formula with no number marked as a decimal.
  ExprNode* next_in_bucket = nullptr;
  const Symbol* symbol = nullptr;
  const Function* function = nullptr;
  Rational number;
  std::vector<Expr> operands;
};

/// A scalar formula or a condition: an immutable, hash-consed graph, so equality is one comparison.
///
/// The constructors below keep it canonical without ever changing a value:
/// - A Sum has two or more unlike terms, its number first. A Product has two or more factors with unlike
///   bases, its rational coefficient first. The other operands are in order of hash.
/// - `a - b` is `a + (-1)*b`, `a/b` is `a*b^-1`, `sqrt(x)` is `x^(1/2)` and `exp(x)` is `euler^x`.
/// - `i` is a constant and `3 + 4i` a sum. `2*(x + 1)` stays a product until it becomes a term, an
///   exponent or an argument. Nothing else is expanded.
/// - The trigonometric and logarithmic reductions are not applied: see reduce.hpp.
/// They throw MathError where there is no value, and LimitExceeded.
class Expr {
public:
  Expr() : Expr(Rational()) {}
  template <std::signed_integral Integer> Expr(Integer value) : Expr(Rational(value)) {}
  Expr(const Rational& value);
  Expr(Constant constant);
  explicit Expr(const ExprNode* node) : node_(node) {}
  // Out of line, which makes everything that uses formulas much quicker to compile.
  Expr(const Expr& other) noexcept;
  Expr(Expr&& other) noexcept = default;
  Expr& operator=(const Expr& other) noexcept;
  Expr& operator=(Expr&& other) noexcept;
  ~Expr();

  ExprKind kind() const { return node_->kind; }
  bool is_number() const { return kind() == ExprKind::Number; }
  bool is_symbol() const { return kind() == ExprKind::Symbol; }
  bool is_sum() const { return kind() == ExprKind::Sum; }
  bool is_product() const { return kind() == ExprKind::Product; }
  bool is_power() const { return kind() == ExprKind::Power; }
  bool is_call() const { return kind() == ExprKind::Call; }
  bool is(const Function& function) const { return node_->function == &function; }
  bool is(Constant constant) const { return kind() == ExprKind::Constant && node_->constant == constant; }
  bool is_zero() const { return is_number() && number().is_zero(); }
  bool is_one() const { return is_number() && number().is_one(); }
  bool is_integer() const { return is_number() && number().is_integer(); }
  bool is_exp() const { return is_power() && operand(0).is(Constant::Euler); }
  /// Whether this is `infinity`, a multiple of it, or a sum with one.
  bool is_infinite() const { return node_->infinite; }
  /// Whether any symbol, free or bound, is in it.
  bool has_symbols() const { return node_->symbol_mask != 0; }

  const Rational& number() const { return node_->number; }
  Constant constant() const { return node_->constant; }
  const Symbol& symbol() const { return *node_->symbol; }
  const Function& function() const { return *node_->function; }
  Operands operands() const { return node_->operands; }
  const Expr& operand(std::size_t index) const { return node_->operands[index]; }
  std::optional<std::int64_t> to_int() const { return is_number() ? number().to_int() : std::nullopt; }

  // Views that hold for every formula: `x` is one term, one factor and `x^1`. They borrow from this object.
  Operands terms() const& { return is_sum() ? operands() : Operands(this, this + 1); }
  Operands factors() const& { return is_product() ? operands() : Operands(this, this + 1); }
  Operands terms() const&& = delete;
  Operands factors() const&& = delete;
  const Expr& base() const { return is_power() ? operand(0) : *this; }
  const Expr& exponent() const;
  /// The rational factor, and the formula without it.
  Rational coefficient() const;
  Expr without_coefficient() const;

  /// The same on every run and machine.
  std::uint64_t hash() const { return node_->hash; }
  const ExprNode* node() const { return node_.get(); }
  /// The same formula; `0.5` and `1/2` count as the same.
  friend bool operator==(const Expr& a, const Expr& b) { return a.node_->plain == b.node_->plain; }

private:
  Ref<ExprNode> node_;
};

struct ExprHash {
  std::size_t operator()(const Expr& formula) const noexcept { return formula.hash(); }
};

/// The real symbol that a program means by an unbound name.
Expr symbol(std::string_view name);
/// A symbol unlike every other, whatever its name.
Expr fresh_symbol(std::string_view name, const Range& range = {});
inline Expr rational(std::int64_t numerator, std::int64_t denominator) {
  return Rational(numerator, denominator);
}
inline Expr pi() { return Constant::Pi; }
inline Expr euler() { return Constant::Euler; }
inline Expr imaginary_unit() { return Constant::ImaginaryUnit; }
inline Expr infinity() { return Constant::Infinity; }
inline Expr truth(bool value) { return value ? Constant::True : Constant::False; }

/// Build long sums and products in one call: it takes n log n, where n calls take n^2.
Expr sum(Operands terms);
Expr product(Operands factors);
/// The principal value.
Expr pow(const Expr& base, const Expr& exponent);
Expr sqrt(const Expr& radicand);
Expr exp(const Expr& exponent);
Expr operator+(const Expr& a, const Expr& b);
Expr operator-(const Expr& a, const Expr& b);
Expr operator*(const Expr& a, const Expr& b);
Expr operator/(const Expr& a, const Expr& b);
Expr operator-(const Expr& a);
inline Expr& operator+=(Expr& a, const Expr& b) { return a = a + b; }
inline Expr& operator-=(Expr& a, const Expr& b) { return a = a - b; }
inline Expr& operator*=(Expr& a, const Expr& b) { return a = a * b; }
inline Expr& operator/=(Expr& a, const Expr& b) { return a = a / b; }

/// A node of the same kind as `formula` with other operands, made canonical.
Expr rebuild(const Expr& formula, Operands operands);
/// A Sum, Product, Power or Call exactly as given. For constructors, and for forms that are only printed.
Expr make_node(ExprKind kind, Operands operands, const Function* function = nullptr);

} // namespace flx
