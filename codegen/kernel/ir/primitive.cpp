#include "codegen/kernel/ir/primitive.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/complex.hpp"
#include "codegen/kernel/ir/precise.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

using enum Math;

Node number(Node beside, const Rational& value) { return beside.graph().constant(value); }
Node two_over_root_pi(Node beside) { return 2 / apply(Sqrt, number(beside, precise_pi())); }

/// A rule in terms of the operand `x` and the value `y`, which costs nothing to use again.
auto unary(Node (*rule)(Node x, Node y)) {
  return [rule](Node y) { return Nodes{rule(y[0], y)}; };
}

auto holomorphic(Complex (*rule)(Complex z, Complex w)) {
  return [rule](Node tuple) {
    const Complex slope = rule({tuple[0], tuple[1]}, {result(tuple, 0), result(tuple, 1)});
    return Nodes{slope.re, slope.im};
  };
}

Nodes pow_partials(Node y) {
  const Node zero = number(y, 0);
  const Node at_zero = y[0]->sign == Sign::Positive ? y.graph().boolean(false) : equal(y[0], zero);
  // Dividing by the base saves a call. At zero, the plain rule stays right when it is differentiated again.
  const Node plain = only_if(less_equal(number(y, 1), y[1]), y[1] * apply(Pow, y[0], y[1] - 1));
  const Node by_base = select(at_zero, select(equal(y[1], zero), zero, plain), y[1] * y * (1 / y[0]));
  return {by_base, select(at_zero, only_if(less(zero, y[1]), zero), y * apply(Log, y[0]))};
}

Nodes atan2_partials(Node angle) {
  const Node scale = 1 / (angle[0] * angle[0] + angle[1] * angle[1]);
  return {angle[1] * scale, -angle[0] * scale};
}

Nodes binomial_partials(Node y) {
  const auto digamma = [](Node x) { return apply(Polygamma, number(x, 0), x + 1); };
  const Node rest = digamma(y[0] - y[1]);
  return {y * (digamma(y[0]) - rest), y * (rest - digamma(y[1]))};
}

Nodes complex_polygamma_partials(Node tuple) {
  const Complex slope = polygamma(tuple[0] + 1, {tuple[1], tuple[2]});
  return {slope.re, slope.im};
}

int floor_of(mpfr_ptr out, mpfr_srcptr in, mpfr_rnd_t /*rounding*/) { return mpfr_floor(out, in); }

/// In the order of `Math`.
std::vector<Primitive> make_primitives() {
  const Sign any = Sign::Unknown;
  // clang-format off
  return {
    {"sqrt", "", 6, unary([](Node, Node y) { return Rational(1, 2) * (1 / y); }), mpfr_sqrt},
    {"cbrt", "", 40, unary([](Node, Node y) { return Rational(1, 3) * power(y, -2); }), mpfr_cbrt},
    {"exp", "", 20, unary([](Node, Node y) { return y; }), mpfr_exp, Sign::Positive},
    {"expm1", "", 25, unary([](Node x, Node) { return apply(Exp, x); }), mpfr_expm1},
    {"log", "", 20, unary([](Node x, Node) { return 1 / x; }), mpfr_log},
    {"log1p", "", 25, unary([](Node x, Node) { return 1 / (x + 1); }), mpfr_log1p},
    {"pow", "", 60, pow_partials},
    {"hypot", "", 25, [](Node y) { return Nodes{y[0] * (1 / y), y[1] * (1 / y)}; }, nullptr, Sign::NonNegative},
    {"abs", "", 1, unary([](Node x, Node) { return sign(x); }), mpfr_abs, Sign::NonNegative},
    {"floor", "", 2, unary([](Node x, Node) { return number(x, 0); }), floor_of},
    {"sin", "", 30, unary([](Node x, Node) { return apply(Cos, x); }), mpfr_sin},
    {"cos", "", 30, unary([](Node x, Node) { return -apply(Sin, x); }), mpfr_cos},
    {"tan", "", 40, unary([](Node, Node y) { return y * y + 1; }), mpfr_tan},
    {"asin", "", 40, unary([](Node x, Node) { return 1 / apply(Sqrt, (1 - x) * (x + 1)); }), mpfr_asin},
    {"acos", "", 40, unary([](Node x, Node) { return -1 / apply(Sqrt, (1 - x) * (x + 1)); }), mpfr_acos,
     Sign::NonNegative},
    {"atan", "", 40, unary([](Node x, Node) { return 1 / (x * x + 1); }), mpfr_atan},
    {"angle", "angle", 60, atan2_partials},
    {"sinh", "", 40, unary([](Node x, Node) { return apply(Cosh, x); }), mpfr_sinh},
    {"cosh", "", 40, unary([](Node x, Node) { return apply(Sinh, x); }), mpfr_cosh, Sign::Positive},
    {"tanh", "", 40, unary([](Node x, Node) { return power(apply(Cosh, x), -2); }), mpfr_tanh},
    {"asinh", "hyperbolic", 40, unary([](Node x, Node) { return 1 / apply(Sqrt, x * x + 1); }), mpfr_asinh},
    {"acosh", "hyperbolic", 40, unary([](Node x, Node) { return 1 / apply(Sqrt, (x - 1) * (x + 1)); }),
     mpfr_acosh, Sign::NonNegative},
    {"atanh", "hyperbolic", 40, unary([](Node x, Node) { return 1 / ((1 - x) * (x + 1)); }), mpfr_atanh},
    {"erf", "", 40, unary([](Node x, Node) { return two_over_root_pi(x) * apply(Exp, -(x * x)); }), mpfr_erf},
    {"erfc", "", 40, unary([](Node x, Node) { return -two_over_root_pi(x) * apply(Exp, -(x * x)); }), mpfr_erfc,
     Sign::Positive},
    {"sincos", "sincos", 40, nullptr, nullptr, any, 2},
    {"modulo", "integers", 20, [](Node y) { return Nodes{number(y, 1), -apply(Floor, y[0] / y[1])}; }},
    {"gcd", "integers", 100, [](Node y) { return Nodes(2, number(y, 0)); }, nullptr, Sign::NonNegative},
    {"whole_pow", "integers", 60},
    {"binomial", "gamma", 200, binomial_partials},
    {"gamma", "gamma", 100, unary([](Node x, Node y) { return y * apply(Polygamma, number(x, 0), x); }),
     mpfr_gamma},
    {"polygamma", "gamma", 200, [](Node y) { return Nodes{number(y, 0), apply(Polygamma, y[0] + 1, y[1])}; }},
    {"zeta", "zeta", 1000, nullptr, mpfr_zeta},
    {"erfi", "error_function", 300, unary([](Node x, Node) { return two_over_root_pi(x) * apply(Exp, x * x); })},
    {"exponential_integral", "exponential_integral", 300,
     unary([](Node x, Node) { return apply(Exp, x) * (1 / x); }), mpfr_eint},
    {"sine_integral", "exponential_integral", 300,
     unary([](Node x, Node) { return select(equal(x, number(x, 0)), 1 - Rational(1, 6) * (x * x), apply(Sin, x) / x); })},
    {"cosine_integral", "exponential_integral", 300, unary([](Node x, Node) { return apply(Cos, x) * (1 / x); })},
    {"second_order", "slopes", 1},
    {"complex_sqrt", "complex", 50, holomorphic([](Complex, Complex w) { return reciprocal(w + w); }),
     nullptr, any, 2},
    {"complex_gamma", "gamma", 400,
     holomorphic([](Complex z, Complex w) { return w * polygamma(number(z.re, 0), z); }), nullptr, any, 2},
    {"complex_log_gamma", "gamma", 400,
     holomorphic([](Complex z, Complex) { return polygamma(number(z.re, 0), z); }), nullptr, any, 2},
    {"complex_polygamma", "gamma", 400, complex_polygamma_partials, nullptr, any, 2},
    {"complex_zeta", "zeta", 2000, nullptr, nullptr, any, 2},
    {"complex_erf", "error_function", 600,
     holomorphic([](Complex z, Complex) { return real(two_over_root_pi(z.re)) * exp(-(z * z)); }), nullptr, any, 2},
    {"complex_exponential_integral", "exponential_integral", 600,
     holomorphic([](Complex z, Complex) { return exp(z) / z; }), nullptr, any, 2},
    {"complex_sine_integral", "exponential_integral", 600,
     holomorphic([](Complex z, Complex) { return sin(z) / z; }), nullptr, any, 2},
    {"complex_cosine_integral", "exponential_integral", 600,
     holomorphic([](Complex z, Complex) { return cos(z) / z; }), nullptr, any, 2},
  };
  // clang-format on
}

Node fold(const Primitive& function, const Nodes& operands) {
  Graph& graph = operands[0].graph();
  const Rational& first = operands[0]->value;
  if (is_one_of(function, {Modulo}))
    return is_zero(operands[1]) ? graph.undefined()
                                : graph.constant(mod(first, operands[1]->value), operands[0]->type);
  if (is_one_of(function, {Pow}))
    return is_zero(operands[1]) ? graph.constant(1) : power(operands[0], operands[1]->value);
  if (is_one_of(function, {Floor, Abs}))
    return graph.constant(is_one_of(function, {Floor}) ? first.floor() : first.abs());
  // MPFR takes long over huge arguments.
  if (first.abs() > 1'000'000'000 && !is_one_of(function, {Sqrt, Log, Cbrt}))
    return {};
  Precise value(first);
  if (function.fold != nullptr)
    function.fold(value.get(), value.get(), MPFR_RNDN);
  else if (is_one_of(function, {Atan2, Hypot}))
    (is_one_of(function, {Atan2}) ? mpfr_atan2 : mpfr_hypot)(value.get(), value.get(),
                                                             Precise(operands[1]->value).get(), MPFR_RNDN);
  else
    return {};
  const auto rounded = value.to_rational();
  return rounded ? graph.constant(*rounded) : graph.undefined();
}

} // namespace

const Primitive& primitive(Math function) {
  static const std::vector<Primitive> primitives = make_primitives();
  return primitives[static_cast<std::size_t>(function)];
}

bool is_one_of(const Primitive& function, std::initializer_list<Math> functions) {
  return std::any_of(functions.begin(), functions.end(), [&](Math f) { return &function == &primitive(f); });
}

bool is_total(const NodeData& applied) {
  const Primitive& function = *applied.primitive;
  if (is_one_of(function, {Sqrt, Log, Pow}))
    return applied.operands[0]->sign >= (is_one_of(function, {Sqrt}) ? Sign::NonNegative : Sign::Positive);
  return is_one_of(function, {Cbrt,  Exp,  Expm1, Hypot, Abs,   Floor, Sin,  Cos,  Tan, Atan,
                              Atan2, Sinh, Cosh,  Tanh,  Asinh, Erf,   Erfc, Erfi, Si,  SecondOrder});
}

Node apply(const Primitive& function, const Nodes& operands) {
  Graph& graph = operands[0].graph();
  const Node first = operands[0];
  if (std::any_of(operands.begin(), operands.end(), [](Node n) { return n.is(Op::Undefined); }))
    return graph.undefined();
  if (std::all_of(operands.begin(), operands.end(), [](Node n) { return n.is(Op::Constant); }))
    if (const Node folded = fold(function, operands))
      return folded;
  if (first.is(Op::Negate) && is_one_of(function, {Cos, Cosh, Abs}))
    return apply(function, {first[0]});
  if (first.is(Op::Negate) && is_one_of(function, {Sin, Tan, Asin, Atan, Sinh, Tanh, Cbrt, Erf}))
    return -apply(function, {first[0]});
  if (is_one_of(function, {SecondOrder}) && is_zero(first))
    return first;
  if (is_one_of(function, {Abs}) && first->sign != Sign::Unknown)
    return first;
  if (is_one_of(function, {Floor}) && first->whole)
    return first;
  if (is_one_of(function, {Hypot}) && (is_zero(first) || is_zero(operands[1])))
    return apply(Abs, first + operands[1]);
  const Type type = function.results > 1 ? Type::Tuple : function.pattern.empty() ? first->type : Type::Real;
  return graph.intern({.op = Op::Apply, .type = type, .operands = operands, .primitive = &function});
}

} // namespace flx::kernel
