#pragma once

#include "runtime/program/batch/plan.hpp"
#include "runtime/program/batch/read/decimals.hpp"

namespace flx::batch {

/// Reads a block of rows a column at a time, with AVX2, when there is nothing in it to repair or report:
/// each row is one line with the right number of cells, and the cells that are read are plain numbers.
/// Any other block is left to RowReader, which gives the same values for these.
class PlainRows {
public:
  struct Block {
    std::size_t rows = 0; ///< 0 if it declines.
    std::size_t size = 0;
  };

  /// `inputs` has a column for each slot, of `max_rows` values.
  PlainRows(const Plan& plan, const bulk::Columns& inputs, std::size_t max_rows);

  /// The text lies in a Buffer and starts at a record.
  Block read(std::string_view text);

  /// In the block that was read last, which starts at `text`.
  ColumnCells cells_of(const char* text, std::size_t column) const;

private:
  std::size_t find_rows(std::string_view text);
  bool read_field(const Field& field, const char* text, std::size_t rows) const;
  bool has_totals(const char* text, std::size_t rows) const;
  bool fills_spare_cell(const char* text, std::size_t rows) const;

  const Plan& plan_;
  const bulk::Columns& inputs_;
  std::size_t width_;
  std::size_t max_rows_ = 0; ///< 0 if the table or the processor does not suit.
  bool is_first_column_read_ = false;
  std::vector<std::int32_t> marks_;    ///< -1, then the offset of each delimiter and line feed.
  std::vector<std::int32_t> row_ends_; ///< Before any CR.
};

} // namespace flx::batch
