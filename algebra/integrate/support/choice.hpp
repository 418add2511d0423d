#pragma once

#include "algebra/integrate/pipeline.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx::integration {

/// The cheapest answer of several attempts. Only its working stays in the pipeline's record.
class Choice {
public:
  Choice(Pipeline& pipeline, const Expr& x) : pipeline_(pipeline), x_(x), start_(pipeline.step_count()) {}

  /// An attempt that throws MathError, or runs out of its own budget, counts as failed.
  void consider(FunctionRef<std::optional<Expr>()> attempt);
  const std::optional<Expr>& best() const { return best_; }
  /// Whether the best is about as short as an antiderivative of this can be expected to be.
  bool is_short(const Expr& integrand) const;

private:
  Pipeline& pipeline_;
  Expr x_;
  std::size_t start_;
  std::optional<Expr> best_;
};

/// Nothing if the work throws MathError or takes more steps.
std::optional<Expr> try_within(std::uint64_t steps, FunctionRef<std::optional<Expr>()> work);

} // namespace flx::integration
