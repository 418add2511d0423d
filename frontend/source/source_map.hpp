#pragma once

#include "runtime/print/excerpt.hpp"
#include "runtime/read/span.hpp"

#include <deque>
#include <vector>

namespace flx::frontend {

struct SourceFile {
  std::string path;
  std::string text;        ///< Composed UTF-8, with `\n` for every line end.
  std::uint32_t start = 0; ///< The number of its first byte.
  std::vector<std::uint32_t> line_starts;
};

class SourceMap {
public:
  /// Takes the bytes as they were saved, in any encoding that runtime/io/encoding.hpp reads.
  const SourceFile& add(std::string path, std::string_view bytes);
  const std::deque<SourceFile>& files() const { return files_; }

  std::string_view text(Span span) const;
  /// The line on which the span begins.
  Excerpt excerpt(Span span) const;

private:
  const SourceFile& file_at(std::uint32_t position) const;

  std::deque<SourceFile> files_;
};

/// Throws IoError.
std::string read_source_file(const std::string& path);

} // namespace flx::frontend
