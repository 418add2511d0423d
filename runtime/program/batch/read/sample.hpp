#pragma once

#include "runtime/program/batch/read/input.hpp"

namespace flx::batch {

/// The start of the input, from which its layout and its decimal mark are told.
class Sample {
public:
  /// The sample is to hold at least `least_lines`, if they are of a sane length.
  Sample(Input& input, std::uint64_t least_lines) : input_(input), least_lines_(least_lines) {}

  /// Reads until the sample is complete or a pipe pauses.
  void extend();
  bool is_complete() const;

  /// The whole lines.
  std::string_view text() const;
  /// Returns all from `offset` on to the input.
  void put_back(std::size_t offset);

private:
  Input& input_;
  std::uint64_t least_lines_;
  Buffer buffer_;
  std::uint64_t lines_ = 0;
  bool has_ended_ = false;
};

/// Counts the line ends of text that comes in pieces. `previous` is the byte before this piece.
std::uint64_t count_line_ends(std::string_view text, char& previous);

/// Throws, with advice, for a workbook, an archive or another file that is no text.
void refuse_binary(std::string_view start, const std::string& name);

} // namespace flx::batch
