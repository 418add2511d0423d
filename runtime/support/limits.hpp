#pragma once

#include <cstdint>
#include <stdexcept>

namespace flx {

/// Bounds far above real use. They count steps and sizes, never seconds, so that a program means the
/// same on every machine.
struct Limits {
  std::uint64_t nesting = 10'000;
  std::uint64_t recursion = 200'000;
  std::uint64_t digits = 10'000'000;
  std::uint64_t cells = 10'000'000; ///< Of a matrix, a set or a sequence.
  std::uint64_t work = 100'000'000; ///< Steps a line; a step is about one operation on small numbers.
  bool bignum = false;              ///< Whether integers of 2^64 and more may be shown and assigned.
};

Limits& limits();

/// A limit was passed. The message names it and the option that raises it.
class LimitExceeded : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The user asked to stop. Only the top of a session catches this.
struct Interrupted {};

/// Makes the next `spend` throw Interrupted. Safe in a signal handler.
void request_interrupt();

/// Counts work against every open Budget and throws LimitExceeded when one runs out.
void spend(std::uint64_t steps = 1);

void check_digits(double digits);
void check_cells(double cells);

/// Allows some steps for the life of the object, within what the enclosing budgets allow.
class Budget {
public:
  explicit Budget(std::uint64_t steps);
  ~Budget();
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  /// Whether the caller may go on after a LimitExceeded from inside this budget.
  bool enclosing_has_steps() const;

private:
  std::uint64_t enclosing_deadline_;
};

/// Runs `work` with at most `steps` steps. Gives an empty result (`work` returns an optional, say) if it
/// passes a limit, unless it was an enclosing budget that ran out.
template <class Work> auto within_budget(std::uint64_t steps, const Work& work) -> decltype(work()) {
  const Budget budget(steps);
  try {
    return work();
  } catch (const LimitExceeded&) {
    if (!budget.enclosing_has_steps())
      throw;
    return {};
  }
}

} // namespace flx
