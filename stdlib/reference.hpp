#pragma once

// Documentation from the comments above definitions. In a comment, a line that starts with `> ` is an
// example, and the lines after it are what it prints.

#include "frontend/tree/program.hpp"

namespace flx::stdlib {

/// How the name is called, as in `Numbers::lcm(a: dZ, b: dZ)`; a line for each clause.
std::string signature_of(const frontend::GlobalName& name);
/// The comment that a module's file opens with, if a blank line sets it apart.
std::string description_of(const frontend::Program& program, const frontend::Module& module);
/// A page of Markdown on what a module exports.
std::string reference_of(const frontend::Program& program, const frontend::Module& module);

} // namespace flx::stdlib
