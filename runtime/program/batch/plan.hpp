#pragma once

#include "runtime/program/batch/calls.hpp"
#include "runtime/program/batch/read/number_text.hpp"

namespace flx::batch {

/// A cell that is read: one number, or a whole vector or complex number.
struct Field {
  std::size_t column = 0;
  std::size_t slot = 0; ///< The first, if it is whole.
  std::size_t argument = 0;
  bool is_whole = false;
  NumberStyle style;
};

struct KeptColumn {
  std::size_t column = 0;
  std::string name;
  std::optional<NumberStyle> style; ///< For a column that is read as numbers.
};

/// The calls, bound to the columns of one table.
struct Plan : Calls {
  /// `sample` is the start of the table, in a Buffer.
  Plan(const Calls& unbound, Layout table_layout, std::string_view sample, const Options& run_options);

  /// "column 2 (y)".
  std::string describe_column(std::size_t column) const;

  const Options& options;
  Layout layout;
  std::vector<Field> fields;
  std::vector<KeptColumn> kept;
  bool keeps_all = false;
  Format output_format = Format::Csv;
  std::size_t sampled_rows = 0;
  std::size_t usual_row_size = 0;

private:
  void bind_fields();
  void read_sample(std::string_view sample);
  void choose_kept();
  void choose_output_format();
};

} // namespace flx::batch
