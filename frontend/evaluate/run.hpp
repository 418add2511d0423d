#pragma once

#include "frontend/evaluate/evaluator.hpp"
#include "runtime/program/line.hpp"

namespace flx::frontend {

/// Carries out a statement within `steps`. An assignment that passes a limit stores the Overflow.
LineReport run_statement(const Statement& statement, Evaluator& evaluator, Format format,
                         std::uint64_t steps);

/// Runs a statement and writes what it prints. Returns whether it succeeded.
bool run_and_report(const Statement& statement, Evaluator& evaluator, Format format);

} // namespace flx::frontend
