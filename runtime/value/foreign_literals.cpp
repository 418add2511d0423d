#include "runtime/value/foreign_literals.hpp"

#include "runtime/expr/functions/foreign.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/objects.hpp"

namespace flx::literal {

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
