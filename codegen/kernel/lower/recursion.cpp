// Functions that call themselves under conditions that are known only at run time.

#include "codegen/kernel/ir/traverse.hpp"
#include "codegen/kernel/lower/interpreter.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

void add_shape(const Numeric& value, std::vector<const void*>& key) {
  static constexpr char kinds[4] = {};
  key.push_back(&kinds[static_cast<int>(value.kind())]);
  if (!value.is_matrix()) {
    key.push_back(&kinds[static_cast<int>(countings_of(value)[0])]);
    return;
  }
  key.insert(key.end(), value.rows(), nullptr);
  for (const Numeric& cell : value.cells())
    add_shape(cell, key);
  key.push_back(nullptr);
}

void require_closed(const Routine& routine) {
  for (const Node node : reachable(routine.outputs))
    if (node.is(Op::Variable) &&
        std::find(routine.parameters.begin(), routine.parameters.end(), node) == routine.parameters.end())
      throw NoNumericForm("'" + routine.name +
                          "' is recursive and is passed a function that depends on a parameter");
}

} // namespace

/// A routine serves all numeric arguments of one shape, but only one value of any other argument.
Interpreter::Key Interpreter::recursion_key(const Term& function, const Terms& arguments) {
  Key key{function.as<Clauses>()->global};
  for (const Term& argument : arguments) {
    if (has_numeric_form(argument))
      add_shape(numeric(argument), key);
    else
      key.push_back(argument.exact() != nullptr ? static_cast<const void*>(&argument.exact()->as<Counted>())
                                                : argument.object());
  }
  return key;
}

Interpreter::Recursive& Interpreter::make_recursive(const Term& function, const Terms& arguments) {
  const Clauses& clauses = *function.as<Clauses>();
  Nodes variables;
  const std::vector<std::string> names = parameter_names(function);
  Terms parameters = arguments;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    recursive_arguments_.push_back(arguments[i]);
    if (!has_numeric_form(arguments[i]))
      continue;
    const Numeric argument = numeric(arguments[i]);
    parameters[i] = state_like(argument, names[i], countings_of(argument));
    for (const Node variable : parameters[i].numeric()->scalars())
      variables.push_back(variable);
  }

  // The shape of the result grows from none at all until the body gives what its calls were taken to give.
  const Key key = recursion_key(function, arguments);
  Numeric shape = graph_.undefined();
  const Temporarily path(context_.path, graph_.boolean(true));
  const auto before = recursive_functions_;
  for (std::vector<Counting> countings;;) {
    Routine& routine = graph_.routine(Routine::Kind::Function, clauses.global->name);
    routine.parameters = variables;
    routine.countings = countings;
    recursive_functions_ = before;
    recursive_functions_.emplace(key, Recursive{&routine, shape});
    const Temporarily memory(remembered_calls_, {});
    const Numeric body = widened(numeric(try_clauses(clauses, 0, parameters)), shape);
    const bool keeps_shape = !shape.is_undefined() && have_one_shape(body, shape);
    if (!keeps_shape)
      countings = countings_of(body);
    if (body.is_undefined() || (keeps_shape && !narrow(countings, body))) {
      for (const Node scalar : body.scalars())
        routine.outputs.push_back(scalar->type == Type::Real ? scalar : indicator(scalar));
      require_closed(routine);
      return recursive_functions_.at(key);
    }
    shape = variables_like(body, "");
  }
}

Numeric Interpreter::call_recursive(const Recursive& function, const Terms& arguments) {
  ++context_.calls;
  if (function.result_shape.is_undefined())
    return function.result_shape;
  Nodes values;
  for (const Term& argument : arguments)
    if (has_numeric_form(argument))
      for (const Node scalar : numeric(argument).scalars())
        values.push_back(scalar);
  const Node called = kernel::call(*function.routine, context_.path, values);
  Nodes results = function.result_shape.scalars();
  for (std::size_t i = 0; i < results.size(); ++i)
    results[i] =
        results[i]->type == Type::Real ? result(called, i) : equal(result(called, i), graph_.constant(1));
  return function.result_shape.with_scalars(results);
}

} // namespace flx::kernel
