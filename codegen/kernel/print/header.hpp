#pragma once

#include "codegen/kernel/print/signature.hpp"

namespace flx::kernel {

struct PrintedHeader {
  std::string text;
  /// As C++ allows it.
  std::string name_space;
  /// For each kernel, the names of its function and of its `_many` form.
  std::vector<std::pair<std::string, std::string>> names;
};

/// `name_space` may be nested, as in `a::b`.
PrintedHeader print_header(const std::vector<Kernel>& kernels, const std::string& name_space,
                           const std::string& origin);

/// The `_many` forms of a function. `lanes` is its struct of `lanes_kernel`, or empty when it has none.
std::string many_functions(const Signature& signature, const std::string& qualified_function,
                           const std::string& lanes);

} // namespace flx::kernel
