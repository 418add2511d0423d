#pragma once

#include "codegen/kernel/print/header.hpp"

namespace flx::kernel {

struct CInterface {
  /// C++ that defines the C functions in terms of the header, which it holds.
  std::string source;
  std::string header;
};

CInterface print_c_interface(const std::vector<Kernel>& kernels, const PrintedHeader& header,
                             const std::string& origin);

} // namespace flx::kernel
