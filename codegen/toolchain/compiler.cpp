#include "codegen/toolchain/compiler.hpp"

#include "codegen/toolchain/home.hpp"
#include "codegen/toolchain/process.hpp"
#include "runtime/io/output_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iterator>
#include <sstream>

namespace flx::toolchain {
namespace {

namespace fs = std::filesystem;

using Command = std::vector<std::string>;

/// A program's path, which may hold spaces, or else a program and its arguments, as in `ccache g++`.
Command named_compiler(const std::string& text, std::string_view origin) {
  if (const auto found = find_program(text))
    return {*found};
  std::istringstream words(text);
  Command command{std::istream_iterator<std::string>(words), {}};
  const auto found = command.empty() ? std::nullopt : find_program(command.front());
  if (!found)
    throw std::runtime_error(fmt::format("cannot find the C++ compiler `{}` that {} names; Clang is "
                                         "installed with `sudo apt-get install clang`",
                                         text, origin));
  command.front() = *found;
  return command;
}

Command find_compiler(const std::string& wanted) {
  constexpr int newest_clang = 30;
  constexpr int oldest_clang = 14;
  if (!wanted.empty())
    return named_compiler(wanted, "--cxx");
  if (const char* variable = std::getenv("CXX"); variable != nullptr && *variable != 0)
    return named_compiler(variable, "$CXX");
  auto found = find_program("clang++");
  for (int version = newest_clang; !found && version >= oldest_clang; --version)
    found = find_program(fmt::format("clang++-{}", version));
  if (!found)
    found = find_program("g++");
  if (!found)
    throw std::runtime_error("cannot find clang++ or g++; install one with `sudo apt-get install clang`, or "
                             "name another C++ compiler with --cxx or $CXX. `fluxc run` needs none");
  return {*found};
}

bool names_clang(const std::string& word) {
  const auto path = find_program(word);
  std::error_code ignored;
  return path && (fs::path(*path).filename().string() + fs::canonical(*path, ignored).filename().string())
                         .find("clang") != std::string::npos;
}

std::vector<std::string> linking_flags(Product product) {
  if (product == Product::SharedLibrary)
    return {"-shared", "-fPIC", "-lm"};
  const fs::path home = home_folder();
  const fs::path runtime = home / "libfluxc_runtime.a";
  if (home.empty() || !fs::exists(runtime))
    throw std::runtime_error("cannot find the runtime library; fluxc needs its folder lib/fluxc beside it, "
                             "or beside its own folder");
  return {"-I",  home / "include",    "-fno-exceptions", "-fno-pie", "-no-pie", "-static",
          "-s",  "-Wl,--gc-sections", runtime,           "-lmpfr",   "-lgmp",   "-lz",
          "-lm", "-pthread"};
}

} // namespace

void build(Product product, const std::string& source, const std::string& output, const std::string& cxx) {
  Command command = find_compiler(cxx);
  const std::string compiler = command.front();
  if (std::any_of(command.begin(), command.end(), names_clang))
    command.emplace_back("-fbracket-depth=100000");
  command.insert(command.end(), {"-std=c++20", "-O2", "-fno-math-errno", "-w"});
  // It links several times faster than the usual linker.
  if (find_program("ld.lld"))
    command.emplace_back("-fuse-ld=lld");
  command.insert(command.end(), {"-x", "c++", "-", "-x", "none"});
  for (std::string& flag : linking_flags(product))
    command.push_back(std::move(flag));

  OutputFile file(output, OutputFile::Kind::Executable);
  command.insert(command.end(), {"-o", fs::absolute(file.unfinished_path())});
  const Finished finished = run_process(command, source);
  if (finished.succeeded)
    return file.commit();
  constexpr std::size_t most_shown = 4000;
  const bool lacks_library = finished.output.find("find -l") != std::string::npos ||
                             finished.output.find("find library") != std::string::npos;
  throw std::runtime_error(fmt::format(
      "{} failed{}:\n{}", compiler,
      lacks_library
          ? "; the libraries are installed with `sudo apt-get install libgmp-dev libmpfr-dev zlib1g-dev`"
          : "",
      finished.output.substr(0, most_shown)));
}

} // namespace flx::toolchain
