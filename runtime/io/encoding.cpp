#include "runtime/io/encoding.hpp"

namespace flx {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = 0xFFFD;
constexpr char32_t last_code_point = 0x10FFFF;

/// Bytes 0x80 to 0x9F; the others are their own code points.
constexpr char16_t windows_1252_specials[] = {0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                              0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
                                              0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                              0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

bool is_high_surrogate(char32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
bool is_low_surrogate(char32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }
bool is_character(char32_t value) {
  return value <= last_code_point && !is_high_surrogate(value) && !is_low_surrogate(value);
}

/// The size of the UTF-8 character that starts the text, or 0 if it is malformed.
std::size_t read_utf8(std::string_view text, char32_t& code_point) {
  const auto lead = static_cast<unsigned char>(text[0]);
  code_point = lead;
  if (lead < 0x80)
    return 1;
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead >= 0xF8 || text.size() < size)
    return 0;
  code_point &= 0x7FU >> size;
  for (std::size_t index = 1; index < size; ++index) {
    if ((text[index] & 0xC0) != 0x80)
      return 0;
    code_point = code_point << 6 | (text[index] & 0x3F);
  }
  constexpr char32_t smallest_of_size[] = {0, 0, 0x80, 0x800, 0x10000};
  return code_point >= smallest_of_size[size] && is_character(code_point) ? size : 0;
}

char32_t read_unit(const char* bytes, std::size_t size, bool big_endian) {
  char32_t unit = 0;
  for (std::size_t index = 0; index < size; ++index)
    unit = unit << 8 | static_cast<unsigned char>(bytes[big_endian ? index : size - 1 - index]);
  return unit;
}

std::size_t append_wide(std::string_view bytes, std::size_t unit_size, bool big_endian, std::string& out) {
  std::size_t at = 0;
  while (at + unit_size <= bytes.size()) {
    char32_t value = read_unit(&bytes[at], unit_size, big_endian);
    if (unit_size == 2 && is_high_surrogate(value)) {
      if (at + 4 > bytes.size())
        break;
      if (const char32_t low = read_unit(&bytes[at + 2], 2, big_endian); is_low_surrogate(low)) {
        value = 0x10000 + ((value - 0xD800) << 10) + (low - 0xDC00);
        at += 2;
      }
    }
    append_code_point(is_character(value) ? value : replacement, out);
    at += unit_size;
  }
  return at;
}

} // namespace

DetectedEncoding detect_encoding(std::string_view start) {
  constexpr struct {
    std::string_view mark;
    Encoding encoding;
  } marks[] = {{"\xEF\xBB\xBF"sv, Encoding::Utf8},
               {"\xFF\xFE\0\0"sv, Encoding::Utf32Little},
               {"\0\0\xFE\xFF"sv, Encoding::Utf32Big},
               {"\xFF\xFE"sv, Encoding::Utf16Little},
               {"\xFE\xFF"sv, Encoding::Utf16Big}};
  for (const auto& [mark, encoding] : marks)
    if (start.starts_with(mark))
      return {encoding, mark.size()};

  // In UTF-16 every other byte of an ASCII character is zero, and tables and programs are largely ASCII.
  constexpr std::size_t sample_size = 1024;
  const std::string_view sample = start.substr(0, sample_size);
  std::size_t zeros[2] = {};
  for (std::size_t index = 0; index < sample.size(); ++index)
    zeros[index % 2] += sample[index] == 0;
  for (const int parity : {1, 0})
    if (zeros[parity] * 4 > sample.size() && zeros[1 - parity] * 16 < sample.size())
      return {parity == 1 ? Encoding::Utf16Little : Encoding::Utf16Big, 0};
  return {};
}

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    char32_t code_point = 0;
    const std::size_t size = read_utf8(bytes, code_point);
    if (size == 0)
      return false;
    bytes.remove_prefix(size);
  }
  return true;
}

std::size_t append_decoded(std::string_view bytes, Encoding encoding, bool more_follows, std::string& out) {
  if (encoding == Encoding::Utf8) {
    out += bytes;
    return bytes.size();
  }
  if (encoding == Encoding::Windows1252) {
    for (const unsigned char byte : bytes)
      append_code_point(byte >= 0x80 && byte < 0xA0 ? windows_1252_specials[byte - 0x80] : byte, out);
    return bytes.size();
  }
  const std::size_t unit_size = encoding == Encoding::Utf16Little || encoding == Encoding::Utf16Big ? 2 : 4;
  const bool big_endian = encoding == Encoding::Utf16Big || encoding == Encoding::Utf32Big;
  const std::size_t taken = append_wide(bytes, unit_size, big_endian, out);
  if (more_follows || taken == bytes.size())
    return taken;
  append_code_point(replacement, out);
  return bytes.size();
}

std::string decode_text(std::string_view bytes) {
  auto [encoding, mark_size] = detect_encoding(bytes);
  bytes.remove_prefix(mark_size);
  if (encoding == Encoding::Utf8 && mark_size == 0 && !is_utf8(bytes))
    encoding = Encoding::Windows1252;
  std::string text;
  append_decoded(bytes, encoding, false, text);
  return text;
}

std::string repair_utf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    char32_t code_point = 0;
    const std::size_t size = read_utf8(bytes, code_point);
    bytes.remove_prefix(size == 0 ? append_decoded(bytes.substr(0, 1), Encoding::Windows1252, false, text)
                                  : append_decoded(bytes.substr(0, size), Encoding::Utf8, false, text));
  }
  return text;
}

void append_code_point(char32_t code_point, std::string& out) {
  if (code_point < 0x80) {
    out += static_cast<char>(code_point);
    return;
  }
  const int continuations = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  out += static_cast<char>(0xFF80U >> continuations | code_point >> (6 * continuations));
  for (int index = continuations - 1; index >= 0; --index)
    out += static_cast<char>(0x80 | (code_point >> (6 * index) & 0x3F));
}

char32_t take_code_point(std::string_view& utf8) {
  char32_t code_point = 0;
  const std::size_t size = read_utf8(utf8, code_point);
  utf8.remove_prefix(size == 0 ? 1 : size);
  return size == 0 ? replacement : code_point;
}

} // namespace flx
