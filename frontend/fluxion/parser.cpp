// Statements.

#include "frontend/fluxion/syntax.hpp"
#include "runtime/read/expression_parser.hpp"
#include "runtime/support/limits.hpp"

namespace flx::frontend::fluxion {
namespace {

using namespace grammar;

class LineParser {
public:
  LineParser(const TokenLine& line, FileSyntax& file, Diagnostics& diagnostics)
      : parser_(line.tokens, file, diagnostics) {
    line_.comment = line.comment;
    line_.span = line.tokens.front().span.to(line.tokens.back().span);
  }

  /// A definition is kept even after an error in its value, so that its name is not reported as unknown too.
  std::optional<LineSyntax> parse() {
    try {
      read_line();
      if (!parser_.at(TokenKind::End))
        parser_.fail_expecting("an operator or the end of the line");
      return std::move(line_);
    } catch (const SyntaxError&) {
      line_.definition.value = nullptr;
      return line_.definition.head.end != 0 ? std::optional(std::move(line_)) : std::nullopt;
    }
  }

private:
  void read_line() {
    if (parser_.take(TokenKind::Introduce)) {
      line_.kind = LineKind::Introduce;
      return read_names("the name of a module");
    }
    line_.exported = parser_.take(TokenKind::Export);
    if (at_definition()) {
      line_.kind = LineKind::Define;
      read_definition(line_.definition);
    } else if (line_.exported) {
      line_.kind = LineKind::Export;
      read_names("a definition or a name to export");
      if (parser_.at(TokenKind::OpenParen) || parser_.at(TokenKind::Equal))
        parser_.fail(line_.span, "a definition is written with `:=`");
      return;
    } else {
      line_.kind = parser_.take(TokenKind::Question) ? LineKind::Solve : LineKind::Print;
      line_.definition.value = parser_.expression();
      if (line_.kind == LineKind::Solve && parser_.take(TokenKind::Comma))
        read_names("the name of an unknown");
    }
    if (parser_.take(TokenKind::Where))
      do
        read_definition(line_.wheres.emplace_back());
      while (parser_.take(TokenKind::Comma) || parser_.take(TokenKind::Where));
  }

  void read_names(const char* role) {
    do
      line_.names.push_back(parser_.name(role));
    while (parser_.take(TokenKind::Comma));
  }

  bool at_definition() const {
    if (!parser_.at(TokenKind::Name) ||
        (parser_.peek(1).kind != TokenKind::Define && parser_.peek(1).kind != TokenKind::OpenParen))
      return false;
    for (std::size_t ahead = 1;; ++ahead)
      if (const TokenKind kind = parser_.peek(ahead).kind;
          kind == TokenKind::Define || kind == TokenKind::Where || kind == TokenKind::End)
        return kind == TokenKind::Define;
  }

  void read_definition(Definition& definition) {
    definition.name = parser_.name("a name to define");
    if (parser_.take(TokenKind::OpenParen)) {
      definition.parameters.emplace();
      if (!parser_.at(TokenKind::CloseParen))
        do {
          const Syntax* form = parser_.disjunction();
          definition.parameters->push_back(
              {form, parser_.take(TokenKind::Colon) ? parser_.disjunction() : nullptr});
        } while (parser_.take(TokenKind::Comma));
      parser_.expect(TokenKind::CloseParen, "`,` or `)`");
      if (parser_.take(TokenKind::Arrow))
        definition.range = parser_.disjunction();
    }
    definition.head = definition.name->span.to(parser_.previous().span);
    if (parser_.at(TokenKind::Equal))
      parser_.fail(parser_.peek().span, "a definition is written with `:=`", ":=");
    parser_.expect(TokenKind::Define, "`:=`");
    definition.value = parser_.expression();
  }

  ExpressionParser parser_;
  LineSyntax line_;
};

} // namespace

FileSyntax parse(const SourceFile& file, Diagnostics& diagnostics) {
  FileSyntax syntax;
  for (const TokenLine& tokens : tokenize(file.text, file.start, diagnostics)) {
    try {
      if (auto line = LineParser(tokens, syntax, diagnostics).parse())
        syntax.lines.push_back(std::move(*line));
    } catch (const LimitExceeded& limit) {
      diagnostics.error(tokens.tokens.front().span, limit.what());
    }
  }
  return syntax;
}

} // namespace flx::frontend::fluxion
