#pragma once

// The account that `spend` keeps, and the price of work on long numbers. A step is about 50 ns.

#include "runtime/support/limits.hpp"

#include <cstdint>

namespace flx {

/// Only differences mean anything.
std::uint64_t steps_taken();
/// What the innermost Budget still allows.
std::uint64_t steps_left();

/// Counts against the line, but not against the budgets within it. Those decide how hard a method tries, in
/// its own operations; this is for the time and the memory that such operations take beyond a step each. It
/// is the next `spend` that throws.
void surcharge(std::uint64_t steps);

/// A part of the line's steps, which unlike a Budget counts surcharges.
class Share {
public:
  explicit Share(std::uint64_t steps);
  ~Share();
  Share(const Share&) = delete;
  Share& operator=(const Share&) = delete;

private:
  std::uint64_t held_back_;
};

/// As `within_budget`.
template <class Work> auto within_share(std::uint64_t steps, const Work& work) -> decltype(work()) {
  try {
    const Share share(steps);
    return work();
  } catch (const LimitExceeded&) {
    if (steps_left() == 0)
      throw;
    return {};
  }
}

/// `spend` for an estimate, however large.
void spend_about(double steps);
/// The steps of multiplying two numbers of so many bits.
double product_steps(double bits);

} // namespace flx
