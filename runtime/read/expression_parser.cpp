#include "runtime/read/expression_parser.hpp"

#include "runtime/support/limits.hpp"
#include "runtime/support/stack.hpp"

#include <optional>
#include <utility>

namespace flx::grammar {
namespace {

using Op = BinaryOperator;

std::optional<Op> comparison_of(TokenKind kind) {
  if (kind < TokenKind::Equal || kind > TokenKind::In)
    return std::nullopt;
  // Both lists have the comparisons in one order.
  return static_cast<Op>(static_cast<int>(Op::Equal) + static_cast<int>(kind) -
                         static_cast<int>(TokenKind::Equal));
}

std::optional<Op> multiplication_of(TokenKind kind) {
  if (kind == TokenKind::Star || kind == TokenKind::Slash)
    return kind == TokenKind::Star ? Op::Multiply : Op::Divide;
  return kind == TokenKind::Cross ? std::optional(Op::Cross) : std::nullopt;
}

bool begins_operand(TokenKind kind) {
  return kind <= TokenKind::Name || kind == TokenKind::OpenParen || kind == TokenKind::Root;
}

const char* closing_text(TokenKind closing) {
  if (closing == TokenKind::CloseParen || closing == TokenKind::CloseBracket)
    return closing == TokenKind::CloseParen ? ")" : "]";
  return closing == TokenKind::CloseBrace ? "}" : "|";
}

} // namespace

/// Counts how deep the tree grows, which is how deep every later pass recurses.
class ExpressionParser::Nesting {
public:
  explicit Nesting(ExpressionParser& parser) : parser_(parser), outer_(parser.depth_) {}
  ~Nesting() { parser_.depth_ = outer_; }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;

  void deepen() {
    check_stack();
    if (++parser_.depth_ > limits().nesting)
      parser_.fail(parser_.peek().span, "this is nested more than " + std::to_string(limits().nesting) +
                                            " deep; --max-nesting raises the limit");
  }

private:
  ExpressionParser& parser_;
  std::uint64_t outer_;
};

const Token& ExpressionParser::peek(std::size_t ahead) const {
  return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
}

bool ExpressionParser::take(TokenKind kind) {
  const bool found = at(kind);
  at_ += found ? 1 : 0;
  return found;
}

void ExpressionParser::expect(TokenKind kind, const char* wanted) {
  if (!take(kind))
    fail_expecting(wanted);
}

void ExpressionParser::fail(Span span, const std::string& message, const std::string& fix) const {
  errors_.error(span, message, fix);
  throw SyntaxError{};
}

void ExpressionParser::fail_expecting(const std::string& wanted) const {
  if (at(TokenKind::Invalid))
    throw SyntaxError{};
  const bool after_operand =
      at_ > 0 && (previous().kind <= TokenKind::Superscript || previous().kind == TokenKind::CloseParen);
  if (after_operand && (peek().text == "and" || peek().text == "or")) {
    const char* sign = peek().text == "and" ? "&" : "|";
    fail(peek().span, "`" + peek().text + "` is written `" + sign + "`", sign);
  }
  if (after_operand && begins_operand(peek().kind))
    fail(peek().span, "expected an operator before this; a product is written with `*`", "*");
  if (at(TokenKind::Define))
    fail(peek().span,
         "`:=` defines a name or a function at the start of a line or after `where`; a comparison is `=`");
  if (at(TokenKind::End))
    fail(peek().span, "expected " + wanted +
                          " before the line ends; a line that continues another starts with two spaces");
  fail(peek().span, "expected " + wanted);
}

const Syntax* ExpressionParser::leaf(SyntaxKind kind) {
  Syntax& node = nodes_.add(kind, peek().span);
  node.text = tokens_[at_++].text;
  return &node;
}

const Syntax* ExpressionParser::name(const char* role) {
  if (!at(TokenKind::Name))
    fail_expecting(role);
  return leaf(SyntaxKind::Name);
}

const Syntax* ExpressionParser::unary(UnaryOperator operation, Span span, const Syntax* operand) {
  Syntax& node = nodes_.add(SyntaxKind::Unary, span, {operand});
  node.unary = operation;
  return &node;
}

const Syntax* ExpressionParser::joined(SyntaxKind kind, std::vector<const Syntax*> operands,
                                       std::vector<Op> operators) {
  if (operands.size() == 1)
    return operands.front();
  const Span span = operands.front()->span.to(operands.back()->span);
  Syntax& node = nodes_.add(kind, span, std::move(operands));
  node.operators = std::move(operators);
  return &node;
}

const Syntax* ExpressionParser::enclosed(Enclosure enclosure) {
  const Enclosure outer = std::exchange(enclosure_, enclosure);
  const bool outer_after_arrow = std::exchange(after_arrow_, false);
  const Syntax* inside = expression();
  enclosure_ = outer;
  after_arrow_ = outer_after_arrow;
  return inside;
}

const Syntax* ExpressionParser::expression() {
  const Syntax* left = disjunction();
  if (left->is(SyntaxKind::Braces) && at(TokenKind::Name) && peek(1).kind == TokenKind::Arrow)
    return joined(SyntaxKind::Recurrence, {left, arrow_from(leaf(SyntaxKind::Name))});
  if (at(TokenKind::Arrow))
    left = &nodes_.spelled_out(*left);
  if (at(TokenKind::Arrow) && !left->is(SyntaxKind::Name))
    fail(left->span, "a name must stand left of `->`");
  return at(TokenKind::Arrow) ? arrow_from(left) : left;
}

const Syntax* ExpressionParser::arrow_from(const Syntax* variable) {
  Nesting nesting(*this);
  nesting.deepen();
  take(TokenKind::Arrow);
  const bool outer = std::exchange(after_arrow_, true);
  const Syntax* right = expression();
  after_arrow_ = outer;
  const int side = take(TokenKind::Plus) ? 1 : (take(TokenKind::Minus) ? -1 : 0);
  Syntax& arrow = nodes_.add(SyntaxKind::Arrow, variable->span.to(previous().span), {variable, right});
  arrow.side = side;
  return &arrow;
}

const Syntax* ExpressionParser::disjunction() {
  std::vector operands{conjunction()};
  while (take(TokenKind::Or) || (enclosure_ == Enclosure::Brackets && take(TokenKind::Bar))) {
    if (at(TokenKind::Bar) && !peek().after_space && peek(1).after_space)
      fail(previous().span.to(peek().span), "`or` is written `|`, not `||`", "|");
    operands.push_back(conjunction());
  }
  return joined(SyntaxKind::Or, std::move(operands));
}

const Syntax* ExpressionParser::conjunction() {
  std::vector operands{ampersands()};
  while (take(TokenKind::And))
    operands.push_back(ampersands());
  return joined(SyntaxKind::And, std::move(operands));
}

const Syntax* ExpressionParser::ampersands() {
  std::vector operands{negation()};
  while (take(TokenKind::Ampersand))
    operands.push_back(negation());
  return joined(SyntaxKind::Ampersands, std::move(operands));
}

const Syntax* ExpressionParser::negation() {
  const Span start = peek().span;
  if (!take(TokenKind::Not))
    return comparison();
  Nesting nesting(*this);
  nesting.deepen();
  const Syntax* operand = negation();
  return unary(UnaryOperator::Not, start.to(operand->span), operand);
}

const Syntax* ExpressionParser::comparison() {
  std::vector operands{sum()};
  std::vector<Op> operators;
  while (const auto operation = comparison_of(peek().kind)) {
    ++at_;
    operators.push_back(*operation);
    operands.push_back(sum());
  }
  return joined(SyntaxKind::Comparison, std::move(operands), std::move(operators));
}

bool ExpressionParser::starts_cell() const { return enclosure_ == Enclosure::Matrix && peek().after_space; }

const Syntax* ExpressionParser::sum() {
  std::vector operands{product()};
  std::vector<Op> operators;
  while (at(TokenKind::Plus) || at(TokenKind::Minus)) {
    const bool is_side =
        after_arrow_ && (peek(1).kind == TokenKind::CloseParen || peek(1).kind == TokenKind::Comma);
    if (is_side || (starts_cell() && !peek(1).after_space))
      break;
    operators.push_back(tokens_[at_++].kind == TokenKind::Plus ? Op::Add : Op::Subtract);
    operands.push_back(product());
  }
  return joined(SyntaxKind::Sum, std::move(operands), std::move(operators));
}

bool ExpressionParser::multiplies_by_position() const {
  const Token& before = previous();
  const bool is_pasted_pi = before.kind == TokenKind::Name && before.text == "pi" && !peek().after_space;
  const bool after_number = before.kind == TokenKind::Number || before.kind == TokenKind::Imaginary ||
                            before.kind == TokenKind::Superscript || is_pasted_pi;
  return after_number && !starts_cell() &&
         (at(TokenKind::Name) || at(TokenKind::OpenParen) || at(TokenKind::Root)) && peek().text != "and" &&
         peek().text != "or";
}

const Syntax* ExpressionParser::product() {
  std::vector operands{signed_power()};
  std::vector<Op> operators;
  for (;;) {
    const auto written = multiplication_of(peek().kind);
    if (!written && !multiplies_by_position())
      return joined(SyntaxKind::Product, std::move(operands), std::move(operators));
    at_ += written ? 1 : 0;
    operators.push_back(written.value_or(Op::Multiply));
    operands.push_back(signed_power());
  }
}

const Syntax* ExpressionParser::signed_power() {
  Nesting nesting(*this);
  nesting.deepen();
  const Token& sign = peek();
  if (!take(TokenKind::Minus) && !take(TokenKind::Plus))
    return power();
  const Syntax* operand = signed_power();
  return unary(sign.kind == TokenKind::Minus ? UnaryOperator::Minus : UnaryOperator::Plus,
               sign.span.to(operand->span), operand);
}

const Syntax* ExpressionParser::power() {
  const Syntax* base = postfix();
  if (at(TokenKind::Superscript))
    return joined(SyntaxKind::Power, {base, leaf(SyntaxKind::Number)});
  return take(TokenKind::Caret) ? joined(SyntaxKind::Power, {base, signed_power()}) : base;
}

const Syntax* ExpressionParser::postfix() {
  Nesting nesting(*this);
  const Syntax* operand = backslashed();
  for (;; nesting.deepen()) {
    if (take(TokenKind::Bang))
      operand = unary(UnaryOperator::Factorial, operand->span.to(previous().span), operand);
    else if (take(TokenKind::Prime))
      operand = applied(&nodes_.add(SyntaxKind::Prime, operand->span.to(previous().span), {operand}));
    else
      return operand;
  }
}

const Syntax* ExpressionParser::backslashed() {
  const Span start = peek().span;
  if (!take(TokenKind::Backslash))
    return applied(primary());
  Nesting nesting(*this);
  nesting.deepen();
  const Syntax* operand = backslashed();
  return unary(UnaryOperator::Backslash, start.to(operand->span), operand);
}

const Syntax* ExpressionParser::applied(const Syntax* operand) {
  Nesting nesting(*this);
  for (;; nesting.deepen()) {
    const Token& next = peek();
    if (at(TokenKind::OpenParen) && !starts_cell() && previous().kind != TokenKind::Number &&
        previous().kind != TokenKind::Imaginary) {
      ++at_;
      std::vector<const Syntax*> children = list_until(TokenKind::CloseParen, next);
      children.insert(children.begin(), operand);
      operand = &nodes_.add(SyntaxKind::Call, operand->span.to(previous().span), std::move(children));
    } else if (take(TokenKind::Underscore)) {
      if (!at(TokenKind::Number) && !at(TokenKind::Name) && !at(TokenKind::OpenParen))
        fail_expecting("an index: a number, a name or a formula in parentheses");
      operand = joined(SyntaxKind::Index, {operand, primary()});
    } else {
      return operand;
    }
  }
}

const Syntax* ExpressionParser::primary() {
  const Token& first = peek();
  switch (first.kind) {
  case TokenKind::Number:
    return leaf(SyntaxKind::Number);
  case TokenKind::Imaginary:
    return leaf(SyntaxKind::Imaginary);
  case TokenKind::Name: {
    const Syntax* word = leaf(SyntaxKind::Name);
    return take(TokenKind::Scope) ? joined(SyntaxKind::Member, {word, name("the name of a member")}) : word;
  }
  case TokenKind::OpenParen:
    return parenthesised();
  case TokenKind::OpenBracket:
    return matrix();
  case TokenKind::OpenBrace:
    return braces();
  case TokenKind::Root: {
    ++at_;
    const Syntax* radicand = at(TokenKind::OpenParen) ? parenthesised() : signed_power();
    return &nodes_.add(SyntaxKind::Root, first.span.to(radicand->span), {radicand});
  }
  case TokenKind::Bar: {
    ++at_;
    const Syntax* inside = enclosed(Enclosure::Bars);
    close(TokenKind::Bar, first);
    return unary(UnaryOperator::Bars, first.span.to(previous().span), inside);
  }
  case TokenKind::Bang:
    fail(first.span, "`not` is written `\\`, not `!`", "\\");
  default:
    fail_expecting("a number, a name or a bracket");
  }
}

void ExpressionParser::close(TokenKind closing, const Token& opening) {
  if (take(closing))
    return;
  const std::string wanted = std::string("`") + closing_text(closing) + "`";
  if (!at(TokenKind::End))
    fail_expecting(wanted);
  errors_.error(peek().span, "expected " + wanted, closing_text(closing));
  errors_.note(opening.span, "to match this");
  throw SyntaxError{};
}

std::vector<const Syntax*> ExpressionParser::list_until(TokenKind closing, const Token& opening) {
  std::vector<const Syntax*> items;
  if (!at(closing))
    do
      items.push_back(enclosed(Enclosure::Brackets));
    while (take(TokenKind::Comma));
  close(closing, opening);
  return items;
}

const Syntax* ExpressionParser::parenthesised() {
  const Token& opening = tokens_[at_++];
  if (at(TokenKind::CloseParen))
    fail_expecting("a formula between the parentheses");
  std::vector<const Syntax*> items = list_until(TokenKind::CloseParen, opening);
  const SyntaxKind kind = items.size() == 1 ? SyntaxKind::Group : SyntaxKind::Tuple;
  return &nodes_.add(kind, opening.span.to(previous().span), std::move(items));
}

const Syntax* ExpressionParser::matrix() {
  const Token& opening = tokens_[at_++];
  std::vector<const Syntax*> cells;
  std::size_t columns = 0;
  for (std::size_t row_start = 0;;) {
    cells.push_back(enclosed(Enclosure::Matrix));
    if (take(TokenKind::Comma) ||
        (peek().after_space && !at(TokenKind::Bar) && !at(TokenKind::CloseBracket) && !at(TokenKind::End)))
      continue;
    const bool more_rows = take(TokenKind::Bar);
    if (!more_rows)
      close(TokenKind::CloseBracket, opening);
    const std::size_t length = cells.size() - row_start;
    columns = columns == 0 ? length : columns;
    if (length != columns)
      fail(cells[row_start]->span.to(cells.back()->span),
           "this row has " + std::to_string(length) + (length == 1 ? " cell" : " cells") +
               ", but the first has " + std::to_string(columns));
    row_start = cells.size();
    if (!more_rows)
      break;
  }
  Syntax& node = nodes_.add(SyntaxKind::Matrix, opening.span.to(previous().span), std::move(cells));
  node.columns = static_cast<int>(columns);
  return &node;
}

const Syntax* ExpressionParser::braces() {
  const Token& opening = tokens_[at_++];
  std::vector<const Syntax*> items;
  SyntaxKind kind = SyntaxKind::Braces;
  if (!at(TokenKind::CloseBrace)) {
    items.push_back(enclosed(Enclosure::BuilderHead));
    kind = at(TokenKind::Bar) ? SyntaxKind::Builder : kind;
    for (bool more = take(TokenKind::Bar) || take(TokenKind::Comma); more; more = take(TokenKind::Comma))
      items.push_back(enclosed(Enclosure::Brackets));
  }
  close(TokenKind::CloseBrace, opening);
  return &nodes_.add(kind, opening.span.to(previous().span), std::move(items));
}

} // namespace flx::grammar
