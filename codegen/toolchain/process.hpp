#pragma once

#include <optional>
#include <string>
#include <vector>

namespace flx::toolchain {

/// A name with a `/` is a path; any other is looked for in PATH.
std::optional<std::string> find_program(const std::string& name);

struct Finished {
  bool succeeded = false;
  std::string output; ///< Standard output and standard error together.
};

/// Runs the program at `command[0]` with no shell, giving it `input` to read. It ends if this process does.
Finished run_process(const std::vector<std::string>& command, const std::string& input);

} // namespace flx::toolchain
