#include "runtime/program/batch/read/rows.hpp"

#include "runtime/program/batch/read/stray_quote.hpp"

#include <algorithm>

namespace flx::batch {
namespace {

using namespace bulk;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

std::string ambiguity_message(std::string_view text) {
  const auto [with_point, with_comma] = readings_of(text);
  return quoted(text) + " is ambiguous: say --decimal point for " + with_point.value_or("") +
         ", or --decimal comma for " + with_comma.value_or("");
}

} // namespace

bool is_totals_label(std::string_view cell) {
  constexpr std::string_view labels[] = {"total", "totals", "grand total", "subtotal", "sum",
                                         "summe", "gesamt", "totale",      "totaal"};
  const auto is_padding = [](char character) {
    return character == ' ' || character == '"' || character == ':';
  };
  while (!cell.empty() && is_padding(cell.front()))
    cell.remove_prefix(1);
  if (cell.empty() || ((cell[0] | ' ') != 't' && (cell[0] | ' ') != 's' && (cell[0] | ' ') != 'g'))
    return false;
  while (is_padding(cell.back()))
    cell.remove_suffix(1);
  const auto is_same_letter = [](char lower, char any) { return lower == (any | ' '); };
  return std::any_of(std::begin(labels), std::end(labels), [&](std::string_view label) {
    return std::equal(label.begin(), label.end(), cell.begin(), cell.end(), is_same_letter);
  });
}

void RowReader::skip(std::size_t size, std::uint64_t lines) {
  splitter_ = Splitter(rest().substr(size), plan_.layout, next_line() + lines);
}

void RowReader::note_quoted_rows() {
  ++part_.rows_holding_rows;
  if (!part_.has_note(Note::Kind::QuotedRows))
    part_.notes.push_back({Note::Kind::QuotedRows, record_.line, stray_quote_message(record_)});
}

bool RowReader::is_data() {
  if (record_.spans_lines()) {
    // Not even a row that is to be ignored may hide others.
    if (record_.flaw != Flaw::None)
      return true;
    if (holds_rows(record_, plan_.layout, true))
      note_quoted_rows();
  }
  if (record_.is_empty()) {
    is_empty_ = plan_.options.keeps_empty_rows;
    ++part_.empty_rows;
    return is_empty_;
  }
  if (record_.is_ignored(plan_.options.ignored_prefixes))
    return false;
  // Joined files repeat their header. But to --exact, a row of names is a row of symbols.
  const std::string_view text =
      record_.text.substr(record_.text.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
  if (text == plan_.layout.header_text && !plan_.options.is_exact)
    return false;
  if (!plan_.layout.syntax.is_json && is_totals_label(record_.cells[0].text) &&
      !part_.has_note(Note::Kind::TotalsRow)) {
    const std::string label = quoted(trimmed(record_.cells[0].text));
    part_.notes.push_back({Note::Kind::TotalsRow, record_.line,
                           "this looks like a row of totals, and is computed like any other; --ignore " +
                               label + " leaves it out"});
  }
  return true;
}

Problem RowReader::form_problem() const {
  const Layout& layout = plan_.layout;
  const char* const comment_hint = record_.text.starts_with('#') ? "; --ignore '#' leaves out comments" : "";
  switch (record_.flaw) {
  case Flaw::OpenQuote:
  case Flaw::StrayQuote:
    return {record_.line, "", stray_quote_message(record_), true};
  case Flaw::BadJson:
    return {record_.line, "",
            quoted(record_.text) + " is not a JSON object or array" +
                (is_utf8(record_.text) ? "" : ", and its encoding is not UTF-8") + comment_hint};
  case Flaw::RepeatedKey:
    return {record_.line, "", "a key shows twice"};
  case Flaw::None:
    break;
  }
  std::string message = "the row has " + counted(record_.cell_count, "cell") + ", but " +
                        (layout.has_header ? "the header has " : "the others have ") +
                        std::to_string(layout.columns.size());
  if (layout.has_header && layout.has_row_names)
    message += " with the row names";
  if (record_.spans_lines())
    message += "; a quote in it runs over " + counted(record_.quoted_line_ends + 1, "line");
  const bool is_short = record_.cell_count < layout.least_cells;
  if (!is_short && layout.syntax.delimiter == ',')
    message += "; a cell that holds a comma needs quotes";
  if (layout.has_header && !layout.has_row_names && record_.cell_count == layout.columns.size() + 1)
    message += "; if every row starts with its name, say --row-names";
  message += comment_hint;
  return {record_.line,
          is_short ? plan_.describe_column(record_.cell_count)
                   : "column " + std::to_string(layout.most_cells + (layout.has_spare_cell ? 0 : 1)),
          message};
}

Problem RowReader::cell_problem(const Field& field, std::string message) const {
  // The cell may lie below the row's first line, after a quoted line break.
  std::uint64_t line = record_.line;
  if (const char* start = cell(field.column).text.data(); start != nullptr && start > record_.text.data())
    line += std::count(record_.text.data(), start, '\n');
  return {line, plan_.describe_column(field.column), std::move(message)};
}

Problem RowReader::number_problem(const Field& field, std::string_view text, NumberFault fault) const {
  if (fault == NumberFault::Empty)
    return cell_problem(field, plan_.layout.syntax.is_json ? "the value is missing" : "the cell is empty");
  if (fault == NumberFault::Ambiguous) {
    Problem problem = cell_problem(field, ambiguity_message(text));
    problem.is_fatal = true;
    return problem;
  }
  std::string message = quoted(text) + " is not a number";
  if (fault == NumberFault::OtherMark)
    message += style_of(field).mark == DecimalMark::Point ? " with a decimal point; --decimal comma reads it"
                                                          : " with a decimal comma; --decimal point reads it";
  else if (record_.line == 0 && plan_.layout.has_header && text.find_first_of("([") == 0)
    message += "; --skip 1 leaves out a row of units";
  return cell_problem(field, message);
}

} // namespace flx::batch
