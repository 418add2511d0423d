#pragma once

#include "runtime/read/syntax.hpp"

namespace flx::grammar {

/// Thrown once a syntax error has been reported, to leave the statement.
struct SyntaxError {};

/// Recursive descent over the tokens of one statement, a function for each level of precedence.
class ExpressionParser {
public:
  ExpressionParser(const std::vector<Token>& tokens, SyntaxNodes& nodes, ErrorSink& errors)
      : tokens_(tokens), nodes_(nodes), errors_(errors) {}

  const Syntax* expression();
  /// Without a rule, so that `-> range` may follow.
  const Syntax* disjunction();
  const Syntax* name(const char* role);

  const Token& peek(std::size_t ahead = 0) const;
  const Token& previous() const { return tokens_[at_ - 1]; }
  bool at(TokenKind kind) const { return peek().kind == kind; }
  bool take(TokenKind kind);
  void expect(TokenKind kind, const char* wanted);
  /// Reports that the next token is not what was wanted.
  [[noreturn]] void fail_expecting(const std::string& wanted) const;
  [[noreturn]] void fail(Span span, const std::string& message, const std::string& fix = {}) const;

private:
  /// What `|` and white space mean between operands.
  enum class Enclosure : unsigned char { Brackets, Bars, Matrix, BuilderHead };
  class Nesting;

  const Syntax* enclosed(Enclosure enclosure);
  const Syntax* arrow_from(const Syntax* variable);
  const Syntax* conjunction();
  const Syntax* ampersands();
  const Syntax* negation();
  const Syntax* comparison();
  const Syntax* sum();
  const Syntax* product();
  const Syntax* signed_power();
  const Syntax* power();
  const Syntax* postfix();
  const Syntax* backslashed();
  const Syntax* applied(const Syntax* operand);
  const Syntax* primary();
  const Syntax* parenthesised();
  const Syntax* matrix();
  const Syntax* braces();
  const Syntax* leaf(SyntaxKind kind);
  const Syntax* unary(UnaryOperator operation, Span span, const Syntax* operand);
  const Syntax* joined(SyntaxKind kind, std::vector<const Syntax*> operands,
                       std::vector<BinaryOperator> operators = {});
  std::vector<const Syntax*> list_until(TokenKind closing, const Token& opening);
  void close(TokenKind closing, const Token& opening);
  bool starts_cell() const;
  bool multiplies_by_position() const;

  const std::vector<Token>& tokens_;
  SyntaxNodes& nodes_;
  ErrorSink& errors_;
  std::size_t at_ = 0;
  std::uint64_t depth_ = 0;
  Enclosure enclosure_ = Enclosure::Brackets;
  bool after_arrow_ = false;
};

} // namespace flx::grammar
