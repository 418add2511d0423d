#pragma once

// The plain objects behind values, and what code that implements an operation needs.

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"
#include "runtime/support/math_error.hpp"
#include "runtime/value/value.hpp"

namespace flx {

/// Where in the source something happened, in a form that the host of the program chooses. 0 is nowhere.
using Place = unsigned long;

struct Error final : Counted {
  ErrorKind kind = ErrorKind::Undefined;
  std::string reason;
  Place place = 0;
  /// Set when the operands' types or shapes are at fault, whatever their values.
  std::vector<Value> mistyped;
};

/// Thrown by an operation on operands of the wrong types or shapes.
class TypeMismatch : public MathError {
public:
  TypeMismatch(const std::string& reason, Values operands);
  const std::vector<Value>& operands() const { return operands_; }

private:
  std::vector<Value> operands_;
};

/// Carries an error literal up to the nearest `guarded`.
struct Propagated {
  Value error;
};

std::vector<Expr> formulas_of(Values scalars);

Value make_error(ErrorKind kind, std::string reason);
/// Runs an operation, and turns what it throws (but for limits) into an error literal.
Value guarded(FunctionRef<Value()> operation);
/// The value, unless it is an error literal: that is thrown to the nearest `guarded`.
Value checked(Value value);

struct Matrix final : Counted {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<Value> cells; ///< Row by row.

  const Value& at(std::size_t row, std::size_t column) const { return cells[row * columns + column]; }
  bool is_vector() const { return rows == 1 || columns == 1; }
  bool has_shape_of(const Matrix& other) const { return rows == other.rows && columns == other.columns; }
};

/// An error literal among the cells is the result.
Value make_matrix(std::size_t rows, std::size_t columns, std::vector<Value> cells);
Value map_cells(const Matrix& matrix, FunctionRef<Value(const Value&)> image);
/// The scalars of a scalar or a matrix, row by row and block after block.
std::vector<Expr> scalars_of(const Value& value);

struct Cardinal final : Counted {
  bool countable = true;
};

Value countable();
Value uncountable();

struct Text final : Counted {
  std::string text;
  std::string latex;
};

Value make_text(std::string text, std::string latex);

/// What an operation works on: without `+ ic` and other displays, and with the result of a transformation
/// on a function's name as its formula. Throws an error literal as `checked` does.
Value plain(const Value& value);

/// "a number", "a 2x3 matrix".
std::string describe(const Value& value);

// Each takes the operand's `plain` value or throws TypeMismatch, naming the `user` of it.
Expr scalar_for(const char* user, const Value& operand);
Expr condition_for(const char* user, const Value& operand);
const Matrix& matrix_for(const char* user, const Value& operand);
/// An integer that is not negative.
std::int64_t count_for(const char* user, const Value& operand);

} // namespace flx
