#pragma once

// All that an executable's generated source includes. It must stay free of heavy standard headers: they
// would make every build several times slower.

#include "runtime/program/native.hpp"
#include "runtime/value/approximation.hpp"
#include "runtime/value/definitions.hpp"
#include "runtime/value/literals.hpp"
#include "runtime/value/resolved.hpp"
#include "runtime/value/subject.hpp"

namespace flx {

struct SourceLine {
  const char* file;
  unsigned number;
  const char* text;
};

/// Bytes of a source line. The place of an error literal is a position in the table of these, from 1.
struct Site {
  unsigned line;
  unsigned begin;
  unsigned end;
};

enum class StepKind : unsigned char {
  Print,  ///< Prints what `compute` gives.
  Assign, ///< Prints it only if it is an error literal.
  Quiet,  ///< Prints nothing of it.
  Folded, ///< Prints what the compiler found.
};

/// One or more lines of the program.
struct Step {
  StepKind kind;
  unsigned site = 0;
  Value (*compute)() = nullptr;
  bool for_exports = false; ///< It runs before an exported function is called, too.
  Global* target = nullptr; ///< Holds the Overflow if the step passes a limit.
  const char* output = "";
  const char* failure = "";
  unsigned failure_site = 0;
  const char* warning = "";
};

struct Export {
  const char* name;
  const char* signature;
  const char* comment;
  Global* global;
  const NativeFunction* native; ///< Null where there is no numeric form.
  const char* why_not_native;
};

struct Settings {
  bool latex;
  bool bignum;
  unsigned long long limits[5]; ///< In the order of `limit_options`.
};

struct Executable {
  List<Step> steps;
  List<Export> exports;
  List<SourceLine> source_lines;
  List<Site> sites;
  Settings settings;
};

/// The whole of an executable's `main`.
int run_executable(const Executable& executable, int argc, char** argv);

} // namespace flx
