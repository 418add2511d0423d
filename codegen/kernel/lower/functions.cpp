#include "codegen/kernel/lower/functions.hpp"

#include "codegen/kernel/ir/precise.hpp"
#include "codegen/kernel/lower/complex_plane.hpp"
#include "runtime/expr/functions.hpp"

#include <algorithm>
#include <map>

namespace flx::kernel {
namespace {

using Arguments = const Numeric::Cells&;

Numeric number(const Numeric& beside, const Rational& value) { return beside.graph().constant(value); }
Truth always(Node holds) { return {holds, holds.graph().boolean(true)}; }

template <Math OnReals, Complex (*OnComplex)(Complex)> Numeric either_way(const Numeric& x) {
  return x.is_real() ? Numeric(apply(OnReals, x.real())) : OnComplex(x.complex());
}
template <Math Primitive> Complex complex_primitive(Complex z) { return apply(Primitive, z); }
template <Math OnReals, Math OnComplex> Numeric special(const Numeric& x) {
  return either_way<OnReals, complex_primitive<OnComplex>>(x);
}
Complex complex_erfi(Complex z) { return -times_i(apply(Math::ComplexErf, times_i(z))); }
Numeric one_over(const Numeric& x) { return number(x, 1) / x; }

constexpr auto logarithm = either_way<Math::Log, log>;
constexpr auto tangent = either_way<Math::Tan, tan>;
constexpr auto hyperbolic_tangent = either_way<Math::Tanh, tanh>;
constexpr auto exponential_integral = special<Math::Ei, Math::ComplexEi>;

Numeric arc_cotangent(const Numeric& x) {
  if (x.is_real())
    return apply(Math::Atan2, x.graph().constant(1), x.real());
  return number(x, precise_pi() / 2) - atan(x.complex());
}

Numeric sign_of(const Numeric& x) {
  if (x.is_real())
    return sign(x.real());
  return choose(equal(x, number(x, 0)), x, x / magnitude(x));
}

const std::map<const Function*, Numeric (*)(const Numeric&)>& unary_functions() {
  using enum Math;
  static const std::map<const Function*, Numeric (*)(const Numeric&)> functions{
      {&fn::ln, logarithm},
      {&fn::sin, either_way<Sin, sin>},
      {&fn::cos, either_way<Cos, cos>},
      {&fn::tan, tangent},
      {&fn::cot, [](const Numeric& x) { return one_over(tangent(x)); }},
      {&fn::arcsin, either_way<Asin, asin>},
      {&fn::arccos, either_way<Acos, acos>},
      {&fn::arctan, either_way<Atan, atan>},
      {&fn::arccot, arc_cotangent},
      {&fn::sinh, either_way<Sinh, sinh>},
      {&fn::cosh, either_way<Cosh, cosh>},
      {&fn::tanh, hyperbolic_tangent},
      {&fn::coth, [](const Numeric& x) { return one_over(hyperbolic_tangent(x)); }},
      {&fn::arcsinh, either_way<Asinh, asinh>},
      {&fn::arccosh, either_way<Acosh, acosh>},
      {&fn::arctanh, either_way<Atanh, atanh>},
      {&fn::abs, magnitude},
      {&fn::sign, sign_of},
      {&fn::re, [](const Numeric& x) { return where_defined(x, x.complex().re); }},
      {&fn::im, [](const Numeric& x) { return where_defined(x, x.complex().im); }},
      {&fn::conjugate, reflected},
      {&fn::floor, [](const Numeric& x) { return Numeric(apply(Floor, x.real())); }},
      {&fn::ceil, [](const Numeric& x) { return Numeric(-apply(Floor, -x.real())); }},
      {&fn::gamma, special<Gamma, ComplexGamma>},
      {&fn::zeta, special<Zeta, ComplexZeta>},
      {&fn::erf, special<Erf, ComplexErf>},
      {&fn::erfi, either_way<Erfi, complex_erfi>},
      {&fn::Ei, exponential_integral},
      {&fn::Si, special<Si, ComplexSi>},
      {&fn::Ci, special<Ci, ComplexCi>},
      {&fn::li,
       [](const Numeric& x) {
         return choose(equal(x, number(x, 0)), x, exponential_integral(logarithm(x)));
       }},
      {&fn::negation, [](const Numeric& x) { return Numeric(negation(x.truth())); }},
      {&fn::in_reals, [](const Numeric& x) { return Numeric(equal(x, x.complex().re)); }},
      {&fn::in_integers,
       [](const Numeric& x) {
         return Numeric(Truth{is_integer(x.real()), is_defined(x)});
       }},
      // Every finite floating-point number is rational.
      {&fn::in_rationals, [](const Numeric& x) { return Numeric(equal(x, x.complex().re)); }},
  };
  return functions;
}

/// Exact on integers beyond 2^53 when both are parameters or constants.
Node on_integers(Math function, Node a, Node b) {
  const Node first = as_integer(a);
  const Node second = as_integer(b);
  return first && second ? to_real(apply(function, first, second)) : apply(function, a, b);
}

Numeric root(Context& context, const Numeric& degree, const Numeric& x) {
  if (!degree.is_real() || x.is_undefined() || degree.is_undefined())
    return raise(context, x, one_over(degree));
  const Node order = degree.real();
  const Node real_part = x.complex().re;
  const Node is_odd = equal(apply(Math::Modulo, order, context.graph.constant(2)), context.graph.constant(1));
  const Node is_negative = less(x.real(), context.graph.constant(0));
  if (x.is_real() && is_constant(order, 3))
    return apply(Math::Cbrt, real_part);
  const Numeric principal = raise(context, x, one_over(degree));
  return choose(always(both(is_odd, is_negative)), -power(-real_part, 1 / order), principal);
}

Numeric repeated_product(Context& context, const Numeric& matrix, Node exponent) {
  const Node inverts = exponent->sign == Sign::Unknown ? less(exponent, context.graph.constant(0))
                                                       : context.graph.boolean(false);
  const Numeric factor = choose(always(inverts), matrix_power(matrix, number(matrix, -1)), matrix);
  return context.repeat(apply(Math::Abs, exponent), matrix_power(matrix, number(matrix, 0)), "power",
                        [&](const Numeric& product, Node) { return matrix_product(product, factor); });
}

Numeric polygamma_of(Node order, const Numeric& x) {
  return x.is_real() ? Numeric(apply(Math::Polygamma, order, x.real())) : polygamma(order, x.complex());
}

/// The forms that leave the domain to the table.
std::optional<Numeric> partial_form(const Function& function, Arguments x) {
  if (&function == &fn::modulo)
    return on_integers(Math::Modulo, x[1].real(), x[0].real());
  if (&function == &fn::gcd)
    return on_integers(Math::Gcd, x[0].real(), x[1].real());
  return std::nullopt;
}

std::optional<Numeric> total_form(Context& context, const Function& function, Arguments x) {
  if (const auto unary = unary_functions().find(&function); unary != unary_functions().end())
    return unary->second(x[0]);
  if (&function == &fn::root)
    return root(context, x[0], x[1]);
  if (&function == &fn::arctan2) {
    const Complex point{x[0].real(), x[1].real()};
    return only_if(negation(equal(point, real(context.graph.constant(0)))),
                   apply(Math::Atan2, point.re, point.im));
  }
  if (&function == &fn::log) {
    const Numeric numerator = logarithm(x[1]);
    return numerator / logarithm(x[0]);
  }
  if (&function == &fn::digamma || &function == &fn::polygamma)
    return polygamma_of(x.size() == 1 ? context.graph.constant(0) : x[0].real(), x.back());
  if (&function == &fn::binomial && x[0].is_real() && x[1].is_real())
    return apply(Math::Binomial, x[0].real(), x[1].real());
  if (&function == &fn::min || &function == &fn::max) {
    Node extreme = x[0].real();
    for (std::size_t i = 1; i < x.size(); ++i)
      extreme = (&function == &fn::min ? minimum : maximum)(extreme, x[i].real());
    return extreme;
  }
  if (&function == &fn::equal || &function == &fn::not_equal)
    return &function == &fn::equal ? equal(x[0], x[1]) : negation(equal(x[0], x[1]));
  if (&function == &fn::less || &function == &fn::less_equal)
    return &function == &fn::less ? less(x[0], x[1]) : less_equal(x[0], x[1]);
  return std::nullopt;
}

std::vector<Expr> symbols_for(Arguments arguments) {
  std::vector<Expr> symbols;
  for (const Numeric& argument : arguments)
    symbols.push_back(fresh_symbol("x", {.complex = argument.is_complex()}));
  return symbols;
}

/// An extension's function, by its C++ form and its derivative rule.
Numeric apply_extension(Context& context, const Function& function, Arguments arguments) {
  Workspace& workspace = context.graph;
  auto known =
      std::find_if(workspace.extensions.begin(), workspace.extensions.end(), [&](const Primitive& other) {
        return other.pattern == function.cpp && other.name == function.name;
      });
  if (known == workspace.extensions.end()) {
    known = workspace.extensions.insert(known, {.name = function.name, .pattern = function.cpp});
    if (function.partial != nullptr)
      known->partials = [&workspace, &function](Node applied) {
        Context inner(workspace);
        const Numeric::Cells values(applied->operands.begin(), applied->operands.end());
        const std::vector<Expr> symbols = symbols_for(values);
        Nodes slopes;
        for (std::size_t i = 0; i < symbols.size(); ++i)
          slopes.push_back(
              lower_formula(inner, function.partial({function, symbols}, i), symbols, values).real());
        return slopes;
      };
  }
  Nodes operands;
  for (const Numeric& argument : arguments) {
    if (!argument.is_real())
      throw NoNumericForm(std::string("the C++ form of '") + function.name + "' takes only real numbers");
    operands.push_back(argument.real());
  }
  return kernel::apply(*known, operands);
}

Numeric by_table(Context& context, const Function& function, Arguments arguments, Operands symbols) {
  if (const auto value = partial_form(function, arguments))
    return *value;
  if (function.definition != nullptr)
    return lower_formula(context, function.definition({function, symbols}), symbols, arguments);
  if (function.cpp != nullptr && !arguments.empty())
    return apply_extension(context, function, arguments);
  throw NoNumericForm(std::string("'") + function.name + "' cannot be computed in floating point");
}

} // namespace

Numeric apply_function(Context& context, const Function& function, const Numeric::Cells& arguments) {
  if (&function == &fn::undefined ||
      std::any_of(arguments.begin(), arguments.end(), [](const Numeric& x) { return x.is_undefined(); }))
    return context.graph.undefined();
  Numeric::Cells values = arguments;
  for (Numeric& value : values)
    if (function.real_arguments)
      value = value.real();
  if (const auto value = total_form(context, function, values))
    return *value;
  if (const auto value = on_complex_plane(context, function, values))
    return *value;

  const std::vector<Expr> symbols = symbols_for(values);
  Numeric value = by_table(context, function, values, symbols);
  for (const Numeric& argument : values)
    value = where_defined(argument, value);
  if (function.domain == nullptr ||
      !std::all_of(values.begin(), values.end(), [](const Numeric& x) { return x.is_real(); }))
    return value;
  return only_if(
      lower_formula(context, function.domain({function, symbols}), symbols, values).truth().is_true(), value);
}

Numeric raise(Context& context, const Numeric& base, const Numeric& exponent) {
  if (base.is_matrix() && !exponent.real().is(Op::Constant))
    return repeated_product(context, base, exponent.real());
  if (!base.is_real() || !exponent.is_real() || exponent.real()->whole || base.real()->sign != Sign::Unknown)
    return power(base, exponent, context.zero_to_zero);
  context.has_real_roots |= !context.has_imaginary_roots;
  const bool is_imaginary = base.real().is(Op::Constant) && exponent.real().is(Op::Constant);
  return power(is_imaginary || context.has_imaginary_roots ? base.complex() : base, exponent,
               context.zero_to_zero);
}

Numeric exponential(const Numeric& exponent) { return either_way<Math::Exp, exp>(exponent); }

} // namespace flx::kernel
