#pragma once

// How an executable describes its natively compiled functions to the runtime. Generated code includes
// this, so it includes no standard header.

namespace flx {

enum class Element : unsigned char { Real, Integer, Complex, Boolean };

/// A parameter or a block of a result. It takes rows * columns scalars, row by row, and twice as many
/// (real part, imaginary part) when complex. Every scalar is a double; booleans are 0 and 1.
struct Port {
  const char* name;
  Element element;
  int rows;
  int columns;
  bool is_matrix;

  constexpr int scalars() const { return rows * columns * (element == Element::Complex ? 2 : 1); }
};

/// Computes one point. What would be an error literal is NaN.
using PointKernel = void (*)(const double* in, double* out);
/// The same, but an integer comes from its place in `whole`, where it keeps all 64 bits.
using WholeKernel = void (*)(const double* in, const long long* whole, double* out);
/// Computes `count` points, with one array a scalar.
using ArrayKernel = void (*)(const double* const* in, double* const* out, decltype(sizeof 0) count);

struct NativeFunction {
  const Port* parameters;
  int parameter_count;
  const Port* results;
  int result_count;
  PointKernel point;
  /// Each may be null, and the runtime then uses the next narrower one, or `point`.
  ArrayKernel baseline;
  ArrayKernel avx2;
  ArrayKernel avx512;
  /// Null unless a parameter is an integer.
  WholeKernel whole = nullptr;
};

} // namespace flx
