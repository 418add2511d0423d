#include "runtime/program/batch/read/header.hpp"

#include "runtime/program/batch/read/delimited.hpp"
#include "runtime/program/batch/read/names.hpp"
#include "runtime/program/batch/read/number_text.hpp"

#include <algorithm>
#include <tuple>

namespace flx::batch {
namespace {

constexpr std::size_t rows_searched = 128;
constexpr std::size_t cells_searched = 4 * max_columns;
constexpr std::size_t rows_compared = 16;

bool is_empty(const Cell& cell) { return bulk::trimmed(cell.text).empty(); }

bool is_number(std::string_view text) {
  const auto [with_point, with_comma] = readings_of(text);
  return with_point || with_comma;
}

struct Row {
  std::string_view text;
  const char* end; ///< Past the line end.
  std::vector<Cell> cells;

  bool has_number_at(std::size_t column) const {
    return column < cells.size() && is_number(cells[column].text);
  }
  std::size_t filled_cells() const {
    return cells.size() - std::count_if(cells.begin(), cells.end(), is_empty);
  }

  bool is_as_wide_as(const Row& other) const {
    const Row& longer = cells.size() > other.cells.size() ? *this : other;
    const std::size_t shorter_size = std::min(cells.size(), other.cells.size());
    return longer.cells.size() == shorter_size ||
           (longer.cells.size() == shorter_size + 1 && is_empty(longer.cells.back()));
  }
};

/// The first rows of the text as one delimiter splits them.
struct Table {
  char delimiter;
  std::vector<Row> rows;

  std::span<const Row> below(std::size_t row) const {
    return std::span(rows).subspan(row + 1, std::min(rows_compared, rows.size() - row - 1));
  }
};

Table split_table(std::string_view text, char delimiter, Record& record, const Options& options) {
  Table table{delimiter};
  DelimitedSplitter splitter(text, delimiter);
  for (std::size_t cells = 0;
       table.rows.size() < rows_searched && cells < cells_searched && splitter.next(record);) {
    if (record.is_filler(options.ignored_prefixes))
      continue;
    const std::size_t count = std::min(record.cell_count, record.cells.size());
    // NumPy starts its header with a comment mark.
    const bool has_mark = delimiter == ' ' && count > 1 && record.cells[0].text == "#";
    table.rows.push_back(
        {record.text, splitter.position(), {record.cells.data() + has_mark, record.cells.data() + count}});
    cells += count;
  }
  return table;
}

/// A place where the table may start, with what speaks for it.
struct Start {
  const Table* table = nullptr;
  std::size_t row = 0;
  bool is_header = false;
  std::size_t names_matched = 0;
  bool is_wide_enough = true;
  double fit = -1; ///< The share of the rows or cells below that are as they should be.

  bool beats(const Start& other) const {
    return std::tuple(names_matched, is_wide_enough, fit) >
           std::tuple(other.names_matched, other.is_wide_enough, other.fit);
  }
};

Start rate_as_header(const Table& table, std::size_t index, const Wanted& wanted, bool needs_numbers) {
  const Row& row = table.rows[index];
  const std::span<const Row> below = table.below(index);
  std::vector<bool> is_matched(wanted.names.size());
  bool has_numbers = below.empty() || !needs_numbers;
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const auto name =
        std::find(wanted.names.begin(), wanted.names.end(), folded_name(row.cells[column].text));
    if (name == wanted.names.end())
      continue;
    is_matched[name - wanted.names.begin()] = true;
    has_numbers = has_numbers || std::any_of(below.begin(), below.end(),
                                             [&](const Row& other) { return other.has_number_at(column); });
  }
  const double as_wide =
      std::count_if(below.begin(), below.end(), [&](const Row& other) { return row.is_as_wide_as(other); });
  const std::size_t matches = has_numbers ? std::count(is_matched.begin(), is_matched.end(), true) : 0;
  return {&table, index, true, matches, true, below.empty() ? 1 : as_wide / below.size()};
}

Start start_by_names(const Table& table, const Wanted& wanted, const Options& options) {
  Start best;
  for (std::size_t index = 0; index < (options.header_line ? 1 : table.rows.size()); ++index) {
    // Further down, a cell of data may happen to spell a parameter's name.
    const Start start = rate_as_header(table, index, wanted, index > 0 && !options.is_exact);
    // A header that is repeated must not win for a slightly better fit: the rows above it would be lost.
    if (start.names_matched > best.names_matched ||
        (start.names_matched == best.names_matched && best.fit < 0.5 && start.fit >= 0.5 &&
         (best.table == nullptr || table.rows[index].text != table.rows[best.row].text)))
      best = start;
  }
  return best;
}

std::size_t usual_width(const Table& table) {
  std::size_t width = 0;
  std::ptrdiff_t most_rows = 0;
  for (const Row& row : table.rows) {
    const auto rows = std::count_if(table.rows.begin(), table.rows.end(),
                                    [&](const Row& other) { return other.cells.size() == row.cells.size(); });
    if (std::pair(rows, row.cells.size()) > std::pair(most_rows, width))
      std::tie(most_rows, width) = std::pair(rows, row.cells.size());
  }
  return width;
}

double share_of_numbers(std::span<const Row> rows) {
  double numbers = 0;
  double cells = 0;
  for (const Row& row : rows.first(std::min(rows.size(), rows_compared))) {
    for (const Cell& cell : row.cells)
      numbers += is_number(cell.text);
    cells += row.filled_cells();
  }
  return numbers / std::max(cells, 1.0);
}

Start start_by_shape(const Table& table, const Wanted& wanted, const Options& options) {
  const std::size_t width = usual_width(table);
  const auto is_title = [&](const Row& row) {
    return !row.has_number_at(0) && width > 1 && (row.cells.size() < width || row.filled_cells() == 1);
  };
  auto first = options.header_line ? table.rows.begin()
                                   : std::find_if_not(table.rows.begin(), table.rows.end(), is_title);
  if (first == table.rows.end())
    first = table.rows.begin();
  const auto has_number = [&](std::size_t column) { return first->has_number_at(column); };
  const bool has_numbers = wanted.positions.empty()
                               ? has_number(0)
                               : std::any_of(wanted.positions.begin(), wanted.positions.end(), has_number);
  return {.table = &table,
          .row = static_cast<std::size_t>(first - table.rows.begin()),
          .is_header = options.header_line ? *options.header_line > 0 : !has_numbers,
          .is_wide_enough = std::all_of(wanted.positions.begin(), wanted.positions.end(),
                                        [&](std::size_t column) { return column < width; }),
          .fit = share_of_numbers({first, table.rows.end()})};
}

/// Without a header, `1,5` is two cells or one number, and a function of one parameter would take either.
void refuse_doubtful_split(const Start& start, const Wanted& wanted, const Options& options) {
  const std::span<const Row> rows = std::span(start.table->rows).subspan(start.row);
  if (start.is_header || wanted.positions != std::vector<std::size_t>{0} ||
      !std::all_of(rows.begin(), rows.end(), [](const Row& row) { return is_number(row.text); }))
    return;
  const char delimiter = start.table->delimiter;
  for (const Row& row : rows)
    if (row.cells.size() > 1 && delimiter != '\t')
      throw std::runtime_error(options.input_name() + " has no header, and " + bulk::quoted(row.text) +
                               " may be one number or several cells; say --delimiter semicolon for one "
                               "number, or --delimiter " +
                               (delimiter == ' ' ? "space" : "comma") + " for cells");
}

Layout layout_from(const Start& start, std::string_view text) {
  const Table& table = *start.table;
  const Row& first = table.rows[start.row];
  Layout layout{.syntax = {.delimiter = table.delimiter}, .has_header = start.is_header};
  layout.data_offset = (start.is_header ? first.end : first.text.data()) - text.data();
  if (!start.is_header) {
    layout.least_cells = layout.most_cells = usual_width(table);
    layout.columns.resize(layout.most_cells);
    return layout;
  }
  layout.header_text = first.text;
  for (const Cell& cell : first.cells)
    layout.columns.emplace_back(bulk::trimmed(repair_utf8(cell.unescaped())));
  layout.least_cells = layout.most_cells = first.cells.size();
  while (layout.least_cells > 1 && layout.columns[layout.least_cells - 1].empty())
    --layout.least_cells;
  const std::span<const Row> below = table.below(start.row);
  const auto is_wider = [&](const Row& row) {
    return row.cells.size() > first.cells.size() && row.is_as_wide_as(first);
  };
  layout.most_cells += !below.empty() && std::all_of(below.begin(), below.end(), is_wider);
  const auto has_last = [&](const Row& row) {
    return row.cells.size() >= layout.columns.size() && !is_empty(row.cells[layout.columns.size() - 1]);
  };
  while (layout.columns.size() > layout.least_cells && std::none_of(below.begin(), below.end(), has_last))
    layout.columns.pop_back();
  return layout;
}

} // namespace

Layout find_header(std::string_view text, std::string_view delimiters, const Wanted& wanted,
                   const Options& options) {
  Record record(std::min(text.size(), max_columns) + 1);
  std::vector<Table> tables;
  for (const char delimiter : delimiters)
    if (Table table = split_table(text, delimiter, record, options); !table.rows.empty())
      tables.push_back(std::move(table));
  if (tables.size() < delimiters.size())
    throw std::runtime_error(options.input_name() + " has no rows" +
                             (options.header_line > 1 ? " from the line that --header gives" : ""));
  Start best;
  for (const Table& table : tables) {
    Start start = options.header_line == 0 ? Start{} : start_by_names(table, wanted, options);
    // Spaces also part the words of a name such as `x (m)`, so they count only if the rows agree.
    if (start.names_matched == 0 || (table.delimiter == ' ' && start.fit < 0.5))
      start = start_by_shape(table, wanted, options);
    if (best.table == nullptr || start.beats(best))
      best = start;
  }
  if (delimiters.size() > 1)
    refuse_doubtful_split(best, wanted, options);
  return layout_from(best, text);
}

} // namespace flx::batch
