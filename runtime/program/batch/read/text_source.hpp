#pragma once

#include "runtime/program/batch/read/input.hpp"
#include "runtime/program/batch/read/layout.hpp"
#include "runtime/program/batch/read/source.hpp"

namespace flx::batch {

/// The rows of a file or a pipe, or of the shard of a file that the options ask for.
class TextSource final : public Source {
public:
  /// The input stands at the first row of data.
  TextSource(Input& input, const Layout& layout, const Options& options);

  bool take(Chunk& chunk, std::size_t size, const std::atomic<bool>& is_stopped) override;
  std::optional<double> progress() const override;
  std::uint64_t first_line() const override;

private:
  Input& input_;
  const Layout& layout_;
  const Options& options_;
  std::uint64_t start_;
  std::uint64_t end_ = UINT64_MAX;
};

} // namespace flx::batch
