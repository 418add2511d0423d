#pragma once

// Runs one line of a program and reports on it, the same way in `fluxc run` and in an executable.

#include "runtime/print/excerpt.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/operators.hpp"

namespace flx {

enum class Showing : unsigned char { Value, ErrorsOnly };

struct LineReport {
  Value value;
  std::string output;  ///< Empty, or whole lines.
  std::string failure; ///< The error literal as text, if there is one.
  Place failure_place = 0;
  bool passed_limit = false;
  std::vector<std::string> warnings;
};

/// Computes the line within `steps`. Passing a limit is an Overflow at `place`.
LineReport run_line(Place place, Deferred compute, Showing showing, Format format, std::uint64_t steps);

/// Writes the report to standard output and standard error. Returns whether the line succeeded.
bool write_report(const LineReport& report, Place place, FunctionRef<Excerpt(Place)> locate);

/// Flushes standard output, and gives the status to end with: `status`, or 1 if the output was lost.
int finish_output(int status);

} // namespace flx
