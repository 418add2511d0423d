// Methods, derivatives and invocations.

#include "frontend/kotlingrad/parser.hpp"
#include "frontend/notation/declarations.hpp"
#include "runtime/expr/expr.hpp"

#include <fmt/format.h>

namespace flx::frontend::kotlingrad {

Tensor Parser::method(const Token& first, const Tensor& receiver) {
  take_operator();
  const Token& name = cursor_.expect_name("`d`, `grad`, `norm` or another method");
  if (name.is("d"))
    return differentiated(first, receiver);
  if (name.is("pow") || name.is("dot")) {
    const Tensor operand = parenthesised();
    return combined(name, name.is("pow") ? Infix::Pow : Infix::Dot, receiver, operand,
                    cursor_.span_from(first));
  }
  if (name.is("norm"))
    return norm_of(first, receiver);
  if (!name.is("grad") && !is_function(name.text)) {
    const auto [advice, fix] = notation::suggestion(name.text, {"d", "grad", "norm", "pow", "dot"});
    cursor_.fail(name.span, fmt::format("there is no method `{}`{}", name.text, advice), fix);
  }
  cursor_.close(cursor_.expect("(", "after the name of a method"));
  const Span span = cursor_.span_from(first);
  if (!name.is("grad"))
    return applied(name, receiver, span);
  if (!receiver.is_scalar())
    cursor_.fail(span, fmt::format("`grad` takes a scalar, not {}; `.d(x, y)` gives a Jacobian",
                                   receiver.description()));
  std::vector<const Term*> variables;
  for (const std::string& variable : receiver.variables())
    variables.push_back(terms_.variable(span, variable));
  if (variables.empty())
    cursor_.fail(span, "this has no variables, and so no gradient");
  return partials(span, receiver, variables);
}

Tensor Parser::norm_of(const Token& first, const Tensor& vector) {
  const Token& opener = cursor_.expect("(", "after `norm`");
  const Tensor order = cursor_.peek().is(")") ? terms_.constant(opener.span, 2) : expression();
  cursor_.close(opener);
  const Span span = cursor_.span_from(first);
  const Term* degree = order.cells.front();
  if (!order.is_scalar() || degree->kind != TermKind::Constant || !degree->value.formula().is_integer() ||
      degree->value.formula().number() < 1)
    cursor_.fail(cursor_.span_from(opener), "the order of a norm must be a whole number from 1");
  if (vector.rank != Rank::Vector)
    cursor_.fail(span, "`norm` takes a vector, not " + vector.description());
  return norm(terms_, span, vector, degree);
}

bool Parser::at_quotient_of_differentials() const {
  if (!cursor_.peek().is("d") || !cursor_.peek(1).is("("))
    return false;
  const std::size_t after = cursor_.past_brackets(1);
  return cursor_.peek(after).is("/") && cursor_.peek(after + 1).is("d") && cursor_.peek(after + 2).is("(");
}

Tensor Parser::quotient_of_differentials() {
  const Token& first = cursor_.take();
  const Tensor value = parenthesised();
  cursor_.take();
  cursor_.take();
  return differentiated(first, value);
}

/// Reads the variables. By one the value keeps its shape; by several, or a vector of them, it gains an axis.
Tensor Parser::differentiated(const Token& first, const Tensor& value) {
  const Token& opener = cursor_.expect("(", "and the variables after `d`");
  std::vector<const Term*> variables;
  bool is_single = true;
  do {
    const Token& start = cursor_.peek();
    const Tensor by = expression();
    is_single = variables.empty() && by.is_scalar();
    for (const Term* cell : by.cells) {
      if (cell->kind != TermKind::Variable || by.rank == Rank::Matrix)
        cursor_.fail(cursor_.span_from(start),
                     "a derivative is taken by a variable, or by a vector of variables");
      variables.push_back(cell);
    }
  } while (cursor_.accept(","));
  cursor_.close(opener);
  const Span span = cursor_.span_from(first);
  if (is_single)
    return value.map([&](const Term* cell) { return terms_.derivative(span, cell, variables.front()); });
  if (value.rank == Rank::Matrix)
    cursor_.fail(span, "a matrix has a derivative by one variable at a time");
  return partials(span, value, variables);
}

Tensor Parser::partials(Span span, const Tensor& value, const std::vector<const Term*>& variables) {
  std::vector<const Term*> cells;
  for (const Term* cell : value.cells)
    for (const Term* variable : variables)
      cells.push_back(terms_.derivative(span, cell, variable));
  return value.is_scalar() ? Tensor(Rank::Vector, 1, cells) : Tensor(Rank::Matrix, variables.size(), cells);
}

bool Parser::has_binding_ahead() const {
  for (std::size_t ahead = 1; ahead < cursor_.past_brackets(0); ahead = cursor_.past_brackets(ahead))
    if (cursor_.peek(ahead).is("to") || cursor_.peek(ahead).is("="))
      return true;
  return false;
}

Tensor Parser::invocation(const Tensor& value) {
  const Token& opener = cursor_.take();
  Bindings bindings;
  while (!cursor_.peek().is(")")) {
    bind(value, bindings);
    if (!cursor_.accept(","))
      break;
  }
  cursor_.close(opener);
  return value.map([&](const Term* cell) { return terms_.substitute(cell, bindings); });
}

void Parser::bind(const Tensor& value, Bindings& bindings) {
  const Token& first = cursor_.peek();
  const Tensor from = expression();
  const Span span = cursor_.span_from(first);
  if (!cursor_.accept("="))
    cursor_.expect("to", "and a value, as in `f(x to 1)`");
  const Tensor to = expression();
  if (from.description() != to.description())
    cursor_.fail(cursor_.span_from(first), fmt::format("the shapes do not fit: {} cannot be bound to {}",
                                                       from.description(), to.description()));
  for (std::size_t index = 0; index < from.cells.size(); ++index) {
    const Term* pattern = from.cells[index];
    if (!bindings.emplace(pattern, to.cells[index]).second)
      cursor_.fail(span, "this is bound twice");
    for (const Term* cell : pattern->kind == TermKind::Variable ? List<const Term*>() : value.cells)
      if (Terms::may_hide(cell, pattern))
        cursor_.fail(span, "only a variable can be bound inside a derivative");
  }
}

} // namespace flx::frontend::kotlingrad
