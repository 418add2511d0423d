#pragma once

// What commands read and assign. A function is a variable named like `f()`, which holds the number of the
// definition in force, so both have the same rules of scope.

#include "frontend/euclidean/syntax.hpp"

namespace flx::frontend::euclidean {

using Names = std::set<std::string>;

inline std::string function_variable(const std::string& name) { return name + "()"; }
inline bool is_function_variable(const std::string& name) { return name.ends_with("()"); }

/// The variable that an Assignment or a Definition sets, and nothing for another command.
std::optional<std::string> target_of(const Syntax& command);
/// At any depth, but not inside the functions that it defines.
Names assigned_names(const Syntax& command);
/// Those that may be read before they are made. For a Definition, those of its body.
Names outer_names(const Syntax& code);

bool has_output(const Syntax& command);
/// Whether a `break` in it leaves it.
bool may_break(const Syntax& command);

} // namespace flx::frontend::euclidean
