#pragma once

#include <string>

namespace flx::toolchain {

enum class Product : unsigned char { Executable, SharedLibrary };

/// Compiles and links C++ source into `output`, which is replaced only if that succeeds. `cxx` names the
/// compiler; if it is empty, that is $CXX, Clang or GCC. Throws std::runtime_error with what the user should
/// know.
void build(Product product, const std::string& source, const std::string& output, const std::string& cxx);

} // namespace flx::toolchain
