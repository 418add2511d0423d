#pragma once

// The compile-time half of a program's evaluation.

#include "frontend/evaluate/run.hpp"
#include "frontend/source/diagnostics.hpp"

namespace flx::frontend {

enum class FoldScope : unsigned char {
  Everything,  ///< Every line that is not too costly.
  AlgebraOnly, ///< Only lines that an executable could not compute.
  ExportsOnly, ///< Only what the exports need; for a header.
};

struct FoldedStatement {
  LineReport report;
  /// What its targets hold afterwards, if executables can hold that. If not, they compute the statement's
  /// node, and the report is only to be shown.
  std::optional<std::vector<Value>> values;
};

struct Folding {
  std::map<const Statement*, FoldedStatement> statements;
  /// For a call of `sum` or `prod` in an exported function, its value for any bounds.
  std::map<const Node*, const Node*> closed_forms;
};

/// Runs the program as far as `scope` asks, and rewrites the tree so that nothing left to run later needs
/// compile-time algebra. The evaluator is left with the globals that the exports see.
Folding fold(Program& program, Evaluator& evaluator, FoldScope scope, Format format,
             Diagnostics& diagnostics);

} // namespace flx::frontend
