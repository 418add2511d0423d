// Operators, names and calls.

#include "frontend/cxgraph/builtins.hpp"
#include "frontend/cxgraph/parser.hpp"
#include "frontend/notation/declarations.hpp"
#include "runtime/value/callable.hpp"

#include <fmt/format.h>

namespace flx::frontend::cxgraph {
namespace {

using notation::Cursor;
using notation::TokenKind;

std::optional<BinaryOperator> relation_of(const Token& token, bool of_equality) {
  using enum BinaryOperator;
  static constexpr std::pair<std::string_view, BinaryOperator> relations[] = {
      {"==", Equal}, {"!=", NotEqual}, {"<", Less}, {"<=", LessEqual}, {">", Greater}, {">=", GreaterEqual}};
  for (const auto& [spelling, relation] : relations)
    if (token.is(spelling) && (relation == Equal || relation == NotEqual) == of_equality)
      return relation;
  return std::nullopt;
}

bool starts_item(const Token& token) {
  return token.kind == TokenKind::Name || token.kind == TokenKind::Number || token.is("(") || token.is("{");
}

} // namespace

bool is_keyword(std::string_view name) { return name == "sum" || name == "prod" || name == "iter"; }

const Token& Parser::take_operator() {
  const Token& token = cursor_.take();
  cursor_.continue_if_indented();
  return token;
}

const Token& Parser::take_variable_name() {
  const Token& name = cursor_.expect_name("the name of a variable");
  if (is_keyword(name.text))
    cursor_.fail(name.span, fmt::format("`{}` is reserved, and cannot name a variable", name.text));
  return name;
}

const Node* Parser::sequence() {
  const Node* value = store();
  while (cursor_.peek().is(",")) {
    take_operator();
    if (cursor_.at_line_end() || cursor_.peek().is("}"))
      break;
    value = store();
  }
  return value;
}

const Node* Parser::store() {
  const Node* value = comparison(true);
  while (cursor_.peek().is("->")) {
    take_operator();
    value = flow_.set(take_variable_name().text, value);
  }
  return value;
}

/// `==` and `!=` compare whole numbers and bind more loosely; the others compare real parts.
const Node* Parser::comparison(bool of_equality) {
  const Token& first = cursor_.peek();
  const auto operand = [&] { return of_equality ? comparison(false) : chain(true); };
  Cursor::Nesting nesting(cursor_);
  const Node* value = operand();
  while (const auto relation = relation_of(cursor_.peek(), of_equality)) {
    nesting.deepen();
    take_operator();
    const Node* right = operand();
    const Span span = cursor_.span_from(first);
    const Node* holds =
        of_equality ? &reading_.program.binary(span, *relation, flow_.operation(span, "same", {value}),
                                               flow_.operation(span, "same", {right}))
                    : flow_.compare(span, *relation, value, right);
    value = flow_.choice(span, holds, flow_.constant(span, 1), flow_.constant(span, 0));
  }
  return value;
}

const Node* Parser::chain(bool of_terms) {
  const Token& first = cursor_.peek();
  const auto operand = [&] { return of_terms ? chain(false) : unary(); };
  const Node* value = operand();
  for (std::size_t length = 1;
       cursor_.peek().is(of_terms ? "+" : "*") || cursor_.peek().is(of_terms ? "-" : "/"); ++length) {
    const Token& sign = take_operator();
    const char* name = of_terms ? (sign.is("+") ? "add" : "sub") : (sign.is("*") ? "mul" : "div");
    const Node* right = operand();
    value = flow_.shallow(flow_.operation(cursor_.span_from(first), name, {value, right}), length);
  }
  return value;
}

const Node* Parser::unary() {
  Cursor::Nesting nesting(cursor_);
  nesting.deepen();
  const Token& first = cursor_.peek();
  if (first.is("+") || first.is("-") || first.is("*")) {
    cursor_.take();
    const Node* operand = unary();
    return first.is("+")
               ? operand
               : flow_.operation(cursor_.span_from(first), first.is("-") ? "neg" : "conj", {operand});
  }
  // Numbers and parentheses multiply what follows them.
  const Node* product = nullptr;
  for (std::size_t length = 1;; ++length) {
    const Token& start = cursor_.peek();
    const Node* factor = item();
    const bool goes_on = (start.kind == TokenKind::Number || start.is("(")) && starts_item(cursor_.peek());
    factor = goes_on ? factor : power(start, factor);
    product =
        product == nullptr
            ? factor
            : flow_.shallow(flow_.operation(cursor_.span_from(first), "mul", {product, factor}), length);
    if (!goes_on)
      break;
  }
  if (const Token& next = cursor_.peek(); starts_item(next))
    cursor_.fail(next.span,
                 "expected an operator before this; only a number or parentheses multiply without `*`");
  return product;
}

const Node* Parser::power(const Token& first, const Node* base) {
  if (!cursor_.peek().is("^"))
    return base;
  const bool is_exponential = first.is("e") && flow_.find("e") == nullptr && find_global("e") == nullptr;
  take_operator();
  const Node* exponent = unary();
  const Span span = cursor_.span_from(first);
  return is_exponential ? flow_.operation(span, "exp", {exponent})
                        : flow_.operation(span, "pow", {base, exponent});
}

const Node* Parser::item() {
  const Token& first = cursor_.peek();
  if (first.kind == TokenKind::Number) {
    const Node* number = flow_.number(first.span, cursor_.take_number());
    return number->value.formula().is_infinite()
               ? failure(first.span, "this number is too large for a double")
               : number;
  }
  if (first.is("{"))
    return block();
  if (cursor_.accept("(")) {
    const Node* value = store();
    cursor_.close(first);
    return value;
  }
  if (at_control())
    return control();
  const Token& name = cursor_.expect_name("an expression");
  return cursor_.peek().is("(") ? call(name) : variable(name);
}

const GlobalName* Parser::find_global(const std::string& name) const {
  const auto found = reading_.module.globals.find(name);
  return found != reading_.module.globals.end() ? found->second : nullptr;
}

const Node* Parser::variable(const Token& name) {
  if (const Node* local = flow_.find(name.text))
    return local;
  const GlobalName* global = find_global(name.text);
  if (global != nullptr && !global->parameters)
    return &reading_.program.reference(name.span, *global);
  if (global != nullptr || builtin_arity(name.text))
    return failure(name.span, fmt::format("`{0}` is a function; call it, as in `{0}(z)`", name.text));
  const Node* constant = builtin_constant(flow_, name.span, name.text);
  return constant != nullptr ? constant : unknown_name(name, "variable");
}

const Node* Parser::call(const Token& name) {
  const Token& opener = cursor_.take();
  notation::Nodes arguments;
  while (!cursor_.peek().is(")")) {
    arguments.push_back(store());
    if (!cursor_.accept(","))
      break;
  }
  cursor_.close(opener);
  const Span span = cursor_.span_from(name);
  const GlobalName* global = find_global(name.text);
  if (flow_.find(name.text) != nullptr ||
      (global != nullptr ? !global->parameters : builtin_constant(flow_, span, name.text) != nullptr))
    return failure(name.span,
                   fmt::format("`{}` is a number, not a function; write `*` to multiply", name.text),
                   name.text + "*");
  const auto count = global != nullptr ? global->parameters->size() : builtin_arity(name.text);
  if (!count)
    return unknown_name(name, "function");
  if (*count != arguments.size())
    return failure(span,
                   fmt::format("`{}` {}", name.text, Arity{*count, *count}.complaint(arguments.size())));
  if (global == nullptr)
    return call_builtin(flow_, span, name.text, arguments);
  arguments.insert(arguments.begin(), &reading_.program.reference(name.span, *global));
  return &reading_.program.add_node(NodeKind::Call, span, arguments);
}

const Node* Parser::unknown_name(const Token& name, std::string_view what) {
  if (broken_.contains(name.text))
    return flow_.constant(name.span, 0);
  std::vector<std::string_view> known = builtin_names();
  for (const auto& global : reading_.module.globals)
    known.push_back(global.first);
  for (const auto& local : flow_.variables())
    known.push_back(local.first);
  const auto [advice, fix] = notation::suggestion(name.text, known);
  return failure(name.span,
                 fmt::format("there is no {} `{}`{}", what, name.text,
                             advice.empty() ? "; a declaration can use only those above it" : advice),
                 fix);
}

const Node* Parser::failure(Span span, std::string message, std::string fix) {
  reading_.diagnostics.error(span, std::move(message), std::move(fix));
  return flow_.constant(span, 0);
}

} // namespace flx::frontend::cxgraph
