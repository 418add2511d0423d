#include "algebra/integrate/support/choice.hpp"

#include "algebra/integrate/answer/cost.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::integration {

void Choice::consider(FunctionRef<std::optional<Expr>()> attempt) {
  constexpr std::uint64_t first_steps = 2'000'000;
  constexpr std::uint64_t further_steps = 400'000;
  const std::size_t before = pipeline_.step_count();
  const auto answer = try_within(best_ ? further_steps : first_steps, attempt);
  if (answer && (!best_ || cost(*answer, x_) < cost(*best_, x_))) {
    best_ = answer;
    pipeline_.forget_steps(start_, before);
  } else {
    pipeline_.forget_steps(before, pipeline_.step_count());
  }
}

bool Choice::is_short(const Expr& integrand) const {
  return best_ && length(*best_) <= length(integrand) + 2;
}

std::optional<Expr> try_within(std::uint64_t steps, FunctionRef<std::optional<Expr>()> work) {
  try {
    return within_budget(steps, work);
  } catch (const MathError&) {
    return std::nullopt;
  }
}

} // namespace flx::integration
