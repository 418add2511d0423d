#include "runtime/program/batch/read/header.hpp"

#include "runtime/program/batch/read/heading.hpp"
#include "runtime/program/batch/read/names.hpp"
#include "runtime/program/batch/read/number_text.hpp"

#include <algorithm>
#include <tuple>

namespace flx::batch {
namespace {

using bulk::counted;
using bulk::quoted;

constexpr std::size_t rows_compared = 16;

std::span<const Row> compared(std::span<const Row> rows) {
  return rows.first(std::min(rows.size(), rows_compared));
}

/// A place where the table may start, with what speaks for it.
struct Start {
  const FirstRows* table = nullptr;
  std::size_t row = 0;
  std::optional<Heading> heading; ///< If the row is a header.
  std::size_t names_matched = 0;
  bool is_wide_enough = true;
  double fit = -1;    ///< The share of the rows or cells below that are as they should be.
  double numbers = 0; ///< The share of numbers below the names that matched.

  RowNames row_names() const { return heading ? heading->row_names : RowNames::None; }

  /// Below one name, `1,5` is more often one number than a row's name and a cell, and `1 500` less often.
  int plausibility() const {
    if (row_names() == RowNames::Likely)
      return table->delimiter == ',' ? -1 : 1;
    return row_names() == RowNames::Certain ? 1 : 0;
  }

  bool beats(const Start& other) const {
    const auto rank = [](const Start& start) {
      return std::tuple(start.names_matched, start.is_wide_enough, start.numbers > 0, start.fit,
                        start.numbers, start.plausibility());
    };
    return rank(*this) > rank(other);
  }
};

bool is_wanted(const Cell& cell, const Wanted& wanted) {
  return std::find(wanted.names.begin(), wanted.names.end(), folded_name(cell.text)) != wanted.names.end();
}

std::size_t count_wanted(const Row& row, const Wanted& wanted) {
  return std::count_if(row.cells.begin(), row.cells.end(),
                       [&](const Cell& cell) { return is_wanted(cell, wanted); });
}

Start rate_as_header(const FirstRows& table, std::size_t index, const Wanted& wanted,
                     const Options& options) {
  Start start{&table, index, Heading(table, index, options)};
  const Row& header = start.heading->header;
  const std::span<const Row> below = compared(start.heading->below);
  std::vector<bool> is_matched(wanted.names.size());
  double numbers = 0;
  double cells = 0;
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    const auto name =
        std::find(wanted.names.begin(), wanted.names.end(), folded_name(header.cells[column].text));
    if (name == wanted.names.end())
      continue;
    is_matched[name - wanted.names.begin()] = true;
    numbers +=
        std::count_if(below.begin(), below.end(), [&](const Row& row) { return row.has_number_at(column); });
    cells += below.size();
  }
  const double as_wide =
      std::count_if(below.begin(), below.end(), [&](const Row& row) { return header.is_as_wide_as(row); });
  // Further down, a cell of data may happen to spell a parameter's name.
  if (index == 0 || options.is_exact || below.empty() || numbers > 0)
    start.names_matched = std::count(is_matched.begin(), is_matched.end(), true);
  start.fit = below.empty() ? 1 : as_wide / below.size();
  start.numbers = numbers / std::max(cells, 1.0);
  return start;
}

Start start_by_names(const FirstRows& table, const Wanted& wanted, const Options& options) {
  Start best;
  const std::size_t candidates = options.header_line ? 1 : table.rows.size();
  for (std::size_t index = 0; index < candidates; ++index) {
    // The name of an index stands a line below the others.
    if (count_wanted(table.rows[index], wanted) == 0 &&
        (index + 1 == table.rows.size() || count_wanted(table.rows[index + 1], wanted) == 0))
      continue;
    Start start = rate_as_header(table, index, wanted, options);
    // A header that is repeated must not win for a slightly better fit: the rows above it would be lost.
    if (start.names_matched > best.names_matched ||
        (start.names_matched == best.names_matched && best.fit < 0.5 && start.fit >= 0.5 &&
         (best.table == nullptr || table.rows[index].text != table.rows[best.row].text)))
      best = std::move(start);
  }
  return best;
}

double share_of_numbers(std::span<const Row> rows) {
  double numbers = 0;
  double cells = 0;
  for (const Row& row : compared(rows)) {
    for (const Cell& cell : row.cells)
      numbers += is_number(cell.text);
    cells += row.filled_cells();
  }
  return numbers / std::max(cells, 1.0);
}

/// As pandas names columns that have no names, after the nameless one of its index.
bool numbers_columns(const Row& row) {
  for (std::size_t column = 1; column < row.cells.size(); ++column)
    if (row.cells[column].text != std::to_string(column - 1))
      return false;
  return row.cells.size() > 1 && is_empty(row.cells[0]);
}

Start start_by_shape(const FirstRows& table, const Wanted& wanted, const Options& options) {
  const std::size_t width = table.usual_width();
  const auto is_title = [&](const Row& row) {
    return !row.has_number_at(0) && width > 1 && (row.cells.size() < width || row.filled_cells() == 1) &&
           !numbers_columns(row);
  };
  auto first = options.header_line ? table.rows.begin()
                                   : std::find_if_not(table.rows.begin(), table.rows.end(), is_title);
  if (first == table.rows.end())
    first = table.rows.begin();
  Start start{.table = &table,
              .row = static_cast<std::size_t>(first - table.rows.begin()),
              .is_wide_enough = std::all_of(wanted.positions.begin(), wanted.positions.end(),
                                            [&](std::size_t column) { return column < width; }),
              .fit = share_of_numbers({first, table.rows.end()})};
  if (options.header_line == 0)
    return start;
  // A header over row names is too short, as a title is, and may take two lines.
  for (std::size_t index = start.row - std::min<std::size_t>(start.row, 2); index <= start.row; ++index) {
    Heading heading(table, index, options);
    const Row& row = table.rows[index];
    const bool is_words = row.cells.size() > 1 && !row.has_number_at(0) && !row.text.starts_with('#');
    if (heading.header.end >= first->text.data() && !options.has_row_names &&
        (heading.row_names == RowNames::Certain || (heading.row_names == RowNames::Likely && is_words))) {
      start.row = index;
      start.fit = share_of_numbers(heading.below);
      start.heading = std::move(heading);
      return start;
    }
  }
  const auto has_number = [&](std::size_t column) { return first->has_number_at(column); };
  const bool has_numbers = wanted.positions.empty()
                               ? has_number(0)
                               : std::any_of(wanted.positions.begin(), wanted.positions.end(), has_number);
  if (options.has_row_names && !options.header_line && start.row > 0)
    --start.row;
  if (options.header_line || options.has_row_names || !has_numbers || numbers_columns(*first))
    start.heading.emplace(table, start.row, options);
  return start;
}

/// Without a header, `1,5` is two cells or one number, and a function of one parameter would take either.
void refuse_doubtful_split(const Start& start, const Wanted& wanted, const Options& options) {
  const std::span<const Row> rows = std::span(start.table->rows).subspan(start.row);
  if (start.heading || wanted.positions != std::vector<std::size_t>{0} ||
      !std::all_of(rows.begin(), rows.end(), [](const Row& row) { return is_number(row.text); }))
    return;
  const char delimiter = start.table->delimiter;
  for (const Row& row : rows)
    if (row.cells.size() > 1 && delimiter != '\t')
      throw std::runtime_error(options.input_name() + " has no header, and " + quoted(row.text) +
                               " may be one number or several cells; say --delimiter semicolon for one "
                               "number, or --delimiter " +
                               (delimiter == ' ' ? "space" : "comma") + " for cells");
}

/// The line right above rows that have no header may be a title, or a header that does not fit them. Refuses
/// what looks like a header, and returns a note on what may be one.
std::optional<std::string> judge_dropped_line(const Start& start, std::span<const FirstRows> tables,
                                              const Wanted& wanted, const Options& options) {
  const Row& line = start.table->rows[start.row - 1];
  const bool is_comment = line.text.starts_with('#');
  const bool has_cells = line.filled_cells() > 1 && !is_comment;
  bool is_header = has_cells && (start.table->delimiter != ' ' || line.cells[0].kind == CellKind::Quoted);
  bool may_be_header = has_cells || Heading(*start.table, start.row - 1, options).row_names != RowNames::None;
  for (const FirstRows& table : tables) {
    for (const Row& row : table.rows) {
      const std::size_t names = row.text.data() == line.text.data() ? count_wanted(row, wanted) : 0;
      is_header = is_header || (names > 0 && 2 * names >= row.cells.size());
      may_be_header = may_be_header || names > 0;
    }
  }
  const std::string misfit = quoted(line.text) + " has " + counted(line.cells.size(), "cell") +
                             ", but the rows have " + std::to_string(start.table->usual_width());
  if (is_header)
    throw std::runtime_error(
        options.input_name() + ": the header does not fit the rows: " + misfit +
        "\nnote: --row-names says that each row starts with a name that the header lacks, "
        "and --header none --skip 1 reads the columns in order");
  if (!may_be_header)
    return std::nullopt;
  return misfit + ", so it is left out as a title and the columns are read in order";
}

Layout layout_without_header(const Start& start, std::string_view text, const Wanted& wanted,
                             const Options& options) {
  const FirstRows& table = *start.table;
  Layout layout{.syntax = {.delimiter = table.delimiter}};
  // Empty rows at the very start are rows too.
  layout.data_offset = start.row == 0 ? 0 : table.rows[start.row].text.data() - text.data();
  layout.least_cells = layout.most_cells = table.usual_width();
  layout.columns.resize(layout.most_cells);
  layout.has_row_names = options.has_row_names;
  if (!layout.has_row_names && options.mappings.empty() && wanted.positions.size() < layout.columns.size() &&
      has_quoted_row_numbers(std::span(table.rows).subspan(start.row))) {
    layout.has_row_names = true;
    layout.note = "only the first cells are numbers in quotes, so they are read as row names; --map reads a "
                  "column by its number";
  }
  return layout;
}

Layout layout_with_header(const Start& start, std::string_view text) {
  const Heading& heading = *start.heading;
  const Row& header = heading.header;
  Layout layout{.syntax = {.delimiter = start.table->delimiter},
                .has_header = true,
                .has_row_names = heading.row_names != RowNames::None,
                .header_text = std::string(header.text),
                .alignment = heading.alignment};
  layout.data_offset = header.end - text.data();
  for (const Cell& cell : header.cells)
    layout.columns.emplace_back(bulk::trimmed(repair_utf8(cell.unescaped())));
  layout.least_cells = layout.most_cells = header.cells.size();
  while (layout.least_cells > 1 && layout.columns[layout.least_cells - 1].empty())
    --layout.least_cells;
  const std::span<const Row> below = compared(heading.below);
  layout.has_spare_cell = most_of(below, [&](const Row& row) {
    return row.cells.size() > header.cells.size() && row.is_as_wide_as(header);
  });
  layout.most_cells += layout.has_spare_cell;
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
  std::vector<FirstRows> tables;
  for (const char delimiter : delimiters)
    if (tables.emplace_back(text, delimiter, options).rows.empty())
      throw std::runtime_error(options.input_name() + " has no rows" +
                               (options.header_line > 1 ? " from the line that --header gives" : ""));
  Start best;
  for (const FirstRows& table : tables) {
    Start start = options.header_line == 0 ? Start{} : start_by_names(table, wanted, options);
    // Spaces also part the words of a name such as `x (m)`, so they count only if the rows agree.
    if (start.names_matched == 0 || (table.delimiter == ' ' && start.fit < 0.5))
      start = start_by_shape(table, wanted, options);
    if (best.table == nullptr || start.beats(best))
      best = std::move(start);
  }
  if (delimiters.size() > 1)
    refuse_doubtful_split(best, wanted, options);
  // Names that hold spaces can make a row of data pass for a header, below the true one.
  if (best.heading && best.names_matched == 0 && best.row > 0 &&
      count_wanted(best.table->rows[best.row - 1], wanted) > 0)
    judge_dropped_line(best, tables, wanted, options);
  Layout layout =
      best.heading ? layout_with_header(best, text) : layout_without_header(best, text, wanted, options);
  if (best.row_names() == RowNames::Likely)
    layout.note = "the header has one cell fewer than the rows, so their first cells are read as row names";
  else if (!best.heading && best.row > 0)
    layout.note = judge_dropped_line(best, tables, wanted, options).value_or(layout.note);
  else if (best.heading && layout.columns.size() == 1 && delimiters.size() > 1 &&
           best.table != &tables.front() && Heading(tables.front(), 0, options).row_names == RowNames::Likely)
    layout.note = quoted(best.heading->below.empty() ? "" : best.heading->below.front().text) +
                  " is read as one number; --delimiter comma reads it as a row's name and a cell";
  return layout;
}

} // namespace flx::batch
