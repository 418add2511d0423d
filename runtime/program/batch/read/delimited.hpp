#pragma once

#include "runtime/program/batch/read/record.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace flx::batch {

/// Whether a quote opens a quoted cell. Elsewhere than at a cell's start it is text, as in `5" nail`.
inline bool opens_cell(const char* text_start, const char* quote, char delimiter) {
  while (quote > text_start && quote[-1] == ' ' && delimiter != ' ')
    --quote;
  return quote == text_start || quote[-1] == delimiter || quote[-1] == '\n' || quote[-1] == '\r';
}

/// Splits CSV and its kin into records. As in simdjson (Langdale and Lemire), the characters that matter are
/// found 64 bytes at a time, so finding a cell does not wait for the one before to be read.
class DelimitedSplitter {
public:
  /// The text lies in a Buffer and starts at a record.
  DelimitedSplitter(std::string_view text, char delimiter, std::uint64_t first_line = 0)
      : start_(text.data()), end_(text.data() + text.size()), block_(start_), lines_(first_line),
        delimiter_(delimiter) {
    marks_ = find_marks();
  }

  bool next(Record& record) {
    if (start_ >= end_)
      return false;
    record.line = lines_;
    record.flaw = Flaw::None;
    Cell* const cells = record.cells.data();
    const std::size_t capacity = record.cells.size();
    std::size_t count = 0;
    const char* mark = nullptr;
    for (const char* cell_start = start_;; cell_start = mark + 1) {
      mark = next_mark();
      Cell& cell = count < capacity ? cells[count] : surplus_;
      cell = {{cell_start, mark}};
      if (mark != end_ && *mark == '"') [[unlikely]]
        mark = read_cell_with_quote(cell, record);
      count += delimiter_ != ' ' || mark != cell_start;
      if (mark == end_ || *mark != delimiter_)
        break;
    }
    record.cell_count = count;
    record.quoted_line_ends = lines_ - record.line;
    record.text = {start_, mark};
    start_ = mark == end_ ? end_ : pass_line_end(mark);
    return true;
  }

  /// The line ends passed so far.
  std::uint64_t lines() const { return lines_; }
  const char* position() const { return start_; }

private:
  static constexpr int block_size = 64;

  /// One bit for each delimiter, quote and line end of the block.
  std::uint64_t find_marks() const {
    std::uint64_t marks = 0;
#ifdef __SSE2__
    for (int offset = 0; offset < block_size; offset += 16) {
      const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block_ + offset));
      const auto equals = [&](char character) { return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(character)); };
      const __m128i found = equals(delimiter_) | equals('"') | equals('\n') | equals('\r');
      marks |= static_cast<std::uint64_t>(_mm_movemask_epi8(found)) << offset;
    }
#else
    for (int offset = 0; offset < block_size; ++offset) {
      const char byte = block_[offset];
      marks |= static_cast<std::uint64_t>(byte == delimiter_ || byte == '"' || byte == '\n' || byte == '\r')
               << offset;
    }
#endif
    return end_ - block_ < block_size ? marks & ((std::uint64_t{1} << (end_ - block_)) - 1) : marks;
  }

  const char* next_mark() {
    while (marks_ == 0) {
      if (end_ - block_ <= block_size)
        return end_;
      block_ += block_size;
      marks_ = find_marks();
    }
    const char* mark = block_ + __builtin_ctzll(marks_);
    marks_ &= marks_ - 1;
    return mark;
  }

  const char* pass_line_end(const char* mark) {
    ++lines_;
    return (*mark == '\r' && mark + 1 < end_ && mark[1] == '\n' ? next_mark() : mark) + 1;
  }

  /// Takes the cell up to its first quote, completes it, and returns the mark that ends it.
  const char* read_cell_with_quote(Cell& cell, Record& record);
  const char* find_closing_quote();

  const char* start_;
  const char* end_;
  const char* block_;
  std::uint64_t marks_ = 0;
  std::uint64_t lines_;
  char delimiter_;
  Cell surplus_; ///< Takes the cells that a record has no room for.
};

} // namespace flx::batch
