#pragma once

#include "frontend/source/diagnostics.hpp"
#include "frontend/tree/program.hpp"

namespace flx::frontend {

/// What the reader of a notation is given to put one file into a program.
struct Reading {
  Program& program;
  Module& module;
  const SourceFile& file;
  Diagnostics& diagnostics;
  /// Reads the module of that name, or reports at the span why it cannot and gives null.
  FunctionRef<const Module*(const std::string&, Span)> introduce;
  /// At a prompt: later input may define what is missing, and a definition may replace an earlier one.
  bool interactive = false;
};

} // namespace flx::frontend
