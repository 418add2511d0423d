#include "runtime/program/batch/read/heading.hpp"

#include "runtime/program/batch/read/number_text.hpp"

#include <unordered_set>
#include <utility>

namespace flx::batch {
namespace {

bool has_bare_number(const Row& row) {
  return std::any_of(row.cells.begin(), row.cells.end(),
                     [](const Cell& cell) { return cell.kind == CellKind::Plain && is_number(cell.text); });
}

/// In quotes that its text does not need.
bool is_set_apart(const Cell& cell) {
  return cell.kind == CellKind::Quoted && (cell.text.find(',') == cell.text.npos || !is_number(cell.text));
}

/// From 0 as pandas does, or from 1 as R does.
bool counts_rows(std::span<const Row> rows) {
  std::size_t count = bulk::trimmed(rows.front().cells[0].text) == "0" ? 0 : 1;
  return std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
    return bulk::trimmed(row.cells[0].text) == std::to_string(count++);
  });
}

bool is_whole_number(const Cell& cell) {
  return !cell.text.empty() && std::all_of(cell.text.begin(), cell.text.end(), bulk::is_digit);
}

/// Before a comma, a whole number may be the first half of `1,5`.
bool has_distinct_labels(std::span<const Row> rows, char delimiter) {
  std::unordered_set<std::string_view> seen;
  return std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
    const Cell& first = row.cells[0];
    const bool is_label = row.has_number_at(0)
                              ? delimiter != ',' && row.cells.size() > 2 && is_whole_number(first)
                              : !is_empty(first);
    return is_label && seen.insert(first.text).second;
  });
}

/// The line of `<dbl>` and `<chr>` in a printed tibble or data.table.
bool lists_types(const Row& row) {
  return std::all_of(row.cells.begin(), row.cells.end(),
                     [](const Cell& cell) { return cell.text.starts_with('<') && cell.text.ends_with('>'); });
}

} // namespace

bool has_quoted_row_numbers(std::span<const Row> rows) {
  return most_of(rows, has_bare_number) && std::all_of(rows.begin(), rows.end(), [](const Row& row) {
           return row.cells[0].kind == CellKind::Quoted && is_whole_number(row.cells[0]);
         });
}

Heading::Heading(const FirstRows& table, std::size_t index, const Options& options)
    : header(table.rows[index]), below(table.below(index).begin(), table.below(index).end()) {
  Cell name_of_row_names;
  if (table.delimiter == ' ' && header.text.starts_with(' ') && !below.empty()) {
    // pandas puts the name of its index on a line of its own, left of all the columns.
    const Row& second = below.front();
    const bool names_index = words_of(second.text).back().end < words_of(header.text).front().begin &&
                             !second.has_number_at(0) && below.size() > 1;
    if (names_index)
      name_of_row_names.text = bulk::trimmed(second.text);
    if (names_index || lists_types(second)) {
      header.end = second.end;
      below.erase(below.begin());
    }
  }
  if (table.delimiter == ' ')
    align();
  if (options.has_row_names || (alignment && alignment->has_row_names))
    row_names = RowNames::Certain;
  else if (!alignment)
    row_names = find_row_names(table.delimiter);
  if (row_names == RowNames::None)
    return;
  header.cells.insert(header.cells.begin(), name_of_row_names);
  if (alignment && !alignment->has_row_names)
    alignment.reset();
}

/// Whether the rows start with a word that is left of the header's first.
bool Heading::is_indented() const {
  const std::size_t indent = header.text.find_first_not_of(' ');
  return indent > 0 && most_of(below, [&](const Row& row) {
           return !row.text.starts_with(' ') || words_of(row.text).front().end < indent;
         });
}

/// Looks for alignment only if the spaces alone do not give each cell a name.
void Heading::align() {
  const auto is_regular = [&](const Row& row) { return row.cells.size() == header.cells.size(); };
  if (!header.text.starts_with(' ') || header.text.find('"') != header.text.npos ||
      std::all_of(below.begin(), below.end(), is_regular))
    return;
  std::vector<std::size_t> words_ending(header.text.size() + 1);
  for (const Row& row : below)
    for (const Word& word : words_of(row.text))
      if (word.end < words_ending.size())
        ++words_ending[word.end];

  Alignment found;
  std::vector<Cell> names;
  const char* name_start = nullptr;
  for (const Word& word : words_of(header.text)) {
    name_start = name_start != nullptr ? name_start : word.text.begin();
    // Within a name there is only one space at a time.
    const std::string_view after(word.text.end(), header.text.end());
    if (2 * words_ending[word.end] <= below.size() && after.size() > 1 && after[1] != ' ')
      continue;
    found.column_ends.push_back(word.end);
    names.push_back({{std::exchange(name_start, nullptr), word.text.end()}});
  }
  found.has_row_names = is_indented() && most_of(below, [&](const Row& row) {
                          return words_of(row.text).front().end < found.column_ends.front();
                        });
  std::vector<Cell> cells(found.width());
  if (!most_of(below, [&](const Row& row) { return found.split(row.text, cells); }))
    return;
  for (Row& row : below)
    if (found.split(row.text, cells))
      row.cells = cells;
  header.cells = std::move(names);
  alignment = std::move(found);
}

RowNames Heading::find_row_names(char delimiter) const {
  const auto is_wider = [&](const Row& row) { return row.cells.size() == header.cells.size() + 1; };
  if (!most_of(below, is_wider))
    return RowNames::None;
  // Rows that end in a delimiter are wider too, but so are R's when it writes nothing for a missing value.
  const auto has_last = [&](const Row& row) { return is_wider(row) && !is_empty(row.cells.back()); };
  if (!most_of(below, has_last))
    return std::any_of(below.begin(), below.end(), has_last) && has_quoted_row_numbers(below)
               ? RowNames::Certain
               : RowNames::None;
  if ((delimiter == ' ' && is_indented()) ||
      (most_of(below, [](const Row& row) { return is_set_apart(row.cells[0]); }) &&
       most_of(below, has_bare_number)))
    return RowNames::Certain;
  // One row that is too wide is more likely a mistake.
  const bool has_enough = below.size() > 1 || delimiter == ' ' || delimiter == '\t';
  return has_enough && (counts_rows(below) || has_distinct_labels(below, delimiter)) ? RowNames::Likely
                                                                                     : RowNames::None;
}

} // namespace flx::batch
