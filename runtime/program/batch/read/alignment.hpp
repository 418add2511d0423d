#pragma once

// Data frames as R and pandas print them: every cell ends where its column's name does, and may hold spaces.

#include "runtime/program/batch/read/record.hpp"

namespace flx::batch {

/// A run of characters other than spaces. Its place is counted in characters from the line's start.
struct Word {
  std::string_view text;
  std::size_t begin = 0;
  std::size_t end = 0;
};

std::vector<Word> words_of(std::string_view line);

struct Alignment {
  std::vector<std::size_t> column_ends;
  bool has_row_names = false; ///< They stand at the left, before the first column.

  std::size_t width() const { return column_ends.size() + (has_row_names ? 1 : 0); }
  /// Fills `width()` cells if the line is aligned so, and otherwise none.
  bool split(std::string_view line, std::span<Cell> cells) const;
};

} // namespace flx::batch
