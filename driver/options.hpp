#pragma once

#include "runtime/print/formula.hpp"

#include <stdexcept>
#include <variant>

namespace flx::driver {

namespace status {
constexpr int done = 0;
constexpr int failed = 1;
constexpr int wrong_usage = 2;
} // namespace status

class UsageError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

enum class Command : unsigned char { Build, Run, Check, Repl, Doc };
enum class Emit : unsigned char { Executable, Cpp, Header, Shared };

struct Options {
  Command command = Command::Build;
  Emit emit = Emit::Executable;
  std::string input;
  std::optional<std::string> text; ///< Of `-e`, in place of a file.
  std::string output;
  std::string depfile;
  std::string name_space;
  std::string cxx;
  std::vector<std::string> search_path;
  Format format = Format::Text;
  bool fold = true;
};

/// Also sets the limits. Gives the status to end with if there is nothing more to do.
std::variant<Options, int> parse_options(int argc, char** argv);

} // namespace flx::driver
