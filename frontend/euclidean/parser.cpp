#include "frontend/euclidean/syntax.hpp"
#include "frontend/notation/cursor.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::frontend::euclidean {
namespace {

using namespace notation;

constexpr std::string_view symbols[] = {"==", "~=", "!=", "<=", ">=", "&&", "||"};

bool is_any(const Token& token, List<std::string_view> spellings) {
  return std::find(spellings.begin(), spellings.end(), token.text) != spellings.end();
}

bool is_keyword(const Token& token) {
  return is_any(token, {"if", "elseif", "else", "while", "for", "break"});
}

/// `3!==6` is a factorial and `==`.
std::vector<Token> tokens_of(const SourceFile& file) {
  std::vector<Token> tokens = scan(file, {.symbols = symbols, .has_bare_points = true});
  for (std::size_t index = 0; index + 1 < tokens.size(); ++index) {
    Token& first = tokens[index];
    Token& second = tokens[index + 1];
    if (first.is("!=") && second.is("=") && first.span.end == second.span.begin) {
      first.text = "!";
      second.text = "==";
      second.span.begin = --first.span.end;
    }
  }
  return tokens;
}

class Parser {
public:
  Parser(const SourceFile& file, Diagnostics& diagnostics)
      : cursor_(tokens_of(file), "(:", ");", diagnostics) {}

  Script script() {
    cursor_.for_each_line([&] { line(); },
                          [&](const Token& first, const Token&) { script_.broken.insert(first.text); });
    return std::move(script_);
  }

private:
  Syntax& make(SyntaxKind kind, const Token& token, const Token& first, Commands children = {}) {
    return script_.nodes.emplace_back(Syntax{kind, token, cursor_.span_from(first), std::move(children)});
  }

  static bool ends_with_block(const Syntax& command) {
    if (command.kind == SyntaxKind::Definition)
      return command.children.back()->kind == SyntaxKind::Block;
    return command.kind >= SyntaxKind::Block && command.kind != SyntaxKind::Break;
  }

  void line() {
    Commands& commands = script_.lines.emplace_back();
    while (!cursor_.at_line_end()) {
      commands.push_back(command());
      if (cursor_.accept(","))
        cursor_.skip_newlines();
      else if (cursor_.peek().is(";"))
        cursor_.fail(cursor_.peek().span, "this `;` closes no block; commands are parted by `,`", ",");
      else if (!ends_with_block(*commands.back()))
        return;
    }
  }

  /// Up to the `;`, `elseif` or `else` that ends them. The comma after a block may be left out.
  const Syntax* commands() {
    const Token& first = cursor_.peek();
    Commands all;
    const auto at_end = [&] {
      return is_any(cursor_.peek(), {";", "elseif", "else"}) || cursor_.at_line_end();
    };
    while (!at_end()) {
      all.push_back(command());
      if (!cursor_.accept(",") && !ends_with_block(*all.back()))
        break;
    }
    Syntax& block = make(SyntaxKind::Block, first, first, all);
    block.span = all.empty() ? first.span : block.span;
    return &block;
  }

  const Syntax* command() {
    Cursor::Nesting nesting(cursor_);
    const Token& first = cursor_.peek();
    if (is_any(first, {":", "if", "while", "for"})) {
      nesting.deepen();
      return control_block();
    }
    if (cursor_.accept("break"))
      return &make(SyntaxKind::Break, first, first);
    const Syntax* left = expression();
    if (!cursor_.peek().is("="))
      return left;
    if (left->kind != SyntaxKind::Name && left->kind != SyntaxKind::Call)
      cursor_.fail(left->span, "only a name or a function's signature can be assigned; `==` compares");
    take_operator();
    return left->kind == SyntaxKind::Name ? &make(SyntaxKind::Assignment, left->token, first, {expression()})
                                          : definition(*left, first);
  }

  const Syntax* definition(const Syntax& signature, const Token& first) {
    std::set<std::string_view> names;
    for (const Syntax* parameter : signature.children) {
      if (parameter->kind != SyntaxKind::Name || parameter->name() == "return")
        cursor_.fail(parameter->span, "a parameter must be a name, other than `return`");
      if (!names.insert(parameter->name()).second)
        cursor_.fail(parameter->span, fmt::format("there are two parameters named `{}`", parameter->name()));
    }
    Commands children = signature.children;
    const Token& start = cursor_.peek();
    const bool has_block = is_any(start, {":", "if", "while", "for"});
    children.push_back(has_block ? &make(SyntaxKind::Block, start, start, {command()}) : expression());
    return &make(SyntaxKind::Definition, signature.token, first, children);
  }

  const Syntax* control_block() {
    const Token& first = cursor_.peek();
    if (!first.is(":"))
      take_operator();
    const Token& opener = cursor_.expect(":", "after `" + first.text + "`");
    const Syntax* block = nullptr;
    if (first.is("if"))
      block = branches(first);
    else if (first.is("while"))
      block = &make(SyntaxKind::While, first, first, {condition(), commands()});
    else
      block = first.is("for") ? for_loop(first) : commands();
    if (is_keyword(cursor_.peek()) && cursor_.peek().text.starts_with("else"))
      cursor_.fail(cursor_.peek().span,
                   fmt::format("this `{}` follows no branch of an `if:` block", cursor_.peek().text));
    cursor_.close(opener);
    return block;
  }

  void end_part(std::string_view part) {
    if (!cursor_.peek().is(";"))
      cursor_.expect(",", fmt::format("after {}", part));
  }

  const Syntax* condition() {
    const Syntax* holds = expression();
    if (cursor_.peek().is("="))
      cursor_.fail(cursor_.peek().span, "a condition cannot assign; `==` compares", "==");
    end_part("the condition");
    return holds;
  }

  const Syntax* branches(const Token& keyword) {
    Cursor::Nesting nesting(cursor_);
    Commands children{condition(), commands()};
    const Token& next = cursor_.peek();
    if (cursor_.accept("elseif") || cursor_.accept("else")) {
      nesting.deepen();
      end_part("`" + next.text + "`");
      children.push_back(next.is("else") ? commands() : branches(next));
    }
    return &make(SyntaxKind::If, keyword, keyword, children);
  }

  const Syntax* loop_assignment(std::string_view part) {
    const Syntax* assignment = command();
    if (assignment->kind != SyntaxKind::Assignment)
      cursor_.fail(assignment->span,
                   fmt::format("{} must be an assignment, as in `for: n=1, n<=10, n=n+1, ...;`", part));
    end_part(part);
    return assignment;
  }

  const Syntax* for_loop(const Token& keyword) {
    const Syntax* start = loop_assignment("the start of a `for` loop");
    const Syntax* goes_on = condition();
    const Syntax* step = loop_assignment("the step of a `for` loop");
    return &make(SyntaxKind::For, keyword, keyword, {start, goes_on, commands(), step});
  }

  const Token& take_operator() {
    const Token& token = cursor_.take();
    cursor_.skip_newlines();
    return token;
  }

  template <class Operand>
  const Syntax* pairs(SyntaxKind kind, List<std::string_view> spellings, const Operand& operand) {
    Cursor::Nesting nesting(cursor_);
    const Token& first = cursor_.peek();
    const Syntax* left = operand();
    while (is_any(cursor_.peek(), spellings)) {
      nesting.deepen();
      const Token& sign = take_operator();
      left = &make(kind, sign, first, {left, operand()});
    }
    return left;
  }

  const Syntax* expression() {
    return pairs(SyntaxKind::Or, {"|", "||"}, [&] {
      return pairs(SyntaxKind::And, {"&", "&&"}, [&] { return comparison(); });
    });
  }

  const Syntax* comparison() {
    return pairs(SyntaxKind::Comparison, {"==", "~=", "!=", "<", "<=", ">", ">="},
                 [&] { return chain(true); });
  }

  const Syntax* chain(bool of_terms) {
    const Token& first = cursor_.peek();
    const auto operand = [&] { return of_terms ? chain(false) : unary(); };
    Commands operands{operand()};
    std::vector<char> operators;
    while (of_terms ? is_any(cursor_.peek(), {"+", "-"}) : is_any(cursor_.peek(), {"*", "/"})) {
      operators.push_back(take_operator().text.front());
      operands.push_back(operand());
    }
    if (operators.empty())
      return operands.front();
    Syntax& joined = make(SyntaxKind::Arithmetic, first, first, operands);
    joined.operators = std::move(operators);
    return &joined;
  }

  const Syntax* unary() {
    Cursor::Nesting nesting(cursor_);
    nesting.deepen();
    const Token& first = cursor_.peek();
    if (is_any(first, {"+", "-", "~"})) {
      take_operator();
      return &make(SyntaxKind::Unary, first, first, {first.is("~") ? comparison() : unary()});
    }
    const Syntax* value = primary();
    while (is_any(cursor_.peek(), {"'", "!"})) {
      nesting.deepen();
      const Token& sign = cursor_.take();
      value = &make(SyntaxKind::Unary, sign, first, {value});
    }
    if (!cursor_.peek().is("^"))
      return value;
    const Token& sign = take_operator();
    return &make(SyntaxKind::Power, sign, first, {value, unary()});
  }

  /// `3i` is one number, as it prints.
  const Syntax* number() {
    const Token& first = cursor_.peek();
    const Rational value = cursor_.take_number();
    Syntax& literal = make(SyntaxKind::Number, first, first);
    literal.number = value;
    if (cursor_.peek().is("i") && cursor_.peek().span.begin == first.span.end) {
      literal.token = cursor_.take();
      literal.span = cursor_.span_from(first);
    }
    return &literal;
  }

  const Syntax* primary() {
    const Token& first = cursor_.peek();
    if (first.kind == TokenKind::Number)
      return number();
    if (cursor_.accept("(")) {
      const Syntax* inner = expression();
      cursor_.close(first);
      return inner;
    }
    if (is_keyword(first))
      cursor_.fail_expecting("an expression");
    cursor_.expect_name("an expression");
    const Token& opener = cursor_.peek();
    if (!cursor_.accept("("))
      return &make(SyntaxKind::Name, first, first);
    Commands arguments;
    while (arguments.empty() ? !cursor_.peek().is(")") : cursor_.accept(","))
      arguments.push_back(expression());
    cursor_.close(opener);
    return &make(SyntaxKind::Call, first, first, arguments);
  }

  Cursor cursor_;
  Script script_;
};

} // namespace

Script parse(const SourceFile& file, Diagnostics& diagnostics) { return Parser(file, diagnostics).script(); }

} // namespace flx::frontend::euclidean
