#include "tests/support/paths.hpp"

namespace flx::test {

std::string source_path(const std::string& relative) { return FLUXC_SOURCE_DIR "/" + relative; }
std::string build_path(const std::string& relative) { return FLUXC_BINARY_DIR "/" + relative; }

} // namespace flx::test
