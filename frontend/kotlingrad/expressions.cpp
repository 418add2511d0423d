// Operators, names, numbers, vectors and matrices.

#include "frontend/kotlingrad/parser.hpp"
#include "frontend/notation/declarations.hpp"
#include "runtime/expr/expr.hpp"
#include "runtime/support/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::frontend::kotlingrad {
namespace {

using notation::Cursor;
using notation::TokenKind;

constexpr std::string_view functions[] = {"sin",   "cos",  "tan", "asin", "acos", "atan", "asinh", "acosh",
                                          "atanh", "sqrt", "log", "ln",   "exp",  "sinh", "cosh",  "tanh"};
constexpr std::string_view types[] = {"Double", "Float", "Int", "BigInteger", "BigDouble"};
constexpr std::string_view keywords[] = {"val", "to", "pow", "dot"};
constexpr std::string_view constants[] = {"ONE", "ZERO", "E"};

bool is_in(std::string_view name, List<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

/// The shape that `Vec3` or `Mat2x3` names. Plain `Vec` has no rows.
struct Shape {
  Rank rank;
  std::size_t rows;
  std::size_t columns;
};

std::optional<std::size_t> size_in(std::string_view digits) {
  constexpr std::size_t most_digits = 6;
  if (digits.empty() || digits.size() > most_digits || digits.front() == '0' ||
      digits.find_first_not_of("0123456789") != digits.npos)
    return std::nullopt;
  return std::stoul(std::string(digits));
}

std::optional<Shape> shape_named(std::string_view name) {
  if (name.starts_with("Vec") && (name == "Vec" || size_in(name.substr(3))))
    return Shape{Rank::Vector, size_in(name.substr(3)).value_or(0), 1};
  const std::size_t cross = name.find('x');
  if (!name.starts_with("Mat") || cross == name.npos)
    return std::nullopt;
  const auto rows = size_in(name.substr(3, cross - 3));
  const auto columns = size_in(name.substr(cross + 1));
  return rows && columns ? std::optional(Shape{Rank::Matrix, *rows, *columns}) : std::nullopt;
}

} // namespace

bool Parser::is_function(const std::string& name) { return is_in(name, functions); }

bool Parser::is_reserved(const std::string& name) {
  return is_function(name) || is_in(name, types) || is_in(name, keywords) || is_in(name, constants) ||
         name == "Var" || shape_named(name);
}

const Token& Parser::take_operator() {
  const Token& token = cursor_.take();
  cursor_.continue_if_indented();
  return token;
}

Tensor Parser::combined(const Token& sign, Infix operation, const Tensor& a, const Tensor& b, Span span) {
  if (const auto result = combine(terms_, span, operation, a, b))
    return *result;
  cursor_.fail(span, fmt::format("the shapes do not fit: `{}` is undefined between {} and {}", sign.text,
                                 a.description(), b.description()));
}

Tensor Parser::expression() {
  const Token& first = cursor_.peek();
  Tensor value = product();
  while (cursor_.peek().is("+") || cursor_.peek().is("-")) {
    const Token& sign = take_operator();
    const Tensor right = product();
    value = combined(sign, sign.is("+") ? Infix::Plus : Infix::Minus, value, right, cursor_.span_from(first));
  }
  return value;
}

Tensor Parser::product() {
  const Token& first = cursor_.peek();
  Tensor value = unary();
  while (is_in(cursor_.peek().text, {"*", "/", "dot"})) {
    const Token& sign = take_operator();
    const Tensor right = unary();
    const Infix operation = sign.is("*") ? Infix::Times : (sign.is("/") ? Infix::Over : Infix::Dot);
    value = combined(sign, operation, value, right, cursor_.span_from(first));
  }
  return value;
}

Tensor Parser::unary() {
  Cursor::Nesting nesting(cursor_);
  nesting.deepen();
  const Token& first = cursor_.peek();
  if (first.is("+") || first.is("-") || (is_function(first.text) && !cursor_.peek(1).is("("))) {
    cursor_.take();
    const Tensor operand = unary();
    return applied(first, operand, cursor_.span_from(first));
  }
  Tensor base = postfix();
  if (cursor_.peek().is("^"))
    cursor_.fail(cursor_.peek().span, "a power is written with `pow`, as in `x pow 2`", " pow ");
  if (!cursor_.peek().is("pow"))
    return base;
  const Token& sign = take_operator();
  const Tensor exponent = unary();
  return combined(sign, Infix::Pow, base, exponent, cursor_.span_from(first));
}

Tensor Parser::applied(const Token& function, const Tensor& operand, Span span) {
  if (function.is("+") || function.is("-"))
    return operand.map([&](const Term* cell) {
      return function.is("+") ? cell : terms_.unary(span, TermKind::Negation, cell);
    });
  if (!operand.is_scalar())
    cursor_.fail(span, fmt::format("`{}` takes a scalar, not {}", function.text, operand.description()));
  const std::string name = function.text.starts_with('a') ? "arc" + function.text.substr(1) : function.text;
  return terms_.function(span, name == "log" ? "ln" : name, operand.cells.front());
}

Tensor Parser::postfix() {
  const Token& first = cursor_.peek();
  Cursor::Nesting nesting(cursor_);
  Tensor value = primary();
  for (; cursor_.peek().is("(") || cursor_.peek().is("."); nesting.deepen())
    value = cursor_.peek().is("(") ? invocation(value) : method(first, value);
  return value;
}

Tensor Parser::parenthesised() {
  const Token& opener = cursor_.expect("(", "here");
  Tensor value = expression();
  cursor_.close(opener);
  return value;
}

Tensor Parser::primary() {
  const Token& first = cursor_.peek();
  if (first.kind == TokenKind::Number)
    return terms_.constant(first.span, Expr(cursor_.take_number()));
  if (first.is("("))
    return parenthesised();
  if (at_quotient_of_differentials())
    return quotient_of_differentials();
  if (is_in(first.text, keywords))
    cursor_.fail_expecting("an expression");
  cursor_.expect_name("an expression");
  if (is_function(first.text)) {
    const Tensor operand = parenthesised();
    return applied(first, operand, cursor_.span_from(first));
  }
  if (is_in(first.text, types))
    return typed_number(first);
  return shape_named(first.text) ? container(first) : named(first);
}

Tensor Parser::named(const Token& name) {
  if (is_in(name.text, constants))
    return terms_.constant(name.span, name.is("E") ? euler() : Expr(name.is("ONE") ? 1 : 0));
  if (name.is("Var")) {
    cursor_.close(cursor_.expect("(", "after `Var`"));
    return terms_.variable(name.span, fresh_name());
  }
  if (const auto val = vals.find(name.text); val != vals.end()) {
    if (!val->second)
      Cursor::abandon_line();
    return *val->second;
  }
  if (cursor_.peek().is("(") && !has_binding_ahead()) {
    std::vector<std::string_view> known(std::begin(functions), std::end(functions));
    known.insert(known.end(), std::begin(types), std::end(types));
    for (const auto& val : vals)
      known.push_back(val.first);
    const auto [advice, fix] = notation::suggestion(name.text, known);
    cursor_.fail(name.span,
                 name.is("d") ? "a derivative is written `d(e) / d(x)` or `e.d(x)`"
                              : fmt::format("there is no function `{}`{}", name.text, advice),
                 fix);
  }
  return variable(name);
}

std::string Parser::fresh_name() {
  std::string name;
  do
    name = "v" + std::to_string(++anonymous_variables_);
  while (cursor_.mentions(name));
  return name;
}

const Term* Parser::typed_number(const Token& type) {
  const Token& opener = cursor_.expect("(", fmt::format("and a number after `{}`", type.text));
  const bool is_negative = cursor_.accept("-");
  if (cursor_.peek().kind != TokenKind::Number)
    cursor_.fail_expecting("a number");
  const Rational number = cursor_.take_number() * (is_negative ? -1 : 1);
  cursor_.close(opener);
  const Span span = cursor_.span_from(type);
  const bool is_whole = type.is("Int") || type.is("BigInteger");
  if (is_whole && !number.is_integer())
    cursor_.fail(span, fmt::format("`{}` takes a whole number; write `Double`", type.text));
  if (type.is("Int") && (number < INT32_MIN || number > INT32_MAX))
    cursor_.fail(span, "this number does not fit in an `Int`; write `BigInteger`");
  limits().bignum |= type.is("BigInteger");
  return terms_.constant(span, Expr(number.with_decimal(!is_whole)));
}

Tensor Parser::container(const Token& name) {
  const Shape shape = *shape_named(name.text);
  const Token& opener = cursor_.expect("(", fmt::format("and the cells after `{}`", name.text));
  std::vector<const Term*> cells;
  do {
    const Token& first = cursor_.peek();
    const Tensor cell = expression();
    if (!cell.is_scalar())
      cursor_.fail(cursor_.span_from(first), "a cell must be a scalar, not " + cell.description());
    cells.push_back(cell.cells.front());
  } while (cursor_.accept(",") && !cursor_.peek().is(")"));
  cursor_.close(opener);
  if (shape.rows != 0 && cells.size() != shape.rows * shape.columns)
    cursor_.fail(cursor_.span_from(name), fmt::format("the shape does not fit: `{}` takes {} cells, not {}",
                                                      name.text, shape.rows * shape.columns, cells.size()));
  return {shape.rank, shape.columns, cells};
}

} // namespace flx::frontend::kotlingrad
