#pragma once

#include "runtime/read/token.hpp"

namespace flx::grammar {

struct Spelling {
  std::string_view text;
  TokenKind kind;
  std::string_view name = {};
};

/// Longer spellings come before those that they begin with.
inline constexpr Spelling spellings[] = {
    {":=", TokenKind::Define},
    {"::", TokenKind::Scope},
    {"->", TokenKind::Arrow},
    {"−>", TokenKind::Arrow},
    {"<=", TokenKind::LessEqual},
    {">=", TokenKind::GreaterEqual},
    {"\\=", TokenKind::NotEqual},
    {"+", TokenKind::Plus},
    {"-", TokenKind::Minus},
    {"*", TokenKind::Star},
    {"/", TokenKind::Slash},
    {"^", TokenKind::Caret},
    {"(", TokenKind::OpenParen},
    {")", TokenKind::CloseParen},
    {",", TokenKind::Comma},
    {"!", TokenKind::Bang},
    {"'", TokenKind::Prime},
    {"\\", TokenKind::Backslash},
    {"_", TokenKind::Underscore},
    {"=", TokenKind::Equal},
    {"<", TokenKind::Less},
    {">", TokenKind::Greater},
    {"&", TokenKind::Ampersand},
    {"|", TokenKind::Bar},
    {":", TokenKind::Colon},
    {"?", TokenKind::Question},
    {"[", TokenKind::OpenBracket},
    {"]", TokenKind::CloseBracket},
    {"{", TokenKind::OpenBrace},
    {"}", TokenKind::CloseBrace},
    // As pasted from a page.
    {"−", TokenKind::Minus},
    {"–", TokenKind::Minus},
    {"—", TokenKind::Minus},
    {"‐", TokenKind::Minus},
    {"‑", TokenKind::Minus},
    {"×", TokenKind::Cross},
    {"·", TokenKind::Star},
    {"⋅", TokenKind::Star},
    {"∙", TokenKind::Star},
    {"∗", TokenKind::Star},
    {"÷", TokenKind::Slash},
    {"∕", TokenKind::Slash},
    {"⁄", TokenKind::Slash},
    {"≤", TokenKind::LessEqual},
    {"⩽", TokenKind::LessEqual},
    {"≥", TokenKind::GreaterEqual},
    {"⩾", TokenKind::GreaterEqual},
    {"≠", TokenKind::NotEqual},
    {"∈", TokenKind::In},
    {"∧", TokenKind::And},
    {"∨", TokenKind::Or},
    {"¬", TokenKind::Not},
    {"→", TokenKind::Arrow},
    {"↦", TokenKind::Arrow},
    {"√", TokenKind::Root},
    {"′", TokenKind::Prime},
    {"’", TokenKind::Prime},
    {"∣", TokenKind::Bar},
    {"≔", TokenKind::Define},
    {"ˆ", TokenKind::Caret},
    {"∞", TokenKind::Name, "infinity"},
    {"ℕ", TokenKind::Name, "dN"},
    {"ℤ", TokenKind::Name, "dZ"},
    {"ℚ", TokenKind::Name, "dQ"},
    {"ℝ", TokenKind::Name, "dR"},
    {"ℂ", TokenKind::Name, "dC"},
};

inline constexpr Spelling words[] = {
    {"in", TokenKind::In},         {"where", TokenKind::Where},
    {"export", TokenKind::Export}, {"introduce", TokenKind::Introduce},
    {"π", TokenKind::Name, "pi"},  {"τ", TokenKind::Name, "tau"},
};

/// What other languages write, with the token that it is read as once it has been reported.
struct Habit {
  std::string_view text;
  TokenKind kind;
  std::string_view fix;
  std::string_view advice;
};

inline constexpr Habit habits[] = {
    {"**", TokenKind::Caret, "^", "a power is written `^`, not `**`"},
    {"==", TokenKind::Equal, "=", "equality is written `=`, not `==`"},
    {"!=", TokenKind::NotEqual, "\\=", "inequality is written `\\=`, not `!=`; for a factorial, write `! =`"},
    {"<>", TokenKind::NotEqual, "\\=", "inequality is written `\\=`, not `<>`"},
    {"&&", TokenKind::And, "&", "`and` is written `&`, not `&&`"},
    {"=>", TokenKind::Arrow, "->", "an arrow is written `->`, not `=>`"},
    {"%", TokenKind::Slash, "", "a remainder is written `modulo(base, x)`, not with `%`"},
};

} // namespace flx::grammar
