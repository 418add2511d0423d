#include "runtime/expr/function.hpp"

#include "runtime/expr/ball.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

bool is_real_constant(const Expr& argument) { return !argument.has_symbols() && is_real(argument); }

void check_arguments(const Function& function, Operands arguments) {
  const auto name = [&] { return std::string(function.name); };
  for (const Expr& argument : arguments) {
    if (argument.is_infinite() && !function.takes_infinity)
      throw_undefined(name() + " has no value at infinity.");
    if (function.real_arguments && is_imaginary(argument))
      throw_undefined(name() + " takes real numbers only.");
  }
  if (function.domain != nullptr && std::all_of(arguments.begin(), arguments.end(), is_real_constant) &&
      function.domain({function, arguments}).is(Constant::False))
    throw_undefined("The argument is outside the domain of " + name() + ".");
}

} // namespace

Expr apply(const Function& function, Operands arguments) {
  std::vector<Expr> canonical;
  canonical.reserve(arguments.size());
  for (const Expr& argument : arguments)
    canonical.push_back(function.is_display ? argument : spread_coefficient(argument));
  check_arguments(function, canonical);
  if (Rounding::has_rounded())
    if (auto bounded = ball_call({function, canonical}))
      return *bounded;
  if (function.parity != Parity::None && looks_negative(canonical[0])) {
    const Expr mirrored = apply(function, {-canonical[0]});
    return function.parity == Parity::Odd ? -mirrored : mirrored;
  }
  if (function.exact != nullptr)
    if (auto simpler = function.exact({function, canonical}))
      return *simpler;
  Expr call = hold(function, canonical);
  if (function.is_condition && has_ball(call) && is_constant(call))
    throw Imprecise{};
  return call;
}

} // namespace flx
