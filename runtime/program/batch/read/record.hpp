#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace flx::batch {

enum class CellKind : unsigned char {
  Plain,
  Quoted,     ///< The text between the quotes, with inner ones still doubled.
  JsonString, ///< The text between the quotes, still escaped.
  JsonValue,  ///< A number, an array, an object, true or false, as written.
};

struct Cell {
  std::string_view text;
  CellKind kind = CellKind::Plain;

  /// Without escapes or, for a plain cell, surrounding space. The result may point into `storage`.
  std::string_view unescaped(std::string& storage) const;
  std::string unescaped() const;
};

enum class Flaw : unsigned char {
  None,
  OpenQuote,
  StrayQuote, ///< It closes on a later line, in the middle of a cell.
  BadJson,
  RepeatedKey,
};

struct Record {
  /// Holds at most `capacity` cells, and counts the rest.
  explicit Record(std::size_t capacity) : cells(capacity) {}

  /// An empty line, or bare delimiters.
  bool is_empty() const;
  /// A Markdown fence, or a row that starts with one of the prefixes.
  bool is_ignored(std::span<const std::string> prefixes) const;
  bool is_filler(std::span<const std::string> ignored_prefixes) const {
    return is_empty() || is_ignored(ignored_prefixes);
  }
  bool spans_lines() const { return quoted_line_ends > 0; }

  std::string_view text;  ///< Without its line end.
  std::uint64_t line = 0; ///< Where it starts, counted from 0 at the start of the text being split.
  std::uint64_t quoted_line_ends = 0;
  std::vector<Cell> cells;
  std::size_t cell_count = 0;
  Flaw flaw = Flaw::None;
  std::string_view unknown_key; ///< A JSON member that no column takes.
};

} // namespace flx::batch
