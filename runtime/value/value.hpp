#pragma once

// Generated code includes this, so it includes no heavy header.

#include "runtime/support/counted.hpp"
#include "runtime/support/list.hpp"

namespace flx {

class Expr;
class Value;
using Values = List<Value>;

/// With the class that `Value::as` gives for it.
enum class ValueKind : unsigned char {
  Scalar,   ///< A number or a formula: `formula()`.
  Boolean,  ///< True, False or an open condition: `formula()`.
  Matrix,   ///< Matrix
  Set,      ///< Collection
  Sequence, ///< Collection
  Function, ///< Callable
  Cardinal, ///< Cardinal: `countable` or `uncountable`
  Text,     ///< Text: lines that are only printed
  Error,    ///< Error
};

/// Any immutable value of the language.
class Value {
public:
  Value() : Value(0) {}
  Value(int integer);
  Value(const Expr& formula);
  Value(ValueKind kind, const Counted* object);
  Value(const Value& other) noexcept;
  Value(Value&& other) noexcept = default;
  Value& operator=(const Value& other) noexcept;
  Value& operator=(Value&& other) noexcept;
  ~Value();

  ValueKind kind() const { return kind_; }
  bool is_scalar() const { return kind_ == ValueKind::Scalar; }
  bool is_boolean() const { return kind_ == ValueKind::Boolean; }
  bool is_matrix() const { return kind_ == ValueKind::Matrix; }
  bool is_set() const { return kind_ == ValueKind::Set; }
  bool is_sequence() const { return kind_ == ValueKind::Sequence; }
  bool is_collection() const { return is_set() || is_sequence(); }
  bool is_function() const { return kind_ == ValueKind::Function; }
  bool is_error() const { return kind_ == ValueKind::Error; }
  bool has_formula() const { return is_scalar() || is_boolean(); }

  Expr formula() const;
  template <class Object> const Object& as() const { return static_cast<const Object&>(*object_); }
  /// The same object, which is more than being equal.
  bool is(const Value& other) const { return object_.get() == other.object_.get(); }

  /// Calls the value.
  template <class... Arguments> Value operator()(const Arguments&... arguments) const;

private:
  Ref<Counted> object_;
  ValueKind kind_;
};

/// Like every operation on values, this gives an error literal rather than throw MathError, and passes on
/// one that it is given.
Value call(const Value& function, Values arguments);

template <class... Arguments> Value Value::operator()(const Arguments&... arguments) const {
  return call(*this, {Value(arguments)...});
}

} // namespace flx
