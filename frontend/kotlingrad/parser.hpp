#pragma once

#include "frontend/kotlingrad/tensor.hpp"
#include "frontend/notation/cursor.hpp"

namespace flx::frontend::kotlingrad {

using notation::Token;

/// Reads expressions, and checks their shapes.
class Parser {
public:
  explicit Parser(notation::Cursor& cursor) : cursor_(cursor) {}

  Tensor expression();
  Tensor variable(const Token& name) { return terms_.variable(name.span, name.text); }
  /// Whether the grammar gives the name a meaning.
  static bool is_reserved(const std::string& name);

  /// By name. One whose line had an error has no value.
  std::map<std::string, std::optional<Tensor>> vals;

private:
  // expressions.cpp
  Tensor product();
  Tensor unary();
  Tensor postfix();
  Tensor primary();
  Tensor named(const Token& name);
  Tensor applied(const Token& function, const Tensor& operand, Span span);
  Tensor combined(const Token& sign, Infix operation, const Tensor& a, const Tensor& b, Span span);
  const Term* typed_number(const Token& type);
  Tensor container(const Token& name);
  Tensor parenthesised();
  const Token& take_operator();
  /// For `Var()`: one that is nowhere in the file.
  std::string fresh_name();
  static bool is_function(const std::string& name);

  // calculus.cpp
  Tensor method(const Token& first, const Tensor& receiver);
  Tensor norm_of(const Token& first, const Tensor& vector);
  bool at_quotient_of_differentials() const;
  Tensor quotient_of_differentials();
  Tensor differentiated(const Token& first, const Tensor& value);
  Tensor partials(Span span, const Tensor& value, const std::vector<const Term*>& variables);
  bool has_binding_ahead() const;
  Tensor invocation(const Tensor& value);
  void bind(const Tensor& value, Bindings& bindings);

  notation::Cursor& cursor_;
  Terms terms_;
  int anonymous_variables_ = 0;
};

} // namespace flx::frontend::kotlingrad
