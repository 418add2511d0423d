#pragma once

#include "runtime/program/batch/buffer.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace flx::batch {

constexpr std::size_t max_problems_shown = 10;

struct Problem {
  std::uint64_t line = 0; ///< From 0 at the chunk's start.
  std::string column;
  std::string message;
  bool is_fatal = false; ///< It casts doubt on other rows too.
};

/// Something that the user should know, but once.
struct Note {
  enum class Kind { NotUtf8, UnknownKey, TotalsRow, QuotedRows, Warning };

  Kind kind;
  std::uint64_t line = 0;
  std::string message;
};

/// What became of one chunk.
struct Part {
  bool has_note(Note::Kind kind) const {
    for (const Note& note : notes)
      if (note.kind == kind)
        return true;
    return false;
  }

  /// Counts a bad row. Returns whether to go on.
  bool add_bad_row(Problem problem, bool is_strict) {
    ++bad_rows;
    is_stopped = is_stopped || is_strict || problem.is_fatal;
    if (problems.size() < max_problems_shown || is_stopped)
      problems.push_back(std::move(problem));
    return !is_stopped;
  }

  Buffer text;
  std::uint64_t lines = 0;
  std::uint64_t rows = 0;
  std::uint64_t bad_rows = 0;
  std::uint64_t rows_without_result = 0; ///< The bad rows in which no function gave one.
  std::uint64_t empty_rows = 0;          ///< Of the input. They are among `rows` only if they are kept.
  std::uint64_t rows_holding_rows = 0;   ///< Within a quoted cell.
  std::vector<Problem> problems;         ///< The first few, one a row.
  std::vector<Note> notes;
  bool is_stopped = false; ///< The last problem ends the run.
};

} // namespace flx::batch
