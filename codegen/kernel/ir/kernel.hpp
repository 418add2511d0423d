#pragma once

#include "codegen/kernel/ir/graph.hpp"
#include "runtime/program/native.hpp"

#include <memory>

namespace flx::kernel {

/// A parameter, or a block of a result.
struct Block {
  std::string name;
  Element element = Element::Real;
  std::size_t rows = 1;
  std::size_t columns = 1;
  bool is_matrix = false;
  /// Row by row; a complex cell has two.
  Nodes scalars;
  /// Of a result: where this fails, all cells are errors, whatever `scalars` give. None stands for true.
  Node domain;

  std::size_t cells() const { return rows * columns; }
};

/// An exported function or constant in numeric form.
struct Kernel {
  std::string name;
  std::string comment;
  bool is_constant = false;
  std::vector<Block> parameters;
  /// All of one element type.
  std::vector<Block> results;
  std::shared_ptr<Graph> graph;

  bool returns_matrix() const { return results.size() > 1 || results[0].is_matrix; }
};

inline Nodes scalars_of(const std::vector<Block>& blocks) {
  Nodes scalars;
  for (const Block& block : blocks)
    scalars.insert(scalars.end(), block.scalars.begin(), block.scalars.end());
  return scalars;
}

/// The scalars, then the domains.
inline Nodes roots_of(const std::vector<Block>& results) {
  Nodes roots = scalars_of(results);
  for (const Block& block : results)
    if (block.domain)
      roots.push_back(block.domain);
  return roots;
}

} // namespace flx::kernel
