#pragma once

// A program's exports as numeric C++.

#include "runtime/support/function_ref.hpp"

#include <string>
#include <vector>

namespace flx {
class Value;
}

namespace flx::frontend {
struct GlobalName;
struct Program;
} // namespace flx::frontend

namespace flx::kernel {

/// The value of a global at the end of the file.
using GlobalValues = FunctionRef<Value(const frontend::GlobalName&)>;

/// An export with no numeric form.
struct Omission {
  const frontend::GlobalName* name;
  /// It completes "... has no numeric form: ".
  std::string reason;
};

struct Header {
  std::string text;
  std::vector<Omission> omissions;
};

/// `name_space` may be nested, as in `a::b`; what C++ does not allow in it is replaced.
Header make_header(const frontend::Program& program, GlobalValues values, const std::string& name_space);

struct SharedLibrary {
  /// C++17 that needs only the standard library and -lm.
  std::string source;
  std::string c_header;
  std::vector<Omission> omissions;
};

/// Each C name starts with `prefix` and `_`.
SharedLibrary make_shared_library(const frontend::Program& program, GlobalValues values,
                                  const std::string& prefix);

struct NativeCode {
  /// For the top level of an executable's source. It includes runtime/program/native.hpp and no standard
  /// header, and needs -lm.
  std::string text;
  struct Function {
    const frontend::GlobalName* name;
    /// The C++ name of its constexpr flx::NativeFunction.
    std::string symbol;
  };
  std::vector<Function> functions;
  std::vector<Omission> omissions;
};

/// For the exported functions; constants are neither compiled nor listed.
NativeCode make_native_code(const frontend::Program& program, GlobalValues values);

} // namespace flx::kernel
