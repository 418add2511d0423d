#pragma once

#include "runtime/program/batch/read/layout.hpp"
#include "runtime/program/batch/read/source.hpp"

namespace flx::batch {

/// The rows of --grid: every combination of its axes' values, the last axis changing fastest.
class GridSource final : public Source {
public:
  explicit GridSource(const Options& options);

  Layout layout() const;

  bool take(Chunk& chunk, std::size_t size, const std::atomic<bool>& is_stopped) override;
  void complete(Chunk& chunk) const override;
  std::optional<double> progress() const override;
  std::uint64_t first_line() const override { return start_ + 1; }

private:
  struct Axis {
    explicit Axis(const bulk::Assignment& assignment, bool is_exact);
    double value_at(std::uint64_t index) const;

    std::string name;
    Value exact_first;
    Value exact_last;
    double first = 0;
    double last = 0;
    std::uint64_t steps = 0;
    /// A power of ten that makes both ends small whole numbers, or 0.
    double decimal_scale = 0;
  };

  void append_value(const Axis& axis, std::uint64_t index, Buffer& text) const;

  std::vector<Axis> axes_;
  bool is_exact_;
  std::uint64_t start_ = 0;
  std::uint64_t next_ = 0;
  std::uint64_t end_ = 0;
};

} // namespace flx::batch
