#include "runtime/program/batch/read/input.hpp"

#include "runtime/io/io_error.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

namespace flx::batch {
namespace {

constexpr std::size_t decoding_step = 64 << 10;
constexpr std::size_t longest_mark = 4;
constexpr int pipe_capacity = 1 << 20;

bool wait_for(int descriptor, int milliseconds) {
  pollfd request{descriptor, POLLIN, 0};
  return poll(&request, 1, milliseconds) > 0;
}

} // namespace

Input::Input(const std::string& path, std::optional<Encoding> encoding)
    : path_(path == "-" ? "standard input" : path),
      descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0)
    throw IoError("read " + path_, errno);
  try {
    open_and_detect(encoding);
  } catch (...) {
    close(descriptor_);
    throw;
  }
}

Input::~Input() { close(descriptor_); }

void Input::open_and_detect(std::optional<Encoding> encoding) {
  struct stat status {};
  is_file_ = fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
  if (is_file_)
    text_start_ = lseek(descriptor_, 0, SEEK_CUR);
#ifdef F_SETPIPE_SZ
  // A wider pipe lets the writer run ahead, and hands over whole chunks. It is fine if this fails.
  if (S_ISFIFO(status.st_mode))
    fcntl(descriptor_, F_SETPIPE_SZ, pipe_capacity);
#endif
  while (undecoded_.size() < longest_mark && !undecoded_.ends_with('\n') && read_undecoded()) {
  }
  const DetectedEncoding detected = detect_encoding(undecoded_);
  encoding_ = detected.mark_size > 0 ? detected.encoding : encoding.value_or(detected.encoding);
  undecoded_.erase(0, detected.mark_size);
  text_start_ += detected.mark_size;
  raw_size_ = is_file_ ? std::max<std::uint64_t>(status.st_size, text_start_) - text_start_ : 0;
  undecoded_.erase(0, append_decoded(undecoded_, encoding_, true, pending_));
}

std::size_t Input::read_raw(char* bytes, std::size_t count) {
  while (!has_ended_) {
    const ssize_t size = ::read(descriptor_, bytes, count);
    if (size > 0)
      return size;
    if (size == 0)
      has_ended_ = true;
    else if (errno == EAGAIN)
      wait_for(descriptor_, -1);
    else if (errno != EINTR)
      throw IoError("read " + path_, errno);
  }
  return 0;
}

bool Input::read_undecoded() {
  const std::size_t old_size = undecoded_.size();
  undecoded_.resize(old_size + decoding_step);
  undecoded_.resize(old_size + read_raw(&undecoded_[old_size], decoding_step));
  return undecoded_.size() > old_size;
}

bool Input::decode_more() {
  pending_.clear();
  pending_start_ = 0;
  for (bool more_follows = true; pending_.empty() && more_follows;) {
    more_follows = read_undecoded();
    undecoded_.erase(0, append_decoded(undecoded_, encoding_, more_follows, pending_));
  }
  return !pending_.empty();
}

bool Input::read(Buffer& buffer, std::size_t count) {
  const std::size_t old_size = buffer.size();
  if (pending_start_ < pending_.size() || (encoding_ != Encoding::Utf8 && decode_more())) {
    buffer.append(std::string_view(pending_).substr(pending_start_, count));
    pending_start_ += buffer.size() - old_size;
  } else {
    char* const room = buffer.room(count);
    buffer.extend_to(room + read_raw(room, count));
  }
  position_ += buffer.size() - old_size;
  return buffer.size() > old_size;
}

void Input::read_fully(Buffer& buffer, std::size_t count) {
  const std::size_t wanted = buffer.size() + count;
  while (buffer.size() < wanted && read(buffer, wanted - buffer.size())) {
  }
}

bool Input::is_ready(int milliseconds) const {
  return is_file_ || has_ended_ || pending_start_ < pending_.size() || wait_for(descriptor_, milliseconds);
}

void Input::unread(std::string_view bytes) {
  if (bytes.size() <= pending_start_) {
    pending_start_ -= bytes.size();
    bytes.copy(&pending_[pending_start_], bytes.size());
  } else {
    pending_.replace(0, pending_start_, bytes);
    pending_start_ = 0;
  }
  position_ -= bytes.size();
}

std::uint64_t Input::size() {
  if (encoding_ == Encoding::Utf8)
    return raw_size_;
  const std::uint64_t old_position = position_;
  seek(UINT64_MAX);
  const std::uint64_t decoded_size = position_;
  seek(old_position);
  return decoded_size;
}

void Input::seek(std::uint64_t position) {
  position_ = encoding_ == Encoding::Utf8 ? position : 0;
  if (lseek(descriptor_, static_cast<off_t>(text_start_ + position_), SEEK_SET) < 0)
    throw IoError("read " + path_, errno);
  has_ended_ = false;
  undecoded_.clear();
  pending_.clear();
  pending_start_ = 0;
  Buffer skipped;
  while (position_ < position && read(skipped, std::min<std::uint64_t>(position - position_, decoding_step)))
    skipped.truncate(0);
}

std::uint64_t Input::estimated_size() const {
  const bool is_utf16 = encoding_ == Encoding::Utf16Little || encoding_ == Encoding::Utf16Big;
  const bool is_utf32 = encoding_ == Encoding::Utf32Little || encoding_ == Encoding::Utf32Big;
  return raw_size_ / (is_utf16 ? 2 : is_utf32 ? 4 : 1);
}

} // namespace flx::batch
