// Calls: inlined, and remembered, unless they recur.

#include "codegen/kernel/ir/traverse.hpp"
#include "codegen/kernel/lower/interpreter.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/clauses.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// Recursion that constants decide is written out to this depth.
constexpr std::size_t deepest_inlining = 400;

void add_to_key(const Numeric& value, std::vector<const void*>& key) {
  static constexpr char kinds[4] = {};
  key.push_back(&kinds[static_cast<int>(value.kind())]);
  if (value.is_matrix()) {
    key.insert(key.end(), value.rows(), nullptr);
    for (const Numeric& cell : value.cells())
      add_to_key(cell, key);
    key.push_back(kinds);
    return;
  }
  for (const Node scalar : value.scalars())
    key.push_back(scalar.operator->());
}

/// In the element type of a domain, which is a set or a matrix of sets.
Numeric as_element_of(const Value& shape, const Numeric& value) {
  if (!shape.is_matrix())
    return !value.is_number()                       ? value
           : shape.as<Collection>().range().complex ? Numeric(value.complex())
                                                    : value.real();
  const Matrix& wanted = shape.as<Matrix>();
  const bool stands_up = value.is_matrix() && wanted.columns == 1 && value.rows() == 1;
  const Numeric matrix = stands_up ? reflected(value) : value;
  if (!matrix.is_matrix() || matrix.rows() != wanted.rows || matrix.columns() != wanted.columns)
    throw NoNumericForm("it passes " + value.description() + " for " + describe(shape));
  auto cell_shape = wanted.cells.begin();
  return map_cells(matrix, [&](const Numeric& cell) { return as_element_of(*cell_shape++, cell); });
}

} // namespace

Term Interpreter::call(const Term& function, const Terms& arguments) {
  for (const Term& argument : arguments)
    if ((argument.exact() != nullptr && argument.exact()->is_error()) ||
        (argument.numeric() != nullptr && argument.numeric()->is_undefined()))
      return argument;
  Terms operands{function};
  operands.insert(operands.end(), arguments.begin(), arguments.end());
  if (const auto value = folded(operands, [](Values x) { return flx::call(x[0], x.drop(1)); }))
    return *value;

  if (function.exact() != nullptr)
    return call_exact(*function.exact(), arguments);
  if (!function.is_function())
    throw NoNumericForm("it calls something that is not a function");
  if (parameter_names(function).size() != arguments.size())
    throw NoNumericForm("it calls a function with the wrong number of arguments");
  const auto* derived = function.as<DerivedFunction>();
  const auto* deferred = function.as<Suspended>();
  Term result = derived != nullptr    ? call_derived(*derived, arguments)
                : deferred != nullptr ? call_deferred(*deferred, arguments)
                                      : call_clauses(function, arguments);
  // An error spreads even from an argument that is not read. That of a matrix stays in its cell.
  for (const Term& argument : arguments) {
    if (argument.numeric() == nullptr || argument.numeric()->is_matrix() || !has_numeric_form(result))
      continue;
    const Numeric zero = graph_.constant(0);
    if (!is_zero(where_defined(*argument.numeric(), zero).real()))
      result = where_defined(*argument.numeric(), numeric(result));
  }
  return result;
}

std::vector<std::string> Interpreter::parameter_names(const Term& function) {
  std::vector<std::string> names;
  if (const auto* derived = function.as<DerivedFunction>())
    return parameter_names(derived->function);
  if (const auto* clauses = function.as<Clauses>()) {
    names.resize(clauses->clauses[0]->parameters.size());
    for (const frontend::Statement* clause : clauses->clauses)
      for (std::size_t i = 0; i < names.size(); ++i)
        names[i] = names[i].empty() ? clause->parameters[i]->name : names[i];
  } else if (const auto* deferred = function.as<Suspended>()) {
    for (const frontend::Local* local : deferred->node->locals)
      names.push_back(local->name);
  } else {
    for (const Parameter& parameter : as_function(*function.exact())->as<Callable>().parameters())
      names.push_back(parameter.name);
  }
  std::replace(names.begin(), names.end(), std::string(), std::string("x"));
  return names;
}

Term Interpreter::call_exact(const Value& function, const Terms& arguments) {
  const Builtin* builtin = builtin_of(function);
  if (builtin != nullptr)
    return call_builtin(function, arguments);
  return by_formula(arguments, [&](Values x) { return flx::call(function, x); });
}

Term Interpreter::call_deferred(const Suspended& function, const Terms& arguments) {
  const Tree& node = *function.node;
  Frame frame = function.frame;
  Node inside = graph_.boolean(true);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const bool has_domain = node.kind == frontend::NodeKind::Lambda && i + 1 < node.children.size();
    const Tree* domain = has_domain ? node.children[i + 1] : nullptr;
    frame[node.locals[i]->slot] =
        domain == nullptr ? arguments[i] : admit(evaluate(*domain, frame), arguments[i], inside);
  }
  return branch(
      Numeric(Truth{inside, graph_.boolean(true)}), [&] { return evaluate(*node.children[0], frame); },
      [&] { return Term(Numeric(graph_.undefined())); });
}

Term Interpreter::call_clauses(const Term& function, const Terms& arguments) {
  static constexpr char modes[4] = {};
  Key key{function.object(), &modes[2 * int(context_.zero_to_zero) + int(context_.has_imaginary_roots)]};
  for (const Term& argument : arguments) {
    if (argument.numeric() != nullptr)
      add_to_key(*argument.numeric(), key);
    else
      key.push_back(argument.exact() != nullptr ? static_cast<const void*>(&argument.exact()->as<Counted>())
                                                : argument.object());
  }
  if (const auto known = remembered_calls_.find(key);
      known != remembered_calls_.end() && (!known->second.path || known->second.path == context_.path)) {
    context_.calls += known->second.path ? 1 : 0;
    return known->second.result;
  }

  const std::size_t calls = context_.calls;
  const Key identity = recursion_key(function, arguments);
  ActiveCall& active = active_calls_[identity];
  if (active.depth > 0 && (active.path != context_.path || active.depth > deepest_inlining) &&
      !recursive_functions_.contains(identity))
    make_recursive(function, arguments);
  Term result;
  if (!recursive_functions_.contains(identity)) {
    const Temporarily entered(active, {context_.path, active.depth + 1});
    result = try_clauses(*function.as<Clauses>(), 0, arguments);
  }
  if (const auto recursive = recursive_functions_.find(identity); recursive != recursive_functions_.end())
    result = call_recursive(recursive->second, arguments);
  remembered_calls_[key] = {arguments, result, calls == context_.calls ? Node() : context_.path};
  remembered_calls_[key].arguments.push_back(function);
  return result;
}

Term Interpreter::try_clauses(const Clauses& function, std::size_t first, const Terms& arguments) {
  if (first == function.clauses.size())
    return Numeric(graph_.undefined());
  const frontend::Statement& clause = *function.clauses[first];
  Frame frame(clause.frame_size);
  const auto domain = [&](std::size_t i) { return i < clause.domains.size() ? clause.domains[i] : nullptr; };
  Node inside = graph_.boolean(true);
  for (std::size_t i = 0; i < arguments.size(); ++i)
    frame[clause.parameters[i]->slot] =
        domain(i) != nullptr                 ? admit(evaluate(*domain(i), frame), arguments[i], inside)
        : clause.parameters[i]->name.empty() ? arguments[i]
                                             : admit_real(arguments[i], inside);
  Truth applies{inside, graph_.boolean(true)};
  if (clause.condition != nullptr)
    applies = context_.both(applies, [&] { return numeric(evaluate(*clause.condition, frame)); });

  const auto result = [&]() -> Term {
    if (domain(arguments.size()) == nullptr)
      return evaluate(*clause.node, frame);
    const Term range = evaluate(*domain(arguments.size()), frame);
    const bool is_complex = range.exact() != nullptr && range.exact()->is_set() &&
                            range.exact()->as<Collection>().range().complex;
    const Temporarily roots(context_.has_imaginary_roots, context_.has_imaginary_roots || is_complex);
    Node within = graph_.boolean(true);
    const Term value = admit(range, evaluate(*clause.node, frame), within);
    return is_true(within) ? value : only_if(within, numeric(value));
  };
  return branch(Numeric(applies), result, [&] { return try_clauses(function, first + 1, arguments); });
}

Term Interpreter::admit_real(const Term& argument, Node& inside) {
  if (argument.numeric() == nullptr || !argument.numeric()->is_complex())
    return argument;
  const Complex value = argument.numeric()->complex();
  inside = both(inside, equal(value.im, graph_.constant(0)));
  return Numeric(value.re);
}

Term Interpreter::admit(const Term& domain, const Term& argument, Node& inside) {
  if (domain.exact() != nullptr && domain.exact()->is(any_number()))
    return argument;
  const auto shape = domain.exact() != nullptr ? member_shape(*domain.exact()) : std::nullopt;
  Term value = argument;
  const bool is_exact_scalar =
      argument.exact() != nullptr && shape && !shape->is_matrix() && !shape->as<Collection>().range().complex;
  if (shape && has_numeric_form(argument) && !is_exact_scalar && !numeric(argument).is_undefined())
    value = as_element_of(*shape, numeric(argument));
  inside = both(inside, contains(domain, value).is_true());
  return value;
}

} // namespace flx::kernel
