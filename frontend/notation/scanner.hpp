#pragma once

// The lexer of Euclidean, cxgraph and Kotlin∇, which differ only in their symbols and names.

#include "frontend/source/source_map.hpp"
#include "runtime/support/list.hpp"

namespace flx::frontend::notation {

enum class TokenKind : unsigned char { Name, Number, Symbol, Newline, End };

struct Token {
  TokenKind kind = TokenKind::End;
  std::string text;
  Span span;
  std::string comment;      ///< Of the first token of a line: the comment lines right above it.
  bool is_indented = false; ///< Likewise.

  /// Whether it is that symbol or word.
  bool is(std::string_view spelling) const { return text == spelling; }
};

struct Lexicon {
  /// Those of more than one character, the longest first. Any other character is a symbol by itself.
  List<std::string_view> symbols;
  bool has_primes_in_names = false;
  /// Whether `1.` and `.5` are numbers.
  bool has_bare_points = false;
};

/// Ends with an End token. `#` and `//` start comments, and pasted signs such as `≤` become what they show.
std::vector<Token> scan(const SourceFile& file, const Lexicon& lexicon);

} // namespace flx::frontend::notation
