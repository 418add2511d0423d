// Between exact values and numeric ones.

#include "codegen/kernel/lower/interpreter.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/open_variables.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// What costs more than this is compiled, and computed when it is called.
constexpr std::uint64_t folding_steps = 300'000;

/// Makes exact values in which symbols stand for nodes.
class StandIns {
public:
  Value of(const Term& term) {
    if (const auto twin = term.exact_twin())
      return *twin;
    if (const auto* listed = term.as<Listed>()) {
      std::vector<Value> elements;
      for (const Term& element : listed->elements)
        elements.push_back(of(element));
      return listed_collection(ValueKind::Sequence, elements);
    }
    if (term.numeric() == nullptr)
      throw NoNumericForm(
          "it passes a function or a set that depends on its parameters to an exact operation");
    return of(*term.numeric());
  }

  std::optional<Numeric> find(const Expr& symbol) const {
    const auto found = values_.find(symbol);
    return found == values_.end() ? std::nullopt : std::optional(found->second);
  }

private:
  Value of(const Numeric& value) {
    if (value.is_matrix()) {
      std::vector<Value> cells;
      for (const Numeric& cell : value.cells())
        cells.push_back(of(cell));
      return make_matrix(value.rows(), value.columns(), std::move(cells));
    }
    if (value.is_boolean())
      return fn::equal(of(only_if(value.truth().defined, indicator(value.truth().holds))).formula(), 1);
    if (value.is_real() && value.real().is(Op::Constant))
      return Expr(value.real()->value);
    const Expr symbol = fresh_symbol("x", {.complex = value.is_complex(),
                                           .integer = value.is_real() && is_true(is_integer(value.real()))});
    values_.emplace(symbol, value);
    return symbol;
  }

  std::unordered_map<Expr, Numeric, ExprHash> values_;
};

[[noreturn]] void refuse(const Error& error) {
  throw NoNumericForm(error.reason.substr(0, error.reason.find_last_not_of('.') + 1));
}

const char* kind_of(const Term& term) {
  if (term.exact() != nullptr)
    return term.exact()->is_set()        ? "a set"
           : term.exact()->is_sequence() ? "a sequence"
           : term.is_function()          ? "a function"
                                         : "no number";
  const auto* deferred = term.as<Suspended>();
  if (term.as<Listed>() != nullptr ||
      (deferred != nullptr && deferred->node->kind == frontend::NodeKind::Builder))
    return "a set";
  return deferred != nullptr || !term.is_function() ? "a sequence" : "a function";
}

} // namespace

bool has_numeric_form(const Term& term) {
  const Value* value = term.exact();
  return value == nullptr ? term.numeric() != nullptr
                          : value->has_formula() || value->is_matrix() || value->is_error();
}

Numeric Interpreter::unbound(const Expr& symbol) {
  if (!unbound_.contains(symbol))
    unbound_.emplace(symbol, graph_.variable(Type::Real, symbol.symbol().name));
  return unbound_.at(symbol);
}

Numeric Interpreter::lower_value(const Value& value, SymbolValues symbols) {
  if (value.is_error() && !value.as<Error>().mistyped.empty())
    refuse(value.as<Error>());
  if (value.is_error())
    return graph_.undefined();
  if (value.has_formula())
    return lower_formula(context_, value.formula(), [&](const Expr& symbol) {
      const auto found = symbols(symbol);
      return found ? found : std::optional(unbound(symbol));
    });
  if (!value.is_matrix())
    throw NoNumericForm(std::string("it gives ") + kind_of(value) + " where numbers are needed");
  const Matrix& matrix = value.as<Matrix>();
  Numeric::Cells cells;
  for (const Value& cell : matrix.cells)
    cells.push_back(lower_value(cell, symbols));
  return {matrix.rows, matrix.columns, std::move(cells)};
}

Numeric Interpreter::numeric(const Term& term) {
  if (term.numeric() != nullptr)
    return *term.numeric();
  const auto value = term.exact_twin();
  if (!value)
    throw NoNumericForm(std::string("it gives ") + kind_of(term) + " where numbers are needed");
  const bool is_formula = value->is_function() && value->as<Callable>().stands_for_formula();
  return lower_value(is_formula ? formula_of(*value) : *value,
                     [](const Expr&) { return std::optional<Numeric>(); });
}

Term Interpreter::term_of(const Value& value, SymbolValues symbols) {
  const auto* elements = value.is_collection() ? value.as<Collection>().listed() : nullptr;
  // A set of formulas can have fewer elements at a point, so only a sequence keeps its indices.
  if (elements == nullptr || (value.is_set() && elements->size() > 1))
    return lower_value(value, symbols);
  Listed listed;
  for (const Value& element : *elements)
    listed.elements.push_back(term_of(element, symbols));
  return Object{listed};
}

Term Interpreter::by_formula(const Terms& operands, FunctionRef<Value(Values)> operation) {
  StandIns stand_ins;
  std::vector<Value> values;
  for (const Term& operand : operands)
    values.push_back(stand_ins.of(operand));
  const auto symbols = [&](const Expr& symbol) { return stand_ins.find(symbol); };
  Expr domain;
  Value value;
  {
    const DomainRecord record;
    // The formula must hold for all values of its symbols.
    const OpenVariables stand_for_numbers({.joints = Joints::All});
    value = guarded([&] { return operation(values); });
    domain = record.condition();
  }
  // An error with symbols in it may mean only that the operation needs numbers.
  if (value.is_error() &&
      std::any_of(operands.begin(), operands.end(), [](const Term& term) { return !term.exact_twin(); }))
    refuse(value.as<Error>());
  const Term result = term_of(value, symbols);
  if (result.numeric() == nullptr)
    return result;
  Numeric defined = only_if(lower_value(domain, symbols).truth().is_true(), *result.numeric());
  for (const Term& operand : operands)
    if (operand.numeric() != nullptr && !operand.numeric()->is_matrix())
      defined = where_defined(*operand.numeric(), defined);
  return defined;
}

Term Interpreter::index_term(Node index) {
  if (index.is(Op::Constant) && index->value.to_int())
    return Value(Expr(index->value));
  return Numeric(index);
}

std::optional<Term> Interpreter::folded(const Terms& operands, FunctionRef<Value(Values)> operation) {
  std::vector<Value> values;
  for (const Term& operand : operands) {
    const auto value = operand.exact_twin();
    if (!value)
      return std::nullopt;
    values.push_back(*value);
  }
  std::optional<TermScope> in_term;
  if (context_.zero_to_zero == ZeroToZero::One)
    in_term.emplace();
  return within_budget(folding_steps, [&] { return std::optional<Term>(operation(values)); });
}

} // namespace flx::kernel
