// The order in which formulas are shown. It depends on names and structure only, never on hashes.

#include "runtime/expr/function.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/stack.hpp"

#include <algorithm>
#include <cstring>

namespace flx {
namespace {

template <class Ordered> int three_way(const Ordered& a, const Ordered& b) {
  if (a == b)
    return 0;
  return a < b ? -1 : 1;
}

/// `x_2` goes before `x_10`.
int compare_names(std::string_view a, std::string_view b) {
  const auto stem = [](std::string_view name) {
    return name.substr(0, name.find_last_not_of("0123456789") + 1);
  };
  if (const int by_stem = stem(a).compare(stem(b)))
    return by_stem;
  return a.size() != b.size() ? three_way(a.size(), b.size()) : a.compare(b);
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

Sorted sorted(Operands operands, int (*compare)(const Expr&, const Expr&)) {
  Sorted result;
  result.reserve(operands.size());
  for (const Expr& operand : operands)
    result.push_back(&operand);
  std::sort(result.begin(), result.end(), [&](const Expr* a, const Expr* b) { return compare(*a, *b) < 0; });
  return result;
}

int compare_formulas(const Expr& a, const Expr& b) {
  if (a == b)
    return 0;
  check_stack();
  const Sorted left = sorted(a.terms(), compare_terms);
  const Sorted right = sorted(b.terms(), compare_terms);
  for (std::size_t index = 0; index < std::min(left.size(), right.size()); ++index) {
    if (const int by_term = compare_terms(*left[index], *right[index]))
      return by_term;
    if (const int by_size = three_way(left[index]->coefficient(), right[index]->coefficient()))
      return by_size;
  }
  return three_way(left.size(), right.size());
}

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
    if (const int by_name = compare_names(a.symbol().name, b.symbol().name))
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

Sorted sorted_factors(const Expr& term, bool with_symbols) {
  Sorted factors = sorted(term.factors(), compare_factors);
  std::erase_if(factors, [&](const Expr* f) { return f->is_number() || f->has_symbols() != with_symbols; });
  return factors;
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
  if (const int by_part = three_way(is_imaginary_term(a), is_imaginary_term(b)))
    return by_part;
  if (a.has_symbols() || b.has_symbols()) {
    if (const int by_degree = three_way(total_degree(b), total_degree(a)))
      return by_degree;
    if (const int by_symbols = compare_factor_lists(sorted_factors(a, true), sorted_factors(b, true)))
      return by_symbols;
  }
  return compare_factor_lists(sorted_factors(a, false), sorted_factors(b, false));
}

} // namespace flx
