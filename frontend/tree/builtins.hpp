#pragma once

// Every built-in that the compiler knows: the runtime's, and those of compile-time algebra.

#include "runtime/value/builtin.hpp"

namespace flx::frontend {

/// Adds to the runtime's. The built-ins must live for good.
void add_builtins(List<Builtin> builtins);
const std::vector<const Builtin*>& all_builtins();
/// A function or a constant.
std::optional<Value> find_any_builtin(std::string_view name);

/// Whether a program may not give the name a meaning of its own.
bool is_reserved(std::string_view name);
/// What Fluxion calls a thing that other languages call by this name.
std::optional<std::string> advice_for_name(std::string_view name);

} // namespace flx::frontend
