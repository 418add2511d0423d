#pragma once

// How a kernel's parameters and results appear in C++ and in C.

#include "codegen/kernel/ir/kernel.hpp"
#include "codegen/kernel/print/names.hpp"
#include "codegen/kernel/print/text.hpp"

namespace flx::kernel {

/// The C++ names of a kernel and of what it takes and gives.
struct Signature {
  Signature(const Kernel& kernel, const std::string& function, const std::string& many,
            const Names& reserved);

  const Kernel& kernel;
  std::string function;
  std::string many;
  Texts parameters;
  Texts results;
  /// A name for each cell, for the `_many` form.
  Texts input_cells;
  Texts output_cells;
  /// Has those of `parameters` and `results`.
  Names names;
  /// Has those of the cells.
  Names cell_names;

  bool is_all_real() const;
  /// Whether a call's arguments say what `T` is.
  bool deduces_type() const;
  /// Whether the `_many` form that takes a pointer a cell has few enough parameters for any compiler.
  bool has_flat_many() const;
  bool has_table_many() const { return is_all_real() && !kernel.parameters.empty(); }
};

/// The type of a cell, where `real` is that of a real number.
std::string element_type(Element element, const std::string& real);
/// The element of each cell.
std::vector<Element> cell_elements(const std::vector<Block>& blocks);
/// The author's comment, the shapes and the operation count.
std::string description(const Signature& signature, std::string_view marker);

} // namespace flx::kernel
