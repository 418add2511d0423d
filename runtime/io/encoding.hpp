#pragma once

#include <string>
#include <string_view>

namespace flx {

enum class Encoding { Utf8, Utf16Little, Utf16Big, Utf32Little, Utf32Big, Windows1252 };

struct DetectedEncoding {
  Encoding encoding = Encoding::Utf8;
  std::size_t mark_size = 0; ///< Bytes of byte-order mark to skip.
};

/// Tells the encoding from a file's first bytes: by its byte-order mark or, for UTF-16 without one, by where
/// the zero bytes fall. All else counts as UTF-8, because Windows-1252 may not show until the last byte.
DetectedEncoding detect_encoding(std::string_view start);

bool is_utf8(std::string_view bytes);

/// Appends the text to `out` as UTF-8 and returns how many bytes it took: all, but for a character that is
/// cut off when `more_follows`. A malformed UTF-16 or UTF-32 character becomes U+FFFD.
std::size_t append_decoded(std::string_view bytes, Encoding encoding, bool more_follows, std::string& out);

/// A whole file as UTF-8 without a byte-order mark. What is not Unicode is read as Windows-1252.
std::string decode_text(std::string_view bytes);

/// Reads each byte that is no part of a UTF-8 character as Windows-1252.
std::string repair_utf8(std::string_view bytes);

void append_code_point(char32_t code_point, std::string& out);
/// Removes the first character of text that is not empty. A malformed byte gives U+FFFD.
char32_t take_code_point(std::string_view& utf8);

} // namespace flx
