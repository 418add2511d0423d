#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/approximation.hpp"
#include "runtime/value/builtins/groups.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/matrix.hpp"
#include "runtime/value/substitute.hpp"
#include "runtime/value/transformation.hpp"

namespace flx {
namespace {

/// For `approx` as a value. A call by name is not computed first, but handed to `approximated`.
Value approximate(Values arguments) {
  return approximated([&] { return arguments[0]; }, arguments.size() > 1 ? arguments[1] : default_digits);
}

/// The cases of a closed form in a real symbol need not hold for an imaginary number.
bool leaves_real_line(const Opened& opened, Operands replacements) {
  if (!opened.formula.is_scalar() || !opened.formula.formula().is(fn::choose))
    return false;
  for (std::size_t index = 0; index < replacements.size(); ++index)
    if (is_real(opened.variables[index]) && is_imaginary(replacements[index]))
      return true;
  return false;
}

Value substitute_values(Values arguments) {
  std::vector<Expr> replacements;
  for (const Value& given : arguments.drop(1)) {
    const Value value = plain(given);
    // Only a scalar can replace a symbol, so the formula is computed with anything else in place.
    if (!value.is_scalar() && !has_indirect_variable(arguments[0]) &&
        arguments[0].as<Callable>().arity().accepts(arguments.size() - 1))
      return call(arguments[0], arguments.drop(1));
    for (const Expr& scalar : scalars_of(value))
      replacements.push_back(scalar);
  }
  const Value& subject = arguments[0];
  return transform(
      "subs", subject, Variables::Consumed,
      [=](const Opened& opened) {
        if (opened.variables.size() != replacements.size())
          throw_undefined("subs needs one value for each name.");
        const auto directly = [&] {
          const bool is_callable = subject.as<Callable>().arity().accepts(replacements.size());
          return is_callable ? call(subject, std::vector<Value>(replacements.begin(), replacements.end()))
                             : subject;
        };
        const auto placed = [&](const Value& value) {
          return substitute(value, opened.variables, replacements);
        };
        const auto is_indeterminate = [](const Value& value) {
          return value.is_error() && value.as<Error>().kind == ErrorKind::Indeterminate;
        };
        if (leaves_real_line(opened, replacements))
          if (const Value direct = directly(); direct.is_scalar() || is_indeterminate(direct))
            return placed(direct);
        // Outside the domain as written, a reduced or a solved formula may not be the value.
        const Value inside = placed(opened.domain);
        if (inside.is_boolean() && inside.formula().is(Constant::False))
          if (const Value direct = directly(); !direct.is_function() && !is_indeterminate(direct))
            return placed(direct);
        Value value = placed(opened.formula);
        // A closed form may have a gap that the formula as written has not.
        if (value.is_error())
          if (const Value direct = directly(); direct.is_scalar() && is_constant(direct.formula()))
            return direct;
        return value;
      },
      [replacements](const Opened&) { return replacements; });
}

Value power(const Value& base, const Value& exponent) {
  return operate(BinaryOperator::Power, base, exponent);
}

} // namespace

List<Builtin> numeric_builtins() {
  static constexpr Builtin builtins[] = {
      {"sqrt",
       {1, 1},
       "sqrt(z): the principal square root",
       [](Values x) { return power(scalar_for("sqrt", x[0]), rational(1, 2)); }},
      {"exp", {1, 1}, "exp(z): euler^z", [](Values x) -> Value { return exp(scalar_for("exp", x[0])); }},
      {"pow", {2, 2}, "pow(x, z): the principal value of x^z", [](Values x) { return power(x[0], x[1]); }},
      {"det", {1, 1}, "det(M): the determinant", [](Values x) -> Value { return determinant(plain(x[0])); }},
      {"seq",
       {0, Arity::unlimited},
       "seq(a, b, ...): a sequence, whatever it holds",
       [](Values x) { return listed_collection(ValueKind::Sequence, x); }},
      {"approx",
       {1, 2},
       "approx(x, digits): correctly rounded significant digits, 15 by default",
       approximate},
      {"subs",
       {3, Arity::unlimited},
       "subs(formula, x, value, ...): the formula with names replaced, all at once",
       substitute_values,
       CallSyntax::Replacements,
       true},
  };
  return builtins;
}

} // namespace flx
