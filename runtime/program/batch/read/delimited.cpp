#include "runtime/program/batch/read/delimited.hpp"

#include "runtime/program/bulk/text.hpp"

namespace flx::batch {

const char* DelimitedSplitter::find_closing_quote() {
  for (const char* mark = next_mark(); mark != end_; mark = next_mark()) {
    if (*mark == '"') {
      if (mark + 1 == end_ || mark[1] != '"')
        return mark;
      next_mark();
    } else if (*mark != delimiter_) {
      pass_line_end(mark);
    }
  }
  return end_;
}

const char* DelimitedSplitter::read_cell_with_quote(Cell& cell, Record& record) {
  const char* const quote = cell.text.end();
  const std::uint64_t first_line = lines_;
  const bool is_quoted = opens_cell(start_, quote, delimiter_);
  const char* const closing = is_quoted ? find_closing_quote() : quote;
  if (closing == end_) {
    record.flaw = Flaw::OpenQuote;
    return end_;
  }
  const char* mark = next_mark();
  while (mark != end_ && *mark == '"')
    mark = next_mark();
  if (is_quoted && bulk::trimmed({closing + 1, mark}).empty()) {
    cell = {{quote + 1, closing}, CellKind::Quoted};
    return mark;
  }
  cell.text = {cell.text.begin(), mark};
  if (lines_ > first_line)
    record.flaw = Flaw::StrayQuote;
  return mark;
}

} // namespace flx::batch
