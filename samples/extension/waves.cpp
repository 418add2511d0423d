// An extension with one member of each kind. The library's name is the context's:
//
//     c++ -std=c++17 -shared -fPIC -I PREFIX/include waves.cpp -o Waves.so
//     fluxc run drum.flx -I .

#include <fluxion/extension.hpp>

#include <cmath>

namespace {

using fluxion::evaluate;
using fluxion::Syntax;
using fluxion::Syntaxes;
using fluxion::Value;
using fluxion::Values;

/// The exact rule of a function that has this value at 0.
auto at_zero(int value) {
  return [value](const Values& x) {
    return evaluate("$0 = 0", x).is_true() ? std::optional<Value>(value) : std::nullopt;
  };
}

void define_bessel_functions(fluxion::Context& context) {
  fluxion::RealFunction first;
  first.cpp = "::j0($0)";
  first.numeric = [](const double* x) { return ::j0(x[0]); };
  first.derivatives = {"-besselJ1($0)"};
  first.exact = at_zero(1);
  context.real_function("besselJ0", "x", "The Bessel function of the first kind and order 0.", first);

  fluxion::RealFunction second;
  second.cpp = "::j1($0)";
  second.numeric = [](const double* x) { return ::j1(x[0]); };
  second.derivatives = {"if($0 = 0, 1/2, besselJ0($0) - besselJ1($0)/$0)"};
  second.exact = at_zero(0);
  context.real_function("besselJ1", "x", "The Bessel function of the first kind and order 1.", second);
}

Value chebyshev(const Values& arguments) {
  if (!evaluate("$0 in dN", arguments).is_true())
    throw std::invalid_argument("The degree must be a natural number, not " + arguments[0].text() + ".");
  Value previous = arguments[1];
  Value current = 1;
  for (double left = arguments[0].to_double(); left > 0; --left)
    previous = std::exchange(current, evaluate("expand(2*$0*$1 - $2)", {arguments[1], current, previous}));
  return current;
}

long long depth_of(const Syntax& tree) {
  long long deepest = 0;
  for (const Syntax& part : tree.parts())
    deepest = std::max(deepest, 1 + depth_of(part));
  return deepest;
}

void define(fluxion::Context& context) {
  context.constant("semitone", "2^(1/12)", "The ratio of neighbouring pitches in equal temperament.");
  define_bessel_functions(context);
  context.function("chebyshev", "n, x", "The Chebyshev polynomial of degree n.", chebyshev);
  context.macro(
      "harmonic", "f, t, n", "The coefficient of sin(n*t) in the Fourier series of f.",
      [](const Syntaxes& x) { return fluxion::expand("defInt($0*sin($2*$1), $1, -pi, pi)/pi", x); });
  context.macro("depth", "formula", "How deeply a formula nests as it is written. Nothing in it is computed.",
                [](const Syntaxes& x) { return Syntax(Value(depth_of(x[0]))); });
}

} // namespace

FLUXION_EXTENSION(define)
