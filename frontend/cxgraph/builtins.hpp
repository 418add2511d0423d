#pragma once

#include "frontend/notation/flow.hpp"

namespace flx::frontend::cxgraph {

/// How many arguments the built-in function of that name takes, if there is one.
std::optional<std::size_t> builtin_arity(std::string_view name);
const Node* call_builtin(notation::Flow& flow, Span span, std::string_view name, notation::Nodes arguments);
/// Null if there is none of that name.
const Node* builtin_constant(notation::Flow& flow, Span span, std::string_view name);
std::vector<std::string_view> builtin_names();

} // namespace flx::frontend::cxgraph
