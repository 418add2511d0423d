#pragma once

// Accumulates a Jacobian by vertex elimination (Griewank and Walther, "Evaluating Derivatives",
// chapter 9). Forward and reverse mode are two of its orders, and it never touches a structural zero.

#include "codegen/kernel/differentiate/weight.hpp"

#include <map>

namespace flx::kernel {

/// The derivatives of one value, by the number of the input.
using SparseRow = std::map<std::size_t, Weight>;
/// The derivatives of the variables that outputs are computed from.
using Seeds = std::vector<std::pair<Node, SparseRow>>;

/// The edges into each vertex. The inputs come first, and the outputs last.
struct LinearGraph {
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  std::vector<SparseRow> edges;
  /// The node of each vertex between them, where it has one.
  Nodes nodes;
};

enum class Quotients : bool { Whole, InTwoSteps };

LinearGraph linearize(const Nodes& outputs, const Seeds& seeds, std::size_t inputs, Quotients quotients);

/// A row for each output, by the cheapest of several orders. `wanted` says which entries count for that.
std::vector<SparseRow> accumulate(const Nodes& outputs, const Seeds& seeds, std::size_t inputs,
                                  bool (*wanted)(std::size_t row, std::size_t column) = nullptr);

} // namespace flx::kernel
