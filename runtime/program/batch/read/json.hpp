#pragma once

#include "runtime/program/batch/read/record.hpp"
#include "runtime/support/function_ref.hpp"

#include <span>

namespace flx::batch {

std::string unescape_json(std::string_view escaped);
bool is_json_number(std::string_view text);

/// Calls `visit` with each member of the object, or each element of the array (whose key is null), that is
/// the whole line. Returns whether the line is valid JSON.
bool visit_json_members(std::string_view line, FunctionRef<void(const Cell* key, const Cell& value)> visit);

/// Splits JSON Lines into records. An object's members go to the columns that their keys name, and an
/// array's elements go in order. A missing member and a null are empty cells.
class JsonSplitter {
public:
  JsonSplitter(std::string_view text, std::span<const std::string> columns, std::uint64_t first_line)
      : rest_(text), columns_(columns), lines_(first_line) {}

  bool next(Record& record);
  std::uint64_t lines() const { return lines_; }
  const char* position() const { return rest_.data(); }

private:
  std::size_t column_of(const Cell& key, std::size_t expected) const;

  std::string_view rest_;
  std::span<const std::string> columns_;
  std::uint64_t lines_;
};

} // namespace flx::batch
