#pragma once

// The statements and globals that the notations add to a program.

#include "frontend/notation/scanner.hpp"
#include "frontend/tree/reading.hpp"

namespace flx::frontend::notation {

bool is_introduced(const Reading& reading);
Statement new_statement(const Reading& reading, StatementKind kind, Span span = {});

/// Marks the module's global of that name as defined.
GlobalName& define_global(const Reading& reading, const std::string& name, const Token& place);
/// One that no name refers to, and that may share its name with others.
GlobalName& hidden_global(const Reading& reading, const std::string& name, Span span);
void export_global(const Reading& reading, GlobalName& global);

/// Makes the statement the only clause of a function, and gives nodes that read its parameters. The domains
/// may be null.
std::vector<const Node*> declare_function(Program& program, Statement& clause, GlobalName& function,
                                          const std::vector<std::string>& parameters, const Node* domain,
                                          const Node* result_domain);

/// "; did you mean `x`?" and the fix for it, or two empty strings.
std::pair<std::string, std::string> suggestion(std::string_view name,
                                               const std::vector<std::string_view>& known);

} // namespace flx::frontend::notation
