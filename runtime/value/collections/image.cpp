// The set of a function's values, and set builders.

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/builder_text.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/element_index.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/collections/search.hpp"
#include "runtime/value/comparison.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx {
namespace {

Value apply_to_member(const Value& function, const Value& member) {
  return function.as<Callable>().arity().accepts(1) || !member.is_matrix()
             ? function(member)
             : call(function, member.as<Matrix>().cells);
}

/// Whether a formula in `x` alone is a sum of whole powers, and so takes each value finitely often.
bool is_varying_polynomial(const Expr& formula, const Expr& x) {
  const Expr expanded = multiply_out(formula);
  return depends_on(expanded, x) &&
         std::all_of(expanded.terms().begin(), expanded.terms().end(), [&](const Expr& term) {
           const auto [constant, power] = split_factors(term, x);
           return power.is_one() ||
                  (is_nonzero(constant) && power.base() == x && power.exponent().is_integer());
         });
}

class Image final : public Collection {
public:
  Image(Value source, Value function) : source_(std::move(source)), function_(std::move(function)) {
    const std::vector<Parameter> parameters = function_.as<Callable>().parameters();
    const std::vector<Expr> taken = free_symbols(function_);
    const Value shape = *member_shape(source_);
    for (std::size_t position = 0; position < parameters.size(); ++position) {
      const Value domain = parameters.size() == 1
                               ? source_
                               : (shape.is_matrix() ? shape.as<Matrix>().cells[position] : real_numbers());
      names_.push_back(unused_name(parameters[position].name, taken));
      variables_.push_back(stand_in({names_.back(), domain}, Naming::Fresh));
    }
    general_ = guarded([&] { return plain(call(function_, variables_)); });
    if (general_.is_error() && !general_.as<Error>().mistyped.empty())
      checked(general_);
  }

  bool is_enumerable() const override { return source().is_enumerable(); }
  std::vector<Value> parts() const override { return {function_, source_}; }
  Value substituted(Operands from, Operands to) const override {
    return image(checked(substitute(source_, from, to)), substitute(function_, from, to));
  }
  bool is_plainly_within(const Value& set) const override {
    return !general_.is_error() && set.as<Collection>().contains(general_).is(Constant::True);
  }

  Range range() const override {
    return general_.is_scalar() ? Range{.complex = !is_real(general_.formula()),
                                        .integer = is_integer_valued(general_.formula())}
                                : Range{};
  }

  Expr contains(const Value& value) const override {
    if (!general_.is_error() && equal(value, general_).is(Constant::False))
      return truth(false);
    if (is_curve() && value.is_scalar())
      if (const auto found = by_solving(value.formula()))
        return *found;
    constexpr std::uint64_t search_steps = 300'000;
    const auto found = !is_enumerable() || !free_symbols(value).empty()
                           ? std::nullopt
                           : within_budget(search_steps, [&] { return by_search(value); });
    return found ? *found : open_membership(value, *this, ValueKind::Set);
  }

  std::optional<Value> size() const override {
    const auto whole = source().size();
    if (!is_curve() || !whole || whole->is_scalar())
      return std::nullopt;
    const Expr formula = split_factors(general_.formula(), variable()).second;
    const bool exponential = formula.is_power() && is_constant(formula.base()) &&
                             is_positive(formula.base()) && is_real(formula.exponent()) &&
                             is_varying_polynomial(formula.exponent(), variable()) &&
                             is_nonzero(general_.formula());
    return exponential || is_varying_polynomial(general_.formula(), variable()) ? whole : std::nullopt;
  }

  std::optional<Value> element(std::uint64_t index) const override {
    // A search that finds nothing new may never end.
    constexpr std::uint64_t steps_for_a_miss = 32;
    auto& [found, seen, position] = search_.write();
    for (; found.size() <= index; ++position) {
      spend(8);
      const auto member = found.empty() || varies() ? source().element(position) : std::nullopt;
      if (!member)
        return std::nullopt;
      const Value value = guarded([&] { return plain(apply_to_member(function_, *member)); });
      if (!value.is_error() && seen.insert(value))
        found.push_back(value);
      else
        spend(steps_for_a_miss);
    }
    return found[index];
  }

  std::string text(Format format) const override {
    std::string members;
    if (variables_.size() == 1) {
      members = membership_text(name_text(names_.front(), format), to_string(source_, format), format);
    } else {
      const Value shape = *member_shape(source_);
      const char* joint = format == Format::Latex ? " \\land " : " & ";
      for (std::size_t position = 0; position < names_.size(); ++position)
        members +=
            (position == 0 ? "" : joint) +
            membership_text(
                name_text(names_[position], format),
                operand_text(shape.is_matrix() ? shape.as<Matrix>().cells[position] : real_numbers(), format),
                format);
      if (const Expr condition = source().contains(make_matrix(1, variables_.size(), variables_));
          condition.is_call())
        members += joint + operand_text(condition, format);
    }
    return builder_text(general_.is_boolean() ? operand_text(general_, format) : to_string(general_, format),
                        members, format);
  }

private:
  const Collection& source() const { return source_.as<Collection>(); }
  bool varies() const { return !general_.has_formula() || general_.formula().has_symbols(); }
  bool is_curve() const {
    return variables_.size() == 1 && variables_.front().is_scalar() && general_.is_scalar();
  }
  Expr variable() const { return variables_.front().formula(); }

  std::optional<Expr> by_solving(const Expr& value) const {
    if (value.is_infinite())
      return truth(false);
    if (const auto line = as_linear(general_.formula(), variable()); line && is_nonzero(line->slope))
      return source().contains(multiply_out((value - line->offset) / line->slope));
    if (!is_constant(value))
      return std::nullopt;
    const Expr x = fresh_symbol("x", {.complex = source().range().complex});
    const Value around = standard_domain(x.symbol().range.complex ? Domain::Complexes : Domain::Reals);
    const auto roots =
        solution_hook(fn::equal(substitute(general_.formula(), variable(), x), value), x, around);
    if (!roots || roots->as<Collection>().listed() == nullptr)
      return std::nullopt;
    std::vector<Expr> ways;
    for (const Value& root : *roots->as<Collection>().listed())
      ways.push_back(function_(root).is_error() ? truth(false) : source().contains(root));
    return any_of(ways);
  }

  std::optional<Expr> by_search(const Value& value) const {
    for (std::uint64_t index = 0;; ++index) {
      const auto member = element(index);
      if (!member)
        return search_.read().seen.contains(value);
      if (equal(*member, value).is(Constant::True))
        return truth(true);
    }
  }

  Value source_;
  Value function_;
  std::vector<std::string> names_;
  std::vector<Value> variables_;
  Value general_;
  mutable LineMemory<Search> search_;
};

} // namespace

Value image(const Value& set, const Value& function) {
  const auto members = all_elements(set);
  if (!members)
    return {ValueKind::Set, new Image(set, function)};
  std::vector<Value> values;
  values.reserve(members->size());
  for (const Value& member : *members)
    values.push_back(apply_to_member(function, member));
  return listed_collection(ValueKind::Set, values);
}

Value set_builder(List<const char*> variables, Values domains, const Body& condition, const Body& result) {
  return guarded([&] {
    std::vector<Value> sets;
    for (const Value& given : domains) {
      const Value domain = plain(given);
      if (!domain.is_collection())
        throw TypeMismatch("A set builder takes its elements from a set, not from " + describe(domain) + ".",
                           {domain});
      const auto term = domain.as<Collection>().term_rule();
      const auto elements = domain.is_set() ? std::nullopt : all_elements(domain);
      if (domain.is_set() || elements)
        sets.push_back(elements ? listed_collection(ValueKind::Set, *elements) : domain);
      else
        sets.push_back(
            image(standard_domain(Domain::Naturals),
                  term ? *term : lambda("term", {"n"}, [=](Values n) { return element(domain, n); })));
    }
    Value set = sets.size() == 1 ? sets.front() : checked(cartesian_product(sets, Rows::Nested));
    if (condition) {
      const Value test = lambda("the condition", variables, condition);
      set = checked(filtered(set, lambda("the condition", variables.take(1),
                                         [=](Values x) { return apply_to_member(test, x[0]); })));
    }
    return result ? image(set, lambda("the formula", variables, result)) : set;
  });
}

} // namespace flx
