#pragma once

#include "frontend/evaluate/evaluator.hpp"

namespace flx::frontend {

/// Carries out a `?` line: binds its unknowns and gives the lines to print.
Value answer_question(const Statement& question, Evaluator& evaluator);

} // namespace flx::frontend
