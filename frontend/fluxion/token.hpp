#pragma once

#include "frontend/source/diagnostics.hpp"

namespace flx::frontend::fluxion {

// clang-format off
enum class TokenKind : unsigned char {
  Number, Imaginary, Name, Superscript,
  Plus, Minus, Star, Cross, Slash, Caret, Root, Bang, Prime, Backslash, Underscore,
  Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, In,
  Ampersand, And, Bar, Or, Not, Arrow,
  Define, Colon, Scope, Comma, Question,
  OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace,
  Where, Export, Introduce,
  Invalid, ///< Already reported.
  End,     ///< Of a statement.
};
// clang-format on

struct Token {
  TokenKind kind = TokenKind::End;
  Span span;
  bool after_space = false;
  std::string text; ///< Of a name or a number, in its plain spelling.
};

struct TokenLine {
  std::vector<Token> tokens; ///< The last is End.
  std::string comment;       ///< The comment lines right above.
};

/// The tokens of each statement, with continuation lines joined.
std::vector<TokenLine> tokenize(const SourceFile& file, Diagnostics& diagnostics);

/// Whether the text ends inside a bracket or a comment, or after an operator.
bool is_unfinished(std::string_view text);

} // namespace flx::frontend::fluxion
