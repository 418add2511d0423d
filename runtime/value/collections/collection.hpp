#pragma once

#include "runtime/expr/expr.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/support/hook.hpp"
#include "runtime/value/operators.hpp"

namespace flx {

/// A set or a sequence, finite or not. Methods may throw what `guarded` catches.
class Collection : public Counted {
public:
  /// The condition for a plain value to be an element.
  virtual Expr contains(const Value& value) const = 0;
  /// A number, `countable` or `uncountable`, if it is known.
  virtual std::optional<Value> size() const = 0;
  /// Whether `element` works.
  virtual bool is_enumerable() const { return true; }
  /// Empty past the end.
  virtual std::optional<Value> element(std::uint64_t index) const = 0;
  /// Fluxion that reads back to it, or LaTeX.
  virtual std::string text(Format format) const = 0;
  /// The values that it is made of, which hold all its free symbols.
  virtual std::vector<Value> parts() const = 0;
  virtual Value substituted(Operands from, Operands to) const = 0;

  /// The elements, if they are stored.
  virtual const std::vector<Value>* listed() const { return nullptr; }
  /// What a symbol for any element may be taken to be.
  virtual Range range() const { return {}; }
  /// Whether it is proved to lie within a set by its form alone.
  virtual bool is_plainly_within(const Value& /*set*/) const { return false; }
  /// The function from an index to the term, for a sequence that is nothing but such a rule.
  virtual std::optional<Value> term_rule() const { return std::nullopt; }
  /// The element at an index that is not a small number.
  virtual std::optional<Value> general_element(const Expr& /*index*/) const { return std::nullopt; }
  /// The sum of all terms, for a series that knows what it expands.
  virtual std::optional<Value> known_sum() const { return std::nullopt; }
};

/// A set, in which later repeats are dropped, or a sequence. An error literal among the elements is the
/// result.
Value listed_collection(ValueKind kind, Values elements);
/// The elements in order, if they are known to be finitely many.
std::optional<std::vector<Value>> all_elements(const Value& collection);
/// `|collection|`, unevaluated if it is not known.
Value cardinality(const Value& collection);
/// `value in collection`, unevaluated.
Expr open_membership(const Value& value, const Collection& collection, ValueKind kind);

Value set_union(const Value& a, const Value& b);
Value concatenation(const Value& a, const Value& b);
enum class Keep : unsigned char { Inside, Outside };
/// The elements of `a` that are in `b`, or that are not.
Value selection(const Value& a, const Value& b, Keep keep);
/// The elements of a set for which a function of one parameter is True.
Value filtered(const Value& set, const Value& test);
/// The set of a function's values. With several parameters, the set's elements are rows of arguments.
Value image(const Value& set, const Value& function);
/// The condition for `a <= b`, if it can be found.
std::optional<Expr> is_subset(const Value& a, const Value& b);

/// The set of all members of `set` for which the condition in the symbol `x` holds. It must be complete,
/// and must not be made by `filtered` with the same condition.
inline Hook<std::optional<Value>(const Expr& condition, const Expr& x, const Value& set)> solution_hook;

} // namespace flx
