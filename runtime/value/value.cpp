#include "runtime/value/value.hpp"

#include "runtime/expr/function.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/objects.hpp"

namespace flx {
namespace {

Value make_cardinal(bool is_countable) {
  auto* cardinal = new Cardinal;
  cardinal->countable = is_countable;
  return {ValueKind::Cardinal, cardinal};
}

Value error_literal(ErrorKind kind, std::string reason, Values mistyped) {
  auto* error = new Error;
  error->kind = kind;
  error->reason = std::move(reason);
  error->mistyped.assign(mistyped.begin(), mistyped.end());
  return {ValueKind::Error, error};
}

[[noreturn]] void throw_needs(const char* user, const char* wanted, const Value& operand) {
  throw TypeMismatch(std::string(user) + " needs " + wanted + ", not " + describe(operand) + ".", {operand});
}

void append_scalars(const Value& value, std::vector<Expr>& scalars) {
  if (!value.is_matrix())
    return scalars.push_back(scalar_for("This", value));
  for (const Value& cell : value.as<Matrix>().cells)
    append_scalars(cell, scalars);
}

} // namespace

Value::Value(int integer) : Value(Expr(integer)) {}
Value::Value(const Expr& formula)
    : object_(formula.node()), kind_(is_condition(formula) ? ValueKind::Boolean : ValueKind::Scalar) {}
Value::Value(ValueKind kind, const Counted* object) : object_(object), kind_(kind) {}
Value::Value(const Value& other) noexcept = default;
Value& Value::operator=(const Value& other) noexcept = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

Expr Value::formula() const { return Expr(&as<ExprNode>()); }

TypeMismatch::TypeMismatch(const std::string& reason, Values operands)
    : MathError(ErrorKind::Undefined, reason), operands_(operands.begin(), operands.end()) {}

std::vector<Expr> formulas_of(Values scalars) {
  std::vector<Expr> formulas;
  formulas.reserve(scalars.size());
  for (const Value& scalar : scalars)
    formulas.push_back(scalar.formula());
  return formulas;
}

Value make_error(ErrorKind kind, std::string reason) { return error_literal(kind, std::move(reason), {}); }

Value guarded(FunctionRef<Value()> operation) {
  try {
    return operation();
  } catch (const Propagated& propagated) {
    return propagated.error;
  } catch (const TypeMismatch& mismatch) {
    return error_literal(mismatch.kind(), mismatch.what(), mismatch.operands());
  } catch (const MathError& error) {
    return make_error(error.kind(), error.what());
  }
}

Value checked(Value value) {
  if (value.is_error())
    throw Propagated{value};
  return value;
}

Value make_matrix(std::size_t rows, std::size_t columns, std::vector<Value> cells) {
  spend(cells.size());
  for (const Value& cell : cells)
    if (cell.is_error())
      return cell;
  auto* matrix = new Matrix;
  matrix->rows = rows;
  matrix->columns = columns;
  matrix->cells = std::move(cells);
  return {ValueKind::Matrix, matrix};
}

Value map_cells(const Matrix& matrix, FunctionRef<Value(const Value&)> image) {
  std::vector<Value> cells;
  cells.reserve(matrix.cells.size());
  for (const Value& cell : matrix.cells)
    cells.push_back(image(cell));
  return make_matrix(matrix.rows, matrix.columns, std::move(cells));
}

std::vector<Expr> scalars_of(const Value& value) {
  std::vector<Expr> scalars;
  append_scalars(value, scalars);
  return scalars;
}

Value countable() {
  static const Value& value = *new Value(make_cardinal(true));
  return value;
}

Value uncountable() {
  static const Value& value = *new Value(make_cardinal(false));
  return value;
}

Value make_text(std::string text, std::string latex) {
  auto* object = new Text;
  object->text = std::move(text);
  object->latex = std::move(latex);
  return {ValueKind::Text, object};
}

Value plain(const Value& value) {
  if (value.is_scalar()) {
    const ExprNode& node = value.as<ExprNode>();
    if (node.function == nullptr || !node.function->is_display)
      return value;
    return plain(node.function->definition({*node.function, node.operands}));
  }
  if (value.is_function() && value.as<Callable>().stands_for_formula())
    return plain(formula_of(value));
  return checked(value);
}

std::string describe(const Value& value) {
  switch (value.kind()) {
  case ValueKind::Scalar:
    return "a number";
  case ValueKind::Boolean:
    return "a boolean";
  case ValueKind::Matrix:
    return "a " + std::to_string(value.as<Matrix>().rows) + "x" + std::to_string(value.as<Matrix>().columns) +
           " matrix";
  case ValueKind::Set:
    return "a set";
  case ValueKind::Sequence:
    return "a sequence";
  case ValueKind::Function:
    return "a function";
  case ValueKind::Cardinal:
    return "an infinite cardinal";
  case ValueKind::Text:
    return "text";
  case ValueKind::Error:
    break;
  }
  return "an error";
}

Expr scalar_for(const char* user, const Value& operand) {
  const Value value = plain(operand);
  if (!value.is_scalar())
    throw_needs(user, "a number", value);
  return value.formula();
}

Expr condition_for(const char* user, const Value& operand) {
  const Value value = plain(operand);
  if (!value.is_boolean())
    throw_needs(user, "a condition", value);
  return value.formula();
}

const Matrix& matrix_for(const char* user, const Value& operand) {
  if (!checked(operand).is_matrix())
    throw_needs(user, "a matrix", operand);
  return operand.as<Matrix>();
}

std::int64_t count_for(const char* user, const Value& operand) {
  const Expr count = scalar_for(user, operand);
  if (!count.is_integer() || count.number().sign() < 0)
    throw_undefined(std::string(user) + " needs a whole number that is not negative.");
  if (!count.to_int())
    check_cells(count.number().to_double());
  return *count.to_int();
}

} // namespace flx
