#pragma once

#include "runtime/program/batch/buffer.hpp"

#include <atomic>
#include <cstdint>
#include <optional>

namespace flx::batch {

/// Whole records, as text.
struct Chunk {
  Buffer text;
  bool is_too_long = false; ///< The next record is over the limit, and nothing follows.
  /// For rows that are made, not read.
  std::uint64_t first_row = 0;
  std::uint64_t row_count = 0;
};

/// Where rows come from.
class Source {
public:
  virtual ~Source() = default;

  /// Takes the next `size` bytes or so. One thread calls it at a time. Returns false at the end, and when
  /// `is_stopped` turns true while it waits.
  virtual bool take(Chunk& chunk, std::size_t size, const std::atomic<bool>& is_stopped) = 0;
  /// The part of making a chunk that threads may do side by side.
  virtual void complete(Chunk& /*chunk*/) const {}

  /// The share taken so far, if the size is known.
  virtual std::optional<double> progress() const = 0;
  /// The number of the first line. This may be slow.
  virtual std::uint64_t first_line() const = 0;
};

} // namespace flx::batch
