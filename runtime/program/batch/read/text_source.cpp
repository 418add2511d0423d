#include "runtime/program/batch/read/text_source.hpp"

#include "runtime/program/batch/read/boundaries.hpp"
#include "runtime/program/batch/read/sample.hpp"
#include "runtime/program/batch/read/shard.hpp"

#include <algorithm>

namespace flx::batch {
namespace {

constexpr int stop_check_milliseconds = 100;
constexpr std::size_t counting_step = 256 << 10;

} // namespace

TextSource::TextSource(Input& input, const Layout& layout, const Options& options)
    : input_(input), layout_(layout), options_(options), start_(input.position()) {
  if (options.shard.count == 1)
    return;
  std::tie(start_, end_) = shard_range(input, layout.syntax, options.shard);
  input.seek(start_);
}

bool TextSource::take(Chunk& chunk, std::size_t size, const std::atomic<bool>& is_stopped) {
  Buffer& text = chunk.text;
  text.truncate(0);
  while (true) {
    while (!input_.is_ready(stop_check_milliseconds))
      if (is_stopped)
        return false;
    const std::uint64_t left = end_ - std::min(end_, input_.position());
    if (left == 0 || !input_.read(text, std::min<std::uint64_t>(size - text.size(), left)))
      return text.size() > 0;
    // When a pipe pauses, the rows that it gave are passed on.
    if (text.size() < size && input_.is_ready(0))
      continue;
    if (const std::size_t end = last_record_end(text.view(), layout_.syntax); end != not_found) {
      input_.unread(text.view().substr(end));
      text.truncate(end);
      return true;
    }
    if (text.size() >= max_record_reach) {
      end_ = 0;
      return chunk.is_too_long = true;
    }
    if (text.size() == size)
      size = std::min(2 * size, max_record_reach);
  }
}

std::optional<double> TextSource::progress() const {
  const std::uint64_t end = end_ == UINT64_MAX ? input_.estimated_size() : end_;
  if (end <= start_)
    return std::nullopt;
  return std::min(1.0, static_cast<double>(input_.position() - start_) / static_cast<double>(end - start_));
}

std::uint64_t TextSource::first_line() const {
  if (options_.shard.index == 0)
    return layout_.data_line;
  Input input(options_.input, options_.encoding);
  std::uint64_t line = 1;
  char previous = 0;
  for (Buffer text; input.position() < start_; text.truncate(0)) {
    if (!input.read(text, std::min<std::uint64_t>(counting_step, start_ - input.position())))
      break;
    line += count_line_ends(text.view(), previous);
  }
  return line;
}

} // namespace flx::batch
