#pragma once

// What an expression comes to while a function is lowered.

#include "codegen/kernel/lower/numeric.hpp"
#include "frontend/tree/tree.hpp"
#include "runtime/value/callable.hpp"

#include <variant>

namespace flx::kernel {

using Tree = frontend::Node;
struct Object;

/// An exact value that is known now, a numeric one, or a function or a container that is still to be lowered.
class Term {
public:
  Term(Value exact = 0) : content_(std::move(exact)) {}
  Term(Numeric numeric) : content_(std::move(numeric)) {}
  Term(Object object);

  const Value* exact() const { return std::get_if<Value>(&content_); }
  const Numeric* numeric() const { return std::get_if<Numeric>(&content_); }
  const Object* object() const;
  template <class Kind> const Kind* as() const;
  /// The exact value, or that which an object stands for.
  std::optional<Value> exact_twin() const;
  bool is_function() const;

private:
  std::variant<Value, Numeric, std::shared_ptr<const Object>> content_;
};

using Terms = std::vector<Term>;
/// The locals of a statement, by their slots.
using Frame = Terms;

/// A function of the program.
struct Clauses {
  const frontend::GlobalName* global;
  std::vector<const frontend::Statement*> clauses;
};

/// A Lambda, Rule, Builder or Subject node, with the locals around it.
struct Suspended {
  const Tree* node;
  Frame frame;
};

struct Listed {
  Terms elements;
};

struct Recurrence {
  Suspended rule;
  Terms first_terms;
};

/// A recurrence inside its own rule: its latest terms, and the index of the next.
struct EarlierTerms {
  std::shared_ptr<const Terms> terms;
  Node next_index;
};

enum class Derivative : unsigned char { Total, Gradient, Jacobian, Hessian };

/// What `f'` or `diff(f, x)` gives.
struct DerivedFunction {
  /// A parameter that varies, or one of its cells.
  struct Choice {
    std::size_t position;
    int component = -1;
  };

  Term function;
  Derivative kind;
  std::int64_t order;
  std::vector<Choice> choices;
};

struct Object {
  std::variant<Clauses, Suspended, Listed, Recurrence, EarlierTerms, DerivedFunction> content;
  std::optional<Value> twin;
};

inline Term::Term(Object object) : content_(std::make_shared<const Object>(std::move(object))) {}

inline const Object* Term::object() const {
  const auto* shared = std::get_if<std::shared_ptr<const Object>>(&content_);
  return shared == nullptr ? nullptr : shared->get();
}

template <class Kind> const Kind* Term::as() const {
  return object() == nullptr ? nullptr : std::get_if<Kind>(&object()->content);
}

inline std::optional<Value> Term::exact_twin() const {
  return exact() != nullptr ? std::optional(*exact()) : object() != nullptr ? object()->twin : std::nullopt;
}

inline bool Term::is_function() const {
  if (const auto* deferred = as<Suspended>())
    return deferred->node->kind == frontend::NodeKind::Lambda ||
           deferred->node->kind == frontend::NodeKind::Rule;
  return exact() != nullptr ? as_function(*exact()).has_value()
                            : as<Clauses>() != nullptr || as<DerivedFunction>() != nullptr;
}

} // namespace flx::kernel
