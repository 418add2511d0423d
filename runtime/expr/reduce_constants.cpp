#include "runtime/expr/reduce_constants.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx {
namespace {

bool is_logarithm_of_number(const Expr& node) { return node.is(fn::ln) && node.operand(0).is_number(); }

/// `1/(a + b)` as `(a - b)/(a^2 - b^2)`, where that divisor is rational.
Expr with_rational_divisor(const Expr& node) {
  const Expr& base = node.base();
  if (!base.is_sum() || base.operands().size() != 2 || !node.exponent().is_integer() ||
      node.exponent().number().sign() > 0)
    return node;
  const Expr norm = pow(base.operand(0), 2) - pow(base.operand(1), 2);
  return norm.is_number() && !norm.is_zero()
             ? pow((base.operand(0) - base.operand(1)) / norm, -node.exponent())
             : node;
}

bool is_radical_sum(const Expr& base) {
  return base.is_sum() && std::all_of(base.operands().begin(), base.operands().end(), [](const Expr& term) {
           return std::all_of(term.factors().begin(), term.factors().end(), [](const Expr& factor) {
             return (factor.base().is_number() && factor.exponent().is_number()) ||
                    factor.is(Constant::ImaginaryUnit);
           });
         });
}

/// How many factors of the node's terms pass the test.
template <class Test> std::size_t count_factors(const Expr& node, const Test& test) {
  std::size_t count = 0;
  for (const Expr& term : node.terms())
    for (const Expr& factor : term.factors())
      count += test(factor) ? 1 : 0;
  return count;
}

} // namespace

Expr logarithm_by_primes(const Expr& node) {
  if (!is_logarithm_of_number(node))
    return node;
  std::vector<Expr> terms;
  for (const auto& [prime, exponent] : split_into_powers(node.operand(0).number()))
    terms.push_back(exponent * fn::ln(prime));
  return sum(terms);
}

Expr shorten_constant(const Expr& node) {
  constexpr std::uint64_t steps = 50'000;
  if (node.has_symbols())
    return node;
  const bool has_radicals = count_factors(node, [](const Expr& f) {
                              return f.exponent().is_integer() && is_radical_sum(f.base());
                            }) > 0;
  const std::size_t logarithms =
      count_factors(node, [](const Expr& f) { return is_logarithm_of_number(f.base()); });
  if (!has_radicals && logarithms < 2)
    return node;
  const auto rewritten = within_budget(steps, [&] {
    return std::optional(has_radicals ? multiply_out(transform(node, with_rational_divisor))
                                      : transform(node, logarithm_by_primes));
  });
  // `(1 + sqrt(5))/2` is as good as its terms.
  const bool only_scaled = node.is_product() && node.without_coefficient().is_sum();
  return rewritten && !only_scaled && tree_size(*rewritten) <= tree_size(node) - (has_radicals ? 0 : 1)
             ? *rewritten
             : node;
}

} // namespace flx
