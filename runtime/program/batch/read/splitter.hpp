#pragma once

#include "runtime/program/batch/read/delimited.hpp"
#include "runtime/program/batch/read/json.hpp"
#include "runtime/program/batch/read/layout.hpp"

namespace flx::batch {

/// Splits text of either syntax. The text lies in a Buffer and starts at a record.
class Splitter {
public:
  Splitter(std::string_view text, const Layout& layout, std::uint64_t first_line = 0)
      : is_json_(layout.syntax.is_json), alignment_(layout.alignment ? &*layout.alignment : nullptr),
        delimited_(text, layout.syntax.delimiter, first_line), json_(text, layout.columns, first_line) {}

  /// The record has room for the layout's cells.
  bool next(Record& record) {
    if (is_json_)
      return json_.next(record);
    const bool found = delimited_.next(record);
    if (found && alignment_ != nullptr && !record.spans_lines() &&
        alignment_->split(record.text, record.cells))
      record.cell_count = alignment_->width();
    return found;
  }
  std::uint64_t lines() const { return is_json_ ? json_.lines() : delimited_.lines(); }
  const char* position() const { return is_json_ ? json_.position() : delimited_.position(); }

private:
  bool is_json_;
  const Alignment* alignment_;
  DelimitedSplitter delimited_;
  JsonSplitter json_;
};

} // namespace flx::batch
