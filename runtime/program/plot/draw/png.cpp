#include "runtime/program/plot/draw/png.hpp"

#include "runtime/program/bulk/threads.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>

namespace flx::plot {
namespace {

constexpr std::size_t piece_size = 256 << 10;
/// Each row as its difference from the one above, which leaves long runs in a plot.
constexpr int filter_up = 2;

/// stb's hook for a compressor has no place for this.
thread_local unsigned compression_threads = 1;

/// A raw deflate stream that ends on a byte boundary, so that pieces can be joined, as in pigz.
std::string deflate_piece(std::span<const unsigned char> piece, bool is_last) {
  constexpr int raw_window_bits = -15;
  constexpr int memory_level = 8;
  constexpr std::size_t flush_room = 16;
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, raw_window_bits, memory_level, Z_DEFAULT_STRATEGY) !=
      Z_OK)
    throw std::bad_alloc();
  std::string compressed(deflateBound(&stream, piece.size()) + flush_room, '\0');
  stream.next_in = piece.data();
  stream.avail_in = piece.size();
  stream.next_out = reinterpret_cast<unsigned char*>(compressed.data());
  stream.avail_out = compressed.size();
  deflate(&stream, is_last ? Z_FINISH : Z_SYNC_FLUSH);
  compressed.resize(stream.total_out);
  compressed.shrink_to_fit();
  deflateEnd(&stream);
  return compressed;
}

/// stb's own compressor would take longer than computing the picture.
unsigned char* compress_in_parallel(const unsigned char* data, int size, int* compressed_size,
                                    int /*level*/) {
  const std::span<const unsigned char> all(data, size);
  const auto piece = [&](std::size_t index) {
    return all.subspan(index * piece_size, std::min(piece_size, all.size() - index * piece_size));
  };
  const std::size_t count = (all.size() + piece_size - 1) / piece_size;
  std::vector<std::string> pieces(count);
  std::vector<uLong> checksums(count);
  bulk::for_each_index(count, compression_threads, [&](std::size_t index) {
    pieces[index] = deflate_piece(piece(index), index + 1 == count);
    checksums[index] = adler32(1, piece(index).data(), piece(index).size());
  });
  std::string stream = "\x78\x01"; // The zlib header.
  uLong checksum = 1;
  for (std::size_t index = 0; index < count; ++index) {
    stream += pieces[index];
    checksum = adler32_combine(checksum, checksums[index], static_cast<z_off_t>(piece(index).size()));
  }
  for (int shift = 24; shift >= 0; shift -= 8)
    stream += static_cast<char>(checksum >> shift);
  *compressed_size = static_cast<int>(stream.size());
  auto* const bytes = static_cast<unsigned char*>(std::malloc(stream.size()));
  if (bytes != nullptr)
    std::copy(stream.begin(), stream.end(), bytes);
  return bytes;
}

} // namespace
} // namespace flx::plot

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#define STBIW_ZLIB_COMPRESS flx::plot::compress_in_parallel
#define STBIW_CRC32(bytes, size) crc32(0, bytes, size)
#include <stb_image_write.h>

namespace flx::plot {

std::string encode_png(const Image& image, unsigned threads) {
  static_assert(sizeof(Colour) == 3);
  compression_threads = threads;
  stbi_write_force_png_filter = filter_up;
  std::string file;
  const auto append = [](void* context, void* bytes, int size) {
    static_cast<std::string*>(context)->append(static_cast<const char*>(bytes), size);
  };
  if (stbi_write_png_to_func(append, &file, image.width, image.height, sizeof(Colour), image.pixels.data(),
                             0) == 0)
    throw std::bad_alloc();
  return file;
}

} // namespace flx::plot
