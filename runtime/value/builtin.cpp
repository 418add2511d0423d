#include "runtime/value/builtin.hpp"

#include "runtime/doubles/builtins.hpp"
#include "runtime/expr/ball.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/value/builtins/complex_plane.hpp"
#include "runtime/value/builtins/containers.hpp"
#include "runtime/value/builtins/groups.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/open_variables.hpp"

#include <algorithm>

namespace flx {
namespace {

/// `min` and `max` also take their numbers in one container.
std::vector<Value> spread_arguments(Values arguments) {
  const Value first = plain(arguments.front());
  if (arguments.size() == 1 && first.is_matrix())
    return first.as<Matrix>().cells;
  if (arguments.size() > 1 || !first.is_collection())
    return {arguments.begin(), arguments.end()};
  const auto elements = all_elements(first);
  if (!elements || elements->empty())
    throw_undefined("This needs a finite collection that is not empty.");
  return *elements;
}

Value apply_to_values(const Function& function, Values given) {
  std::vector<Expr> arguments;
  const std::vector<Value> spread =
      function.arity == Function::any_arity ? spread_arguments(given) : std::vector<Value>();
  for (const Value& argument : spread.empty() ? given : Values(spread))
    arguments.push_back(scalar_for(function.name, argument));
  return apply_recording(function, arguments);
}

std::vector<Expr> names_in_scalars(Values values) {
  std::vector<Expr> names;
  for (const Value& value : values)
    if (value.is_scalar() && value.formula().has_symbols())
      for (const Expr& found : free_symbols(value.formula()))
        if (found.symbol().serial == 0)
          names.push_back(found);
  return names;
}

class BuiltinFunction final : public Callable {
public:
  explicit BuiltinFunction(const Builtin& builtin) : Callable(builtin.name), builtin_(builtin) {}

  const Builtin& builtin() const { return builtin_; }
  /// A call with variables arrives in another form than it is written in, and was counted when it was read.
  Arity arity() const override {
    return builtin_.syntax > CallSyntax::Rules ? Arity{1, Arity::unlimited} : builtin_.arity;
  }

  std::vector<Parameter> parameters() const override {
    std::vector<Parameter> parameters;
    parameters.reserve(builtin_.arity.least);
    for (std::size_t position = 0; position < builtin_.arity.least; ++position)
      parameters.push_back({position < 3 ? std::string(1, "xyz"[position]) : "x" + std::to_string(position)});
    return parameters;
  }

  Value invoke(Values arguments) const override {
    if (builtin_.function != nullptr)
      return apply_to_values(*builtin_.function, arguments);
    // A name in a bound or a point is a number, and not the variable of a formula that was passed in.
    std::optional<OpenVariables> bounds;
    if (builtin_.consumes_variables || builtin_.syntax == CallSyntax::Rules)
      if (const std::vector<Expr> names = names_in_scalars(arguments); !names.empty())
        bounds.emplace(OpenVariables::Purpose{.written = names});
    std::optional<Rounding::Reluctance> reluctance;
    if (builtin_.compile_time)
      reluctance.emplace();
    return builtin_.run != nullptr ? builtin_.run(arguments) : builtin_.run_own(builtin_, arguments);
  }

private:
  const Builtin& builtin_;
};

std::vector<Builtin> gather_builtins() {
  std::vector<Builtin> builtins;
  for (const Function* function : fn::named()) {
    const auto count = static_cast<std::size_t>(function->arity);
    builtins.push_back(
        {.name = function->name,
         .arity = function->arity == Function::any_arity ? Arity{1, Arity::unlimited} : Arity{count, count},
         .help = function->help,
         .gives_boolean = function->is_condition,
         .function = function});
  }
  for (const List<Builtin> group :
       {numeric_builtins(), repetition_builtins(), derivative_builtins(), container_builtins()})
    builtins.insert(builtins.end(), group.begin(), group.end());
  return builtins;
}

/// Throws an error that states the function's domain, if the arguments are outside it.
void explain_domain(const Function& function, Operands arguments) {
  if (function.domain == nullptr || !std::all_of(arguments.begin(), arguments.end(), is_real) ||
      !function.domain({function, arguments}).is(Constant::False))
    return;
  std::vector<Expr> names;
  std::string given;
  for (const Expr& argument : arguments) {
    given += (names.empty() ? "" : " and ") + brief_text(argument);
    names.push_back(symbol(names.empty() ? "x" : "y"));
  }
  throw_undefined(to_string(hold(function, names)) + " needs " +
                  to_string(function.domain({function, names})) + ", but is given " + given + ".");
}

Value unit_vectors() {
  std::vector<Value> units;
  for (const int axis : {0, 1, 2})
    units.push_back(matrix_literal(1, {axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0}));
  return braces(units);
}

template <Domain Which> Value domain_value() { return standard_domain(Which); }

} // namespace

List<Builtin> runtime_builtins() {
  static const auto& builtins = *new std::vector<Builtin>(gather_builtins());
  return builtins;
}

List<NamedConstant> named_constants() {
  static constexpr NamedConstant constants[] = {
      {"True", "True: the boolean", []() -> Value { return truth(true); }},
      {"False", "False: the boolean", []() -> Value { return truth(false); }},
      {"i", "i: the imaginary unit", []() -> Value { return imaginary_unit(); }},
      {"pi", "pi: the half turn, in radians", []() -> Value { return pi(); }},
      {"tau", "tau: 2*pi", []() -> Value { return 2 * pi(); }},
      {"euler", "euler: the base of natural logarithms", []() -> Value { return euler(); }},
      {"infinity", "infinity: greater than every real number", []() -> Value { return infinity(); }},
      {"ic", "ic: the constant of integration; 0 in any operation",
       []() -> Value { return fn::plus_constant(0); }},
      {"Undefined", "Undefined: the error literal",
       [] { return make_error(ErrorKind::Undefined, "The formula has no value here."); }},
      {"countable", "countable: the size of dN", countable},
      {"uncountable", "uncountable: any size greater than that of dN", uncountable},
      {"units", "units: the three unit columns", unit_vectors},
      {"dN", "dN: the natural numbers, from 0", domain_value<Domain::Naturals>},
      {"dZ", "dZ: the integers, in the order 0, -1, 1, -2, ...", domain_value<Domain::Integers>},
      {"dZp", "dZp: the positive integers", domain_value<Domain::PositiveIntegers>},
      {"dZn", "dZn: the negative integers", domain_value<Domain::NegativeIntegers>},
      {"dQ", "dQ: the rationals: 0, then dQn and dQp in turn", domain_value<Domain::Rationals>},
      {"dQp", "dQp: the positive rationals, in Calkin-Wilf order", domain_value<Domain::PositiveRationals>},
      {"dQn", "dQn: the negatives of dQp", domain_value<Domain::NegativeRationals>},
      {"dR", "dR: the real numbers", domain_value<Domain::Reals>},
      {"dC", "dC: the complex numbers", domain_value<Domain::Complexes>},
  };
  return constants;
}

std::optional<Value> find_builtin(std::string_view name) {
  for (const NamedConstant& constant : named_constants())
    if (name == constant.name)
      return constant.value();
  for (const Builtin& builtin : runtime_builtins())
    if (name == builtin.name)
      return function_value(builtin);
  for (const Builtin& builtin : complex_plane_builtins())
    if (name == builtin.name)
      return function_value(builtin);
  const Builtin* in_doubles = doubles::find(name);
  return in_doubles != nullptr ? std::optional(function_value(*in_doubles)) : std::nullopt;
}

Value function_value(const Builtin& builtin) { return {ValueKind::Function, new BuiltinFunction(builtin)}; }

const Builtin* builtin_of(const Value& value) {
  const auto* function =
      value.is_function() ? dynamic_cast<const BuiltinFunction*>(&value.as<Callable>()) : nullptr;
  return function != nullptr ? &function->builtin() : nullptr;
}

std::optional<Value> builtin_inverse(const Value& function) {
  const Builtin* builtin = builtin_of(function);
  if (builtin == nullptr || builtin->arity.most != 1)
    return std::nullopt;
  const std::string name = builtin->name;
  if (name == "ln" || name == "exp")
    return find_builtin(name == "ln" ? "exp" : "ln");
  if (name == "sqrt")
    return lambda("\\sqrt", {"x"}, [](Values x) {
      return choose(
          operate(BinaryOperator::Less, fn::re(scalar_for("\\sqrt", x[0])), 0),
          [] { return make_error(ErrorKind::Undefined, "No principal square root is negative."); },
          [&] { return x[0] * x[0]; });
    });
  return find_builtin(name.starts_with("arc") ? name.substr(3) : "arc" + name);
}

Expr apply_recording(const Function& function, Operands arguments) {
  Expr result;
  try {
    result = apply(function, arguments);
  } catch (const MathError&) {
    explain_domain(function, arguments);
    throw;
  }
  const auto has_symbols = [](const Expr& argument) { return argument.has_symbols(); };
  const auto may_be_real = [](const Expr& argument) { return !is_imaginary(argument); };
  if (DomainRecord::is_open() && function.domain != nullptr &&
      std::any_of(arguments.begin(), arguments.end(), has_symbols) &&
      std::all_of(arguments.begin(), arguments.end(), may_be_real)) {
    // An argument that turns out imaginary has a principal value.
    std::vector<Expr> ways;
    for (const Expr& argument : arguments)
      if (!is_real(argument) && !function.real_arguments)
        ways.push_back(logical_not(fn::in_reals(argument)));
    ways.push_back(function.domain({function, arguments}));
    DomainRecord::require(any_of(ways));
    if (&function == &fn::root && arguments[0].is_number() && !arguments[0].number().is_odd())
      DomainRecord::require_real_power(arguments[1], 1 / arguments[0]);
  }
  return result;
}

} // namespace flx
