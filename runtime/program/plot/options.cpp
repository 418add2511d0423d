#include "runtime/program/plot/options.hpp"

#include "runtime/program/bulk/constants.hpp"
#include "runtime/program/bulk/threads.hpp"

namespace flx::plot {
namespace {

using namespace bulk;

constexpr int max_side = 16'384;
constexpr std::int64_t max_pixels = 100'000'000;
constexpr int max_samples = 8;

NamedRange read_range(std::string_view text) {
  const std::size_t equals = text.find('=');
  const std::string_view ends = text.substr(equals + 1);
  const std::string_view separator = ends.find(':') != ends.npos ? ":" : "..";
  const std::size_t middle = ends.find(separator);
  if (middle == ends.npos || middle != ends.rfind(separator))
    throw UsageError("--range takes FROM:TO or NAME=FROM:TO, such as x=-1:1, not " + quoted(text));
  const Range range{read_constant(ends.substr(0, middle), "--range"),
                    read_constant(ends.substr(middle + separator.size()), "--range")};
  if (!range.is_drawable())
    throw UsageError("--range " + quoted(text) +
                     (range.low >= range.high ? " must go from a smaller number to a larger one"
                                              : " is too wide or too narrow for double precision"));
  return {std::string(equals == text.npos ? "" : trimmed(text.substr(0, equals))), range};
}

/// A comma within brackets, as in `root(3, 2)`, parts nothing.
void read_ranges(std::string_view text, std::vector<NamedRange>& ranges) {
  int depth = 0;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    if (at == text.size() || (text[at] == ',' && depth == 0)) {
      ranges.push_back(read_range(text.substr(start, at - start)));
      start = at + 1;
    } else {
      depth += (text[at] == '(') - (text[at] == ')');
    }
  }
}

void read_size(const std::string& text, Options& options) {
  std::string size = ascii_lowercase(text);
  if (const std::size_t times = size.find("×"); times != size.npos)
    size.replace(times, std::string_view("×").size(), "x");
  const std::vector<std::string_view> sides = split(size, 'x');
  if (sides.size() > 2)
    throw UsageError("--size takes WIDTHxHEIGHT, such as 800x600, not " + quoted(text));
  options.width = static_cast<int>(read_count(sides.front(), "WIDTH in --size WIDTHxHEIGHT", 1, max_side));
  options.height = static_cast<int>(read_count(sides.back(), "HEIGHT in --size WIDTHxHEIGHT", 1, max_side));
  if (std::int64_t{options.width} * options.height > max_pixels)
    throw UsageError("--size may have at most " + std::to_string(max_pixels) + " pixels");
}

} // namespace

Options read_options(std::span<const std::string> command_line) {
  Options options;
  if (std::find(command_line.begin(), command_line.end(), "--help") != command_line.end()) {
    options.wants_help = true;
    return options;
  }
  for (Words words(command_line); !words.empty();) {
    if (const auto path = words.take_value("--plot"))
      options.path = *path;
    else if (const auto ranges = words.take_value("--range"))
      read_ranges(*ranges, options.ranges);
    else if (const auto size = words.take_value("--size"))
      read_size(*size, options);
    else if (const auto title = words.take_value("--title"))
      options.title = *title;
    else if (const auto samples = words.take_value("--samples"))
      options.samples = static_cast<int>(read_count(*samples, "--samples", 1, max_samples));
    else if (words.take_flag("--bare"))
      options.is_bare = true;
    else
      options.take_from(words, "--plot");
  }
  const std::string extension = extension_of(options.path);
  if (extension != "png" && extension != "svg" && options.path != "-")
    throw UsageError("--plot writes a file whose name ends in .png or .svg, not " + quoted(options.path));
  options.is_svg = extension == "svg";
  options.threads = thread_count(options.threads);
  return options;
}

std::vector<std::optional<Range>> ranges_for(std::span<const std::vector<std::string>> axes,
                                             const Options& options) {
  std::vector<std::optional<Range>> ranges(axes.size());
  for (const auto& [name, range] : options.ranges) {
    if (name.empty())
      continue;
    std::vector<std::string> known;
    std::size_t axis = 0;
    for (; axis < axes.size() && std::find(axes[axis].begin(), axes[axis].end(), name) == axes[axis].end();
         ++axis)
      known.push_back(axes[axis].front());
    if (axis == axes.size())
      throw UsageError("--range names " + quoted(name) + ", but the axes are " + listed(known));
    if (ranges[axis])
      throw UsageError("--range gives " + quoted(name) + " twice");
    ranges[axis] = range;
  }
  for (const auto& [name, range] : options.ranges) {
    if (!name.empty())
      continue;
    const auto free = std::find(ranges.begin(), ranges.end(), std::nullopt);
    if (free == ranges.end())
      throw UsageError("--range gives more ranges than this plot has axes");
    *free = range;
  }
  return ranges;
}

const char* const options_help = R"(usage: PROGRAM [FUNCTION...] --plot FILE.png|FILE.svg [options]

Draws curves for functions of one real parameter, a heat map for one of two, and a domain colouring
for a complex one. With no name, it draws the function named `plot`.

  --range x=FROM:TO     the range of an axis; several may be joined by commas. Without names they go
                        in order. The value's axis is `value`; a complex parameter's are `re` and `im`
  --set k=VALUE         fix a parameter
  --size WIDTHxHEIGHT   in pixels (default: 960x600)
  --title TEXT
  --bare                only the picture: no axes, labels or margins
  --samples N           average N by N values for each pixel of a map (default: 1)
  --threads N           (default: every core)
  --simd none|sse2|avx2|avx512    the widest instructions to use
)";

} // namespace flx::plot
