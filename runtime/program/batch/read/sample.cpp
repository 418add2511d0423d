#include "runtime/program/batch/read/sample.hpp"

#include "runtime/program/batch/format.hpp"

#include <stdexcept>

namespace flx::batch {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t usual_size = 256 << 10;
constexpr std::size_t largest_size = 2 * max_record_size + usual_size;
constexpr std::size_t step = 64 << 10;
constexpr int pause_milliseconds = 250;

} // namespace

void Sample::extend() {
  do {
    const std::size_t old_size = buffer_.size();
    char previous = old_size == 0 ? '\0' : buffer_.view().back();
    // Never past a multiple of the step, so that a file and a pipe give the same sample.
    has_ended_ = !input_.read(buffer_, step - old_size % step);
    lines_ += count_line_ends(buffer_.view().substr(old_size), previous);
  } while (!is_complete() && input_.is_ready(pause_milliseconds));
}

bool Sample::is_complete() const {
  return has_ended_ || buffer_.size() >= (lines_ >= least_lines_ ? usual_size : largest_size);
}

std::string_view Sample::text() const {
  std::string_view text = buffer_.view();
  if (has_ended_)
    return text;
  if (text.ends_with('\r'))
    text.remove_suffix(1);
  const std::size_t last_line_end = text.find_last_of("\r\n");
  if (last_line_end == std::string_view::npos && is_complete())
    return text;
  return text.substr(0, last_line_end + 1);
}

void Sample::put_back(std::size_t offset) {
  input_.unread(buffer_.view().substr(offset));
  buffer_ = {};
}

std::uint64_t count_line_ends(std::string_view text, char& previous) {
  if (text.empty())
    return 0;
  const auto starts_line_end = [](char before, char byte) {
    return static_cast<int>(byte == '\r') +
           (static_cast<int>(byte == '\n') & static_cast<int>(before != '\r'));
  };
  std::uint64_t count = starts_line_end(previous, text[0]);
  for (std::size_t at = 1; at < text.size(); ++at)
    count += starts_line_end(text[at - 1], text[at]);
  previous = text.back();
  return count;
}

void refuse_binary(std::string_view start, const std::string& name) {
  constexpr std::pair<std::string_view, const char*> kinds[] = {
      {"PK\x03\x04"sv, "a workbook or a zip archive; save the sheet as CSV"},
      {"\xD0\xCF\x11\xE0"sv, "an Excel workbook; save the sheet as CSV"},
      {"\x1F\x8B"sv, "compressed; pipe it through zcat into --batch -"},
      {"\x28\xB5\x2F\xFD"sv, "compressed; pipe it through zstdcat into --batch -"},
      {"\xFD\x37zXZ"sv, "compressed; pipe it through xzcat into --batch -"},
      {"PAR1\x15"sv, "a Parquet file; export it as CSV"},
      {"%PDF-"sv, "a PDF file, not a table"},
      {"\177ELF"sv, "a program, not a table"}};
  for (const auto& [signature, description] : kinds)
    if (start.starts_with(signature))
      throw std::runtime_error(name + " is " + description);
}

} // namespace flx::batch
