#pragma once

#include "runtime/io/encoding.hpp"
#include "runtime/program/batch/buffer.hpp"

#include <cstdint>
#include <optional>

namespace flx::batch {

/// A file or a pipe as a stream of text without a byte-order mark. UTF-16 and UTF-32 arrive as UTF-8; other
/// bytes arrive as they are, unless an encoding is given. Positions count the bytes that arrive.
class Input {
public:
  /// "-" is standard input.
  Input(const std::string& path, std::optional<Encoding> encoding);
  ~Input();
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;

  /// Appends up to `count` bytes, and waits only for the first. Returns false at the end.
  bool read(Buffer& buffer, std::size_t count);
  /// Appends `count` bytes, or all that are left.
  void read_fully(Buffer& buffer, std::size_t count);
  /// Whether `read` would return without waiting, now or within that time.
  bool is_ready(int milliseconds) const;
  /// Puts back the bytes that were read last.
  void unread(std::string_view bytes);

  std::uint64_t position() const { return position_; }
  bool is_file() const { return is_file_; }

  /// For files only. Both read the file through if it needs decoding.
  std::uint64_t size();
  void seek(std::uint64_t position);
  /// The size, guessed where it needs decoding; 0 for a pipe.
  std::uint64_t estimated_size() const;

private:
  void open_and_detect(std::optional<Encoding> encoding);
  std::size_t read_raw(char* bytes, std::size_t count);
  bool read_undecoded();
  bool decode_more();

  std::string path_;
  int descriptor_ = -1;
  bool is_file_ = false;
  Encoding encoding_ = Encoding::Utf8;
  std::uint64_t text_start_ = 0; ///< In the file, past the byte-order mark.
  std::uint64_t raw_size_ = 0;   ///< From there on.
  std::uint64_t position_ = 0;
  bool has_ended_ = false;
  std::string undecoded_;
  std::string pending_;
  std::size_t pending_start_ = 0;
};

} // namespace flx::batch
