#include "runtime/program/batch/read/stray_quote.hpp"

#include "runtime/program/batch/read/boundaries.hpp"
#include "runtime/program/batch/read/number_text.hpp"

#include <algorithm>

namespace flx::batch {
namespace {

std::vector<std::string_view> take_cells(std::string_view& text, char delimiter) {
  const std::string_view line = text.substr(0, first_line_end(text, 0));
  text.remove_prefix(line.size());
  std::vector<std::string_view> cells = bulk::split(line, delimiter);
  if (delimiter == ' ')
    std::erase_if(cells, [](std::string_view cell) { return bulk::trimmed(cell).empty(); });
  return cells;
}

bool holds_number(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("\" ");
  return first != not_found && is_number(cell.substr(first, cell.find_last_not_of("\" \r\n") + 1 - first));
}

} // namespace

bool holds_rows(const Record& record, const Layout& layout, bool is_data) {
  // Text may have a line or two that happen to look like rows, but then its first line is seldom a whole row.
  constexpr std::size_t too_many_for_chance = 3;
  std::string_view rest = record.text;
  const auto take_row = [&](bool needs_number) {
    const std::vector<std::string_view> cells = take_cells(rest, layout.syntax.delimiter);
    return cells.size() >= layout.least_cells &&
           (!needs_number || std::any_of(cells.begin(), cells.end(), holds_number));
  };
  const std::size_t wanted = take_row(is_data) ? 1 : too_many_for_chance;
  std::size_t rows = 0;
  while (!rest.empty() && rows < wanted)
    rows += take_row(true) ? 1 : 0;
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
