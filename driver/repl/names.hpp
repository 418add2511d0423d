#pragma once

// What the REPL can tell of a session's names.

#include "embed/session.hpp"

namespace flx::driver {

/// The names, members and commands that start with `word`, in order; `before` is the line up to it.
std::vector<std::string> completions(embed::Session& session, const std::string& before,
                                     const std::string& word);

/// Lines on a built-in, a definition, a context or a member; nothing if there is no such name.
std::optional<std::string> help_on(const embed::Session& session, const std::string& name);

} // namespace flx::driver
