#include "runtime/program/batch/read/stray_quote.hpp"

#include "runtime/program/batch/read/boundaries.hpp"
#include "runtime/program/batch/read/number_text.hpp"

#include <algorithm>

namespace flx::batch {
namespace {

bool holds_number(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("\" ");
  return first != not_found && is_number(cell.substr(first, cell.find_last_not_of("\" \r\n") + 1 - first));
}

/// Removes the first line, and says whether it has a row's cells. Without a number among them, it must not
/// look like prose, or like text that was quoted on purpose.
bool take_row(std::string_view& text, const Layout& layout) {
  const char delimiter = layout.syntax.delimiter;
  const std::string_view line = text.substr(0, first_line_end(text, 0));
  text.remove_prefix(line.size());
  std::vector<std::string_view> cells = bulk::split(line, delimiter);
  if (delimiter == ' ')
    std::erase_if(cells, [](std::string_view cell) { return bulk::trimmed(cell).empty(); });
  if (cells.size() < layout.least_cells)
    return false;
  const auto is_prose = [](std::string_view cell) {
    return cell.starts_with(' ') || cell.find("\"\"") != not_found;
  };
  return std::any_of(cells.begin(), cells.end(), holds_number) ||
         (delimiter != ' ' && std::none_of(cells.begin(), cells.end(), is_prose));
}

} // namespace

bool holds_rows(const Record& record, const Layout& layout, bool is_data) {
  // Text may have a line or two that happen to look like rows, but then its first line is seldom a whole row.
  constexpr std::size_t too_many_for_chance = 3;
  std::string_view rest = record.text;
  const bool starts_as_row = take_row(rest, layout);
  const std::size_t wanted =
      starts_as_row || (!is_data && record.text != layout.header_text) ? 1 : too_many_for_chance;
  std::size_t rows = 0;
  while (!rest.empty() && rows < wanted)
    rows += take_row(rest, layout) ? 1 : 0;
  return rows == wanted;
}

std::string stray_quote_message(const Record& record) {
  if (record.flaw == Flaw::OpenQuote)
    return "a quote opens in this row and is never closed";
  return "a quote opens in this row and takes in the next " + bulk::counted(record.quoted_line_ends, "line") +
         (record.flaw == Flaw::StrayQuote ? ", up to a quote in the middle of a cell"
                                          : ", which may be rows") +
         "; a cell that starts with a quote is written in quotes, with its own doubled";
}

} // namespace flx::batch
