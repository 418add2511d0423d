#pragma once

#include "runtime/program/batch/options.hpp"
#include "runtime/program/batch/read/alignment.hpp"

namespace flx::batch {

/// What the functions look for in a table.
struct Wanted {
  std::vector<std::string> names;     ///< Folded.
  std::vector<std::size_t> positions; ///< The columns that they would read if there were no header.
};

struct Layout {
  Syntax syntax;
  std::vector<std::string> columns; ///< The names are empty when there is no header.
  bool has_header = false;
  bool has_row_names = false; ///< They are the first column.
  std::string header_text;
  std::optional<Alignment> alignment;
  /// How many cells a row may have. They differ where lines end in a delimiter.
  std::size_t least_cells = 0;
  std::size_t most_cells = 0;
  bool has_spare_cell = false; ///< The last of the most is past the header's end, and must be empty.
  std::size_t data_offset = 0;
  std::uint64_t data_line = 1;
  std::string note; ///< On a guess that the user should check.
};

/// Finds the syntax, the header and the first row of data in the start of a table, which lies in a Buffer.
Layout detect_layout(std::string_view sample, const Wanted& wanted, const Options& options);

/// For a record over the limit.
std::string too_long_message();

} // namespace flx::batch
