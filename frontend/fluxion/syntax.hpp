#pragma once

// A file of Fluxion as it is written, before names have meanings.

#include "frontend/source/diagnostics.hpp"
#include "runtime/read/syntax.hpp"

namespace flx::frontend::fluxion {

using grammar::Syntax;
using grammar::SyntaxKind;
using grammar::SyntaxList;

struct ParameterSyntax {
  const Syntax* form = nullptr; ///< A name, a pattern or a condition.
  const Syntax* domain = nullptr;
};

/// `name := value` or `name(parameters) -> range := value`.
struct Definition {
  const Syntax* name = nullptr;
  std::optional<std::vector<ParameterSyntax>> parameters;
  const Syntax* range = nullptr;
  const Syntax* value = nullptr; ///< Null after a syntax error in it.
  Span head;
};

enum class LineKind : unsigned char { Print, Define, Solve, Export, Introduce };

struct LineSyntax {
  LineKind kind = LineKind::Print;
  Span span;
  bool exported = false;
  std::string comment;
  Definition definition; ///< Only its `value`, for Print and Solve.
  std::vector<Definition> wheres;
  std::vector<const Syntax*> names; ///< Exported, introduced, or unknown.
};

struct FileSyntax : grammar::SyntaxNodes {
  std::vector<LineSyntax> lines;
};

/// Reports each statement's first error and goes on with the next.
FileSyntax parse(const SourceFile& file, Diagnostics& diagnostics);

} // namespace flx::frontend::fluxion
