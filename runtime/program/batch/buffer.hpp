#pragma once

#include <cstring>
#include <memory>
#include <string_view>

namespace flx::batch {

/// Growable bytes. Unlike a string's, they are not cleared before use, and `margin` bytes on either side
/// of them may be read, so that scanners can load whole words.
class Buffer {
public:
  static constexpr std::size_t margin = 64;

  Buffer() { reallocate(0); }

  std::size_t size() const { return size_; }
  std::size_t capacity() const { return capacity_; }
  std::string_view view() const { return {data(), size_}; }

  /// The end of the contents, with room for `count` more bytes. `extend_to` keeps what was written there.
  char* room(std::size_t count) {
    if (count > capacity_ - size_)
      reallocate(size_ + size_ / 2 + count);
    return data() + size_;
  }
  void extend_to(const char* end) { size_ = end - data(); }

  void append(std::string_view bytes) { size_ += bytes.copy(room(bytes.size()), bytes.size()); }
  void append(char byte) {
    *room(1) = byte;
    ++size_;
  }
  void truncate(std::size_t size) { size_ = size; }

private:
  char* data() const { return storage_.get() + margin; }

  void reallocate(std::size_t capacity) {
    std::unique_ptr<char[]> storage(new char[capacity + 2 * margin]);
    std::memset(storage.get(), 0, margin);
    if (size_ > 0)
      std::memcpy(storage.get() + margin, data(), size_);
    storage_ = std::move(storage);
    capacity_ = capacity;
  }

  std::unique_ptr<char[]> storage_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

} // namespace flx::batch
