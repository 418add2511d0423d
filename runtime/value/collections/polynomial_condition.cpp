#include "runtime/value/collections/polynomial_condition.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/ranked_root.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

namespace flx {
namespace {

std::optional<Expr> by_cells(const Expr& relation, const Expr& x) {
  const Expr polynomial = multiply_out(relation.operand(0) - relation.operand(1));
  if (!depends_on(polynomial, x) || !collected_coefficients(polynomial, x))
    return std::nullopt;
  const auto count = fn::root_count(polynomial, x).to_int();
  if (!count)
    return std::nullopt;
  if (*count == 0)
    return substitute(relation, x, 0);
  std::vector<Expr> roots;
  roots.reserve(*count);
  for (std::int64_t rank = 0; rank < *count; ++rank)
    roots.push_back(fn::ranked_root(polynomial, x, rank));
  std::vector<Expr> ways{all_of({substitute(relation, x, roots.front() - 1), fn::less(x, roots.front())})};
  for (const Expr& root : roots) {
    const bool is_last = &root == &roots.back();
    ways.push_back(all_of({relation.function()(0, 0), fn::equal(x, root)}));
    ways.push_back(all_of({substitute(relation, x, is_last ? root + 1 : (root + (&root)[1]) / 2),
                           fn::less(root, x), is_last ? truth(true) : fn::less(x, (&root)[1])}));
  }
  return any_of(ways);
}

/// Multiplying by the square of a divisor keeps the order of the sides.
std::optional<Expr> without_divisors(const Expr& relation, const Expr& x) {
  const Expr difference = relation.operand(0) - relation.operand(1);
  for (const Expr& term : difference.terms())
    for (const Expr& factor : term.factors()) {
      if (!factor.exponent().is_integer() || factor.exponent().number().sign() > 0 || !depends_on(factor, x))
        continue;
      std::vector<Expr> terms;
      for (const Expr& each : difference.terms())
        terms.push_back(each * pow(factor, -2));
      const auto nonzero = by_cells(hold(fn::not_equal, {factor.base(), 0}), x);
      const auto rest =
          nonzero ? without_divisors(hold(relation.function(), {sum(terms), 0}), x) : std::nullopt;
      return rest ? std::optional(all_of({*nonzero, *rest})) : std::nullopt;
    }
  return by_cells(relation, x);
}

} // namespace

Expr with_polynomials_solved(const Expr& condition, const Expr& x) {
  constexpr std::uint64_t steps = 2'000'000;
  if (condition.is(fn::all) || condition.is(fn::any))
    return map_operands(condition, [&](const Expr& part) { return with_polynomials_solved(part, x); });
  return is_relation(condition)
             ? within_budget(steps, [&] { return without_divisors(condition, x); }).value_or(condition)
             : condition;
}

} // namespace flx
