#pragma once

#include "frontend/notation/scanner.hpp"
#include "frontend/source/diagnostics.hpp"
#include "runtime/number/rational.hpp"

#include <deque>
#include <set>

namespace flx::frontend::euclidean {

enum class SyntaxKind : unsigned char {
  Number, ///< Times i, if that is its `token`.
  Name,
  Call,  ///< Of the name `token`.
  Unary, ///< `token` is the operator, before or after the child.
  Power,
  Arithmetic, ///< The children, joined by `operators` from the left.
  Comparison, ///< `token` is the operator.
  And,        ///< Of two children.
  Or,
  // Commands. An expression is one too, which outputs its value.
  Assignment, ///< To the name `token`.
  Definition, ///< Of the function `token`: its parameters, then an expression or a Block.
  Block,
  If,    ///< A condition and a Block, then another If or a Block if there is an `elseif` or an `else`.
  While, ///< The condition, then a Block.
  For,   ///< The start, the condition, a Block, and the step.
  Break,
};

struct Syntax {
  SyntaxKind kind;
  notation::Token token;
  Span span;
  std::vector<const Syntax*> children;
  std::vector<char> operators;
  Rational number;

  const Syntax& operator[](std::size_t index) const { return *children[index]; }
  const std::string& name() const { return token.text; }
  bool is_expression() const { return kind < SyntaxKind::Assignment; }
};

using Commands = std::vector<const Syntax*>;

struct Script {
  std::deque<Syntax> nodes;
  /// The commands that share each line of output.
  std::vector<Commands> lines;
  /// Names that start a line with a syntax error, which may have defined them.
  std::set<std::string> broken;
};

Script parse(const SourceFile& file, Diagnostics& diagnostics);

} // namespace flx::frontend::euclidean
