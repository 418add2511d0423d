#pragma once

#include "runtime/program/bulk/words.hpp"
#include "runtime/program/plot/range.hpp"

namespace flx::plot {

struct NamedRange {
  std::string name; ///< Empty for the next axis that has none.
  Range range;
};

struct Options : bulk::CommonOptions {
  std::string path;
  bool is_svg = false;
  int width = 960;
  int height = 600;
  std::vector<NamedRange> ranges;
  std::optional<std::string> title;
  bool is_bare = false;
  int samples = 1; ///< Along each side of a pixel.
};

Options read_options(std::span<const std::string> command_line);

/// The range that --range gives for each axis, if any. Each axis has the names that it goes by.
std::vector<std::optional<Range>> ranges_for(std::span<const std::vector<std::string>> axes,
                                             const Options& options);

extern const char* const options_help;

} // namespace flx::plot
