#include "runtime/program/bulk/mode.hpp"

#include "runtime/io/io_error.hpp"
#include "runtime/program/bulk/text.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>

namespace flx::bulk {

const ExportedFunction& find_function(std::span<const ExportedFunction> functions, std::string_view name) {
  std::vector<std::string> names;
  for (const ExportedFunction& function : functions) {
    if (function.name == name)
      return function;
    names.push_back(function.name);
  }
  throw UsageError("there is no exported function " + quoted(name) +
                   (names.empty() ? "; put `export` before its definition" : "; there are " + listed(names)));
}

const NativeFunction& native_form(const ExportedFunction& function) {
  if (function.native == nullptr)
    throw UsageError(quoted(function.name) +
                     " is not a function with a numeric form; --batch --exact takes any function");
  return *function.native;
}

int run_mode(FunctionRef<int()> mode) {
  std::signal(SIGPIPE, SIG_IGN);
  try {
    return mode();
  } catch (const UsageError& error) {
    print_message(std::string("error: ") + error.what());
    return 2;
  } catch (const std::exception& error) {
    const auto* io_error = dynamic_cast<const IoError*>(&error);
    if (io_error != nullptr && io_error->error_number() == EPIPE)
      return 0;
    print_message(std::string("error: ") + error.what());
    return 1;
  }
}

void print_message(const std::string& line) { std::fputs((line + "\n").c_str(), stderr); }

} // namespace flx::bulk
