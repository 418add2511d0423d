#include "algebra/integrate/integrate.hpp"

#include "algebra/integrate/answer/check.hpp"
#include "algebra/integrate/answer/real_form.hpp"
#include "algebra/integrate/answer/tidy.hpp"
#include "algebra/integrate/search.hpp"
#include "algebra/integrate/support/choice.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

namespace flx {
namespace {

using namespace integration;

std::optional<Expr> finish(const Expr& formal, const Domain& domain) {
  constexpr std::uint64_t steps = 1'500'000;
  const auto checked = [&](const Expr& answer) {
    return is_antiderivative(answer, domain) ? std::optional(answer) : std::nullopt;
  };
  if (auto answer = try_within(steps, [&] { return checked(tidy(formal, domain)); }))
    return answer;
  return try_within(steps, [&] { return checked(in_real_functions(formal, domain)); });
}

std::optional<IntegrationStep> solve(const Expr& integrand, const Expr& x) {
  constexpr std::uint64_t steps = 7'000'000;
  if (integrand.is_infinite())
    return std::nullopt;
  return within_budget(steps, [&] {
    std::optional<Domain> domain;
    return search(integrand, x, [&](const Expr& formal) {
      if (!domain)
        domain.emplace(integrand, x);
      return finish(formal, *domain);
    });
  });
}

void make_readable(IntegrationStep& step) {
  step.integrand = in_plain_functions(step.integrand);
  step.antiderivative = in_plain_functions(step.antiderivative);
  for (auto& [variable, meaning] : step.substitutions)
    meaning = in_plain_functions(meaning);
  for (IntegrationStep& part : step.parts)
    make_readable(part);
}

} // namespace

std::optional<Expr> integrate(const Expr& integrand, const Expr& x) {
  // The check samples parameters, and whole samples would often be exceptions, such as `m = n`.
  std::vector<Expr> whole;
  std::vector<Expr> real;
  for (const Expr& parameter : free_symbols(integrand)) {
    const auto needs_it_whole = [&](const Expr& node) {
      return node.is_power() && depends_on(node.exponent(), parameter) && !is_positive(node.base());
    };
    Range range = parameter.symbol().range;
    if (std::exchange(range.integer, false) && parameter != x && !any_node(integrand, needs_it_whole)) {
      whole.push_back(parameter);
      real.push_back(fresh_symbol(parameter.symbol().name, range));
    }
  }
  const auto step = solve(substitute(integrand, whole, real), x);
  return step ? std::optional(substitute(step->antiderivative, real, whole)) : std::nullopt;
}

std::optional<IntegrationStep> integrate_in_steps(const Expr& integrand, const Expr& x) {
  auto step = solve(integrand, x);
  if (step)
    make_readable(*step);
  return step;
}

} // namespace flx
