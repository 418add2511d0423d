#pragma once

// The real roots of a polynomial, whose coefficients are given by rising degree.

#include "codegen/kernel/ir/graph.hpp"

namespace flx::kernel {

Node ranked_root(Node rank, Nodes coefficients);
Node root_count(const Nodes& coefficients);

} // namespace flx::kernel
