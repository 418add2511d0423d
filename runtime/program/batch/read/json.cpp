#include "runtime/program/batch/read/json.hpp"

#include "runtime/io/encoding.hpp"
#include "runtime/program/batch/read/boundaries.hpp"
#include "runtime/program/bulk/text.hpp"

#include <algorithm>
#include <charconv>

namespace flx::batch {
namespace {

using bulk::is_digit;
using MemberVisitor = FunctionRef<void(const Cell*, const Cell&)>;

constexpr int max_depth = 200;
constexpr std::string_view escape_letters = "\"\\/bfnrt";
constexpr std::string_view escaped_characters = "\"\\/\b\f\n\r\t";

/// The code unit of the `\uXXXX` that starts the text, or -1.
int read_unicode_escape(std::string_view text) {
  unsigned unit = 0;
  const bool is_valid = text.size() >= 6 && text.starts_with("\\u") &&
                        std::from_chars(&text[2], text.data() + 6, unit, 16).ptr == text.data() + 6;
  return is_valid ? static_cast<int>(unit) : -1;
}

/// Checks JSON (RFC 8259) and hands out values as they are written, so that numbers keep all their digits.
class Scanner {
public:
  explicit Scanner(std::string_view text) : at_(text.begin()), end_(text.end()) {}

  bool at_end() {
    skip_space();
    return at_ == end_;
  }

  bool read_members(int depth, MemberVisitor visit) {
    skip_space();
    const bool is_object = accept('{');
    if (depth > max_depth || (!is_object && !accept('[')))
      return false;
    const char closer = is_object ? '}' : ']';
    if (accept_token(closer))
      return true;
    do {
      Cell key;
      Cell value;
      if (is_object && !(accept_token('"') && read_string(key) && accept_token(':')))
        return false;
      if (!read_value(depth, value))
        return false;
      visit(is_object ? &key : nullptr, value);
    } while (accept_token(','));
    return accept_token(closer);
  }

  bool read_number() {
    accept('-');
    if (!accept('0') && !skip_digits())
      return false;
    if (accept('.') && !skip_digits())
      return false;
    if (!accept('e') && !accept('E'))
      return true;
    if (!accept('+'))
      accept('-');
    return skip_digits();
  }

private:
  void skip_space() {
    while (at_ < end_ && bulk::is_blank(*at_))
      ++at_;
  }

  bool skip_digits() {
    const char* const start = at_;
    at_ = std::find_if_not(at_, end_, [](char character) { return is_digit(character); });
    return at_ > start;
  }

  bool accept(char character) {
    const bool found = at_ < end_ && *at_ == character;
    at_ += found;
    return found;
  }

  bool accept_token(char character) {
    skip_space();
    return accept(character);
  }

  bool accept_word(std::string_view word) {
    const bool found = std::string_view(at_, end_).starts_with(word);
    at_ += found ? word.size() : 0;
    return found;
  }

  bool read_string(Cell& cell) {
    for (const char* const start = at_; at_ < end_; ++at_) {
      if (*at_ == '"') {
        cell = {{start, at_++}, CellKind::JsonString};
        return true;
      }
      if (*at_ != '\\')
        continue;
      if (read_unicode_escape({at_, end_}) < 0 &&
          (at_ + 1 == end_ || escape_letters.find(at_[1]) == not_found))
        return false;
      ++at_;
    }
    return false;
  }

  bool read_value(int depth, Cell& cell) {
    if (accept_token('"'))
      return read_string(cell);
    const char* const start = at_;
    // Python writes NaN and Infinity, though JSON has neither.
    if (accept_word("NaN") || accept_word("Infinity") || accept_word("-Infinity")) {
      cell = {{start, at_}, CellKind::JsonString};
      return true;
    }
    if (accept_word("null")) {
      cell = {{start, start}};
      return true;
    }
    const bool is_nested = at_ < end_ && (*at_ == '[' || *at_ == '{');
    const bool is_valid = is_nested ? read_members(depth + 1, [](const Cell*, const Cell&) {})
                                    : accept_word("true") || accept_word("false") || read_number();
    cell = {{start, at_}, CellKind::JsonValue};
    return is_valid;
  }

  const char* at_;
  const char* end_;
};

/// Removes the escape, or the pair of them, that starts the text.
char32_t take_unicode_escape(std::string_view& text) {
  const int unit = read_unicode_escape(text);
  text.remove_prefix(6);
  if (unit < 0xD800 || unit >= 0xE000)
    return unit;
  const int low = read_unicode_escape(text);
  if (unit >= 0xDC00 || low < 0xDC00 || low >= 0xE000)
    return U'\uFFFD';
  text.remove_prefix(6);
  return 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00);
}

} // namespace

std::string unescape_json(std::string_view escaped) {
  std::string text;
  while (!escaped.empty()) {
    if (escaped.starts_with("\\u")) {
      append_code_point(take_unicode_escape(escaped), text);
      continue;
    }
    const bool is_escape = escaped[0] == '\\';
    text += is_escape ? escaped_characters[escape_letters.find(escaped[1])] : escaped[0];
    escaped.remove_prefix(is_escape ? 2 : 1);
  }
  return text;
}

bool is_json_number(std::string_view text) {
  Scanner scanner(text);
  return scanner.read_number() && !bulk::is_blank(text.back()) && scanner.at_end();
}

bool visit_json_members(std::string_view line, MemberVisitor visit) {
  Scanner scanner(line);
  return scanner.read_members(0, visit) && scanner.at_end();
}

std::size_t JsonSplitter::column_of(const Cell& key, std::size_t expected) const {
  if (expected < columns_.size() && columns_[expected] == key.text)
    return expected;
  return std::find(columns_.begin(), columns_.end(), repair_utf8(key.unescaped())) - columns_.begin();
}

bool JsonSplitter::next(Record& record) {
  if (rest_.empty())
    return false;
  const std::string_view line = rest_.substr(0, first_line_end(rest_, 0));
  rest_.remove_prefix(line.size());
  record.text = bulk::trimmed(line);
  // Lines that were cut out of an array keep their commas.
  if (record.text.ends_with("},"))
    record.text.remove_suffix(1);
  record.line = lines_++;
  record.flaw = Flaw::None;
  record.unknown_key = {};
  record.cell_count = columns_.size();
  std::fill(record.cells.begin(), record.cells.end(), Cell{});
  std::size_t column = 0;
  const bool is_valid = visit_json_members(record.text, [&](const Cell* key, const Cell& value) {
    if (key != nullptr)
      column = column_of(*key, column);
    if (column < columns_.size()) {
      if (record.cells[column].text.data() != nullptr)
        record.flaw = Flaw::RepeatedKey;
      record.cells[column] = value;
    } else if (key != nullptr) {
      record.unknown_key = key->text;
    }
    ++column;
  });
  if (!is_valid)
    record.flaw = Flaw::BadJson;
  return true;
}

} // namespace flx::batch
