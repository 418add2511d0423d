#pragma once

#include <string>

namespace flx::test {

/// The absolute path of a file of the checkout.
std::string source_path(const std::string& relative);
/// The absolute path of a file of the build tree.
std::string build_path(const std::string& relative);

} // namespace flx::test
