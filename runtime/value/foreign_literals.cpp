#include "runtime/value/foreign_literals.hpp"

#include "runtime/expr/functions/foreign.hpp"
#include "runtime/value/builtin.hpp"

namespace flx::literal {
namespace {

std::vector<Expr> formulas_of(Values values) {
  std::vector<Expr> formulas;
  formulas.reserve(values.size());
  for (const Value& value : values)
    formulas.push_back(value.formula());
  return formulas;
}

} // namespace

Value foreign(const char* name, int arity) {
  const auto count = static_cast<std::size_t>(arity);
  return function_value(
      *new Builtin{.name = name, .arity = {count, count}, .function = new ForeignFunction(name, arity)});
}

Value define(const Value& function, double (*numeric)(const double*), Values parameters, Values partials) {
  auto& made = const_cast<ForeignFunction&>(*as_foreign(*builtin_of(function)->function));
  made.numeric = numeric;
  if (!partials.empty())
    made.set_partials(formulas_of(parameters), formulas_of(partials));
  return function;
}

} // namespace flx::literal
