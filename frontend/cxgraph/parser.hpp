#pragma once

#include "frontend/notation/cursor.hpp"
#include "frontend/notation/flow.hpp"
#include "frontend/tree/reading.hpp"

namespace flx::frontend::cxgraph {

using notation::Token;

bool is_keyword(std::string_view name);

/// Reads the expressions of one line straight into the core tree.
class Parser {
public:
  /// `broken` holds the names whose declarations had errors.
  Parser(const Reading& reading, notation::Cursor& cursor, notation::Flow& flow,
         const notation::Names& broken)
      : reading_(reading), cursor_(cursor), flow_(flow), broken_(broken) {}

  /// Expressions with commas between them, whose value is the last one's.
  const Node* sequence();

private:
  // expressions.cpp
  const Node* store();
  const Node* comparison(bool of_equality);
  const Node* chain(bool of_terms);
  const Node* unary();
  const Node* power(const Token& first, const Node* base);
  const Node* item();
  const Node* variable(const Token& name);
  const Node* call(const Token& name);
  const Token& take_operator();
  const Token& take_variable_name();
  const GlobalName* find_global(const std::string& name) const;
  const Node* unknown_name(const Token& name, std::string_view what);
  const Node* failure(Span span, std::string message, std::string fix = {});

  // control.cpp
  bool at_control() const;
  const Node* control();
  const Node* block();
  const Node* accumulation(const Token& keyword);
  const Node* iteration(const Token& keyword);
  const Node* conditional(const Token& keyword);
  const Node* while_loop(const Token& keyword);
  const Node* condition();
  const Node* bound();
  notation::Names stored_names(std::size_t bracket_count) const;

  const Reading& reading_;
  notation::Cursor& cursor_;
  notation::Flow& flow_;
  const notation::Names& broken_;
};

} // namespace flx::frontend::cxgraph
