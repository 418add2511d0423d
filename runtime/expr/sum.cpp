#include "runtime/expr/coefficient.hpp"
#include "runtime/expr/expr.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/node_table.hpp"
#include "runtime/support/hash.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

/// `coefficient` times `factors`, borrowed from `source`.
struct Term {
  std::uint64_t hash;
  Rational coefficient;
  Operands factors;
  const Expr* source; ///< Null once the coefficient has changed.
};

bool like_terms(const Term& a, const Term& b) {
  return a.hash == b.hash &&
         std::equal(a.factors.begin(), a.factors.end(), b.factors.begin(), b.factors.end());
}

Expr formula_of(const Term& term) {
  if (term.source != nullptr)
    return *term.source;
  if (term.coefficient.is_one())
    return term.factors.size() == 1 ? term.factors.front() : make_node(ExprKind::Product, term.factors);
  std::vector<Expr> factors{as_coefficient_of_term(term.coefficient)};
  factors.insert(factors.end(), term.factors.begin(), term.factors.end());
  return make_node(ExprKind::Product, factors);
}

class SumBuilder {
public:
  void add(const Expr& formula, const Rational& scale) {
    for (const Expr& term : formula.terms()) {
      const Rational coefficient = scale.is_one() ? term.coefficient() : scale * term.coefficient();
      const Operands factors = term.factors().drop(term.factors().front().is_number() ? 1 : 0);
      if (factors.empty() && !constant_.to_int() && constant_.bits() > long_constant)
        set_aside(coefficient);
      else if (factors.empty())
        constant_ += coefficient;
      else if (factors.size() == 1 && factors.front().is_sum())
        add(factors.front(), coefficient);
      else
        add_term({0, coefficient, factors, scale.is_one() ? &term : nullptr});
    }
  }

  Expr finish() {
    constant_ += total_by_halves(long_constants_);
    if (infinite_)
      keep_infinite_terms();
    spend(terms_.size());
    std::sort(terms_.begin(), terms_.end(), [](const Term& a, const Term& b) {
      return a.hash != b.hash
                 ? a.hash < b.hash
                 : std::lexicographical_compare(a.factors.begin(), a.factors.end(), b.factors.begin(),
                                                b.factors.end(), precedes_by_hash);
    });
    std::vector<Expr> result;
    result.reserve(terms_.size() + 1);
    if (!constant_.is_zero())
      result.emplace_back(constant_);
    for (std::size_t index = 0; index < terms_.size();) {
      Term& term = terms_[index];
      for (++index; index < terms_.size() && like_terms(term, terms_[index]); ++index)
        merge(term, terms_[index]);
      if (!term.coefficient.is_zero())
        result.push_back(formula_of(term));
    }
    if (result.empty())
      return constant_;
    return result.size() == 1 ? result.front() : make_node(ExprKind::Sum, result);
  }

private:
  static constexpr std::uint64_t long_constant = 2048;

  void set_aside(const Rational& next) {
    long_constants_.push_back(constant_);
    constant_ = next;
  }

  /// Adding many fractions one by one to a total that grows would take quadratic time.
  static Rational total_by_halves(List<Rational> numbers) {
    if (numbers.size() <= 1)
      return numbers.empty() ? Rational() : numbers.front();
    return total_by_halves(numbers.take(numbers.size() / 2)) +
           total_by_halves(numbers.drop(numbers.size() / 2));
  }

  static bool is_infinite(const Term& term) {
    return std::any_of(term.factors.begin(), term.factors.end(),
                       [](const Expr& f) { return f.is_infinite(); });
  }

  void add_term(Term term) {
    for (const Expr& factor : term.factors) {
      term.hash = mix_hash(term.hash, factor.hash());
      infinite_ |= factor.is_infinite();
    }
    terms_.push_back(std::move(term));
  }

  void merge(Term& term, const Term& other) const {
    if (infinite_ && is_infinite(term)) {
      if (term.coefficient.sign() != other.coefficient.sign())
        throw_indeterminate("infinity - infinity");
      return;
    }
    term.coefficient += other.coefficient;
    term.source = nullptr;
  }

  void keep_infinite_terms() {
    constant_ = 0;
    std::erase_if(terms_, [](const Term& term) { return !is_infinite(term); });
  }

  Rational constant_;
  std::vector<Rational> long_constants_;
  std::vector<Term> terms_;
  bool infinite_ = false;
};

} // namespace

Expr sum(Operands terms) {
  SumBuilder builder;
  for (const Expr& term : terms)
    builder.add(term, 1);
  return builder.finish();
}

Expr operator+(const Expr& a, const Expr& b) {
  return a.is_number() && b.is_number() ? Expr(a.number() + b.number()) : sum({a, b});
}

Expr operator-(const Expr& a, const Expr& b) {
  if (a.is_number() && b.is_number())
    return a.number() - b.number();
  SumBuilder builder;
  builder.add(a, 1);
  builder.add(b, -1);
  return builder.finish();
}

Expr operator-(const Expr& a) { return a.is_sum() ? Expr(0) - a : Expr(-1) * a; }

} // namespace flx
