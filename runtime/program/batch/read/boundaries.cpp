#include "runtime/program/batch/read/boundaries.hpp"

#include "runtime/program/batch/read/delimited.hpp"

#include <algorithm>

namespace flx::batch {
namespace {

bool ends_line(std::string_view text, std::size_t at) {
  return text[at] == '\n' || (text[at] == '\r' && at + 1 < text.size() && text[at + 1] != '\n');
}

/// The start of the next quoted cell, or the text's size.
std::size_t next_opening_quote(std::string_view text, std::size_t from, Syntax syntax) {
  if (syntax.is_json)
    return text.size();
  std::size_t quote = text.find('"', from);
  while (quote != not_found && !opens_cell(text.data(), &text[quote], syntax.delimiter))
    quote = text.find('"', quote + 1);
  return std::min(quote, text.size());
}

} // namespace

std::size_t quoted_cell_end(std::string_view text, std::size_t from) {
  for (std::size_t quote = text.find('"', from); quote != not_found; quote = text.find('"', quote + 2))
    if (quote + 1 == text.size() || text[quote + 1] != '"')
      return quote + 1;
  return not_found;
}

std::size_t first_line_end(std::string_view text, std::size_t from) {
  for (std::size_t at = from; at < text.size(); ++at)
    if (ends_line(text, at))
      return at + 1;
  return not_found;
}

std::size_t last_record_end(std::string_view text, Syntax syntax) {
  std::size_t end = not_found;
  for (std::size_t outside = 0; outside < text.size();) {
    const std::size_t quote = next_opening_quote(text, outside, syntax);
    std::size_t at = quote;
    while (at > outside && !ends_line(text, at - 1))
      --at;
    if (at > outside)
      end = at;
    outside = quoted_cell_end(text, quote + 1);
  }
  return end;
}

std::size_t first_record_end(std::string_view text, std::size_t from, Syntax syntax) {
  for (std::size_t outside = 0; outside < text.size();) {
    const std::size_t quote = next_opening_quote(text, outside, syntax);
    for (std::size_t at = std::max(outside, from); at < quote; ++at)
      if (ends_line(text, at))
        return at + 1;
    outside = quoted_cell_end(text, quote + 1);
  }
  return not_found;
}

} // namespace flx::batch
