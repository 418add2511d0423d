#pragma once

// A formula as it is written, before names have meanings.

#include "runtime/read/token.hpp"
#include "runtime/value/operators.hpp"

#include <deque>

namespace flx::grammar {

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

using SyntaxList = std::vector<const Syntax*>;

/// Whether a name is written in the formula, alone or as a part of one like `x_n`.
bool mentions(const Syntax& formula, std::string_view name);

/// Owns the nodes of trees.
struct SyntaxNodes {
  std::deque<Syntax> nodes;

  Syntax& add(SyntaxKind kind, Span span, SyntaxList children = {}) {
    return nodes.emplace_back(Syntax{kind, span, std::move(children)});
  }

  /// `B_(0, 1)` as the name `B_0_1`. Anything but a cell whose indices are numbers is left as it is.
  const Syntax& spelled_out(const Syntax& cell);
};

} // namespace flx::grammar
