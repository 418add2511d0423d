#include "runtime/doubles/builtins.hpp"
#include "codegen/kernel/lower/interpreter.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/builtin.hpp"

#include <algorithm>

namespace flx::kernel {

Term Interpreter::call_builtin(const Value& function, const Terms& arguments) {
  const Builtin& builtin = *builtin_of(function);
  const auto exactly = [&] {
    return by_formula(arguments, [&](Values x) { return flx::call(function, x); });
  };
  if (builtin.function == &fn::min || builtin.function == &fn::max) {
    if (const auto listing = arguments.size() == 1 ? listing_of(arguments[0]) : std::nullopt)
      return element(arguments[0],
                     {builtin.function == &fn::min ? Term(Value(0))
                                                   : Term(Numeric(numeric(listing->front()).real() - 1))});
    return apply_function(context_, *builtin.function, spread(arguments));
  }
  if (builtin.function != nullptr && builtin.function->binding == Binding::None &&
      builtin.arity.accepts(arguments.size()) &&
      std::all_of(arguments.begin(), arguments.end(), has_numeric_form)) {
    Numeric::Cells values;
    for (const Term& argument : arguments)
      values.push_back(numeric(argument));
    return apply_function(context_, *builtin.function, values);
  }

  // An extension may have a function of the same name as one of the runtime's.
  const std::string_view name = builtin.name;
  const auto standard = find_builtin(name);
  if (!standard || builtin_of(*standard) == nullptr || builtin_of(*standard)->run != builtin.run)
    return exactly();
  if (name.starts_with(doubles::prefix)) {
    const auto value = call_in_doubles(name.substr(doubles::prefix.size()), arguments);
    return value ? *value : exactly();
  }
  if (name == "sqrt")
    return raise(context_, numeric(arguments[0]), graph_.constant({1, 2}));
  if (name == "exp")
    return exponential(numeric(arguments[0]));
  if (name == "pow")
    return binary(BinaryOperator::Power, arguments[0], arguments[1]);
  if (name == "det")
    return determinant(numeric(arguments[0]));
  if (name == "approx")
    return arguments.size() == 1 ? arguments[0] : throw NoNumericForm("it rounds to decimal digits");
  if (name == "seq")
    return Object{Listed{arguments}};
  if (name == "matrix" || name == "shape") {
    const auto size = [&](std::size_t count) { return Value(static_cast<int>(count)); };
    if (name == "shape" && has_numeric_form(arguments[0]) && numeric(arguments[0]).is_matrix())
      return Term(
          matrix_literal(2, {size(numeric(arguments[0]).rows()), size(numeric(arguments[0]).columns())}));
    if (name == "matrix" && arguments[2].is_function())
      return tabulate(arguments);
  }
  if (name == "iterate")
    return iterate(arguments);
  if (name == "sum" || name == "prod")
    return repetition(name == "sum" ? Context::Join::Sum : Context::Join::Product, arguments[0], arguments[1],
                      arguments[2]);
  if (const auto elements = name == "isum" || name == "iprod" ? elements_of(arguments[0]) : std::nullopt)
    return repetition(name == "isum" ? Context::Join::Sum : Context::Join::Product, Value(0),
                      Value(static_cast<int>(elements->size()) - 1), arguments[0]);
  if (name == "diff" || name == "gradient")
    return differentiate(name == "diff" ? Derivative::Total : Derivative::Gradient, arguments);
  if (name == "jacobian" || name == "hessian")
    return differentiate(name == "jacobian" ? Derivative::Jacobian : Derivative::Hessian, arguments);
  return exactly();
}

Numeric::Cells Interpreter::spread(const Terms& arguments) {
  Numeric::Cells values;
  for (const Term& argument : arguments)
    for (const Term& element : elements_of(argument).value_or(Terms{argument}))
      for (const Numeric& leaf : leaves_of(numeric(element)))
        values.push_back(leaf);
  if (values.empty())
    values.emplace_back(graph_.undefined());
  return values;
}

Term Interpreter::repetition(Context::Join join, const Term& from, const Term& to, const Term& terms) {
  const bool is_constant = has_numeric_form(terms) && !numeric(terms).is_matrix();
  const Node first = numeric(from).real();
  return context_.accumulate(join, first, numeric(to).real(), [&](Node index) {
    return numeric(is_constant           ? terms
                   : terms.is_function() ? call(terms, {index_term(index)})
                                         : element(terms, {index_term(index)}));
  });
}

Term Interpreter::tabulate(const Terms& arguments) {
  const auto size = [&](const Term& term) {
    const Node count = numeric(term).real();
    if (!count.is(Op::Constant) || count->value.to_int().value_or(0) < 1)
      throw NoNumericForm("the size of a matrix in it is not a constant");
    return *count->value.to_int();
  };
  const std::int64_t rows = size(arguments[0]);
  const std::int64_t columns = size(arguments[1]);
  check_cells(static_cast<double>(rows) * static_cast<double>(columns));
  const bool by_position = parameter_names(arguments[2]).size() == 1;
  Numeric::Cells cells;
  for (std::int64_t at = 0; at < rows * columns; ++at)
    cells.push_back(numeric(
        call(arguments[2], by_position ? Terms{Value(Expr(at))}
                                       : Terms{Value(Expr(at / columns)), Value(Expr(at % columns))})));
  return Numeric(static_cast<std::size_t>(rows), static_cast<std::size_t>(columns), std::move(cells));
}

Term Interpreter::iterate(const Terms& arguments) {
  const Node count = numeric(arguments[0]).real();
  if (!arguments[2].is_function())
    throw NoNumericForm("iterate needs a rule");
  const Numeric last =
      context_.repeat(count, numeric(arguments[1]), parameter_names(arguments[2]).at(0),
                      [&](const Numeric& state, Node) { return numeric(call(arguments[2], {state})); });
  return only_if(less_equal(graph_.constant(0), count), last);
}

} // namespace flx::kernel
