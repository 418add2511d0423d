#include "frontend/notation/cursor.hpp"

#include "runtime/support/limits.hpp"
#include "runtime/support/stack.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::frontend::notation {
namespace {

std::string described(const Token& token) {
  if (token.kind == TokenKind::Newline || token.kind == TokenKind::End)
    return token.kind == TokenKind::End ? "the end of the file" : "the end of the line";
  const auto first = static_cast<unsigned char>(token.text.front());
  constexpr std::size_t longest_shown = 60;
  if (first < ' ' || first == 0x7F)
    return fmt::format("the control character U+{:04X}", first);
  if (token.text.size() > longest_shown)
    return token.kind == TokenKind::Name ? "a name" : "a number";
  return "`" + token.text + "`";
}

} // namespace

Cursor::Cursor(std::vector<Token> tokens, std::string_view openers, std::string_view closers,
               Diagnostics& diagnostics)
    : tokens_(std::move(tokens)), partners_(tokens_.size()), openers_(openers), closers_(closers),
      diagnostics_(diagnostics) {
  std::vector<std::vector<std::size_t>> open(openers.size());
  for (std::size_t index = 0; index < tokens_.size(); ++index) {
    const Token& token = tokens_[index];
    if (is_one_of(token, openers)) {
      open[openers.find(token.text)].push_back(index);
    } else if (is_one_of(token, closers) && !open[closers.find(token.text)].empty()) {
      partners_[open[closers.find(token.text)].back()] = index;
      open[closers.find(token.text)].pop_back();
    }
  }
}

bool Cursor::is_one_of(const Token& token, std::string_view brackets) {
  return token.text.size() == 1 && brackets.find(token.text.front()) != std::string_view::npos;
}

void Cursor::for_each_line(FunctionRef<void()> parse, FunctionRef<void(const Token&, const Token&)> failed) {
  for (skip_newlines(); peek().kind != TokenKind::End; skip_newlines()) {
    const std::size_t start = at_;
    try {
      parse();
      if (!at_line_end())
        fail_expecting("an operator or the end of the line");
      continue;
    } catch (const LimitExceeded& limit) {
      diagnostics_.error(tokens_[start].span, limit.what());
    } catch (const Abandoned&) {
      // It has been reported.
    }
    failed(tokens_[start], tokens_[start + 1]);
    recover(start);
  }
}

/// Goes to the first line that is not indented and is outside every bracket that the failed line closes.
void Cursor::recover(std::size_t start) {
  const std::size_t failure = at_;
  open_brackets_ = 0;
  for (at_ = start; peek().kind != TokenKind::End; at_ = std::max(at_, partners_[at_]) + 1)
    if (peek().kind == TokenKind::Newline && at_ + 1 >= failure && !peek(1).is_indented &&
        peek(1).kind != TokenKind::Newline && !is_one_of(peek(1), closers_))
      return;
}

const Token& Cursor::take() {
  const Token& token = peek();
  at_ += token.kind == TokenKind::End ? 0 : 1;
  last_ = token.span;
  if (is_one_of(token, openers_))
    ++open_brackets_;
  else if (is_one_of(token, closers_) && open_brackets_ > 0)
    --open_brackets_;
  if (open_brackets_ > 0)
    skip_newlines();
  return token;
}

bool Cursor::accept(std::string_view spelling) {
  const bool is_next = peek().is(spelling);
  if (is_next)
    take();
  return is_next;
}

const Token& Cursor::expect(std::string_view spelling, std::string_view purpose) {
  if (!peek().is(spelling))
    fail_expecting(fmt::format("`{}` {}", spelling, purpose));
  return take();
}

const Token& Cursor::expect_name(std::string_view what) {
  if (peek().kind != TokenKind::Name)
    fail_expecting(what);
  return take();
}

void Cursor::close(const Token& opener) {
  const std::string_view closer = closers_.substr(openers_.find(opener.text), 1);
  if (accept(closer))
    return;
  if (partners_[&opener - tokens_.data()] == 0)
    fail(opener.span, fmt::format("this `{}` is never closed; expected `{}`", opener.text, closer));
  fail_expecting(fmt::format("an operator, `,` or `{}`", closer));
}

Rational Cursor::take_number() {
  const Token& token = take();
  try {
    return Rational::parse(token.text).value();
  } catch (const LimitExceeded& limit) {
    fail(token.span, limit.what());
  }
}

void Cursor::skip_newlines() {
  while (peek().kind == TokenKind::Newline)
    ++at_;
}

void Cursor::continue_if_indented() {
  if (peek().kind == TokenKind::Newline && peek(1).is_indented && peek(1).kind != TokenKind::Newline)
    ++at_;
}

std::size_t Cursor::past_brackets(std::size_t ahead) const {
  const std::size_t opener = std::min(at_ + ahead, tokens_.size() - 1);
  return std::max(opener, partners_[opener]) + 1 - at_;
}

bool Cursor::mentions(std::string_view text) const {
  return std::any_of(tokens_.begin(), tokens_.end(), [&](const Token& token) { return token.is(text); });
}

void Cursor::fail(Span span, std::string message, std::string fix) {
  diagnostics_.error(span, std::move(message), std::move(fix));
  abandon_line();
}

void Cursor::fail_expecting(std::string_view what) {
  fail(peek().kind == TokenKind::End ? last_ : peek().span,
       fmt::format("expected {}, but found {}", what, described(peek())));
}

void Cursor::abandon_line() { throw Abandoned(); }

void Cursor::Nesting::deepen() {
  check_stack();
  if (++cursor_.depth_ > limits().nesting)
    cursor_.fail(
        cursor_.peek().span,
        fmt::format("this is nested more than {} deep; --max-nesting raises the limit", limits().nesting));
}

} // namespace flx::frontend::notation
