#pragma once

#include "runtime/program/batch/read/plain_rows.hpp"
#include "runtime/program/batch/read/rows.hpp"
#include "runtime/program/batch/write/table_writer.hpp"

namespace flx::batch {

/// Some rows, with their arguments as columns of doubles.
struct Block {
  Block(const Plan& plan, std::size_t max_rows);

  bool has_failures() const;

  std::size_t rows = 0;
  bulk::Columns inputs; ///< One a slot.
  std::vector<std::uint64_t> lines;
  std::vector<CallSet> failed;
  std::vector<char> is_empty;                   ///< Such a row has no results, and yet is not bad.
  std::vector<std::optional<Problem>> problems; ///< A row's first, if it lies in a cell.
  Buffer row_starts;                            ///< The output before each row's results.
  std::vector<std::size_t> row_start_ends;
};

class BlockReader {
public:
  BlockReader(const Plan& plan, const TableWriter& writer, Block& block);

  /// Fills the block with the next rows. Returns false if there are none.
  bool read(RowReader& reader, Part& part);

private:
  bool read_plain_rows(RowReader& reader, Part& part);
  bool copy_plain_rows(std::string_view text);
  void keep_row_start(const RowReader& reader, std::size_t row, Part& part);
  void read_row(const RowReader& reader, std::size_t row);
  std::optional<Problem> read_field(const RowReader& reader, const Field& field, std::size_t row);
  void fill(const Field& field, std::size_t row);

  const Plan& plan_;
  const TableWriter& writer_;
  Block& block_;
  PlainRows plain_rows_;
};

} // namespace flx::batch
