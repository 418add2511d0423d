#include "runtime/support/limits.hpp"

#include "runtime/support/stack.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <limits>
#include <string>

namespace flx {
namespace {

constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();

Limits current_limits;
std::uint64_t taken = 0;
std::uint64_t deadline = never;
/// That of the outermost Budget, which surcharges bring nearer.
std::uint64_t line_deadline = never;
int open_budgets = 0;
volatile std::sig_atomic_t interrupt_requested = 0;

} // namespace

Limits& limits() { return current_limits; }

void request_interrupt() { interrupt_requested = 1; }

void spend(std::uint64_t steps) {
  if (interrupt_requested != 0) {
    interrupt_requested = 0;
    throw Interrupted{};
  }
  if (const std::uint64_t left = steps_left(); steps > left) {
    taken += left;
    throw LimitExceeded("this takes more than " + std::to_string(current_limits.work) +
                        " steps; --max-work raises the limit");
  }
  taken += steps;
  check_stack();
}

std::uint64_t steps_taken() { return taken; }
std::uint64_t steps_left() { return std::min(deadline, line_deadline) - taken; }

void surcharge(std::uint64_t steps) { line_deadline -= std::min(steps, line_deadline - taken); }

Share::Share(std::uint64_t steps)
    : held_back_(line_deadline - taken - std::min(steps, line_deadline - taken)) {
  ++open_budgets;
  line_deadline -= held_back_;
}

Share::~Share() {
  --open_budgets;
  line_deadline += held_back_;
}

void spend_about(double steps) {
  constexpr double most = 1e18;
  spend(static_cast<std::uint64_t>(steps < most ? std::max(steps, 0.0) : most));
}

double product_steps(double bits) {
  // Toom-Cook's methods, then Fourier transforms.
  const double words = bits / 64 + 1;
  return words * std::min(std::sqrt(words) / 25, std::log2(words + 1) / 5);
}

void check_digits(double digits) {
  if (digits > static_cast<double>(current_limits.digits))
    throw LimitExceeded("this number has more than " + std::to_string(current_limits.digits) +
                        " digits; --max-digits raises the limit");
}

void check_cells(double cells) {
  if (cells > static_cast<double>(current_limits.cells))
    throw LimitExceeded("this has more than " + std::to_string(current_limits.cells) +
                        " elements; --max-cells raises the limit");
}

Budget::Budget(std::uint64_t steps) : enclosing_deadline_(deadline) {
  if (steps < deadline - taken)
    deadline = taken + steps;
  if (open_budgets++ == 0)
    line_deadline = deadline;
}

Budget::~Budget() {
  deadline = enclosing_deadline_;
  if (--open_budgets == 0)
    line_deadline = never;
}

bool Budget::enclosing_has_steps() const {
  return open_budgets == 1 || taken < std::min(enclosing_deadline_, line_deadline);
}

} // namespace flx
