#pragma once

// The first rows of a table as one delimiter splits them, from which its layout is told.

#include "runtime/program/batch/options.hpp"
#include "runtime/program/batch/read/record.hpp"

#include <algorithm>

namespace flx::batch {

bool is_empty(const Cell& cell);

struct Row {
  std::string_view text;
  const char* end; ///< Past the line end.
  std::vector<Cell> cells;

  bool has_number_at(std::size_t column) const;
  std::size_t filled_cells() const;
  /// A delimiter at the end of either does not count.
  bool is_as_wide_as(const Row& other) const;
};

struct FirstRows {
  /// The text lies in a Buffer.
  FirstRows(std::string_view text, char row_delimiter, const Options& options);

  std::span<const Row> below(std::size_t row) const { return std::span(rows).subspan(row + 1); }
  std::size_t usual_width() const;

  char delimiter;
  std::vector<Row> rows;
};

/// Whether more than half do.
template <class Predicate> bool most_of(std::span<const Row> rows, Predicate holds) {
  return 2 * std::count_if(rows.begin(), rows.end(), holds) > std::ssize(rows);
}

} // namespace flx::batch
