#include "runtime/value/transformation.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/joints.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/warnings.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/clauses.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/omissions.hpp"
#include "runtime/value/open_variables.hpp"
#include "runtime/value/substitute.hpp"
#include "runtime/value/unevaluated.hpp"

#include <algorithm>

namespace flx {
namespace {

struct NamedVariable {
  std::string name;
  Variable declared;
};

class Subject final : public Callable {
public:
  Subject(List<Variable> variables, Body formula) : Callable("the formula"), formula_(std::move(formula)) {
    for (const Variable& variable : variables)
      variables_.push_back({variable.name, variable});
  }

  const std::vector<NamedVariable>& variables() const { return variables_; }
  Value with_value(std::size_t index, const Value& value) const {
    auto* copy = new Subject({}, formula_);
    copy->variables_ = variables_;
    copy->variables_[index].declared.value = value;
    return {ValueKind::Function, copy};
  }
  Arity arity() const override { return {variables_.size(), variables_.size()}; }
  Value invoke(Values arguments) const override { return formula_(arguments); }

  std::vector<Parameter> parameters() const override {
    std::vector<Parameter> parameters;
    parameters.reserve(variables_.size());
    for (const NamedVariable& variable : variables_)
      parameters.push_back({variable.name});
    return parameters;
  }

private:
  std::vector<NamedVariable> variables_;
  Body formula_;
};

Value with_slopes_resolved(const Value& value) {
  if (value.is_matrix())
    return map_cells(value.as<Matrix>(), with_slopes_resolved);
  return value.has_formula() ? resolve_deferred(value.formula(), OpenVariables::destination().symbols)
                             : value;
}

/// Gathers the variables while symbols are put in their places.
class Opener {
public:
  explicit Opener(Destination destination) : destination_(std::move(destination)) {}

  /// Fresh symbols in place of a value, or of one of its cells.
  Value vary(const Parameter& parameter, const Value& point, int component) {
    const Value symbols = stand_in(parameter, Naming::Fresh, point);
    const auto shape = parameter.domain ? member_shape(*parameter.domain) : std::nullopt;
    const std::vector<Expr> names = scalars_of(symbols);
    const std::vector<Expr> values = scalars_of(point);
    if (component >= static_cast<int>(values.size()) || names.size() != values.size())
      throw TypeMismatch(parameter.name + " is " + describe(point) + ", which has no such cell.", {point});
    std::vector<Expr> fixed;
    std::vector<Expr> fixed_values;
    for (std::size_t index = 0; index < names.size(); ++index) {
      if (component >= 0 && static_cast<int>(index) != component) {
        fixed.push_back(names[index]);
        fixed_values.push_back(values[index]);
      } else {
        add(names[index], values[index],
            shape ? (shape->is_matrix() ? shape->as<Matrix>().cells[index] : *shape) : real_numbers());
      }
    }
    opened_.wholes.push_back(component >= 0 ? Value(opened_.variables.back()) : symbols);
    return substitute(symbols, fixed, fixed_values);
  }

  /// A symbol that is already in the values around.
  void adopt(const Expr& name) {
    add(name, name, real_numbers());
    opened_.wholes.emplace_back(name);
  }

  /// A symbol that no formula holds, for a variable that stands for no name.
  Expr stand_in_for_constant(const std::string& name) {
    constant_in_ = name;
    return fresh_symbol(name);
  }

  /// Makes the symbol of a name, wherever it stands in the result, the same as the last variable.
  void capture(const Expr& name) {
    captured_.push_back(name);
    captors_.push_back(opened_.variables.back());
  }

  /// Keeps the symbol of a name from the variables of inner integrals and sums.
  void take(const Expr& name) { written_.push_back(name); }

  Value compute(Variables use, FunctionRef<Value()> formula) {
    const OpenVariables open = announce(use);
    const DomainRecord record(real_unknowns(use));
    const Value value = checked(formula());
    const auto function = as_function(value);
    opened_.formula = function ? *function : plain(substitute(value, captured_, captors_));
    opened_.domain = substitute(record.condition(), captured_, captors_);
    return opened_.formula;
  }

  bool has_destination() const { return static_cast<bool>(destination_); }
  bool has_variables() const { return !opened_.variables.empty(); }

  Value finish(Variables use, const Transformer& transformer) const {
    if (constant_in_)
      warn("the formula does not use `" + *constant_in_ +
           "`, which stands for no name; it is taken as a constant");
    if (DomainRecord::is_open() && use == Variables::Kept)
      DomainRecord::require(substitute(opened_.domain, opened_.variables, opened_.points));
    if (DomainRecord::is_open() && use == Variables::Consumed)
      require_of_parameters();
    const Value result = [&] {
      const OpenVariables open = announce(use);
      return transformer(opened_);
    }();
    if (use == Variables::Kept)
      Omissions::replace(opened_.variables, opened_.points);
    else
      Omissions::consume(opened_.variables);
    // A consumed variable that is left is inside an unevaluated call.
    const Value placed =
        use == Variables::Kept ? substitute(result, opened_.variables, opened_.points) : result;
    return destination_ ? with_slopes_resolved(placed) : placed;
  }

private:
  OpenVariables announce(Variables use) const {
    const std::vector<Expr> values = destination_ ? destination_(opened_) : std::vector<Expr>();
    std::optional<Joints> joints;
    if (use != Variables::Kept && !destination_)
      joints = use == Variables::Solved ? Joints::All : Joints::Integrand;
    return OpenVariables({opened_.variables, values, written_, joints});
  }

  /// A transformation inside an equation is a part of it, if its variables are kept.
  std::vector<Expr> real_unknowns(Variables use) const {
    const Operands around = use == Variables::Kept ? DomainRecord::real_unknowns() : Operands();
    if ((use != Variables::Solved && around.empty()) ||
        std::any_of(opened_.variables.begin(), opened_.variables.end(),
                    [](const Expr& x) { return x.symbol().range.complex; }))
      return {};
    std::vector<Expr> unknowns = opened_.variables;
    unknowns.insert(unknowns.end(), captured_.begin(), captured_.end());
    unknowns.insert(unknowns.end(), around.begin(), around.end());
    return unknowns;
  }

  /// Where the other symbols leave the formula no value at all, the result has none.
  void require_of_parameters() const {
    const Expr& domain = opened_.domain;
    for (const Expr& part : conjuncts_of(domain))
      if (std::none_of(opened_.variables.begin(), opened_.variables.end(),
                       [&](const Expr& variable) { return depends_on(part, variable); }))
        DomainRecord::require(part);
  }

  void add(const Expr& variable, const Expr& point, const Value& domain) {
    opened_.variables.push_back(variable);
    opened_.points.push_back(point);
    opened_.domains.push_back(domain);
  }

  Destination destination_;
  Opened opened_;
  std::vector<Expr> written_;
  std::optional<std::string> constant_in_;
  std::vector<Expr> captured_;
  std::vector<Expr> captors_;
};

/// A parameter that varies, or one cell of it. No position means a name that is not a parameter.
struct Choice {
  std::string name;
  std::optional<std::size_t> position;
  int component = -1;
};

Choice choose_parameter(const NamedVariable& variable, const std::vector<Parameter>& parameters) {
  const Value& value = variable.declared.value;
  std::vector<std::string> names{variable.name};
  if (variable.declared.role == VariableRole::Indirect && value.is_scalar() && value.formula().is_symbol())
    names.push_back(value.formula().symbol().name);
  for (const std::string& name : names)
    for (std::size_t position = 0; position < parameters.size(); ++position) {
      const std::string prefix = parameters[position].name + "_";
      if (name == parameters[position].name)
        return {name, position, variable.declared.component};
      const std::string cell = name.starts_with(prefix) ? name.substr(prefix.size()) : "";
      if (cell.find('_') != std::string::npos) {
        const std::vector<Expr> cells = scalars_of(stand_in(parameters[position], Naming::Plain));
        if (const auto found = std::find(cells.begin(), cells.end(), symbol(name)); found != cells.end())
          return {name, position, static_cast<int>(found - cells.begin())};
      }
      if (!cell.empty() && cell.size() < 8 && cell.find_first_not_of("0123456789") == std::string::npos)
        return {name, position, std::stoi(cell)};
    }
  return {names.back()};
}

Value transform_function(const char* name, const Value& function, const std::vector<NamedVariable>& variables,
                         Variables use, const Transformer& transformer, const Destination& destination) {
  const std::vector<Parameter> parameters = function.as<Callable>().parameters();
  std::vector<Choice> choices;
  choices.reserve(variables.size());
  for (const NamedVariable& variable : variables)
    choices.push_back(choose_parameter(variable, parameters));
  for (std::size_t position = 0; position < parameters.size() && variables.empty(); ++position)
    choices.push_back({parameters[position].name, position});
  // A built-in's parameter has no name of its own, and a consumed variable's name does not matter.
  const bool anonymous = use != Variables::Kept || builtin_of(function) != nullptr;
  if (parameters.size() == 1 && choices.size() == 1 && anonymous)
    choices.front().position = 0;

  std::vector<bool> consumed(parameters.size());
  for (const Choice& choice : choices)
    if (choice.position && choice.component < 0 && use != Variables::Kept)
      consumed[*choice.position] = true;
  std::vector<Parameter> left;
  for (std::size_t position = 0; position < parameters.size(); ++position)
    if (!consumed[position])
      left.push_back(parameters[position]);

  const Body body = [=](Values given) {
    std::vector<Value> arguments;
    const Value* next = given.begin();
    for (std::size_t position = 0; position < parameters.size(); ++position) {
      const Parameter& parameter = parameters[position];
      arguments.push_back(consumed[position] ? stand_in(parameter, Naming::Plain) : *next++);
      if (!consumed[position] && parameter.domain)
        arguments.back() = admit(parameter.name.c_str(), *parameter.domain, arguments.back());
    }
    Opener opener(destination);
    for (const Choice& choice : choices) {
      if (choice.position)
        arguments[*choice.position] =
            opener.vary(parameters[*choice.position], arguments[*choice.position], choice.component);
      else
        opener.adopt(symbol(choice.name));
    }
    opener.compute(use, [&] { return call(function, arguments); });
    return opener.finish(use, transformer);
  };
  return left.empty() ? body({})
                      : make_function(std::string(name) + "(" + function.as<Callable>().name() + ")", left,
                                      body, true);
}

bool may_hold(const Value& value, const Expr& name) {
  if (!value.is_matrix())
    return !value.has_formula() || depends_on(value.formula(), name);
  const std::vector<Value>& cells = value.as<Matrix>().cells;
  return std::any_of(cells.begin(), cells.end(), [&](const Value& cell) { return may_hold(cell, name); });
}

Value argument_for(const NamedVariable& variable, Variables use, Opener& opener) {
  const Variable& declared = variable.declared;
  const Parameter parameter{variable.name,
                            declared.domain.is_set() ? std::optional(declared.domain) : std::nullopt};
  if (declared.role == VariableRole::Indirect) {
    const Value value = plain(declared.value);
    for (const Expr& scalar :
         scalars_of(declared.component < 0 ? value : checked(element(value, {declared.component}))))
      opener.adopt(scalar.is_symbol() ? scalar : opener.stand_in_for_constant(variable.name));
    return value;
  }
  if (declared.role == VariableRole::Local && (use == Variables::Kept || declared.value.is_matrix()))
    return opener.vary(parameter, plain(declared.value), declared.component);
  const Expr name = symbol(variable.name);
  const bool is_around = declared.role != VariableRole::Unbound && may_hold(declared.value, name);
  const bool is_taken = OpenVariables::is_taken(name);
  // A formula that was passed in holds the variable, unless its symbol is that of an outer transformation.
  // What `subs` and `solve` are given stays apart from theirs.
  const bool takes_formulas = use == Variables::Consumed && !opener.has_destination() && !is_taken;
  const bool captures = declared.role == VariableRole::Local
                            ? !is_around && !is_taken
                            : use == Variables::Kept || !is_around || takes_formulas;
  if (captures && !parameter.domain && (use == Variables::Kept || !is_around)) {
    opener.adopt(name);
    if (declared.role != VariableRole::Unbound && !is_around)
      opener.take(name);
    return name;
  }
  Value symbols = opener.vary(parameter, stand_in(parameter, Naming::Plain), -1);
  if (captures && symbols.is_scalar())
    opener.capture(name);
  return symbols;
}

/// For a variable such as `v_k` while `k` is a symbol: a case for each cell from `position` on.
Value for_each_cell(Values parts, std::size_t position, FunctionRef<Value(const Value&)> by_cell) {
  constexpr std::size_t most_cells = 256;
  const Matrix* matrix = parts[0].is_matrix() ? &parts[0].as<Matrix>() : nullptr;
  if (matrix == nullptr || matrix->cells.size() > most_cells)
    throw_undefined("The index of this variable must be a number.");
  if (position == matrix->cells.size())
    return make_error(ErrorKind::Undefined, "The index of the variable is out of range.");
  const auto is = [&](std::size_t part, std::size_t index) {
    return operate(BinaryOperator::Equal, parts[part], Expr(static_cast<std::int64_t>(index)));
  };
  const Value chosen = parts.size() == 2 ? is(1, position) : both(is(1, position / matrix->columns), [&] {
    return is(2, position % matrix->columns);
  });
  return choose(
      chosen, [&] { return by_cell(matrix->cells[position]); },
      [&] { return for_each_cell(parts, position + 1, by_cell); });
}

} // namespace

Value subject(List<Variable> variables, const Body& formula) {
  for (const Variable& variable : variables)
    if (variable.domain.is_error())
      return variable.domain;
  return {ValueKind::Function, new Subject(variables, formula)};
}

Value transform(const char* name, const Value& given, Variables use, const Transformer& transformer,
                const Destination& destination) {
  return guarded([&] {
    const auto* lazy = given.is_function() ? dynamic_cast<const Subject*>(&given.as<Callable>()) : nullptr;
    const std::vector<NamedVariable> variables =
        lazy != nullptr ? lazy->variables() : std::vector<NamedVariable>();
    for (std::size_t index = 0; index < variables.size(); ++index) {
      const Variable& declared = variables[index].declared;
      if (declared.role != VariableRole::Indirect || !declared.value.is_scalar())
        continue;
      if (const Values parts = open_element_parts(declared.value.formula()); !parts.empty())
        return for_each_cell(parts, 0, [&](const Value& cell) {
          return transform(name, lazy->with_value(index, cell), use, transformer, destination);
        });
    }
    Opener opener(destination);
    std::vector<Value> arguments;
    for (const NamedVariable& variable : variables) {
      // Two cells of one vector vary together.
      NamedVariable current = variable;
      for (std::size_t earlier = 0; earlier < arguments.size(); ++earlier)
        if (variables[earlier].name == variable.name && variable.declared.component >= 0)
          current.declared.value = arguments[earlier];
      arguments.push_back(argument_for(current, use, opener));
      for (std::size_t earlier = 0; earlier + 1 < arguments.size(); ++earlier)
        if (variables[earlier].name == variable.name)
          arguments[earlier] = arguments.back();
    }
    const Value formula =
        opener.compute(use, [&] { return lazy != nullptr ? lazy->invoke(arguments) : given; });
    if (formula.is_function())
      return transform_function(name, formula, variables, use, transformer, destination);
    if (!opener.has_variables())
      for (const Expr& found : free_symbols(formula))
        opener.adopt(found);
    return opener.finish(use, transformer);
  });
}

bool has_indirect_variable(const Value& subject) {
  const auto* lazy = subject.is_function() ? dynamic_cast<const Subject*>(&subject.as<Callable>()) : nullptr;
  return lazy != nullptr &&
         std::any_of(lazy->variables().begin(), lazy->variables().end(), [](const NamedVariable& variable) {
           return variable.declared.role == VariableRole::Indirect;
         });
}

const Expr& sole_variable(const char* user, const Opened& opened) {
  if (opened.variables.size() != 1)
    throw_undefined(std::string(user) + " needs exactly one variable here; name it.");
  return opened.variables.front();
}

} // namespace flx
