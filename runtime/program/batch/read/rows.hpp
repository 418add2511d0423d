#pragma once

#include "runtime/program/batch/part.hpp"
#include "runtime/program/batch/plan.hpp"
#include "runtime/program/batch/read/splitter.hpp"

namespace flx::batch {

bool is_totals_label(std::string_view cell);

/// Goes through the rows of data in a chunk, and words what is wrong with them.
class RowReader {
public:
  RowReader(const Plan& plan, std::string_view text, Part& part)
      : plan_(plan), part_(part), end_(text.data() + text.size()), splitter_(text, plan.layout),
        record_(plan.layout.most_cells), has_ignored_prefixes_(!plan.options.ignored_prefixes.empty()) {}
  ~RowReader() { part_.lines = splitter_.lines(); }
  RowReader(const RowReader&) = delete;
  RowReader& operator=(const RowReader&) = delete;

  bool next() {
    while (splitter_.next(record_)) {
      const bool starts_with_number =
          !record_.text.empty() && (bulk::is_digit(record_.text[0]) || record_.text[0] == '-');
      is_empty_ = false;
      if ((starts_with_number && !has_ignored_prefixes_ && !record_.spans_lines()) || is_data())
        return true;
    }
    return false;
  }

  /// Goes to the next record, whatever it holds.
  bool next_record() { return splitter_.next(record_); }

  /// The text that is not read yet, for another reader to take some of.
  std::string_view rest() const { return {splitter_.position(), end_}; }
  std::uint64_t next_line() const { return splitter_.lines(); }
  void skip(std::size_t size, std::uint64_t lines);

  const Record& record() const { return record_; }
  /// For a well-formed row.
  Cell cell(std::size_t column) const { return column < record_.cell_count ? record_.cells[column] : Cell{}; }

  bool is_well_formed() const {
    return record_.flaw == Flaw::None && record_.cell_count >= plan_.layout.least_cells &&
           record_.cell_count <= plan_.layout.most_cells && !fills_spare_cell() && !is_empty_;
  }
  /// An empty row that --keep-empty keeps. It is not well formed, but has no problem.
  bool is_empty() const { return is_empty_; }
  Problem form_problem() const;
  Problem cell_problem(const Field& field, std::string message) const;
  /// `text` is the cell, or the piece of it, that has the fault.
  Problem number_problem(const Field& field, std::string_view text, NumberFault fault) const;

  /// How the numbers in the field's cell are written.
  NumberStyle style_of(const Field& field) const {
    return field.is_whole || cell(field.column).kind == CellKind::JsonValue ? NumberStyle{} : field.style;
  }

private:
  bool is_data();
  void note_quoted_rows();
  bool fills_spare_cell() const {
    return plan_.layout.has_spare_cell && record_.cell_count == plan_.layout.most_cells &&
           !bulk::trimmed(record_.cells.back().text).empty();
  }

  const Plan& plan_;
  Part& part_;
  const char* end_;
  Splitter splitter_;
  Record record_;
  bool has_ignored_prefixes_;
  bool is_empty_ = false;
};

} // namespace flx::batch
