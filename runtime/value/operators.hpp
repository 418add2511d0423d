#pragma once

// The operators and literals of the language. The evaluator and generated code both call these.

#include "runtime/support/closure.hpp"
#include "runtime/support/function_ref.hpp"
#include "runtime/value/value.hpp"

namespace flx {

enum class BinaryOperator : unsigned char {
  Add,
  Subtract,
  Multiply,
  Divide,
  Meet,          ///< The algebraic `&`.
  Cross,         ///< `×`
  Power,         ///< The principal value.
  PowerBranches, ///< A `^` written with constants only: all branches, if the exponent is imaginary.
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  In,
};

enum class UnaryOperator : unsigned char {
  Plus,
  Minus,
  Backslash, ///< Conjugate, transpose, not or inverse.
  Not,
  Factorial,
  Bars, ///< `|x|`
};

const char* spelling(BinaryOperator operation);
Value operate(BinaryOperator operation, const Value& left, const Value& right);
Value operate(UnaryOperator operation, const Value& operand);
/// `operands[0] operators[0] operands[1] ...` from the left; a long sum or product takes n log n.
Value operate(List<BinaryOperator> operators, Values operands);

Value operator+(const Value& left, const Value& right);
Value operator-(const Value& left, const Value& right);
Value operator*(const Value& left, const Value& right);
Value operator/(const Value& left, const Value& right);
Value operator-(const Value& operand);

/// `container_index` or `matrix_(row, column)`.
Value element(const Value& container, Values indices);

using Deferred = FunctionRef<Value()>;
Value both(const Value& first, Deferred second);
Value either(const Value& first, Deferred second);
/// `if`. An open condition gives a formula in pieces.
Value choose(const Value& condition, Deferred then, Deferred otherwise);

Value matrix_literal(int columns, Values cells);
/// `{...}`: a set, or a sequence if an element repeats.
Value braces(Values elements);

using Body = Closure<Value(Values)>;
/// `n -> term`; the body takes `n`.
Value rule(const char* variable, const Body& term);
/// `{first, ...} x_n -> term`; the body takes `n` and the sequence `x`.
Value recurrence(const Value& first_terms, const char* name, const char* variable, const Body& term);
/// `{image | x in domain & ... & condition}`. The bodies take the variables, and either may be empty.
Value set_builder(List<const char*> variables, Values domains, const Body& condition, const Body& image);
/// A function with no domains and no conditions.
Value lambda(const char* name, List<const char*> parameters, const Body& body);

/// Gives an error literal the place where it arose, unless it has one.
Value at(unsigned long place, const Value& value);

} // namespace flx
