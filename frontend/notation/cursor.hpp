#pragma once

#include "frontend/notation/scanner.hpp"
#include "frontend/source/diagnostics.hpp"
#include "runtime/number/rational.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx::frontend::notation {

/// A parser's place among the tokens, with its error reports and its recovery from them.
class Cursor {
public:
  /// `openers` and `closers` are the notation's brackets. A line goes on while one is open.
  Cursor(std::vector<Token> tokens, std::string_view openers, std::string_view closers,
         Diagnostics& diagnostics);

  /// Parses each line. After an error, it tells `failed` the line's first two tokens and goes on with the
  /// next.
  void for_each_line(FunctionRef<void()> parse, FunctionRef<void(const Token&, const Token&)> failed);

  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  const Token& take();
  bool accept(std::string_view spelling);
  /// `purpose` completes "expected `x` ...".
  const Token& expect(std::string_view spelling, std::string_view purpose);
  const Token& expect_name(std::string_view what);
  /// Takes the bracket that matches `opener`.
  void close(const Token& opener);
  Rational take_number();

  bool at_line_end() const { return peek().kind == TokenKind::Newline || peek().kind == TokenKind::End; }
  void skip_newlines();
  /// Goes on to the next line if that is indented.
  void continue_if_indented();
  /// From a token to the last one taken.
  Span span_from(const Token& first) const { return first.span.to(last_); }
  /// How far ahead the first token is that follows the bracket `ahead` and all it holds.
  std::size_t past_brackets(std::size_t ahead) const;
  /// Whether any token of the file has that text.
  bool mentions(std::string_view text) const;

  [[noreturn]] void fail(Span span, std::string message, std::string fix = {});
  [[noreturn]] void fail_expecting(std::string_view what);
  /// Gives up the line for an error that has been reported.
  [[noreturn]] static void abandon_line();

  /// Counts levels against the nesting limit, for the life of the object.
  class Nesting {
  public:
    explicit Nesting(Cursor& cursor) : cursor_(cursor), outer_(cursor.depth_) {}
    ~Nesting() { cursor_.depth_ = outer_; }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;

    void deepen();

  private:
    Cursor& cursor_;
    std::uint64_t outer_;
  };

private:
  struct Abandoned {};

  static bool is_one_of(const Token& token, std::string_view brackets);
  void recover(std::size_t start);

  std::vector<Token> tokens_;
  std::vector<std::size_t> partners_; ///< Of each opening bracket, or 0.
  std::string_view openers_;
  std::string_view closers_;
  Diagnostics& diagnostics_;
  std::size_t at_ = 0;
  std::size_t open_brackets_ = 0;
  std::uint64_t depth_ = 0;
  Span last_;
};

} // namespace flx::frontend::notation
