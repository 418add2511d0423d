#pragma once

// Scalar expressions, kept as they are written and each made once, so that an invocation can find and
// replace any part of one.

#include "frontend/tree/program.hpp"

#include <set>

namespace flx::frontend::kotlingrad {

/// Whatever the case of the letters.
struct Alphabetical {
  bool operator()(const std::string& a, const std::string& b) const;
};
using Variables = std::set<std::string, Alphabetical>;

enum class TermKind : unsigned char {
  Constant, ///< `value`, which `name` spells.
  Variable,
  Negation,
  Magnitude,
  Binary,     ///< `operation` of two operands.
  Function,   ///< The built-in `name` of one.
  Derivative, ///< Of `body` by the variable `name`, where the body's variables have the operands' values.
};

struct Term {
  TermKind kind;
  Span span; ///< Where it was first written.
  std::vector<const Term*> operands;
  std::string name;
  BinaryOperator operation = BinaryOperator::Add;
  const Term* body = nullptr;
  Value value;
  const Variables* variables = nullptr; ///< Those that are free in it.
};

using Bindings = std::map<const Term*, const Term*>;

class Terms {
public:
  const Term* constant(Span span, const Value& value);
  const Term* variable(Span span, const std::string& name);
  /// A Negation or a Magnitude.
  const Term* unary(Span span, TermKind kind, const Term* operand);
  const Term* binary(Span span, BinaryOperator operation, const Term* left, const Term* right);
  const Term* function(Span span, const std::string& name, const Term* operand);
  const Term* derivative(Span span, const Term* body, const Term* variable);

  /// Replaces all at once, outer terms first. `bindings` gains the image of each term that is visited.
  const Term* substitute(const Term* term, Bindings& bindings);
  /// Whether the pattern's variables are all under some derivative in the term, whose formula may then hold
  /// it.
  static bool may_hide(const Term* term, const Term* pattern);

private:
  const Term* intern(Term term);

  using Key = std::tuple<TermKind, std::vector<const Term*>, std::string, BinaryOperator, const Term*>;
  std::map<Key, Term> terms_;
  std::set<Variables> variable_sets_;
};

} // namespace flx::frontend::kotlingrad
