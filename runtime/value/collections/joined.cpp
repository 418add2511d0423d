// Unions of sets and concatenations of sequences.

#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/element_index.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/collections/search.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

namespace flx {
namespace {

class Joined : public Collection {
public:
  Joined(Value first, Value second) : first_(std::move(first)), second_(std::move(second)) {}

  std::vector<Value> parts() const override { return {first_, second_}; }
  bool is_enumerable() const override { return first().is_enumerable() && second().is_enumerable(); }
  Value substituted(Operands from, Operands to) const override {
    return substitute(first_, from, to) + substitute(second_, from, to);
  }

  Expr contains(const Value& value) const override {
    const Expr in_first = first().contains(value);
    return in_first.is(Constant::True) ? in_first : any_of({in_first, second().contains(value)});
  }

  std::optional<Value> size() const override {
    const auto a = first().size();
    const auto b = second().size();
    if (a.value_or(0).is(uncountable()) || b.value_or(0).is(uncountable()))
      return uncountable();
    return is_enumerable() && (a.value_or(0).is(countable()) || b.value_or(0).is(countable()))
               ? std::optional(countable())
               : std::nullopt;
  }

  std::string text(Format format) const override {
    const bool same_kind = dynamic_cast<const Joined*>(&first()) != nullptr;
    return (same_kind ? to_string(first_, format) : operand_text(first_, format)) +
           (format == Format::Latex && second_.is_set() ? " \\cup " : " + ") + operand_text(second_, format);
  }

protected:
  const Collection& first() const { return first_.as<Collection>(); }
  const Collection& second() const { return second_.as<Collection>(); }

private:
  Value first_;
  Value second_;
};

class Union final : public Joined {
public:
  using Joined::Joined;

  Range range() const override {
    const Range a = first().range();
    const Range b = second().range();
    return {.complex = a.complex || b.complex, .integer = a.integer && b.integer};
  }

  bool is_plainly_within(const Value& set) const override {
    return is_subset(parts()[0], set) == truth(true) && is_subset(parts()[1], set) == truth(true);
  }

  /// From the two in turn.
  std::optional<Value> element(std::uint64_t index) const override {
    auto& [found, seen, position] = search_.write();
    for (; found.size() <= index; ++position) {
      spend();
      const std::optional<Value> next[] = {first().element(position), second().element(position)};
      if (!next[0] && !next[1])
        return std::nullopt;
      for (const auto& member : next)
        if (member && seen.insert(*member))
          found.push_back(*member);
    }
    return found[index];
  }

private:
  mutable LineMemory<Search> search_;
};

/// A listed sequence, then an endless one.
class Concatenation final : public Joined {
public:
  using Joined::Joined;

  std::optional<Value> element(std::uint64_t index) const override {
    const std::size_t length = first().listed()->size();
    return index < length ? first().element(index) : second().element(index - length);
  }
};

} // namespace

Value set_union(const Value& a, const Value& b) {
  const auto* left = a.as<Collection>().listed();
  const auto* right = b.as<Collection>().listed();
  if (left != nullptr && right != nullptr) {
    std::vector<Value> elements = *left;
    elements.insert(elements.end(), right->begin(), right->end());
    return listed_collection(ValueKind::Set, elements);
  }
  const auto first = as_region(a);
  const auto second = first ? as_region(b) : std::nullopt;
  if (const auto region = second ? combine(SetOperation::Union, *first, *second) : std::nullopt)
    return number_set(*region);
  if (is_subset(b, a) == truth(true))
    return a;
  return is_subset(a, b) == truth(true) ? b : Value(ValueKind::Set, new Union(a, b));
}

Value concatenation(const Value& a, const Value& b) {
  auto elements = all_elements(a);
  if (!elements)
    throw_undefined("Nothing can follow a sequence that does not end.");
  if (!b.as<Collection>().is_enumerable())
    throw_undefined("This set is not enumerable, so it has no order.");
  const auto more = all_elements(b);
  if (!more)
    return {ValueKind::Sequence, new Concatenation(listed_collection(ValueKind::Sequence, *elements), b)};
  elements->insert(elements->end(), more->begin(), more->end());
  return listed_collection(ValueKind::Sequence, *elements);
}

} // namespace flx
