#pragma once

// The functions that generated code calls: those of <cmath>, the helpers of runtime/kernel, and what
// extensions declare.

#include "codegen/kernel/ir/graph.hpp"

#include <mpfr.h>

#include <functional>

namespace flx::kernel {

// clang-format off
enum class Math : unsigned char {
  Sqrt, Cbrt, Exp, Expm1, Log, Log1p, Pow, Hypot, Abs, Floor,
  Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh, Erf, Erfc,
  SinCos, Modulo, Gcd, WholePow, Binomial, Gamma, Polygamma, Zeta, Erfi, Ei, Si, Ci,
  // On series only: what a tangent leaves out after such a step.
  SecondOrder,
  // These take a real and an imaginary part last, and give both.
  ComplexSqrt, ComplexGamma, ComplexLogGamma, ComplexPolygamma, ComplexZeta, ComplexErf, ComplexEi,
  ComplexSi, ComplexCi,
};
// clang-format on

struct Primitive {
  /// As C++ calls it.
  std::string name;
  /// The file of runtime/kernel that defines it. Empty for <cmath> and for extensions.
  std::string helper;
  /// In multiplications, roughly.
  int cost = 40;
  /// Given the Apply node: the derivative by each operand; for a complex function, the two parts of its
  /// derivative. Empty when none is known.
  std::function<Nodes(Node)> partials;
  int (*fold)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = nullptr;
  Sign sign = Sign::Unknown;
  /// With more than one, C++ takes them as references after the operands.
  std::size_t results = 1;
  /// An extension's or an exact form's C++ expression, in which `$0`, `$1`, ... stand for the operands.
  std::string pattern;
};

const Primitive& primitive(Math function);
inline bool is_applied(Node node, Math function) { return node->primitive == &primitive(function); }

bool is_one_of(const Primitive& function, std::initializer_list<Math> functions);
/// Whether an Apply node has a value wherever its operands do.
bool is_total(const NodeData& applied);

Node apply(const Primitive& function, const Nodes& operands);
inline Node apply(Math function, Node a) { return apply(primitive(function), {a}); }
inline Node apply(Math function, Node a, Node b) { return apply(primitive(function), {a, b}); }

} // namespace flx::kernel
