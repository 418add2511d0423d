#pragma once

// Whole C++ functions that headers and executables have in common.

#include "codegen/kernel/ir/kernel.hpp"
#include "codegen/kernel/print/body.hpp"

namespace flx::kernel {

/// What the functions of one generated file share.
struct FileScope {
  explicit FileScope(bool bare);

  bool is_bare;
  Helpers helpers;
  /// What no variable may be called.
  Names variables;
  /// The names in `namespace detail`.
  Names details;
  FunctionNames functions;
  /// How many numbers the latest kernel remembers of each recursive call.
  std::size_t remembered_width = 0;

  FunctionScope function(bool on_lanes = false);
};

/// The recursive functions that a kernel calls, for `namespace detail`. It names them, so it comes first.
std::string recursive_functions(const Kernel& kernel, const std::string& prefix, FileScope& file);

/// The function's statements, after the declarations that they need.
std::string complete_body(const FileScope& file, const FunctionScope& scope, const BodyWriter& body);

/// The order in which to write cells of `width` scalars each, so that values do not wait long to be stored.
std::vector<std::size_t> store_order(const Nodes& scalars, std::size_t width);

bool runs_on_lanes(const Kernel& kernel);
/// A struct for runtime/kernel/arrays.hpp, in `namespace detail`.
std::string lanes_kernel(const Kernel& kernel, const std::string& name, FileScope& file);

/// `p_1` or `M_0_2`, with `_re` or `_im` for a part of a complex cell.
std::string cell_name(const Block& block, std::size_t cell);
std::string scalar_name(const Block& block, std::size_t scalar);

/// As in "31 multiplications, 18 additions, 1 division, 1 sqrt".
std::string operation_count(const Kernel& kernel);

/// Around code that passes vectors wider than the default processor's, which is harmless when it is inlined.
extern const char* const begin_vector_code;
extern const char* const end_vector_code;

/// Whether a block is to be overwritten with NaN outside its domain. A `bool` is just false there.
bool has_nan_cells(const Block& result, const FileScope& file);
/// The scalars, and the domains of such blocks.
Nodes roots_for(const std::vector<Block>& results, const FileScope& file);
/// Writes that, after the block is stored at the pointer `cells`.
void limit_to_domain(FunctionScope& scope, BodyWriter& body, const Block& result, const std::string& cells);

} // namespace flx::kernel
