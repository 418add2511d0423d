// Endless sequences given by a rule, with or without earlier terms.

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/builder_text.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/comparison.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"
#include "runtime/value/unevaluated.hpp"

#include <algorithm>
#include <map>

namespace flx {
namespace {

constexpr std::uint64_t search_steps = 2'000'000;

Expr any_index(const std::string& name, std::int64_t least) {
  return fresh_symbol(name, {.integer = true, .lower = Bound{least, true}});
}
Expr index_formula(std::uint64_t index) { return static_cast<std::int64_t>(index); }
const char* arrow(Format format) { return format == Format::Latex ? " \\mapsto " : " -> "; }

/// Looks for a value among the terms. From index `rising_from` on, if given, no term is less than the one
/// before.
Expr search_terms(const Collection& sequence, const Value& value, std::optional<std::uint64_t> rising_from) {
  const auto found =
      !free_symbols(value).empty() ? std::nullopt : within_budget(search_steps, [&]() -> std::optional<bool> {
        bool all_decided = true;
        for (std::uint64_t index = 0;; ++index) {
          const Value term = *sequence.element(index);
          const Expr same = term.is_error() ? truth(false) : equal(plain(term), value);
          if (same.is(Constant::True))
            return true;
          all_decided &= !same.is_call();
          if (rising_from && index >= *rising_from && term.is_scalar() &&
              (!value.is_scalar() || is_imaginary(value.formula()) ||
               fn::less(value.formula(), term.formula()).is(Constant::True)))
            return all_decided ? std::optional(false) : std::nullopt;
        }
      });
  return found ? truth(*found) : open_membership(value, sequence, ValueKind::Sequence);
}

class Explicit final : public Collection {
public:
  explicit Explicit(Value term) : term_(std::move(term)) {}

  std::optional<Value> size() const override { return countable(); }
  std::optional<Value> term_rule() const override { return term_; }
  std::optional<Value> general_element(const Expr& index) const override { return term_(index); }
  std::vector<Value> parts() const override { return {term_}; }
  Value substituted(Operands from, Operands to) const override {
    return {ValueKind::Sequence, new Explicit(substitute(term_, from, to))};
  }

  std::optional<Value> element(std::uint64_t index) const override {
    constexpr std::size_t most_remembered = 100'000;
    if (const auto known = terms_.read().find(index); known != terms_.read().end())
      return known->second;
    const Value term = term_(index_formula(index));
    if (terms_.read().size() == most_remembered)
      terms_.write().clear();
    return terms_.write()[index] = term;
  }

  Expr contains(const Value& value) const override {
    const Expr n = any_index("n", 0);
    const Value general = term_(n);
    if (const Expr found = image(standard_domain(Domain::Naturals), term_).as<Collection>().contains(value);
        !any_node(found, is_unevaluated))
      return found;
    const bool rising =
        general.is_scalar() && is_real(general.formula()) &&
        is_nonnegative(multiply_out(substitute(general.formula(), n, n + 1) - general.formula()));
    return search_terms(*this, value, rising ? std::optional<std::uint64_t>(0) : std::nullopt);
  }

  std::string text(Format format) const override {
    const std::string name = unused_name(term_.as<Callable>().parameters().front().name, free_symbols(term_));
    return name_text(name, format) + arrow(format) + to_string(term_(fresh_symbol(name)), format);
  }

private:
  Value term_;
  mutable LineMemory<std::map<std::uint64_t, Value>> terms_;
};

/// Stands for a recurrence inside its own rule, so that the rule can be shown and reasoned about.
class Placeholder final : public Collection {
public:
  explicit Placeholder(std::string name) : name_(std::move(name)) {}

  /// The index of each term that the rule used, and the symbol that stood for it.
  const ExprMap& used() const { return used_; }

  Expr contains(const Value& value) const override {
    return open_membership(value, *this, ValueKind::Sequence);
  }
  std::optional<Value> size() const override { return countable(); }
  std::optional<Value> element(std::uint64_t index) const override {
    return general_element(index_formula(index));
  }
  std::string text(Format format) const override { return name_text(name_, format); }
  std::vector<Value> parts() const override { return {}; }
  Value substituted(Operands /*from*/, Operands /*to*/) const override { return {ValueKind::Sequence, this}; }

  std::optional<Value> general_element(const Expr& index) const override {
    const Expr* known = used_.find(index);
    return known != nullptr ? *known : used_.set(index, fresh_symbol(name_ + "_(" + to_string(index) + ")"));
  }

private:
  std::string name_;
  mutable ExprMap used_;
};

class Recurrence final : public Collection {
public:
  Recurrence(std::vector<Value> first_terms, std::string name, Value term)
      : name_(std::move(name)), term_(std::move(term)), given_(first_terms.size()),
        first_terms_(std::move(first_terms)) {}

  std::optional<Value> size() const override { return countable(); }
  Expr contains(const Value& value) const override {
    return search_terms(*this, value, rises() ? std::optional(given_) : std::nullopt);
  }

  /// Terms are made in order, so that no index needs a deep stack.
  std::optional<Value> element(std::uint64_t index) const override {
    if (index < given_)
      return first_terms_[index];
    if (index - given_ >= later_terms_.read().size()) {
      if (extending_)
        throw_undefined("A term of " + name_ + " may use only earlier terms.");
      extend_to(index);
    }
    return later_terms_.read()[index - given_];
  }

  std::string text(Format format) const override {
    const Rule rule = general_rule();
    const std::string head = name_ + "_" + rule.index.symbol().name;
    const std::string start =
        given_ == 0 ? "" : to_string(braces(first_terms_), format) + (format == Format::Latex ? "\\ " : " ");
    return start + name_text(head, format) + arrow(format) + to_string(rule.term, format);
  }

  std::vector<Value> parts() const override {
    std::vector<Value> parts = first_terms_;
    const Rule rule = general_rule();
    for (const Expr& name : free_symbols(rule.term)) {
      const auto& used = rule.self.as<Placeholder>().used().entries();
      if (name != rule.index &&
          std::none_of(used.begin(), used.end(), [&](const auto& use) { return use.second == name; }))
        parts.emplace_back(name);
    }
    return parts;
  }

  Value substituted(Operands from, Operands to) const override {
    std::vector<Value> first_terms;
    first_terms.reserve(first_terms_.size());
    for (const Value& term : first_terms_)
      first_terms.push_back(checked(substitute(term, from, to)));
    // Earlier terms come from this sequence, so that each is replaced once.
    const Value self(ValueKind::Sequence, this);
    const Value term =
        make_function(name_, term_.as<Callable>().parameters(), [self, rule = term_](Values x) {
          return rule(x[0], dynamic_cast<const Placeholder*>(&x[1].as<Counted>()) != nullptr ? x[1] : self);
        });
    return {ValueKind::Sequence, new Recurrence(first_terms, name_, substitute(term, from, to))};
  }

private:
  struct Rule {
    Expr index;
    Value self;
    Value term;
  };

  Rule general_rule() const {
    Rule rule{any_index(term_.as<Callable>().parameters().front().name, static_cast<std::int64_t>(given_)),
              {ValueKind::Sequence, new Placeholder(name_)}};
    rule.term = term_(rule.index, rule.self);
    return rule;
  }

  /// By induction: if the terms that the rule uses are positive, it gives no less than the last one.
  bool rises() const {
    const auto is_positive_term = [](const Value& term) {
      return term.is_scalar() && is_positive(term.formula());
    };
    const auto is_nonnegative_term = [](const Value& term) {
      return term.is_scalar() && is_nonnegative(term.formula());
    };
    const Rule rule = general_rule();
    if (given_ == 0 || !rule.term.is_scalar() ||
        !std::all_of(first_terms_.begin(), first_terms_.end(), is_nonnegative_term))
      return false;
    const bool positive = std::all_of(first_terms_.begin(), first_terms_.end(), is_positive_term);
    const Expr growth =
        rule.term.formula() - rule.self.as<Collection>().general_element(rule.index - 1)->formula();
    std::vector<Expr> from;
    std::vector<Expr> to;
    for (const auto& [index, name] : rule.self.as<Placeholder>().used().entries()) {
      from.push_back(name);
      to.push_back(fresh_symbol("term", {.lower = Bound{0, !positive}}));
    }
    return is_nonnegative(multiply_out(substitute(growth, from, to)));
  }

  void extend_to(std::uint64_t index) const {
    check_cells(static_cast<double>(index));
    const Value self(ValueKind::Sequence, this);
    extending_ = true;
    try {
      for (std::uint64_t next = given_ + later_terms_.read().size(); next <= index; ++next) {
        Value term = term_(index_formula(next), self);
        later_terms_.write().push_back(std::move(term));
      }
    } catch (...) {
      extending_ = false;
      throw;
    }
    extending_ = false;
  }

  std::string name_;
  Value term_;
  std::size_t given_;
  std::vector<Value> first_terms_;
  mutable LineMemory<std::vector<Value>> later_terms_;
  mutable bool extending_ = false;
};

} // namespace

Value rule(const char* variable, const Body& term) {
  return {ValueKind::Sequence, new Explicit(lambda("the rule", {variable}, term))};
}

Value recurrence(const Value& first_terms, const char* name, const char* variable, const Body& term) {
  return guarded([&] {
    const auto elements = all_elements(checked(first_terms));
    return Value(ValueKind::Sequence,
                 new Recurrence(*elements, name, lambda("the rule", {variable, name}, term)));
  });
}

} // namespace flx
