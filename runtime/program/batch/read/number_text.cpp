#include "runtime/program/batch/read/number_text.hpp"

#include "runtime/io/encoding.hpp"
#include "runtime/program/bulk/text.hpp"

#include <fast_float/fast_float.h>

#include <cmath>

namespace flx::batch {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::size_t max_number_size = 100'000;
constexpr std::size_t max_exponent_digits = 6;

/// The ASCII character that plays the same part in a number: 0 for an invisible one, `$` for any currency.
char ascii_equivalent(char32_t character) {
  constexpr char32_t full_width_offset = U'０' - U'0';
  const auto is_among = [&](std::u32string_view set) { return set.find(character) != none; };
  if (character < 0x80)
    return character < ' ' ? ' ' : static_cast<char>(character);
  if (character >= U'！' && character <= U'ｚ')
    return static_cast<char>(character - full_width_offset);
  if (is_among(U"\u00A0\u2007\u2009\u202F\u3000"))
    return ' ';
  if (is_among(U"\u2212\u2010\u2011\u2012\u2013"))
    return '-';
  if (is_among(U"\u200B\u200E\u200F\uFEFF"))
    return 0;
  return is_among(U"€£¥₹₩₽") ? '$' : character == U'’' ? '\'' : '?';
}

std::string to_ascii(std::string_view text) {
  const std::string repaired = repair_utf8(text);
  std::string ascii;
  for (std::string_view rest = repaired; !rest.empty();) {
    const char32_t character = take_code_point(rest);
    if (character == U'∞')
      ascii += "inf";
    else if (const char equivalent = ascii_equivalent(character))
      ascii += equivalent;
  }
  return bulk::ascii_lowercase(ascii);
}

bool remove_first(std::string_view& text, char character) {
  if (!text.starts_with(character))
    return false;
  text = bulk::trimmed(text.substr(1));
  return true;
}

bool remove_last(std::string_view& text, char character) {
  if (!text.ends_with(character))
    return false;
  text = bulk::trimmed(text.substr(0, text.size() - 1));
  return true;
}

bool is_all_digits(std::string_view text) { return text.find_first_not_of("0123456789") == none; }

/// Removes a currency symbol and one of `-5`, `+5`, `5-` and `(5)`. Returns whether the number is negative.
bool remove_sign(std::string_view& text) {
  const auto remove_currency = [&] { return remove_first(text, '$') || remove_last(text, '$'); };
  const bool had_currency = remove_currency();
  bool is_negative = false;
  if (text.starts_with('(') && text.ends_with(')'))
    is_negative = remove_first(text, '(') && remove_last(text, ')');
  else if (!remove_first(text, '+'))
    is_negative = remove_first(text, '-') || remove_last(text, '-');
  if (!had_currency)
    remove_currency();
  return is_negative;
}

/// The digits of `1234`, `1,234`, `1 234` or the Indian `1,23,456`.
std::optional<std::string> ungrouped(std::string_view text, char thousands_mark) {
  const std::size_t first = text.find_first_not_of("0123456789");
  if (first == none)
    return std::string(text);
  const char separator = text[first];
  if ((separator != thousands_mark && separator != ' ' && separator != '\'') || first == 0 || first > 3 ||
      text[0] == '0')
    return std::nullopt;
  const std::vector<std::string_view> groups = bulk::split(text, separator);
  const std::size_t middle_size = separator == ',' && first < 3 && groups[1].size() == 2 ? 2 : 3;
  std::string digits(groups[0]);
  for (std::size_t index = 1; index < groups.size(); ++index) {
    if (groups[index].size() != (index + 1 == groups.size() ? 3 : middle_size) ||
        !is_all_digits(groups[index]))
      return std::nullopt;
    digits += groups[index];
  }
  return digits;
}

std::optional<std::string> read_significand(std::string_view text, char mark) {
  const std::size_t at = text.find(mark);
  const std::string_view decimals = at == none ? "" : text.substr(at + 1);
  std::optional<std::string> whole = ungrouped(text.substr(0, at), mark == '.' ? ',' : '.');
  if (!whole || !is_all_digits(decimals) || (whole->empty() && decimals.empty()))
    return std::nullopt;
  whole->erase(0, std::min(whole->find_first_not_of('0'), whole->size()));
  return (whole->empty() ? "0" : *whole) + (decimals.empty() ? "" : ".") + std::string(decimals);
}

/// Removes an exponent and a per cent sign, and returns the power of ten that they stand for.
std::optional<int> remove_scale(std::string_view& text) {
  const int per_cent = remove_last(text, '%') ? -2 : 0;
  const std::size_t at = text.find('e');
  if (at == none)
    return per_cent;
  std::string_view exponent = text.substr(at + 1);
  text = text.substr(0, at);
  const bool is_negative = !remove_first(exponent, '+') && remove_first(exponent, '-');
  if (exponent.empty() || exponent.size() > max_exponent_digits || !is_all_digits(exponent))
    return std::nullopt;
  return per_cent + (is_negative ? -1 : 1) * std::stoi(std::string(exponent));
}

/// A leading zero gives away a date such as 03/04.
bool is_fraction(std::string_view text) {
  const std::vector<std::string_view> parts = bulk::split(text, '/');
  const auto is_whole = [](std::string_view part) {
    return !part.empty() && is_all_digits(part) && (part[0] != '0' || part.size() == 1);
  };
  return parts.size() == 2 && is_whole(parts[0]) && is_whole(parts[1]);
}

} // namespace

Readings readings_of(std::string_view text) {
  if (text.size() > max_number_size)
    return {};
  const std::string ascii = to_ascii(text);
  std::string_view body = bulk::trimmed(ascii);
  const std::string sign = remove_sign(body) ? "-" : "";
  if (body == "inf" || body == "infinity")
    return {sign + "infinity", sign + "infinity"};
  if (is_fraction(body) && ascii.find('(') == none)
    return {sign + std::string(body), sign + std::string(body)};
  const std::optional<int> scale = remove_scale(body);
  if (!scale)
    return {};
  const auto read_with = [&](char mark) {
    std::optional<std::string> number = read_significand(body, mark);
    if (number)
      *number = sign + *number + (*scale == 0 ? "" : "e" + std::to_string(*scale));
    return number;
  };
  return {read_with('.'), read_with(',')};
}

bool is_number(std::string_view text) {
  const auto [with_point, with_comma] = readings_of(text);
  return with_point || with_comma;
}

PlainNumber to_plain_number(std::string_view text, NumberStyle style) {
  auto [with_point, with_comma] = readings_of(text);
  if (!with_point && !with_comma)
    return {bulk::trimmed(text).empty() ? NumberFault::Empty : NumberFault::NotANumber};
  const bool has_two_values = with_point && with_comma && with_point != with_comma;
  if (style.mark == DecimalMark::Unknown)
    return has_two_values ? PlainNumber{NumberFault::Ambiguous}
                          : PlainNumber{NumberFault::None, with_point ? *with_point : *with_comma};
  std::optional<std::string>& reading = style.mark == DecimalMark::Point ? with_point : with_comma;
  if (!reading)
    return {NumberFault::OtherMark};
  if (has_two_values && !style.trusts_grouping && reading->find('.') == none)
    return {NumberFault::Ambiguous};
  return {NumberFault::None, std::move(*reading)};
}

bool read_float(std::string_view text, DecimalMark mark, double& value) {
  if (mark == DecimalMark::Unknown && text.find(static_cast<char>(mark)) != none)
    return false;
  const fast_float::parse_options format(fast_float::chars_format::general, static_cast<char>(mark));
  const auto [end, error] = fast_float::from_chars_advanced(text.begin(), text.end(), value, format);
  return error != std::errc::invalid_argument && end == text.end() && std::isfinite(value);
}

bool is_exact_integer(double value) { return std::fabs(value) < 0x1p53 && value == std::floor(value); }

bool read_plain_number(std::string_view text, double& value) {
  if (text.ends_with("infinity")) {
    value = text[0] == '-' ? -HUGE_VAL : HUGE_VAL;
    return true;
  }
  const std::size_t slash = text.find('/');
  double denominator = 1;
  if (!read_float(text.substr(0, slash), DecimalMark::Point, value) ||
      (slash != none && !read_float(text.substr(slash + 1), DecimalMark::Point, denominator)))
    return false;
  value /= denominator;
  return denominator != 0;
}

void MarkEvidence::add(std::string_view text) {
  if (is_all_digits(text))
    return;
  const auto [with_point, with_comma] = readings_of(text);
  points += with_point && !with_comma;
  commas += with_comma && !with_point;
}

NumberStyle MarkEvidence::style() const {
  return {points >= commas ? DecimalMark::Point : DecimalMark::Comma, (points == 0) != (commas == 0)};
}

} // namespace flx::batch
