#include "runtime/program/batch/read/first_rows.hpp"

#include "runtime/program/batch/read/delimited.hpp"
#include "runtime/program/batch/read/number_text.hpp"

#include <tuple>

namespace flx::batch {
namespace {

constexpr std::size_t rows_searched = 128;
constexpr std::size_t cells_searched = 4 * max_columns;

} // namespace

bool is_empty(const Cell& cell) { return bulk::trimmed(cell.text).empty(); }

bool Row::has_number_at(std::size_t column) const {
  return column < cells.size() && is_number(cells[column].text);
}

std::size_t Row::filled_cells() const {
  return cells.size() - std::count_if(cells.begin(), cells.end(), is_empty);
}

bool Row::is_as_wide_as(const Row& other) const {
  const Row& longer = cells.size() > other.cells.size() ? *this : other;
  const std::size_t shorter_size = std::min(cells.size(), other.cells.size());
  return longer.cells.size() == shorter_size ||
         (longer.cells.size() == shorter_size + 1 && is_empty(longer.cells.back()));
}

FirstRows::FirstRows(std::string_view text, char row_delimiter, const Options& options)
    : delimiter(row_delimiter) {
  Record record(std::min(text.size(), max_columns) + 1);
  DelimitedSplitter splitter(text, delimiter);
  for (std::size_t cells = 0;
       rows.size() < rows_searched && cells < cells_searched && splitter.next(record);) {
    if (record.is_filler(options.ignored_prefixes))
      continue;
    const std::size_t count = std::min(record.cell_count, record.cells.size());
    // NumPy starts its header with a comment mark.
    const bool has_mark = delimiter == ' ' && count > 1 && record.cells[0].text == "#";
    rows.push_back(
        {record.text, splitter.position(), {record.cells.data() + has_mark, record.cells.data() + count}});
    cells += count;
  }
}

std::size_t FirstRows::usual_width() const {
  std::size_t width = 0;
  std::ptrdiff_t most_rows = 0;
  for (const Row& row : rows) {
    const auto alike = std::count_if(
        rows.begin(), rows.end(), [&](const Row& other) { return other.cells.size() == row.cells.size(); });
    if (std::pair(alike, row.cells.size()) > std::pair(most_rows, width))
      std::tie(most_rows, width) = std::pair(alike, row.cells.size());
  }
  return width;
}

} // namespace flx::batch
