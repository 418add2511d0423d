#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/foreign.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/builtins/groups.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/matrix.hpp"
#include "runtime/value/substitute.hpp"
#include "runtime/value/transformation.hpp"
#include "runtime/value/unevaluated.hpp"

namespace flx {
namespace {

Value approximate(Values arguments);

/// An extension's function is known only to double precision, so fewer digits may be all there are.
std::optional<Expr> round_to_known_digits(const Expr& constant, std::int64_t digits) {
  constexpr std::int64_t most_digits = 15;
  constexpr std::int64_t fewest_digits = 6;
  if (!any_node(constant,
                [](const Expr& node) { return node.is_call() && as_foreign(node.function()) != nullptr; }))
    return std::nullopt;
  const Precision precision(128);
  const Box box = enclose(constant);
  for (digits = std::min(digits - 1, most_digits); digits >= fewest_digits && box.is_real(); --digits)
    if (const auto rounded = box.re.rounded(digits))
      return rounded->with_decimal(true);
  return std::nullopt;
}

/// Rounds the constant parts of a formula, but not its exponents.
Expr approximate_formula(const Expr& formula, std::int64_t digits) {
  if (formula.is_infinite() || (is_condition(formula) && !formula.is_call()) || formula.is(fn::undefined))
    return formula;
  if (is_constant(formula) && !is_condition(formula)) {
    if (const auto rounded = round_to_digits(formula, digits))
      return *rounded;
    if (const auto rounded = round_to_known_digits(formula, digits))
      return *rounded;
    return unevaluated("approx($0, $1)", {formula, Expr(digits)}, ValueKind::Scalar,
                       [](Values given) { return approximate(given); });
  }
  const auto inner = [&](const Expr& part) { return approximate_formula(part, digits); };
  if (formula.is_power())
    return pow(formula.is_exp() ? formula.base() : inner(formula.base()),
               formula.exponent().is_number() ? formula.exponent() : inner(formula.exponent()));
  if (formula.is_call())
    return formula.function().binding == Binding::None && !is_unevaluated(formula)
               ? map_operands(formula, inner)
               : formula;
  std::vector<Expr> constants;
  std::vector<Expr> parts;
  for (const Expr& operand : formula.operands())
    is_constant(operand) ? constants.push_back(operand) : parts.push_back(inner(operand));
  if (!constants.empty())
    parts.push_back(inner(rebuild(formula, constants)));
  return rebuild(formula, parts);
}

Value approximate(Values arguments) {
  constexpr int default_digits = 15;
  const Value digits = arguments.size() > 1 ? arguments[1] : default_digits;
  const std::int64_t count = count_for("approx", digits);
  if (count == 0)
    throw_undefined("approx needs at least one digit.");
  const Value value = plain(arguments[0]);
  if (const auto function = as_function(value)) {
    const Body rounded = [=](Values given) { return approximate({checked(call(*function, given)), digits}); };
    return value.is_sequence() ? rule(function->as<Callable>().parameters().front().name.c_str(), rounded)
                               : make_function("approx", function->as<Callable>().parameters(), rounded);
  }
  const auto elements = value.is_collection() ? all_elements(value) : std::nullopt;
  return map_formulas(
      elements ? listed_collection(value.kind(), *elements) : value,
      [&](const Expr& formula) { return approximate_formula(plain(formula).formula(), count); });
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
        // Outside the domain as written, a reduced or a solved formula may not be the value.
        const Value inside = substitute(Value(opened.domain), opened.variables, replacements);
        if (inside.is_boolean() && inside.formula().is(Constant::False) &&
            subject.as<Callable>().arity().accepts(replacements.size()))
          if (const Value direct =
                  call(subject, std::vector<Value>(replacements.begin(), replacements.end()));
              !direct.is_function() &&
              !(direct.is_error() && direct.as<Error>().kind == ErrorKind::Indeterminate))
            return substitute(direct, opened.variables, replacements);
        return substitute(opened.formula, opened.variables, replacements);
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
