#pragma once

#include "runtime/read/error_sink.hpp"

#include <string_view>
#include <vector>

namespace flx::grammar {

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

/// Data may write `2.` for 2.0, as NumPy and Fortran do.
enum class Origin : unsigned char { Source, Data };

/// The tokens of each statement, with continuation lines joined. `start` is the number of the first byte.
std::vector<TokenLine> tokenize(std::string_view text, std::uint32_t start, ErrorSink& errors,
                                Origin origin = Origin::Source);

/// Whether the text ends inside a bracket or a comment, or after an operator.
bool is_unfinished(std::string_view text);

} // namespace flx::grammar
