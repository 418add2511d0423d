#include "runtime/program/batch/read/shard.hpp"

#include "runtime/program/batch/read/boundaries.hpp"
#include "runtime/program/batch/read/layout.hpp"

namespace flx::batch {
namespace {

constexpr std::size_t reach = max_record_reach;

/// The first record start at or after `cut`, found by following the records from `start`.
std::uint64_t follow_records(Input& input, Syntax syntax, std::uint64_t start, std::uint64_t cut) {
  input.seek(start);
  for (Buffer window;; window.truncate(0)) {
    input.read_fully(window, reach);
    if (cut <= start + window.size())
      if (const std::size_t end = first_record_end(window.view(), cut - start - 1, syntax); end != not_found)
        return start + end;
    if (window.size() < reach)
      return start + window.size();
    const std::size_t end = last_record_end(window.view(), syntax);
    if (end == not_found)
      throw std::runtime_error("at byte " + std::to_string(start) + ": " + too_long_message());
    input.unread(window.view().substr(end));
    start += end;
  }
}

/// The same from the text around the cut alone. A line start well before the cut is either a record's start
/// or within a quoted cell. If the second would make a record too long, or leads to the same place as the
/// first, there is no need to know which.
std::optional<std::uint64_t> look_around(Input& input, Syntax syntax, std::uint64_t cut) {
  const std::uint64_t window_start = cut - 2 * reach;
  input.seek(window_start);
  Buffer window;
  input.read_fully(window, 3 * reach);
  const std::size_t line = first_line_end(window.view(), 0);
  if (line > reach)
    return std::nullopt;
  const std::size_t from = 2 * reach - line - 1;
  const std::string_view text = window.view().substr(line);
  const std::size_t end = first_record_end(text, from, syntax);
  if (end == not_found)
    return std::nullopt;
  if (!syntax.is_json && quoted_cell_end(text, 0) <= reach &&
      first_record_end(std::string("\"").append(text), from + 1, syntax) != end + 1)
    return std::nullopt;
  return window_start + line + end;
}

std::uint64_t record_start(Input& input, Syntax syntax, std::uint64_t data_start, std::uint64_t cut) {
  if (cut == data_start)
    return cut;
  if (cut - data_start > 2 * reach)
    if (const auto start = look_around(input, syntax, cut))
      return *start;
  return follow_records(input, syntax, data_start, cut);
}

} // namespace

std::pair<std::uint64_t, std::uint64_t> shard_range(Input& input, Syntax syntax, Shard shard) {
  const std::uint64_t data_start = input.position();
  const std::uint64_t file_size = std::max(input.size(), data_start);
  const auto start_of = [&](std::uint64_t part) {
    const std::uint64_t cut = data_start + shard.start_of(part, file_size - data_start);
    return part == shard.count ? file_size : record_start(input, syntax, data_start, cut);
  };
  return {start_of(shard.index), start_of(shard.index + 1)};
}

} // namespace flx::batch
