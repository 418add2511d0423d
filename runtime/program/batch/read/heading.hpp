#pragma once

// How a header lies over the rows below it. R and pandas give no name to the column of row names.

#include "runtime/program/batch/read/alignment.hpp"
#include "runtime/program/batch/read/first_rows.hpp"

namespace flx::batch {

enum class RowNames : unsigned char {
  None,
  Likely,  ///< The first cells count the rows, or are distinct labels.
  Certain, ///< Quotes or alignment set them apart, or --row-names says so.
};

struct Heading {
  /// Takes that row for the header.
  Heading(const FirstRows& table, std::size_t index, const Options& options);

  Row header;             ///< With a cell for the row names. It ends past all the lines of the header.
  std::vector<Row> below; ///< The rows of data.
  RowNames row_names = RowNames::None;
  std::optional<Alignment> alignment;

private:
  void align();
  bool is_indented() const;
  RowNames find_row_names(char delimiter) const;
};

/// Whether the first cells are whole numbers in quotes, beside numbers without, as R's row names are.
bool has_quoted_row_numbers(std::span<const Row> rows);

} // namespace flx::batch
