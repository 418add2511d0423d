#pragma once

#include "runtime/read/span.hpp"

#include <string>

namespace flx {

/// Takes what is wrong with a text: the compiler gathers it, and an executable stops at the first error.
class ErrorSink {
public:
  virtual ~ErrorSink() = default;

  /// `fix` is text to write in place of the span, if that would mend it.
  virtual void error(Span span, std::string message, std::string fix = {}) = 0;
  /// Belongs to the message before it.
  virtual void note(Span span, std::string message) = 0;
};

} // namespace flx
