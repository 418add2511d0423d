#include "codegen/toolchain/home.hpp"

#include <filesystem>

namespace flx::toolchain {
namespace {

namespace fs = std::filesystem;

std::string find_home() {
  std::error_code failure;
  const fs::path folder = fs::canonical("/proc/self/exe", failure).parent_path();
  // In the build tree it is beside the compiler, and when installed, beside `bin`.
  for (const fs::path& candidate : {folder / "lib" / "fluxc", folder.parent_path() / "lib" / "fluxc"})
    if (fs::is_directory(candidate, failure))
      return candidate;
  return {};
}

} // namespace

const std::string& home_folder() {
  static const std::string home = find_home();
  return home;
}

} // namespace flx::toolchain
