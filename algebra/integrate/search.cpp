#include "algebra/integrate/search.hpp"

#include "algebra/integrate/methods.hpp"
#include "algebra/integrate/support/choice.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::integration {
namespace {

using Finish = FunctionRef<std::optional<Expr>(const Expr&)>;

/// Integrals that failed or are under way, with one name for the variable, so that no circle is gone round.
class Dead {
public:
  Expr key(const Expr& integrand, const Expr& x) const { return substitute(integrand, x, name_); }
  bool has(const Expr& key) const { return marks_.find(key) != nullptr && marks_.find(key)->is_one(); }
  void mark(const Expr& key, bool dead) {
    marks_.set(key, dead ? 1 : 0);
    count_ += dead ? 1 : -1;
  }
  int count() const { return count_; }

private:
  Expr name_ = fresh_symbol("x");
  ExprMap marks_;
  int count_ = 0;
};

/// One attempt of one method.
class Attempt final : public Pipeline {
public:
  Attempt(const Expr& integrand, const Expr& x, int depth, Dead& dead)
      : step_{{}, integrand, x, 0, {}, {}}, depth_(depth), dead_(dead) {}

  static std::optional<IntegrationStep> solve(const Expr& integrand, const Expr& x, int depth, Dead& dead,
                                              Finish finish) {
    constexpr int greatest_depth = 10;
    // After so many, the steps that are left go to the methods that need no further integrals.
    constexpr int most_failures = 40;
    const auto [constant, rest] = split_factors(integrand, x);
    if (!depends_on(integrand, x))
      return IntegrationStep{"constant", integrand, x, integrand * x, {}, {}};
    const Expr key = dead.key(rest, x);
    if (depth > greatest_depth || dead.count() > most_failures || dead.has(key))
      return std::nullopt;
    dead.mark(key, true);
    for (const NamedMethod& entry : methods()) {
      Attempt attempt(integrand, x, depth, dead);
      const auto answer = attempt.run(entry, rest);
      if (const auto finished = answer ? finish(constant * *answer) : std::nullopt) {
        dead.mark(key, false);
        attempt.step_.antiderivative = *finished;
        return std::move(attempt.step_);
      }
    }
    return std::nullopt;
  }

  std::optional<Expr> integrate(const Expr& integrand, const Expr& x) override {
    auto step =
        solve(integrand, x, depth_ + 1, dead_, [](const Expr& answer) { return std::optional(answer); });
    if (!step)
      return std::nullopt;
    changes_.emplace_back(x, x);
    return step_.parts.emplace_back(std::move(*step)).antiderivative;
  }

  std::optional<Expr> integrate_substituted(const Expr& integrand, const Expr& u,
                                            const Expr& meaning) override {
    const auto answer = integrate(integrand, u);
    if (!answer)
      return std::nullopt;
    changes_.back().second = meaning;
    return substitute(resolve_branches(*answer, step_.variable), u, meaning);
  }

  int depth() const override { return depth_; }
  std::size_t step_count() const override { return step_.parts.size(); }

  void forget_steps(std::size_t first, std::size_t last) override {
    step_.parts.erase(step_.parts.begin() + first, step_.parts.begin() + last);
    changes_.erase(changes_.begin() + first, changes_.begin() + last);
  }

private:
  std::optional<Expr> run(const NamedMethod& entry, const Expr& integrand) {
    constexpr std::uint64_t steps_of_a_method = 2'500'000;
    const auto answer =
        try_within(steps_of_a_method, [&] { return entry.method(integrand, step_.variable, *this); });
    step_.method = entry.name;
    for (const auto& change : changes_)
      if (change.first != change.second)
        step_.substitutions.push_back(change);
    return answer;
  }

  IntegrationStep step_;
  std::vector<std::pair<Expr, Expr>> changes_; ///< The variable of each part, and its meaning.
  int depth_;
  Dead& dead_;
};

} // namespace

std::optional<IntegrationStep> search(const Expr& integrand, const Expr& x, Finish finish) {
  Dead dead;
  return Attempt::solve(integrand, x, 0, dead, finish);
}

} // namespace flx::integration
