// Each operation, on numbers and on formulas.

#include "runtime/doubles/builtins.hpp"
#include "runtime/doubles/functions.hpp"
#include "runtime/doubles/number.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/complex_plane.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/kernel/integers.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/objects.hpp"

#include <array>
#include <numbers>

namespace flx::doubles {
namespace {

constexpr std::size_t most_operands = 3;
using Numbers = const std::array<Complex, most_operands>&;

struct Operation {
  const char* name;
  std::size_t arity;
  Complex (*of_numbers)(Numbers);
  Expr (*of_formulas)(Operands);
};

constexpr double tau = 2 * std::numbers::pi;

template <Complex (*Of)(Complex)> Complex unary(Numbers x) { return Of(x[0]); }
template <Complex (*Of)(Complex, Complex)> Complex binary(Numbers x) { return Of(x[0], x[1]); }
template <const Function& Of> Expr applied(Operands x) { return flx::apply(Of, x); }

double real_operand(Complex z) {
  if (z.imag() != 0)
    throw_undefined("This takes real numbers only.");
  return z.real();
}

Complex quotient(Numbers x) {
  if (x[1] == 0.0 && x[0] == 0.0)
    throw_indeterminate("0/0");
  if (x[1] == 0.0)
    throw_undefined("Division by zero.");
  return divide(x[0], x[1]);
}

Expr power_formula(Operands x) {
  const TermScope zero_to_zero_is_one;
  return pow(x[0], x[1]);
}

/// Term by term and factor by factor, where `fn::conjugate` would split real and imaginary parts.
Expr conjugate_of(const Expr& formula) {
  spend();
  if (formula.is_sum() || formula.is_product() || (formula.is_power() && formula.exponent().is_integer()))
    return map_operands(formula, conjugate_of);
  const bool stays = formula.has_symbols() && !is_real(formula) && !formula.is(fn::conjugate);
  return stays ? hold(fn::conjugate, {formula}) : fn::conjugate(formula);
}

Expr remainder_formula(Operands x) {
  return x[1].is_integer() ? fn::modulo(x[1], x[0]) : x[0] - x[1] * fn::floor(x[0] / x[1]);
}

Complex turned(Complex value, Complex exponent, double turn_count) {
  return turn_count == 0 ? value : value * std::exp(exponent * Complex(0, tau * turn_count));
}

double turns_of(Numbers x) { return turns(x[0], x[1].real()); }
double sign_of(double x) { return x > 0 ? 1 : (x < 0 ? -1 : 0); }

// clang-format off
constexpr Operation operations[] = {
  {"doubles.same", 1, [](Numbers x) { return x[0]; }, [](Operands x) { return x[0]; }},
  {"doubles.neg", 1, [](Numbers x) { return -x[0]; }, [](Operands x) { return -x[0]; }},
  {"doubles.add", 2, [](Numbers x) { return x[0] + x[1]; }, [](Operands x) { return x[0] + x[1]; }},
  {"doubles.sub", 2, [](Numbers x) { return x[0] - x[1]; }, [](Operands x) { return x[0] - x[1]; }},
  {"doubles.mul", 2, binary<multiply>, [](Operands x) { return x[0] * x[1]; }},
  {"doubles.div", 2, quotient, [](Operands x) { return checked(Value(x[0]) / Value(x[1])).formula(); }},
  {"doubles.recip", 1, [](Numbers x) { return quotient({1, x[0]}); }, [](Operands x) { return 1 / x[0]; }},
  {"doubles.pow", 2, binary<power>, power_formula},
  {"doubles.sqrt", 1, unary<square_root>, [](Operands x) { return sqrt(x[0]); }},
  {"doubles.cbrt", 1, unary<cube_root>, [](Operands x) { return pow(x[0], rational(1, 3)); }},
  {"doubles.exp", 1, [](Numbers x) { return std::exp(x[0]); }, [](Operands x) { return exp(x[0]); }},
  {"doubles.log", 1, unary<logarithm>, applied<fn::principal_ln>},
  {"doubles.log10", 1,
   [](Numbers x) { return x[0] == 0.0 ? logarithm(0) : Complex(std::log10(std::abs(x[0])), angle(x[0]) / std::numbers::ln10); },
   [](Operands x) { return fn::principal_ln(x[0]) / fn::ln(10); }},

  {"doubles.conj", 1, [](Numbers x) { return std::conj(x[0]); }, [](Operands x) { return conjugate_of(x[0]); }},
  {"doubles.re", 1, [](Numbers x) -> Complex { return x[0].real(); }, applied<fn::re>},
  {"doubles.im", 1, [](Numbers x) -> Complex { return x[0].imag(); }, applied<fn::im>},
  {"doubles.abs", 1, [](Numbers x) -> Complex { return std::abs(x[0]); }, applied<fn::abs>},
  {"doubles.abs_sq", 1, [](Numbers x) -> Complex { return multiply(x[0], std::conj(x[0])).real(); },
   [](Operands x) { return pow(fn::abs(x[0]), 2); }},
  {"doubles.arg", 1, [](Numbers x) -> Complex { return angle(x[0]); }, applied<fn::arg>},
  {"doubles.signre", 1, [](Numbers x) -> Complex { return sign_of(x[0].real()); }, [](Operands x) { return fn::sign(fn::re(x[0])); }},
  {"doubles.signim", 1, [](Numbers x) -> Complex { return sign_of(x[0].imag()); }, [](Operands x) { return fn::sign(fn::im(x[0])); }},
  {"doubles.sign", 1, [](Numbers x) { return x[0] == 0.0 ? 0 : x[0] / std::abs(x[0]); }, applied<fn::sign>},

  {"doubles.floor", 1, [](Numbers x) -> Complex { return std::floor(real_operand(x[0])); }, applied<fn::floor>},
  {"doubles.ceil", 1, [](Numbers x) -> Complex { return std::ceil(real_operand(x[0])); }, applied<fn::ceil>},
  {"doubles.round", 1, [](Numbers x) -> Complex { return std::round(real_operand(x[0])); },
   [](Operands x) { return fn::sign(x[0]) * fn::floor(fn::abs(x[0]) + rational(1, 2)); }},
  {"doubles.mod", 2, [](Numbers x) -> Complex { return fluxion::modulo(real_operand(x[0]), real_operand(x[1])); }, remainder_formula},
  {"doubles.min", 2, [](Numbers x) -> Complex { return std::min(real_operand(x[0]), real_operand(x[1])); }, applied<fn::min>},
  {"doubles.max", 2, [](Numbers x) -> Complex { return std::max(real_operand(x[0]), real_operand(x[1])); }, applied<fn::max>},

  {"doubles.argbr", 2, [](Numbers x) -> Complex { return angle(x[0]) + tau * turns_of(x); }, applied<fn::argbr>},
  {"doubles.logbr", 2, [](Numbers x) { return logarithm(x[0]) + Complex(0, tau * turns_of(x)); }, applied<fn::logbr>},
  {"doubles.powbr", 3, [](Numbers x) { return turned(power(x[0], x[1]), x[1], turns(x[0], x[2].real())); }, applied<fn::powbr>},
  {"doubles.sqrtbr", 2, [](Numbers x) { return square_root(x[0]) * (1 - 2 * fluxion::modulo(turns_of(x), 2.0)); }, applied<fn::sqrtbr>},
  {"doubles.cbrtbr", 2, [](Numbers x) { return turned(cube_root(x[0]), 1.0 / 3, fluxion::modulo(turns_of(x), 3.0)); }, applied<fn::cbrtbr>},

  {"doubles.sin", 1, [](Numbers x) { return std::sin(x[0]); }, applied<fn::sin>},
  {"doubles.cos", 1, [](Numbers x) { return std::cos(x[0]); }, applied<fn::cos>},
  {"doubles.tan", 1, [](Numbers x) { return x[0].imag() == 0 ? std::tan(x[0].real()) : std::tan(x[0]); }, applied<fn::tan>},
  {"doubles.sinh", 1, [](Numbers x) { return std::sinh(x[0]); }, applied<fn::sinh>},
  {"doubles.cosh", 1, [](Numbers x) { return std::cosh(x[0]); }, applied<fn::cosh>},
  {"doubles.tanh", 1, [](Numbers x) { return x[0].imag() == 0 ? std::tanh(x[0].real()) : std::tanh(x[0]); }, applied<fn::tanh>},
  {"doubles.asin", 1, unary<arc_sine>, applied<fn::principal_arcsin>},
  {"doubles.acos", 1, unary<arc_cosine>, applied<fn::principal_arccos>},
  {"doubles.atan", 1, unary<arc_tangent>, applied<fn::arctan>},
  {"doubles.asinh", 1, unary<area_sine>, applied<fn::arcsinh>},
  {"doubles.acosh", 1, unary<area_cosine>, applied<fn::principal_arccosh>},
  {"doubles.atanh", 1, unary<area_tangent>, applied<fn::principal_arctanh>},

  {"doubles.gamma", 1, unary<gamma>, applied<fn::gamma>},
  {"doubles.factorial", 1, [](Numbers x) { return gamma(x[0] + 1.0); }, [](Operands x) { return fn::gamma(x[0] + 1); }},
  {"doubles.invgamma", 1, unary<inverse_gamma>, applied<fn::invgamma>},
  {"doubles.loggamma", 1, unary<log_gamma>, applied<fn::loggamma>},
  {"doubles.digamma", 1, unary<digamma>, applied<fn::digamma>},
};
// clang-format on

Value of_formulas(const Operation& operation, Values operands) {
  std::vector<Expr> formulas;
  for (const Value& operand : operands)
    formulas.push_back(as_coefficient(plain(operand).formula()));
  const Expr result = operation.of_formulas(formulas);
  // Symbols may cancel.
  const auto number = to_number(result);
  return number ? to_formula(*number) : result;
}

Value compute(const Operation& operation, Values operands) {
  const char* name = operation.name + prefix.size();
  std::array<Complex, most_operands> numbers;
  bool has_formulas = false;
  for (std::size_t index = 0; index < operands.size(); ++index) {
    const auto number = to_number(scalar_for("Arithmetic", operands[index]));
    has_formulas |= !number;
    numbers[index] = number ? Complex(number->re, number->im) : 0;
  }
  if (has_formulas)
    return of_formulas(operation, operands);
  const Complex result = operation.of_numbers(numbers);
  if (!std::isinf(result.real()) && !std::isinf(result.imag()) &&
      (std::isnan(result.real()) || std::isnan(result.imag())))
    throw_undefined(std::string(name) + " has no value here.");
  return to_formula({result.real(), result.imag()});
}

template <std::size_t... Index> constexpr auto as_builtins(std::index_sequence<Index...> /*indices*/) {
  return std::array{Builtin{.name = operations[Index].name,
                            .arity = {operations[Index].arity, operations[Index].arity},
                            .run = [](Values x) { return compute(operations[Index], x); }}...};
}

} // namespace

List<Builtin> arithmetic_builtins() {
  static constexpr auto builtins = as_builtins(std::make_index_sequence<std::size(operations)>());
  return builtins;
}

} // namespace flx::doubles
