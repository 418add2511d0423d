#include "runtime/io/encoding.hpp"
#include "runtime/read/spellings.hpp"
#include "runtime/read/unicode.hpp"

#include <algorithm>
#include <utility>

namespace flx::grammar {
namespace {

constexpr std::u32string_view superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
constexpr std::string_view superscript_meanings = "0123456789-+";

bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
bool is_subscript(char32_t c) { return c >= U'₀' && c <= U'₉'; }
bool is_letter(char32_t c) {
  if (c < 0x80)
    return (c | ' ') >= 'a' && (c | ' ') <= 'z';
  return c != U'ˆ' && class_of(c) == CharacterClass::Letter;
}

bool continues_name(char32_t c) {
  return is_letter(c) || is_digit(c) || c == '_' || is_subscript(c) ||
         (c >= 0x80 && class_of(c) == CharacterClass::Mark);
}

/// Invisible marks such as a zero-width space count too.
bool is_blank(char32_t c) {
  if (c < 0x80)
    return c == ' ' || c == '\t' || c == '\f' || c == '\r';
  return class_of(c) == CharacterClass::Space || class_of(c) == CharacterClass::Invisible;
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = std::min(text.find_first_not_of(" \t;"), text.size());
  return text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

std::string name_of(char32_t c) {
  if (c > ' ' && c < 0x7f)
    return {'`', static_cast<char>(c), '`'};
  std::string digits;
  for (; c != 0 || digits.size() < 4; c /= 16)
    digits.insert(digits.begin(), "0123456789ABCDEF"[c % 16]);
  return "the character U+" + digits;
}

bool opens(TokenKind kind) {
  return kind == TokenKind::OpenParen || kind == TokenKind::OpenBracket || kind == TokenKind::OpenBrace;
}
bool closes(TokenKind kind) {
  return kind == TokenKind::CloseParen || kind == TokenKind::CloseBracket || kind == TokenKind::CloseBrace;
}

/// Splits a file into lines of tokens; an indented line joins the one before.
class Lexer {
public:
  Lexer(std::string_view text, std::uint32_t start, ErrorSink& errors, Origin origin)
      : text_(text), start_(start), errors_(errors), origin_(origin) {}

  std::vector<TokenLine> lines() {
    if (text_.starts_with("#!"))
      take_rest_of_line();
    begin_line();
    while (at_ < text_.size())
      step();
    return std::move(lines_);
  }

  bool ends_in_comment() const { return ends_in_comment_; }

private:
  std::string_view rest() const { return text_.substr(at_); }
  Span span_from(std::size_t begin) const {
    return {static_cast<std::uint32_t>(start_ + begin), static_cast<std::uint32_t>(start_ + at_)};
  }

  char32_t peek(std::size_t ahead = 0) const {
    std::string_view text = text_.substr(std::min(at_ + ahead, text_.size()));
    return text.empty() ? 0 : take_code_point(text);
  }

  char32_t take() {
    std::string_view text = rest();
    const char32_t character = take_code_point(text);
    at_ = text_.size() - text.size();
    return character;
  }

  std::string_view take_rest_of_line() {
    const std::string_view line = rest().substr(0, rest().find('\n'));
    at_ += line.size();
    return line;
  }

  void begin_line() {
    std::string_view line = rest();
    int blanks = 0;
    while (blanks < 2 && !line.empty() && class_of(take_code_point(line)) == CharacterClass::Space)
      ++blanks;
    indented_ = blanks == 2 || rest().starts_with('\t') || rest().starts_with(" \t");
    line_has_token_ = false;
    line_is_blank_ = true;
  }

  void step() {
    const std::size_t begin = at_;
    const char32_t next = peek();
    if (next == '\n') {
      ++at_;
      if (line_is_blank_)
        comment_.clear();
      begin_line();
    } else if (is_blank(next)) {
      take();
    } else if (next == ';' || next == '#' || rest().starts_with("//")) {
      skip_comment();
    } else {
      Token token = read_token();
      token.span = span_from(begin);
      add(std::move(token));
      return;
    }
    after_space_ = true;
  }

  void add(Token token) {
    if (lines_.empty() || (!line_has_token_ && !indented_))
      lines_.push_back({{}, comment_});
    comment_.clear();
    token.after_space = std::exchange(after_space_, false);
    line_has_token_ = true;
    line_is_blank_ = false;
    lines_.back().tokens.push_back(std::move(token));
  }

  void skip_comment() {
    const std::size_t begin = at_;
    line_is_blank_ = false;
    if (peek() != ';') {
      at_ += peek() == '#' ? 1 : 2;
      errors_.error(span_from(begin),
                    "a comment starts with `;;`, not `" + std::string(text_.substr(begin, at_ - begin)) + "`",
                    ";;");
    }
    if (!text_.substr(begin).starts_with(";*"))
      return note_comment(take_rest_of_line());
    at_ += 2;
    const std::size_t length = rest().find("*;");
    ends_in_comment_ = length == std::string_view::npos;
    if (ends_in_comment_)
      errors_.error(span_from(begin), "this comment has no `*;` to end it");
    std::string_view inside = rest().substr(0, length);
    at_ += inside.size() + (ends_in_comment_ ? 0 : 2);
    for (std::size_t end = 0; end != std::string_view::npos;
         inside.remove_prefix(std::min(end + 1, inside.size()))) {
      end = inside.find('\n');
      note_comment(inside.substr(0, end));
      if (end != std::string_view::npos)
        line_has_token_ = indented_ = false;
    }
  }

  void note_comment(std::string_view line) {
    if (!line_has_token_ && !(comment_.empty() && trimmed(line).empty()))
      comment_ += (comment_.empty() ? "" : "\n") + std::string(trimmed(line));
  }

  bool follows_number() const {
    return line_has_token_ && !after_space_ && lines_.back().tokens.back().kind == TokenKind::Number;
  }

  Token read_token() {
    const std::size_t begin = at_;
    if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1))))
      return read_number();
    if (peek() < 0x80 && is_letter(peek()))
      return read_name();
    for (const Habit& habit : habits)
      // `5!=120` can only be a factorial.
      if (rest().starts_with(habit.text) && !(habit.text == "!=" && follows_number())) {
        at_ += habit.text.size();
        errors_.error(span_from(begin), std::string(habit.advice), std::string(habit.fix));
        return {habit.kind};
      }
    for (const Spelling& spelling : spellings)
      if (rest().starts_with(spelling.text)) {
        at_ += spelling.text.size();
        return {.kind = spelling.kind, .text = std::string(spelling.name)};
      }
    if (superscripts.find(peek()) != std::u32string_view::npos)
      return read_superscript();
    if (is_letter(peek()))
      return read_name();
    const char32_t stray = take();
    errors_.error(span_from(begin), name_of(stray) + " has no meaning here");
    return {TokenKind::Invalid};
  }

  Token read_superscript() {
    Token token{TokenKind::Superscript};
    while (superscripts.find(peek()) != std::u32string_view::npos)
      token.text += superscript_meanings[superscripts.find(take())];
    return token;
  }

  Token read_number() {
    const std::size_t begin = at_;
    const auto skip_digits = [&] {
      while (is_digit(peek()))
        ++at_;
    };
    skip_digits();
    if (peek() == '.' && (is_digit(peek(1)) || origin_ == Origin::Data)) {
      ++at_;
      skip_digits();
    }
    Token token{.kind = TokenKind::Number, .text = std::string(text_.substr(begin, at_ - begin))};
    for (const std::string_view sign : {"", "+", "-", "−"})
      if ((peek() == 'e' || peek() == 'E') && rest().substr(1).starts_with(sign) &&
          is_digit(peek(1 + sign.size()))) {
        const std::size_t digits = at_ += 1 + sign.size();
        skip_digits();
        token.text +=
            (sign.empty() || sign == "+" ? "e" : "e-") + std::string(text_.substr(digits, at_ - digits));
        break;
      }
    if (peek() == 'i' && !continues_name(peek(1))) {
      ++at_;
      token.kind = TokenKind::Imaginary;
    }
    return token;
  }

  Token read_name() {
    std::string name;
    for (bool in_subscript = false; continues_name(peek());) {
      // `s_(n - 1)` is an index, and `πr` a product.
      if ((peek() == '_' && !continues_name(peek(1))) || (name == "π" && peek() < 0x80 && is_letter(peek())))
        break;
      const char32_t character = take();
      if (is_subscript(character) && !in_subscript)
        name += '_';
      in_subscript = is_subscript(character);
      append_code_point(in_subscript ? character - U'₀' + '0' : character, name);
    }
    name = plain_letters(name);
    for (const Spelling& word : words)
      if (name == word.text)
        return {.kind = word.kind, .text = std::string(word.name)};
    return {.kind = TokenKind::Name, .text = name};
  }

  std::string_view text_;
  std::size_t start_;
  ErrorSink& errors_;
  Origin origin_;
  std::size_t at_ = 0;
  std::vector<TokenLine> lines_;
  std::string comment_;
  bool indented_ = false;
  bool line_has_token_ = false;
  bool line_is_blank_ = true;
  bool after_space_ = false;
  bool ends_in_comment_ = false;
};

class IgnoredErrors final : public ErrorSink {
public:
  void error(Span /*span*/, std::string /*message*/, std::string /*fix*/) override {}
  void note(Span /*span*/, std::string /*message*/) override {}
};

/// For each line, the last one that a bracket opened on it reaches. A bracket that is never closed reaches
/// nowhere, so that the lines after it are still read on their own.
std::vector<std::size_t> bracket_reach(const std::vector<TokenLine>& lines) {
  std::vector<std::size_t> reach(lines.size());
  std::vector<std::size_t> open_on;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    reach[line] = line;
    const std::size_t inherited = open_on.size();
    std::size_t fewest = inherited;
    for (const Token& token : lines[line].tokens) {
      if (opens(token.kind)) {
        open_on.push_back(line);
      } else if (closes(token.kind) && !open_on.empty()) {
        reach[open_on.back()] = line;
        open_on.pop_back();
        fewest = std::min(fewest, open_on.size());
      } else if (token.kind == TokenKind::Define && fewest == inherited) {
        open_on.clear();
      }
    }
  }
  return reach;
}

} // namespace

std::vector<TokenLine> tokenize(std::string_view text, std::uint32_t start, ErrorSink& errors,
                                Origin origin) {
  std::vector<TokenLine> lines = Lexer(text, start, errors, origin).lines();
  const std::vector<std::size_t> reach = bracket_reach(lines);
  std::vector<TokenLine> statements;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    std::size_t last = reach[line];
    std::vector<Token>& tokens = statements.emplace_back(std::move(lines[line])).tokens;
    while (line < last) {
      last = std::max(last, reach[++line]);
      tokens.insert(tokens.end(), lines[line].tokens.begin(), lines[line].tokens.end());
    }
    tokens.push_back({TokenKind::End, {tokens.back().span.end, tokens.back().span.end}, true});
  }
  return statements;
}

bool is_unfinished(std::string_view text) {
  IgnoredErrors ignored;
  Lexer lexer(text, 0, ignored, Origin::Source);
  int depth = 0;
  TokenKind last = TokenKind::End;
  for (const TokenLine& line : lexer.lines())
    for (const Token& token : line.tokens) {
      depth += (opens(token.kind) ? 1 : 0) - (closes(token.kind) ? 1 : 0);
      last = token.kind;
    }
  const bool ends_operand = last <= TokenKind::Superscript || closes(last) || last == TokenKind::Bang ||
                            last == TokenKind::Prime || last == TokenKind::Bar || last >= TokenKind::Invalid;
  return depth > 0 || lexer.ends_in_comment() || !ends_operand;
}

} // namespace flx::grammar
