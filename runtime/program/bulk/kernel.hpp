#pragma once

#include "runtime/program/native.hpp"

#include <cstddef>
#include <vector>

namespace flx::bulk {

enum class Simd { None, Baseline, Avx2, Avx512 };

/// The widest that the processor and the system support.
Simd supported_simd();

/// A function at one instruction set: the widest that it has, that runs here and that `limit` allows.
class Kernel {
public:
  /// Counts are rounded up to a multiple of this. A vector loop's scalar tail may round differently from its
  /// body, and a point's value must not depend on where it falls in a block.
  static constexpr std::size_t lane_group = 64;
  static constexpr std::size_t padded(std::size_t count) {
    return (count + lane_group - 1) / lane_group * lane_group;
  }

  Kernel(const NativeFunction& function, Simd limit);

  std::size_t input_count() const { return input_count_; }
  std::size_t output_count() const { return output_count_; }

  /// Takes one array a scalar, each with room for `padded(count)` values.
  void run(double* const* inputs, double* const* outputs, std::size_t count) const;

private:
  PointKernel point_;
  ArrayKernel array_ = nullptr;
  std::size_t input_count_ = 0;
  std::size_t output_count_ = 0;
};

/// Arrays of one length, as a Kernel takes them.
class Columns {
public:
  Columns(std::size_t count, std::size_t length);

  double* operator[](std::size_t column) const { return starts_[column]; }
  double* const* from(std::size_t column) const { return starts_.data() + column; }

private:
  std::vector<double> values_;
  std::vector<double*> starts_;
};

} // namespace flx::bulk
