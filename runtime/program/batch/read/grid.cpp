#include "runtime/program/batch/read/grid.hpp"

#include "runtime/print/value.hpp"
#include "runtime/program/bulk/constants.hpp"
#include "runtime/program/bulk/shortest.hpp"
#include "runtime/value/operators.hpp"

#include <algorithm>
#include <cmath>

namespace flx::batch {
namespace {

using namespace bulk;

constexpr std::uint64_t max_rows = 1'000'000'000'000'000;
constexpr double largest_exact_integer = 0x1p53;
constexpr std::size_t usual_cell_size = 16;
/// Parts no formula, and needs no quotes around `root(3, 2)`.
constexpr char delimiter = '\t';

double find_decimal_scale(double first, double last, std::uint64_t steps) {
  const double size = std::max({std::fabs(first), std::fabs(last), 1.0}) * static_cast<double>(steps);
  for (std::uint64_t power = 1; size * static_cast<double>(power) < largest_exact_integer; power *= 10) {
    const auto scale = static_cast<double>(power);
    if (std::round(first * scale) / scale == first && std::round(last * scale) / scale == last)
      return scale;
  }
  return 0;
}

} // namespace

GridSource::Axis::Axis(const Assignment& assignment, bool is_exact) : name(assignment.name) {
  const std::vector<std::string_view> parts = split(assignment.value, ':');
  const std::string what = "--grid " + name;
  if (parts.size() != 3)
    throw UsageError(what + " takes FROM:TO:COUNT, such as 0:1:101, not " + quoted(assignment.value));
  steps = read_count(parts[2], "COUNT in " + what, 1, max_rows) - 1;
  if (is_exact) {
    exact_first = read_exact_constant(parts[0], what);
    exact_last = read_exact_constant(parts[1], what);
    return;
  }
  first = read_constant(parts[0], what);
  last = read_constant(parts[1], what);
  if (!std::isfinite(first) || !std::isfinite(last))
    throw UsageError(what + " needs finite ends");
  decimal_scale = steps == 0 ? 0 : find_decimal_scale(first, last, steps);
}

double GridSource::Axis::value_at(std::uint64_t index) const {
  if (index == 0 || index == steps)
    return index == 0 ? first : last;
  const auto done = static_cast<double>(index);
  const auto left = static_cast<double>(steps - index);
  // All is exact but the division, so that 0.1:0.9:9 holds 0.3 and not 0.30000000000000004.
  if (decimal_scale != 0)
    return (std::round(first * decimal_scale) * left + std::round(last * decimal_scale) * done) /
           (decimal_scale * (left + done));
  const long double total = left + done;
  return static_cast<double>(first * (left / total) + last * (done / total));
}

GridSource::GridSource(const Options& options) : is_exact_(options.is_exact) {
  std::uint64_t rows = 1;
  for (const Assignment& assignment : options.grid) {
    const std::uint64_t count = axes_.emplace_back(assignment, is_exact_).steps + 1;
    if (count > max_rows / rows)
      throw UsageError("--grid makes at most " + std::to_string(max_rows) + " rows");
    rows *= count;
  }
  start_ = next_ = options.shard.start_of(options.shard.index, rows);
  end_ = options.shard.start_of(options.shard.index + 1, rows);
}

Layout GridSource::layout() const {
  Layout layout{.syntax = {.delimiter = delimiter}, .has_header = true};
  for (const Axis& axis : axes_)
    layout.columns.push_back(axis.name);
  layout.least_cells = layout.most_cells = axes_.size();
  return layout;
}

bool GridSource::take(Chunk& chunk, std::size_t size, const std::atomic<bool>& /*is_stopped*/) {
  chunk.first_row = next_;
  chunk.row_count = std::min<std::uint64_t>(size / (usual_cell_size * axes_.size()) + 1, end_ - next_);
  next_ += chunk.row_count;
  chunk.text.truncate(0);
  return chunk.row_count > 0;
}

void GridSource::append_value(const Axis& axis, std::uint64_t index, Buffer& text) const {
  if (!is_exact_) {
    text.extend_to(write_shortest(axis.value_at(index), text.room(shortest_room)));
    return;
  }
  const Rational share(static_cast<std::int64_t>(index), std::max<std::int64_t>(axis.steps, 1));
  text.append(to_string(axis.exact_first * Expr(1 - share) + axis.exact_last * Expr(share)));
}

void GridSource::complete(Chunk& chunk) const {
  std::vector<std::uint64_t> indices(axes_.size());
  std::uint64_t row = chunk.first_row;
  for (std::size_t axis = axes_.size(); axis-- > 0; row /= axes_[axis].steps + 1)
    indices[axis] = row % (axes_[axis].steps + 1);
  for (std::uint64_t count = 0; count < chunk.row_count; ++count) {
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      append_value(axes_[axis], indices[axis], chunk.text);
      chunk.text.append(axis + 1 == axes_.size() ? '\n' : delimiter);
    }
    for (std::size_t axis = axes_.size(); axis-- > 0 && ++indices[axis] > axes_[axis].steps;)
      indices[axis] = 0;
  }
}

std::optional<double> GridSource::progress() const {
  return static_cast<double>(next_ - start_) / static_cast<double>(std::max<std::uint64_t>(end_ - start_, 1));
}

} // namespace flx::batch
