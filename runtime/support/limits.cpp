#include "runtime/support/limits.hpp"

#include "runtime/support/stack.hpp"

#include <csignal>
#include <limits>
#include <string>

namespace flx {
namespace {

Limits current_limits;
std::uint64_t steps_taken = 0;
std::uint64_t deadline = std::numeric_limits<std::uint64_t>::max();
volatile std::sig_atomic_t interrupt_requested = 0;

} // namespace

Limits& limits() { return current_limits; }

void request_interrupt() { interrupt_requested = 1; }

void spend(std::uint64_t steps) {
  if (interrupt_requested != 0) {
    interrupt_requested = 0;
    throw Interrupted{};
  }
  if (steps > deadline - steps_taken) {
    steps_taken = deadline;
    throw LimitExceeded("this takes more than " + std::to_string(current_limits.work) +
                        " steps; --max-work raises the limit");
  }
  steps_taken += steps;
  check_stack();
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
  if (steps < deadline - steps_taken)
    deadline = steps_taken + steps;
}

Budget::~Budget() { deadline = enclosing_deadline_; }

bool Budget::enclosing_has_steps() const { return steps_taken < enclosing_deadline_; }

} // namespace flx
