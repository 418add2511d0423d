#pragma once

#include <cstdint>

namespace flx {

/// A range of bytes. All files of a program share one numbering, that of the compiler's SourceMap.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  Span to(Span last) const { return {begin, last.end}; }
  /// As an error literal holds it.
  unsigned long place() const { return static_cast<unsigned long>(begin) << 32U | end; }
  static Span of_place(unsigned long place) {
    return {static_cast<std::uint32_t>(place >> 32U), static_cast<std::uint32_t>(place)};
  }
};

} // namespace flx
