#pragma once

// The fewest digits that read back to the same double. An exponent shows below 1e-4 and from 1e16.

#include "runtime/program/bulk/kernel.hpp"

#include <cstddef>
#include <string>

namespace flx::bulk {

/// Writing a number may overwrite this many bytes, which is more than it keeps.
constexpr std::size_t shortest_room = 64;

/// Takes a finite value, and returns the end of its text.
char* write_shortest(double value, char* out);

/// Takes any double.
std::string shortest(double value);

struct NumberText {
  char bytes[31];
  unsigned char size;
};

/// A value that is not finite gets no text.
void write_shortest(double value, NumberText& text);

/// The same texts for many values at once. `values` has room for
/// `Kernel::padded(count)`, and `texts` for one more than `count`.
void write_shortest(const double* values, std::size_t count, NumberText* texts, Simd limit);

} // namespace flx::bulk
