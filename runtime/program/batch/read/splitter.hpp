#pragma once

#include "runtime/program/batch/format.hpp"
#include "runtime/program/batch/read/delimited.hpp"
#include "runtime/program/batch/read/json.hpp"

namespace flx::batch {

/// Splits text of either syntax. The text lies in a Buffer and starts at a record.
class Splitter {
public:
  Splitter(std::string_view text, Syntax syntax, std::span<const std::string> columns,
           std::uint64_t first_line = 0)
      : is_json_(syntax.is_json), delimited_(text, syntax.delimiter, first_line),
        json_(text, columns, first_line) {}

  bool next(Record& record) { return is_json_ ? json_.next(record) : delimited_.next(record); }
  std::uint64_t lines() const { return is_json_ ? json_.lines() : delimited_.lines(); }
  const char* position() const { return is_json_ ? json_.position() : delimited_.position(); }

private:
  bool is_json_;
  DelimitedSplitter delimited_;
  JsonSplitter json_;
};

} // namespace flx::batch
