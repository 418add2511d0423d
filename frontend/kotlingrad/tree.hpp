#pragma once

#include "frontend/kotlingrad/tensor.hpp"

namespace flx::frontend::kotlingrad {

/// The node that each variable stands for.
using Arguments = std::map<std::string, const Node*>;
/// The names of the `val`s that terms are the values of.
using TermNames = std::map<const Term*, std::string>;

/// The core tree of a value, in which a term that is used twice is computed once.
const Node* core_tree(Program& program, Statement& statement, const Tensor& value, const Arguments& arguments,
                      const TermNames& names);

} // namespace flx::frontend::kotlingrad
