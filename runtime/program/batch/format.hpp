#pragma once

#include <cstddef>

namespace flx::batch {

enum class Format { Csv, Tsv, JsonLines };

/// How a table's text divides into records and cells.
struct Syntax {
  bool is_json = false;
  char delimiter = ','; ///< A space stands for any run of spaces.
};

enum class DecimalMark : char { Point = '.', Comma = ',', Unknown = '?' };

constexpr std::size_t max_record_size = std::size_t{4} << 20;
constexpr std::size_t max_record_reach = max_record_size + 2; ///< With its line end.
constexpr std::size_t max_columns = 65'536;

} // namespace flx::batch
