#pragma once

// What the two modes that call functions in bulk, --batch and --plot, have in common.

#include "runtime/program/native.hpp"
#include "runtime/support/function_ref.hpp"
#include "runtime/value/value.hpp"

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace flx::bulk {

/// The command line is wrong: status 2. Any other exception is status 1.
class UsageError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

struct ExportedFunction {
  std::string name;
  const NativeFunction* native = nullptr; ///< Null for a function with no numeric form.
  std::optional<Value> exact;             ///< Needed for --exact only.
};

/// Throws UsageError, with a list of the names there are.
const ExportedFunction& find_function(std::span<const ExportedFunction> functions, std::string_view name);
const NativeFunction& native_form(const ExportedFunction& function);

/// Runs a mode, and turns what it throws into a message and a status.
int run_mode(FunctionRef<int()> mode);

void print_message(const std::string& line);

} // namespace flx::bulk
