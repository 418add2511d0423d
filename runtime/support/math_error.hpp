#pragma once

#include <stdexcept>
#include <string>

namespace flx {

enum class ErrorKind : unsigned char { Undefined, Indeterminate, Overflow };

/// An operation with no value. Formulas throw it; the operators on values turn it into an error literal.
class MathError : public std::runtime_error {
public:
  MathError(ErrorKind kind, const std::string& reason) : std::runtime_error(reason), kind_(kind) {}
  ErrorKind kind() const { return kind_; }

private:
  ErrorKind kind_;
};

[[noreturn]] inline void throw_undefined(const std::string& reason) {
  throw MathError(ErrorKind::Undefined, reason);
}

[[noreturn]] inline void throw_indeterminate(const std::string& form) {
  throw MathError(ErrorKind::Indeterminate, form + " is an indeterminate form.");
}

} // namespace flx
