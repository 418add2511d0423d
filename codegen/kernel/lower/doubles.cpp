// The built-ins of runtime/doubles. Those that are not here are lowered by their formulas.

#include "codegen/kernel/ir/precise.hpp"
#include "codegen/kernel/lower/interpreter.hpp"
#include "runtime/support/limits.hpp"

namespace flx::kernel {
namespace {

Truth always(Node holds) { return {holds, holds.graph().boolean(true)}; }

/// Real if its imaginary part is 0 everywhere, which makes what is computed from it cheaper.
Numeric narrowed(const Numeric& x) { return x.is_complex() && is_zero(x.complex().im) ? x.complex().re : x; }

/// `(-1)^n` is exactly real for a whole `n`, as it is not by way of the complex logarithm.
Numeric power_of(Context& context, const Numeric& base, const Numeric& exponent) {
  const Temporarily as_in_c(context.zero_to_zero, ZeroToZero::One);
  const Numeric general = raise(context, base, exponent);
  if (!base.is_real() || !exponent.is_real() || !general.is_complex() || exponent.real().is(Op::Constant))
    return general;
  const Node is_whole = is_integer(exponent.real());
  return choose(always(either(is_whole, less_equal(context.graph.constant(0), base.real()))),
                power(base, exponent, ZeroToZero::One), general);
}

std::optional<Numeric> arithmetic(Context& context, std::string_view name, const Numeric::Cells& x) {
  if (name == "same" || name == "decide")
    return x[0];
  if (name == "neg")
    return -x[0];
  if (name == "add" || name == "sub")
    return name == "add" ? x[0] + x[1] : x[0] - x[1];
  if (name == "mul" || name == "div")
    return name == "mul" ? x[0] * x[1] : x[0] / x[1];
  if (name == "pow")
    return power_of(context, x[0], x[1]);
  if (name == "abs_sq")
    return (x[0] * reflected(x[0])).complex().re;
  if (name == "mod") {
    const Node dividend = x[0].real();
    return apply(Math::Modulo, dividend, x[1].real());
  }
  if (name == "is_set") {
    const Truth is_one = equal(x[0], context.graph.constant(1));
    return Truth{is_one.holds, either(is_one.holds, equal(x[0], context.graph.constant(0)).holds)};
  }
  return std::nullopt;
}

} // namespace

std::optional<Term> Interpreter::call_in_doubles(std::string_view name, const Terms& arguments) {
  if (name == "while" || name == "repeat")
    return loop_in_doubles(arguments);
  if (name == "enter")
    return real_where_possible(arguments[1]);
  if (name == "fails")
    return Numeric(always(negation(is_defined(numeric(call(arguments[0], {}))))));
  if (name == "signature")
    return Numeric(graph_.undefined());
  Numeric::Cells operands;
  for (const Term& argument : arguments)
    operands.push_back(narrowed(numeric(argument)));
  if (const auto value = arithmetic(context_, name, operands))
    return *value;
  return std::nullopt;
}

Numeric Interpreter::loop_in_doubles(const Terms& arguments) {
  const auto step = [&](const Numeric& state, Node steps) {
    return numeric(call(arguments[2], {state, index_term(steps)}));
  };
  // A loop that would not end has no value. The half keeps the comparison real, so that it can be made again
  // after the loop, where there is no integer counter.
  const Node most_steps =
      graph_.constant(Rational(static_cast<std::int64_t>(limits().work)) + Rational(1, 2));
  const Numeric initial = numeric(arguments[0]);
  if (!arguments[1].is_function()) {
    const Node count = numeric(arguments[1]).real();
    const Node ends = less_equal(count, most_steps);
    return context_.branch(
        always(ends), [&] { return context_.repeat(count, initial, "state", step); },
        [&] { return Numeric(graph_.undefined()); });
  }
  const auto goes_on = [&](const Numeric& state, Node steps) {
    const Truth condition = numeric(call(arguments[1], {state, Numeric(steps)})).truth();
    return Truth{condition.holds, both(condition.defined, less(steps, most_steps))};
  };
  return context_.loop(initial, "state", goes_on, step);
}

/// A real function may pass through imaginary values, as `abs(sqrt(x))` does. It is computed in real
/// arithmetic, and again in complex arithmetic only where that gave no value.
Numeric Interpreter::real_where_possible(const Term& body) {
  const bool had_real_roots = std::exchange(context_.has_real_roots, false);
  const Numeric in_reals = numeric(call(body, {}));
  const bool may_be_imaginary = context_.has_real_roots;
  context_.has_real_roots |= had_real_roots;
  if (!may_be_imaginary || !in_reals.is_real())
    return in_reals;
  const Temporarily roots(context_.has_imaginary_roots, true);
  return context_.branch(
      always(is_defined(in_reals)), [&] { return in_reals; },
      [&] { return Numeric(numeric(call(body, {})).real()); });
}

} // namespace flx::kernel
