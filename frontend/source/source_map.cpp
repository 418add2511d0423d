#include "frontend/source/source_map.hpp"

#include "runtime/io/encoding.hpp"
#include "runtime/io/io_error.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>

namespace flx::frontend {
namespace {

constexpr std::size_t largest_source = std::size_t{256} << 20;

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at)
    if (text[at] != '\r')
      plain += text[at];
    else if (!text.substr(at + 1).starts_with('\n'))
      plain += '\n';
  return plain;
}

std::string composed(std::string text) {
  if (std::all_of(text.begin(), text.end(),
                  [](char byte) { return static_cast<unsigned char>(byte) < 0x80; }))
    return text;
  utf8proc_uint8_t* bytes = nullptr;
  const auto length = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                   static_cast<utf8proc_ssize_t>(text.size()), &bytes,
                                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  if (length >= 0)
    text.assign(reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(length));
  std::free(bytes);
  return text;
}

} // namespace

const SourceFile& SourceMap::add(std::string path, std::string_view bytes) {
  // One number is left after each file, for its end.
  const auto start =
      static_cast<std::uint32_t>(files_.empty() ? 1 : files_.back().start + files_.back().text.size() + 1);
  SourceFile& file = files_.emplace_back(
      SourceFile{std::move(path), composed(with_plain_line_ends(decode_text(bytes))), start, {0}});
  for (std::uint32_t at = 0; at < file.text.size(); ++at)
    if (file.text[at] == '\n')
      file.line_starts.push_back(at + 1);
  return file;
}

const SourceFile& SourceMap::file_at(std::uint32_t position) const {
  const auto after = std::partition_point(files_.begin() + 1, files_.end(),
                                          [&](const SourceFile& file) { return file.start <= position; });
  return *(after - 1);
}

std::string_view SourceMap::text(Span span) const {
  const SourceFile& file = file_at(span.begin);
  return std::string_view(file.text).substr(span.begin - file.start, span.end - span.begin);
}

Excerpt SourceMap::excerpt(Span span) const {
  const SourceFile& file = file_at(span.begin);
  if (span.begin == 0)
    return {file.path};
  const std::uint32_t offset = span.begin - file.start;
  const auto next_line = std::upper_bound(file.line_starts.begin(), file.line_starts.end(), offset);
  const std::uint32_t line_start = *(next_line - 1);
  const std::size_t line_end = next_line == file.line_starts.end() ? file.text.size() : *next_line - 1;
  return {file.path, static_cast<std::size_t>(next_line - file.line_starts.begin()),
          std::string_view(file.text).substr(line_start, line_end - line_start), offset - line_start,
          span.end - file.start - line_start};
}

std::string read_source_file(const std::string& path) {
  const auto close = [](std::FILE* stream) { return stream == stdin ? 0 : std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(close)> file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"),
                                                         close);
  if (!file)
    throw IoError("read " + path, errno);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > largest_source)
      throw IoError("read " + path, EFBIG);
  }
  if (std::ferror(file.get()) != 0)
    throw IoError("read " + path, errno);
  return bytes;
}

} // namespace flx::frontend
