// Finite collections whose elements are stored, and what holds for all collections.

#include "runtime/expr/facts.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/element_index.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"
#include "runtime/value/unevaluated.hpp"

#include <algorithm>

namespace flx {
namespace {

class Listed final : public Collection {
public:
  Listed(ValueKind kind, Values elements) : kind_(kind) {
    check_cells(static_cast<double>(elements.size()));
    for (const Value& given : elements) {
      spend();
      const Value value = plain(given);
      const bool is_new = index_.insert(value);
      repeats_ |= !is_new;
      if (is_new || kind == ValueKind::Sequence)
        elements_.push_back(value);
    }
  }

  bool met_repeat() const { return repeats_; }

  Expr contains(const Value& value) const override { return index_.contains(value); }
  std::optional<Value> size() const override { return Expr(static_cast<std::int64_t>(elements_.size())); }
  std::vector<Value> parts() const override { return elements_; }
  const std::vector<Value>* listed() const override { return &elements_; }

  Range range() const override {
    const auto is_complex = [](const Value& value) { return value.is_scalar() && !is_real(value.formula()); };
    return {.complex = std::any_of(elements_.begin(), elements_.end(), is_complex)};
  }

  std::optional<Value> element(std::uint64_t index) const override {
    return index < elements_.size() ? std::optional(elements_[index]) : std::nullopt;
  }

  std::string text(Format format) const override {
    const bool braced = kind_ == ValueKind::Set || repeats_;
    const bool latex = format == Format::Latex;
    std::string text;
    for (const Value& value : elements_) {
      const bool needs_brackets = !latex && value.is_boolean() && value.formula().is_call();
      text += (text.empty() ? "" : ", ") +
              (needs_brackets ? operand_text(value, format) : to_string(value, format));
    }
    if (latex)
      return kind_ == ValueKind::Set ? "\\left\\{" + text + "\\right\\}" : "\\left(" + text + "\\right)";
    return braced ? "{" + text + "}" : "seq(" + text + ")";
  }

  Value substituted(Operands from, Operands to) const override {
    std::vector<Value> elements;
    elements.reserve(elements_.size());
    for (const Value& value : elements_)
      elements.push_back(substitute(value, from, to));
    return listed_collection(kind_, elements);
  }

private:
  ValueKind kind_;
  std::vector<Value> elements_;
  ElementIndex index_;
  bool repeats_ = false;
};

} // namespace

Value listed_collection(ValueKind kind, Values elements) {
  return guarded([&] { return Value(kind, new Listed(kind, elements)); });
}

Value braces(Values elements) {
  const Value set = listed_collection(ValueKind::Set, elements);
  return set.is_set() && set.as<Listed>().met_repeat() ? listed_collection(ValueKind::Sequence, elements)
                                                       : set;
}

std::optional<std::vector<Value>> all_elements(const Value& collection) {
  const auto& whole = collection.as<Collection>();
  if (whole.listed() != nullptr)
    return *whole.listed();
  const auto size = whole.size();
  if (!size || !size->is_scalar() || !size->formula().is_number() || !whole.is_enumerable())
    return std::nullopt;
  check_cells(size->formula().number().to_double());
  std::vector<Value> elements;
  while (auto next = whole.element(elements.size())) {
    spend();
    elements.push_back(std::move(*next));
  }
  return elements;
}

Value cardinality(const Value& collection) {
  if (auto size = collection.as<Collection>().size())
    return *size;
  return unevaluated("|$0|", {collection}, ValueKind::Scalar, [](Values x) { return cardinality(x[0]); });
}

Expr open_membership(const Value& value, const Collection& collection, ValueKind kind) {
  return unevaluated("$0 in $1", {value, Value(kind, &collection)}, ValueKind::Boolean,
                     [](Values x) { return operate(BinaryOperator::In, x[0], x[1]); });
}

} // namespace flx
