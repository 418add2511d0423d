#include "runtime/value/operators.hpp"

#include "runtime/expr/ball.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/warnings.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/comparison.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/matrix.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/rounding.hpp"

#include <algorithm>
#include <array>

namespace flx {
namespace {

using Result = std::optional<Value>;
using Op = BinaryOperator;

void require_nonzero(const Expr& divisor) {
  if (DomainRecord::is_open() && divisor.has_symbols())
    for (const Expr& factor : divisor.factors())
      if (!is_nonpositive(factor.exponent()))
        DomainRecord::require(fn::not_equal(factor.base(), 0));
}

Expr principal_power(const Expr& base, const Expr& exponent) {
  if (DomainRecord::is_open() && (base.has_symbols() || base.is_zero()) && is_real(exponent)) {
    const Expr takes_zero = (TermScope::is_open() ? fn::less_equal : fn::less)(0, exponent);
    if (takes_zero.is(Constant::False))
      require_nonzero(base);
    else if (takes_zero.is_call())
      DomainRecord::require(any_of({fn::not_equal(base, 0), takes_zero}));
  }
  DomainRecord::require_real_power(base, exponent);
  return pow(base, exponent);
}

/// Every branch of the power, in the order of dZ.
Value power_branches(const Expr& base, const Expr& exponent) {
  const Expr principal = principal_power(base, exponent);
  if (base.has_symbols() || exponent.has_symbols() || base.is(Constant::Euler) || base.is_zero() ||
      !is_imaginary(exponent))
    return principal;
  return rule("n", [=](Values index) -> Value {
    const Expr n = scalar_for("An index", index[0]);
    const Expr turns = pow(-1, n) * fn::ceil(n / 2);
    return principal * exp(2 * pi() * imaginary_unit() * turns * exponent);
  });
}

Result of_scalars(Op operation, const Expr& a, const Expr& b) {
  switch (operation) {
  case Op::Add:
    return a + b;
  case Op::Subtract:
    return a - b;
  case Op::Multiply:
  case Op::Cross:
    return a * b;
  case Op::Divide:
    require_nonzero(b);
    if (!b.has_symbols() && !b.is_number() && decide_zero(b).value_or(false))
      return (decide_zero(a).value_or(false) ? 0 : a) / 0;
    return a / b;
  case Op::Power:
    return principal_power(a, b);
  case Op::PowerBranches:
    return power_branches(a, b);
  default:
    return std::nullopt;
  }
}

Result of_scalars_in_balls(Op operation, const Expr& a, const Expr& b) {
  const auto in_balls = [&](Arithmetic arithmetic) -> Result {
    const auto ball = ball_arithmetic(arithmetic, a, b);
    return ball ? *ball : kept(*of_scalars(operation, a, b));
  };
  switch (operation) {
  case Op::Add:
    return in_balls(Arithmetic::Add);
  case Op::Subtract:
    return in_balls(Arithmetic::Subtract);
  case Op::Multiply:
  case Op::Cross:
    return in_balls(Arithmetic::Multiply);
  case Op::Divide:
    return in_balls(Arithmetic::Divide);
  case Op::Power:
  case Op::PowerBranches:
    return in_balls(Arithmetic::Power);
  default:
    return std::nullopt;
  }
}

Result of_collections(Op operation, const Value& a, const Value& b) {
  if (a.is_set() && (operation == Op::Power || operation == Op::PowerBranches))
    return matrix_space(a, b);
  if (!a.is_collection() || !b.is_collection())
    return std::nullopt;
  const bool sets = a.is_set() && b.is_set();
  switch (operation) {
  case Op::Add:
    return sets ? set_union(a, b) : concatenation(a, b);
  case Op::Subtract:
    return selection(a, b, Keep::Outside);
  case Op::Meet:
    return selection(a, b, Keep::Inside);
  case Op::Multiply:
  case Op::Cross:
    return sets ? Result(cartesian_product({a, b}, Rows::Joined)) : std::nullopt;
  default:
    return std::nullopt;
  }
}

/// Sums and products with an infinite cardinal are the larger operand.
Result of_cardinals(Op operation, const Value& a, const Value& b) {
  const auto is_count = [](const Value& v) {
    return v.kind() == ValueKind::Cardinal ||
           (v.is_scalar() && v.formula().is_integer() && is_nonnegative(v.formula()));
  };
  if ((operation != Op::Add && operation != Op::Multiply) || !is_count(a) || !is_count(b))
    return std::nullopt;
  if (operation == Op::Multiply && (a.is(0) || b.is(0)))
    return 0;
  return ordered(a, b, Order::Strict).is(Constant::True) ? b : a;
}

[[noreturn]] void throw_mismatch(Op operation, const Value& a, const Value& b) {
  const std::string between =
      a.is_boolean() && b.is_boolean() ? "two boolean literals" : describe(a) + " and " + describe(b);
  std::string advice;
  if (operation == Op::Multiply && a.is_matrix() && b.is_matrix() &&
      !(a.as<Matrix>().is_vector() && b.as<Matrix>().is_vector()))
    advice = "; the matrix product is &";
  else if (a.is_function() || b.is_function())
    advice = "; call the function";
  throw TypeMismatch(
      std::string(spelling(operation)) + " operator undefined between " + between + advice + ".", {a, b});
}

Result of_comparison(Op operation, const Value& a, const Value& b) {
  if (operation == Op::In)
    return b.is_collection() ? Result(b.as<Collection>().contains(a)) : std::nullopt;
  if (operation == Op::Equal || operation == Op::NotEqual) {
    if (!DomainRecord::real_unknowns().empty() && (a.is_matrix() || b.is_matrix()) &&
        (a.kind() != b.kind() || !a.as<Matrix>().has_shape_of(b.as<Matrix>())))
      warn("this compares " + describe(a) + " with " + describe(b) + ", which are never equal");
    return operation == Op::Equal ? equal(a, b) : logical_not(equal(a, b));
  }
  if (!are_ordered(a, b))
    return std::nullopt;
  const Order order = operation == Op::Less || operation == Op::Greater ? Order::Strict : Order::OrEqual;
  return operation == Op::Less || operation == Op::LessEqual ? ordered(a, b, order) : ordered(b, a, order);
}

Result of_values(Op operation, const Value& a, const Value& b) {
  if (operation >= Op::Equal)
    return of_comparison(operation, a, b);
  if (a.is_scalar() && b.is_scalar())
    return (Rounding::is_open() ? of_scalars_in_balls : of_scalars)(operation, a.formula(), b.formula());
  if (a.is_boolean() && b.is_boolean() && operation == Op::Meet)
    return all_of({a.formula(), b.formula()});
  if (a.is_collection() || b.is_collection())
    return of_collections(operation, a, b);
  if (a.is_matrix() || b.is_matrix())
    return matrix_operation(operation, a, b);
  return of_cardinals(operation, a, b);
}

Value invert_function(const Value& function) {
  const auto& callable = function.as<Callable>();
  if (auto principal = builtin_inverse(function))
    return *principal;
  const bool is_test = [&] {
    // The symbols that stand for its parameters here are no part of the formula around.
    const DomainRecord unread;
    return formula_of(function).is_boolean();
  }();
  if (is_test)
    return make_function("\\" + callable.name(), callable.parameters(), [function](Values arguments) {
      return operate(UnaryOperator::Not, call(function, arguments));
    });
  if (auto inverse = function_inverse_hook(function))
    return *inverse;
  throw_undefined("The inverse of " + callable.name() + " is not known.");
}

Result of_operand(UnaryOperator operation, const Value& x) {
  const bool numeric = x.is_scalar() || x.is_matrix();
  switch (operation) {
  case UnaryOperator::Plus:
    return numeric ? Result(x) : std::nullopt;
  case UnaryOperator::Minus:
    return numeric ? Result(x.is_scalar() ? Value(-x.formula()) : Value(-1) * x) : std::nullopt;
  case UnaryOperator::Backslash:
    if (numeric)
      return x.is_scalar() ? Value(fn::conjugate(x.formula())) : transpose(x.as<Matrix>());
    [[fallthrough]];
  case UnaryOperator::Not:
    return x.is_boolean() ? Result(logical_not(x.formula())) : std::nullopt;
  case UnaryOperator::Factorial:
    return x.is_scalar() ? Result(apply_recording(fn::factorial, {x.formula()})) : std::nullopt;
  case UnaryOperator::Bars:
    if (numeric)
      return x.is_scalar() ? fn::abs(x.formula()) : norm(x);
    return x.is_collection() ? Result(cardinality(x)) : std::nullopt;
  }
  return std::nullopt;
}

/// One n-ary sum or product, if all operands are finite scalars and nothing divides by a constant.
Result long_chain(List<Op> operators, Values operands) {
  const bool additive = operators.front() == Op::Add || operators.front() == Op::Subtract;
  std::vector<Expr> parts;
  parts.reserve(operands.size());
  for (std::size_t index = 0; index < operands.size(); ++index) {
    const Value operand = plain(operands[index]);
    const Op operation = index == 0 ? (additive ? Op::Add : Op::Multiply) : operators[index - 1];
    if (!operand.is_scalar() || operand.formula().is_infinite() || operation > Op::Divide ||
        additive != (operation < Op::Multiply))
      return std::nullopt;
    if (operation == Op::Divide && !operand.formula().has_symbols() && !is_nonzero(operand.formula()))
      return std::nullopt;
    const bool inverts = operation == Op::Subtract || operation == Op::Divide;
    parts.push_back(inverts ? of_scalars(operation, additive ? 0 : 1, operand.formula())->formula()
                            : operand.formula());
  }
  return additive ? sum(parts) : product(parts);
}

} // namespace

const char* spelling(BinaryOperator operation) {
  static constexpr std::array names{"+", "-",   "*", "/",  "&", "×",  "^", "^",
                                    "=", "\\=", "<", "<=", ">", ">=", "in"};
  return names[static_cast<std::size_t>(operation)];
}

Value operate(BinaryOperator operation, const Value& left, const Value& right) {
  if (left.is_error() || right.is_error())
    return left.is_error() ? left : right;
  spend();
  return guarded([&] {
    const Value a = plain(left);
    const Value b = plain(right);
    Result result = of_values(operation, a, b);
    if (!result)
      throw_mismatch(operation, a, b);
    return std::move(*result);
  });
}

Value operate(UnaryOperator operation, const Value& operand) {
  static constexpr std::array names{"+", "-", "\\", "not", "!", "| |"};
  if (operand.is_error())
    return operand;
  return guarded([&] {
    if (const auto function = operation == UnaryOperator::Backslash ? as_function(operand) : std::nullopt)
      return invert_function(*function);
    const Value x = plain(operand);
    Result result = of_operand(operation, x);
    if (!result)
      throw TypeMismatch(std::string(names[static_cast<std::size_t>(operation)]) +
                             " operator undefined for " + describe(x) + ".",
                         {x});
    return kept(std::move(*result));
  });
}

Value operate(List<BinaryOperator> operators, Values operands) {
  constexpr std::size_t short_chain = 8;
  return guarded([&] {
    if (Result whole = operators.size() > short_chain ? long_chain(operators, operands) : std::nullopt)
      return kept(std::move(*whole));
    Value result = operands.front();
    for (std::size_t index = 0; index < operators.size(); ++index)
      result = operate(operators[index], result, operands[index + 1]);
    return result;
  });
}

Value operator+(const Value& left, const Value& right) { return operate(Op::Add, left, right); }
Value operator-(const Value& left, const Value& right) { return operate(Op::Subtract, left, right); }
Value operator*(const Value& left, const Value& right) { return operate(Op::Multiply, left, right); }
Value operator/(const Value& left, const Value& right) { return operate(Op::Divide, left, right); }
Value operator-(const Value& operand) { return operate(UnaryOperator::Minus, operand); }

Value at(Place place, const Value& value) {
  if (!value.is_error() || value.as<Error>().place != 0)
    return value;
  const Error& unplaced = value.as<Error>();
  auto* error = new Error;
  error->kind = unplaced.kind;
  error->reason = unplaced.reason;
  error->mistyped = unplaced.mistyped;
  error->place = place;
  return {ValueKind::Error, error};
}

} // namespace flx
