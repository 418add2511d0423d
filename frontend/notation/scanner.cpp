#include "frontend/notation/scanner.hpp"

#include "runtime/io/encoding.hpp"

#include <utf8proc.h>

#include <utility>

namespace flx::frontend::notation {
namespace {

constexpr std::pair<std::string_view, const char*> pasted_signs[] = {
    {"−", "-"},  {"×", "*"},  {"·", "*"},  {"÷", "/"}, {"≤", "<="},
    {"≥", ">="}, {"≠", "!="}, {"→", "->"}, {"⊕", "+"}, {"⊙", "*"}};

utf8proc_category_t category(char32_t c) { return utf8proc_category(static_cast<utf8proc_int32_t>(c)); }
bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
bool is_blank(char32_t c) {
  return c == '\t' || c == '\f' || category(c) == UTF8PROC_CATEGORY_ZS || category(c) == UTF8PROC_CATEGORY_CF;
}
bool starts_name(char32_t c) {
  return c == '_' || (category(c) >= UTF8PROC_CATEGORY_LU && category(c) <= UTF8PROC_CATEGORY_LO);
}

class Scanner {
public:
  Scanner(const SourceFile& file, const Lexicon& lexicon)
      : file_(file), lexicon_(lexicon), rest_(file.text) {}

  std::vector<Token> tokens() {
    if (rest_.starts_with("#!"))
      take_line();
    while (!rest_.empty()) {
      if (is_blank(peek())) {
        take_code_point(rest_);
        is_indented_ = true;
      } else if (rest_.starts_with('#') || rest_.starts_with("//")) {
        read_comment();
      } else {
        read_token();
      }
    }
    tokens_.push_back({TokenKind::End, "", {position(), position()}});
    return std::move(tokens_);
  }

private:
  std::uint32_t position() const {
    return file_.start + static_cast<std::uint32_t>(file_.text.size() - rest_.size());
  }

  char32_t peek(std::size_t bytes_ahead = 0) const {
    std::string_view text = rest_.substr(std::min(bytes_ahead, rest_.size()));
    return text.empty() ? 0 : take_code_point(text);
  }

  std::string_view take_line() {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(line.size());
    return line;
  }

  bool starts_line() const { return tokens_.empty() || tokens_.back().kind == TokenKind::Newline; }

  void read_comment() {
    std::string_view line = take_line();
    if (!starts_line())
      return;
    line.remove_prefix(std::min(line.find_first_not_of("#/ \t"), line.size()));
    comment_.append(comment_.empty() ? "" : "\n").append(line);
    rest_.remove_prefix(rest_.empty() ? 0 : 1);
    is_indented_ = false;
  }

  void read_token() {
    Token token{.span = {position()}, .is_indented = is_indented_ && starts_line()};
    token.comment = std::exchange(comment_, "");
    is_indented_ = false;
    const std::string_view start = rest_;
    if (is_digit(peek()) || (lexicon_.has_bare_points && peek() == '.' && is_digit(peek(1)))) {
      token.kind = TokenKind::Number;
      take_number();
    } else if (starts_name(peek())) {
      token.kind = TokenKind::Name;
      while (continues_name(peek()))
        take_code_point(rest_);
    } else {
      token.kind = peek() == '\n' ? TokenKind::Newline : TokenKind::Symbol;
      take_symbol();
    }
    token.text = start.substr(0, start.size() - rest_.size());
    for (const auto& [sign, meaning] : pasted_signs)
      if (token.text == sign)
        token.text = meaning;
    token.span.end = position();
    tokens_.push_back(std::move(token));
  }

  bool continues_name(char32_t c) const {
    return starts_name(c) || (c == '\'' && lexicon_.has_primes_in_names) || (c >= U'₀' && c <= U'₉') ||
           category(c) == UTF8PROC_CATEGORY_ND || category(c) == UTF8PROC_CATEGORY_MN ||
           category(c) == UTF8PROC_CATEGORY_MC;
  }

  void take_digits(std::size_t after) {
    rest_.remove_prefix(after);
    while (is_digit(peek()))
      rest_.remove_prefix(1);
  }

  void take_number() {
    take_digits(0);
    if (peek() == '.' && (lexicon_.has_bare_points || is_digit(peek(1))))
      take_digits(1);
    const std::size_t mark = peek(1) == '-' || peek(1) == '+' ? 2 : 1;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(mark)))
      take_digits(mark);
  }

  void take_symbol() {
    for (const std::string_view symbol : lexicon_.symbols)
      if (rest_.starts_with(symbol))
        return rest_.remove_prefix(symbol.size());
    take_code_point(rest_);
  }

  const SourceFile& file_;
  const Lexicon& lexicon_;
  std::string_view rest_;
  std::vector<Token> tokens_;
  std::string comment_;
  bool is_indented_ = false;
};

} // namespace

std::vector<Token> scan(const SourceFile& file, const Lexicon& lexicon) {
  return Scanner(file, lexicon).tokens();
}

} // namespace flx::frontend::notation
