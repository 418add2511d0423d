#pragma once

#include "runtime/io/encoding.hpp"
#include "runtime/program/batch/format.hpp"
#include "runtime/program/bulk/words.hpp"

namespace flx::batch {

struct Shard {
  std::uint64_t index = 0; ///< From 0, though the command line counts from 1.
  std::uint64_t count = 1;

  /// Where the part with this index starts, of `size` things.
  std::uint64_t start_of(std::uint64_t part, std::uint64_t size) const {
    return size / count * part + size % count * part / count;
  }
};

struct Options : bulk::CommonOptions {
  std::string input = "-";
  std::string output = "-";
  std::vector<bulk::Assignment> mappings;
  std::vector<bulk::Assignment> grid;
  Shard shard;

  std::optional<Format> input_format;
  std::optional<Format> output_format;
  std::optional<Encoding> encoding;
  std::optional<char> delimiter;
  std::optional<DecimalMark> decimal_mark;
  std::optional<std::uint64_t> header_line; ///< 0 for none.
  bool has_row_names = false;
  std::uint64_t skipped_rows = 0;
  std::vector<std::string> ignored_prefixes;

  bool keeps_all = false;
  std::vector<std::string> kept_columns;
  bool keeps_empty_rows = false;
  bool is_verbatim = false;
  bool is_strict = false;
  bool is_exact = false;
  bool shows_progress = true;

  std::string input_name() const;
};

Options read_options(std::span<const std::string> command_line);
std::optional<Format> format_of_extension(std::string_view path);

extern const char* const options_help;

} // namespace flx::batch
