// The order in which formulas are shown. It depends on names and structure only, never on hashes.

#include "runtime/expr/order.hpp"

#include "runtime/expr/function.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>
#include <map>

namespace flx {
namespace {

template <class Ordered> int three_way(const Ordered& a, const Ordered& b) {
  if (a == b)
    return 0;
  return a < b ? -1 : 1;
}

/// Text that sorts as the name should: `x_2` goes before `x_10`.
std::string sorting_text(const std::string& name) {
  const std::size_t stem = name.find_last_not_of("0123456789") + 1;
  const auto digits = static_cast<char>(std::min<std::size_t>(name.size() - stem, 100));
  return name.substr(0, stem) + '\0' + digits + name.substr(stem);
}

enum class Place {
  Radical,
  ImaginaryUnit,
  Constant,
  ConstantSum,
  Symbol,
  Sum,
  Exponential,
  ConstantCall,
  Call
};

Place place_of(const Expr& factor) {
  surcharge(1);
  const Expr& base = factor.base();
  if (base.is(Constant::ImaginaryUnit))
    return Place::ImaginaryUnit;
  if (!factor.has_symbols()) {
    if (base.is_number())
      return Place::Radical;
    if (base.is_call())
      return Place::ConstantCall;
    return base.kind() == ExprKind::Constant ? Place::Constant : Place::ConstantSum;
  }
  if (!base.has_symbols())
    return Place::Exponential;
  if (base.is_symbol())
    return Place::Symbol;
  return base.is_call() ? Place::Call : Place::Sum;
}

using Sorted = std::vector<const Expr*>;

int compare_scaled_terms(const Expr& a, const Expr& b) {
  const int by_term = compare_terms(a, b);
  return by_term != 0 ? by_term : three_way(a.coefficient(), b.coefficient());
}

int compare_term_by_term(const Expr& a, const Expr& b) {
  if (!a.is_sum() && !b.is_sum())
    return compare_scaled_terms(a, b);
  const std::vector<Expr> left = ordered_terms(a);
  const std::vector<Expr> right = ordered_terms(b);
  for (std::size_t index = 0; index < std::min(left.size(), right.size()); ++index)
    if (const int by_term = compare_scaled_terms(left[index], right[index]))
      return by_term;
  return three_way(left.size(), right.size());
}

/// One level of a comparison. The deep ones remember their results until the outermost ends: formulas that
/// share their parts, as the steps of an iteration do, would otherwise take exponential time.
class Comparison {
public:
  Comparison() { ++depth; }
  ~Comparison() {
    if (--depth == 0)
      results.clear();
  }
  Comparison(const Comparison&) = delete;
  Comparison& operator=(const Comparison&) = delete;

  int operator()(const Expr& a, const Expr& b) const {
    constexpr int deepest_unremembered = 2;
    surcharge(3);
    spend(0);
    if (depth <= deepest_unremembered)
      return compare_term_by_term(a, b);
    const std::pair key(a.node(), b.node());
    if (const auto known = results.find(key); known != results.end())
      return known->second;
    spend();
    return results.emplace(key, compare_term_by_term(a, b)).first->second;
  }

private:
  static inline int depth = 0;
  static inline std::map<std::pair<const ExprNode*, const ExprNode*>, int> results;
};

int compare_formulas(const Expr& a, const Expr& b) { return a == b ? 0 : Comparison()(a, b); }

int compare_calls(const Expr& a, const Expr& b) {
  const auto name = [](const Expr& call) {
    // As on the page, sin goes before cos.
    const std::string_view text = call.function().name;
    return std::pair(!text.starts_with("sin"), text);
  };
  if (const int by_name = three_way(name(a), name(b)))
    return by_name;
  for (std::size_t index = 0; index < std::min(a.operands().size(), b.operands().size()); ++index)
    if (const int by_argument = compare_formulas(a.operand(index), b.operand(index)))
      return by_argument;
  return three_way(a.operands().size(), b.operands().size());
}

int compare_bases(const Expr& a, const Expr& b) {
  if (a == b)
    return 0;
  if (a.kind() != b.kind())
    return three_way(a.kind(), b.kind());
  switch (a.kind()) {
  case ExprKind::Constant:
    return three_way(a.constant(), b.constant());
  case ExprKind::Symbol:
    if (const int by_name = sorting_text(a.symbol().name).compare(sorting_text(b.symbol().name)))
      return by_name;
    return three_way(a.symbol().serial, b.symbol().serial);
  case ExprKind::Call:
    return compare_calls(a, b);
  default:
    return compare_formulas(a, b);
  }
}

Rational degree(const Expr& formula, int depth) {
  constexpr int deepest = 3;
  if (formula.is_symbol())
    return 1;
  if (!formula.has_symbols() || formula.is_call() || depth > deepest)
    return 0;
  if (formula.is_power())
    return formula.exponent().is_number() ? degree(formula.base(), depth) * formula.exponent().number() : 0;
  Rational total;
  for (const Expr& operand : formula.operands())
    total = formula.is_sum() ? std::max(total, degree(operand, depth + 1)) : total + degree(operand, depth);
  return total;
}

bool is_imaginary_term(const Expr& term) {
  const Operands factors = term.factors();
  return std::any_of(factors.begin(), factors.end(),
                     [](const Expr& f) { return f.is(Constant::ImaginaryUnit); });
}

/// Falling exponents, and symbolic ones before numbers.
int compare_exponents(const Expr& a, const Expr& b) {
  return a.is_number() && b.is_number() ? three_way(b.number(), a.number()) : compare_formulas(a, b);
}

int compare_factor_lists(const Sorted& left, const Sorted& right) {
  for (std::size_t index = 0; index < std::min(left.size(), right.size()); ++index)
    if (const int by_factor = compare_factors(*left[index], *right[index]))
      return by_factor;
  return three_way(right.size(), left.size());
}

/// What a term is sorted by, found once.
struct TermKey {
  explicit TermKey(const Expr& given)
      : term(&given), imaginary(is_imaginary_term(given)), total_degree(degree(given, 0)) {
    for (const Expr& factor : given.factors())
      if (!factor.is_number())
        (factor.has_symbols() ? variables : constants).push_back(&factor);
    for (Sorted* factors : {&variables, &constants})
      std::sort(factors->begin(), factors->end(),
                [](const Expr* a, const Expr* b) { return compare_factors(*a, *b) < 0; });
    if (!variables.empty() && variables.front()->base().is_symbol())
      first_name = sorting_text(variables.front()->base().symbol().name);
  }

  const Expr* term;
  bool imaginary;
  Rational total_degree;
  std::string first_name; ///< Settles most comparisons without a walk through memory.
  Sorted variables;
  Sorted constants;
};

int compare_keys(const TermKey& a, const TermKey& b) {
  if (const int by_part = three_way(a.imaginary, b.imaginary))
    return by_part;
  if (const int by_degree = three_way(b.total_degree, a.total_degree))
    return by_degree;
  if (const int by_name =
          a.first_name.empty() || b.first_name.empty() ? 0 : a.first_name.compare(b.first_name))
    return by_name;
  if (const int by_symbols = compare_factor_lists(a.variables, b.variables))
    return by_symbols;
  return compare_factor_lists(a.constants, b.constants);
}

} // namespace

Rational total_degree(const Expr& term) { return degree(term, 0); }

int compare_factors(const Expr& a, const Expr& b) {
  if (const int by_place = three_way(place_of(a), place_of(b)))
    return by_place;
  if (const int by_base = compare_bases(a.base(), b.base()))
    return by_base;
  return compare_exponents(a.exponent(), b.exponent());
}

int compare_terms(const Expr& a, const Expr& b) {
  const auto unscaled = [](const Expr& term) {
    return term.factors().drop(term.factors().front().is_number() ? 1 : 0);
  };
  const Operands left = unscaled(a);
  const Operands right = unscaled(b);
  return std::equal(left.begin(), left.end(), right.begin(), right.end())
             ? 0
             : compare_keys(TermKey(a), TermKey(b));
}

std::vector<Expr> ordered_terms(const Expr& formula) {
  std::vector<TermKey> keys(formula.terms().begin(), formula.terms().end());
  std::vector<const TermKey*> order;
  order.reserve(keys.size());
  for (const TermKey& key : keys)
    order.push_back(&key);
  std::sort(order.begin(), order.end(),
            [](const TermKey* a, const TermKey* b) { return compare_keys(*a, *b) < 0; });
  std::vector<Expr> terms;
  terms.reserve(order.size());
  for (const TermKey* key : order)
    terms.push_back(*key->term);
  return terms;
}

} // namespace flx
