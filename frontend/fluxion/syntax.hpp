#pragma once

// Fluxion as it is written, before names have meanings.

#include "frontend/fluxion/token.hpp"
#include "runtime/value/operators.hpp"

#include <deque>

namespace flx::frontend::fluxion {

enum class SyntaxKind : unsigned char {
  Number,    ///< `text`
  Imaginary, ///< `text`, times i.
  Name,      ///< `text`
  Member,    ///< Two names: `Module::member`.
  Group,     ///< `(a)`
  Tuple,     ///< `(a, b)`
  Unary,     ///< `unary` of the child.
  Prime,
  Root,
  Power,
  Product,    ///< The children joined by `operators`.
  Sum,        ///< Likewise.
  Comparison, ///< Likewise.
  Ampersands, ///< The children joined by `&`; whether each is "and" depends on what the names mean.
  And,        ///< `∧`
  Or,
  Call,  ///< The function, then the arguments.
  Index, ///< The container and the index.
  Matrix,
  Braces,
  Builder,    ///< What stands left of the bar, then the conditions.
  Arrow,      ///< `name -> formula`, with a `side` for a one-sided limit.
  Recurrence, ///< Braces, then an arrow.
};

struct Syntax {
  SyntaxKind kind = SyntaxKind::Name;
  Span span;
  std::vector<const Syntax*> children;
  std::string text;
  std::vector<BinaryOperator> operators;
  UnaryOperator unary = UnaryOperator::Plus;
  int columns = 0;
  int side = 0;

  const Syntax& operator[](std::size_t index) const { return *children[index]; }
  bool is(SyntaxKind wanted) const { return kind == wanted; }
  bool is_name(std::string_view name) const { return kind == SyntaxKind::Name && text == name; }
};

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

struct FileSyntax {
  std::deque<Syntax> nodes;
  std::vector<LineSyntax> lines;

  Syntax& add(SyntaxKind kind, Span span, std::vector<const Syntax*> children = {}) {
    return nodes.emplace_back(Syntax{kind, span, std::move(children)});
  }
};

/// Reports each statement's first error and goes on with the next.
FileSyntax parse(const SourceFile& file, Diagnostics& diagnostics);

} // namespace flx::frontend::fluxion
