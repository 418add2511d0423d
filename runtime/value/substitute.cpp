#include "runtime/value/substitute.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"

namespace flx {
namespace {

/// The symbols are replaced in what the function adds, not in the arguments that it is given.
Value substitute_in_function(const Value& function, Operands from, Operands to) {
  const auto& callable = function.as<Callable>();
  const auto body = [function, from = std::vector(from.begin(), from.end()),
                     to = std::vector(to.begin(), to.end())](Values given) {
    std::vector<Expr> shields;
    shields.reserve(from.size());
    for (const Expr& replaced : from)
      shields.push_back(replaced.is_symbol() ? fresh_symbol(replaced.symbol().name, replaced.symbol().range)
                                             : replaced);
    std::vector<Value> arguments;
    for (const Value& argument : given)
      arguments.push_back(argument.is_collection() ? argument : substitute(argument, from, shields));
    return substitute(substitute(call(function, arguments), from, to), shields, from);
  };
  return make_function(callable.name(), callable.parameters(), body, callable.stands_for_formula());
}

Expr substitute_in_formula(const Expr& formula, Operands from, Operands to) {
  const Expr result = substitute(formula, from, to);
  if (!formula.is(fn::terms_in_order) || result == formula)
    return result;
  // The order of terms survives only a change of names.
  for (const Expr& replacement : to)
    if (!replacement.is_symbol())
      return sum(result.operands());
  return result;
}

} // namespace

Value map_formulas(const Value& value, FunctionRef<Expr(const Expr&)> image) {
  const auto inner = [&](const Value& part) { return map_formulas(part, image); };
  if (value.has_formula())
    return image(value.formula());
  if (value.is_matrix())
    return map_cells(value.as<Matrix>(), inner);
  const std::vector<Value>* listed = value.is_collection() ? value.as<Collection>().listed() : nullptr;
  if (listed == nullptr)
    return value;
  std::vector<Value> elements;
  bool changed = false;
  for (const Value& member : *listed) {
    elements.push_back(inner(member));
    changed |= !elements.back().is(member);
  }
  return changed ? listed_collection(value.kind(), elements) : value;
}

Value substitute(const Value& value, Operands from, Operands to) {
  if (from.empty())
    return value;
  return guarded([&]() -> Value {
    if (value.has_formula())
      return substitute_in_formula(value.formula(), from, to);
    if (value.is_matrix())
      return map_cells(value.as<Matrix>(), [&](const Value& cell) { return substitute(cell, from, to); });
    if (value.is_collection())
      return value.as<Collection>().substituted(from, to);
    return value.is_function() ? substitute_in_function(value, from, to) : value;
  });
}

std::vector<Expr> free_symbols(const Value& value) {
  if (value.has_formula())
    return free_symbols(value.formula());
  std::vector<Value> parts;
  std::vector<Expr> own;
  if (value.is_matrix()) {
    parts = value.as<Matrix>().cells;
  } else if (value.is_collection()) {
    parts = value.as<Collection>().parts();
  } else if (value.is_function()) {
    std::vector<Value> arguments;
    for (const Parameter& parameter : value.as<Callable>().parameters()) {
      arguments.push_back(stand_in(parameter, Naming::Fresh));
      for (const Expr& scalar : scalars_of(arguments.back()))
        own.push_back(scalar);
    }
    parts.push_back(call(value, arguments));
  }
  std::vector<Expr> found;
  for (const Value& part : parts)
    for (const Expr& name : free_symbols(part))
      found.push_back(name);
  found = free_symbols(sum(found));
  for (const Expr& parameter : own)
    std::erase(found, parameter);
  return found;
}

} // namespace flx
