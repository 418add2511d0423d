#include "algebra/integrate/elementary/elementary.hpp"
#include "algebra/integrate/support/structure.hpp"

namespace flx::integration {

std::optional<Expr> by_linearity(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  if (!integrand.is_sum())
    return std::nullopt;
  std::vector<Expr> results;
  std::vector<Expr> unsolved;
  for (const Expr& term : integrand.operands()) {
    const auto result = pipeline.integrate(term, x);
    (result ? results : unsolved).push_back(result.value_or(term));
  }
  if (unsolved.empty())
    return sum(results);
  const auto rest =
      results.empty() || unsolved.size() == 1 ? std::nullopt : pipeline.integrate(sum(unsolved), x);
  return rest ? std::optional(sum(results) + *rest) : std::nullopt;
}

std::optional<Expr> by_expansion(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  constexpr std::size_t most_terms = 40;
  const ExprMap terms = collect(integrand, [&](const Expr& node) {
    const bool is_expandable = node.base().is_sum() && node.exponent().to_int().value_or(0) > 0;
    return !is_expandable && !is_rational_in(node, x);
  });
  if (integrand.is_sum() || terms.size() < 2 || terms.size() > most_terms)
    return std::nullopt;
  std::vector<Expr> expanded;
  for (const auto& [monomial, coefficient] : terms.entries())
    expanded.push_back(monomial * coefficient);
  return by_linearity(sum(expanded), x, pipeline);
}

} // namespace flx::integration
