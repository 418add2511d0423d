// The elements of a collection that pass a test.

#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/builder_text.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/collections/periodic.hpp"
#include "runtime/value/collections/polynomial_condition.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/collections/search.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

namespace flx {
namespace {

/// In an endless collection, an element for which the test has no value does not pass.
Expr passes(const Value& test, const Value& element) {
  const DomainRecord record;
  const Value outcome = test(element);
  if (outcome.is_error() && outcome.as<Error>().mistyped.empty())
    return truth(false);
  return all_of({record.condition(), condition_for("A set builder", outcome)});
}

Value any_member(const Value& collection, const Value& test) {
  return stand_in({test.as<Callable>().parameters().front().name, collection}, Naming::Fresh);
}

/// The other operand of the `&` or `-` that made a filter.
struct Selector {
  Value other;
  Keep keep;
};

class Filter final : public Collection {
public:
  Filter(Value source, Value test, std::optional<Selector> selector)
      : source_(std::move(source)), test_(std::move(test)), selector_(std::move(selector)) {}

  bool is_enumerable() const override { return source().is_enumerable(); }
  Range range() const override { return source().range(); }
  std::vector<Value> parts() const override { return {source_, selector_ ? selector_->other : test_}; }

  Expr contains(const Value& value) const override {
    const Expr inside = source().contains(value);
    return inside.is(Constant::False) ? inside : all_of({inside, passes(test_, value)});
  }

  bool is_plainly_within(const Value& set) const override {
    return is_subset(source_, set) == truth(true) ||
           (selector_ && selector_->keep == Keep::Inside && is_subset(selector_->other, set) == truth(true));
  }

  std::optional<Value> size() const override {
    const auto whole = source().size();
    if (selector_ && selector_->keep == Keep::Outside && source_.is_set() && whole && !whole->is_scalar()) {
      const auto& removed = selector_->other.as<Collection>();
      if ((whole->is(uncountable()) && removed.is_enumerable()) ||
          removed.size().value_or(*whole).is_scalar())
        return whole;
    }
    const auto region = source_.is_set() && source().listed() == nullptr ? as_region(source_) : std::nullopt;
    if (!region)
      return std::nullopt;
    const Value x = any_member(source_, test_);
    return count_by_period(*region, passes(test_, x), x.formula());
  }

  std::optional<Value> element(std::uint64_t index) const override {
    auto& [found, seen, position] = search_.write();
    for (; found.size() <= index; ++position) {
      spend();
      const auto candidate = source().element(position);
      if (!candidate)
        return std::nullopt;
      const Expr holds = passes(test_, checked(*candidate));
      if (holds.is_call())
        throw_undefined("It is not known whether " + brief_text(*candidate) + " is an element.");
      if (holds.is(Constant::True))
        found.push_back(*candidate);
    }
    return found[index];
  }

  std::string text(Format format) const override {
    const bool latex = format == Format::Latex;
    if (selector_) {
      const char* sign =
          selector_->keep == Keep::Inside ? (latex ? " \\cap " : " & ") : (latex ? " \\setminus " : " - ");
      return operand_text(source_, format) + sign + operand_text(selector_->other, format);
    }
    const std::string name = unused_name(test_.as<Callable>().parameters().front().name, free_symbols(test_));
    const Value x = stand_in({name, source_}, Naming::Fresh);
    return builder_text(membership_text(name_text(name, format), to_string(source_, format), format),
                        to_string(Value(passes(test_, x)), format), format);
  }

  Value substituted(Operands from, Operands to) const override {
    const Value source = checked(substitute(source_, from, to));
    if (selector_)
      return selection(source, checked(substitute(selector_->other, from, to)), selector_->keep);
    return filtered(source, substitute(test_, from, to));
  }

private:
  const Collection& source() const { return source_.as<Collection>(); }

  Value source_;
  Value test_;
  std::optional<Selector> selector_;
  mutable LineMemory<Search> search_;
};

/// Empty if the test is open for some element.
std::optional<Value> filter_listed(ValueKind kind, Values elements, const Value& test) {
  std::vector<Value> kept;
  for (const Value& member : elements) {
    const Expr holds = condition_for("A set builder", test(member));
    if (holds.is_call())
      return std::nullopt;
    if (holds.is(Constant::True))
      kept.push_back(member);
  }
  return listed_collection(kind, kept);
}

/// Narrows a region by the parts of a condition that are linear, and leaves the others in `condition`.
Region narrow(Region region, Expr& condition, const Expr& x) {
  std::vector<Expr> rest;
  for (const Expr& part : conjuncts_of(condition)) {
    const auto allowed = region_where(part, x);
    const auto narrower = allowed ? combine(SetOperation::Intersection, region, *allowed) : std::nullopt;
    if (narrower)
      region = *narrower;
    else
      rest.push_back(part);
  }
  condition = all_of(rest);
  return region;
}

Value make_filter(Value source, const Value& test, const std::optional<Selector>& selector) {
  const auto region =
      source.is_set() && source.as<Collection>().listed() == nullptr ? as_region(source) : std::nullopt;
  if (region) {
    const Value x = any_member(source, test);
    Expr condition = passes(test, x);
    if (!condition.is_call())
      return condition.is(Constant::True) ? source : braces({});
    if (!region->imaginaries)
      source = number_set(narrow(*region, condition, x.formula()));
    if (condition.is(Constant::True))
      return source;
    if (source.as<Collection>().listed() == nullptr && !selector)
      if (auto solved = solution_hook(condition, x.formula(), source))
        return *solved;
    // The narrower range may settle the test.
    if (source.as<Collection>().listed() == nullptr &&
        passes(test, any_member(source, test)).is(Constant::False))
      return braces({});
    if (!region->imaginaries && !selector && !source.as<Collection>().is_enumerable())
      if (const auto solved = region_where(with_polynomials_solved(condition, x.formula()), x.formula()))
        if (const auto both =
                combine(SetOperation::Intersection, as_region(source).value_or(*region), *solved))
          return number_set(*both);
  }
  if (const auto elements = all_elements(source)) {
    const Value lenient = region ? lambda("test", {"x"}, [&](Values x) { return passes(test, x[0]); }) : test;
    if (auto kept = filter_listed(source.kind(), *elements, lenient))
      return *kept;
  }
  const Value filter(source.kind(), new Filter(source, test, selector));
  return filter.as<Collection>().size().value_or(1).is(0) ? listed_collection(source.kind(), {}) : filter;
}

} // namespace

Value filtered(const Value& set, const Value& test) { return make_filter(set, test, std::nullopt); }

Value selection(const Value& a, const Value& b, Keep keep) {
  const bool sets = a.is_set() && b.is_set();
  if (sets && a.as<Collection>().listed() == nullptr) {
    if (keep == Keep::Inside && b.as<Collection>().listed() != nullptr)
      return selection(b, a, keep);
    const auto left = as_region(a);
    const auto right = left ? as_region(b) : std::nullopt;
    if (const auto region =
            right ? combine(keep == Keep::Inside ? SetOperation::Intersection : SetOperation::Difference,
                            *left, *right)
                  : std::nullopt)
      return number_set(*region);
    if (a.is(b) || a.as<Collection>().is_plainly_within(b))
      return keep == Keep::Inside ? a : braces({});
    if (keep == Keep::Inside && b.as<Collection>().is_plainly_within(a))
      return b;
    // A test on a set of numbers can be narrowed and counted.
    if (keep == Keep::Inside && !left && as_region(b))
      return selection(b, a, keep);
    if (const auto* inner = dynamic_cast<const Filter*>(&a.as<Collection>());
        inner != nullptr && as_region(inner->parts().front()))
      return filtered(inner->parts().front(), lambda("test", {"x"}, [=](Values x) -> Value {
                        const Expr inside = b.as<Collection>().contains(x[0]);
                        return all_of({a.as<Collection>().contains(x[0]),
                                       keep == Keep::Inside ? inside : logical_not(inside)});
                      }));
  }
  const Value test = lambda("test", {"x"}, [=](Values x) -> Value {
    const Expr inside = b.as<Collection>().contains(plain(x[0]));
    return keep == Keep::Inside ? inside : logical_not(inside);
  });
  return make_filter(a, test, Selector{b, keep});
}

std::optional<Expr> is_subset(const Value& a, const Value& b) {
  constexpr std::uint64_t searched_elements = 64;
  constexpr std::uint64_t search_steps = 200'000;
  const auto& inner = a.as<Collection>();
  const auto& outer = b.as<Collection>();
  if (a.is(b) || inner.is_plainly_within(b))
    return truth(true);
  if (inner.listed() != nullptr) {
    std::vector<Expr> conditions;
    for (const Value& member : *inner.listed())
      conditions.push_back(outer.contains(member));
    return all_of(conditions);
  }
  if (const auto left_over = selection(a, b, Keep::Outside).as<Collection>().size();
      left_over && free_symbols(a).empty() && free_symbols(b).empty())
    return truth(left_over->is(0));
  if (const Value x = stand_in({"x", a}, Naming::Fresh);
      as_region(a) || dynamic_cast<const Filter*>(&inner) != nullptr)
    if (any_of({logical_not(inner.contains(x)), outer.contains(x)}).is(Constant::True) ||
        inner.contains(x) == outer.contains(x))
      return truth(true);
  const bool has_outsider =
      inner.is_enumerable() && free_symbols(a).empty() && within_budget(search_steps, [&] {
        for (std::uint64_t index = 0; index < searched_elements; ++index)
          if (const auto member = inner.element(index); member && outer.contains(*member).is(Constant::False))
            return true;
        return false;
      });
  const bool too_many = inner.size().value_or(0).is(uncountable()) && outer.is_enumerable();
  return has_outsider || too_many ? std::optional(truth(false)) : std::nullopt;
}

} // namespace flx
