#include "frontend/euclidean/names.hpp"

#include <algorithm>

namespace flx::frontend::euclidean {
namespace {

void add_assigned(const Syntax& command, Names& names) {
  if (const auto target = target_of(command))
    names.insert(*target);
  else if (!command.is_expression())
    for (const Syntax* child : command.children)
      add_assigned(*child, names);
}

void add_outer(const Syntax& code, Names& made, Names& outer) {
  if (code.kind == SyntaxKind::Name || code.kind == SyntaxKind::Call)
    if (std::string name = code.kind == SyntaxKind::Name ? code.name() : function_variable(code.name());
        !made.contains(name))
      outer.insert(std::move(name));
  if (code.kind == SyntaxKind::Definition)
    return;
  const bool has_scope = code.kind == SyntaxKind::Block || code.kind == SyntaxKind::For;
  Names inner = has_scope ? made : Names();
  for (const Syntax* child : code.children)
    add_outer(*child, has_scope ? inner : made, outer);
  if (code.kind == SyntaxKind::Assignment)
    made.insert(code.name());
}

} // namespace

std::optional<std::string> target_of(const Syntax& command) {
  if (command.kind == SyntaxKind::Definition)
    return function_variable(command.name());
  return command.kind == SyntaxKind::Assignment ? std::optional(command.name()) : std::nullopt;
}

Names assigned_names(const Syntax& command) {
  Names names;
  add_assigned(command, names);
  return names;
}

Names outer_names(const Syntax& code) {
  const bool is_definition = code.kind == SyntaxKind::Definition;
  Names made;
  for (std::size_t index = 0; is_definition && index + 1 < code.children.size(); ++index)
    made.insert(code[index].name());
  Names outer;
  add_outer(is_definition ? *code.children.back() : code, made, outer);
  return outer;
}

bool has_output(const Syntax& command) {
  if (command.is_expression() || target_of(command))
    return command.is_expression();
  return std::any_of(command.children.begin(), command.children.end(), [&](const Syntax* child) {
    return (command.kind == SyntaxKind::Block || !child->is_expression()) && has_output(*child);
  });
}

bool may_break(const Syntax& command) {
  if (command.kind != SyntaxKind::Block && command.kind != SyntaxKind::If)
    return command.kind == SyntaxKind::Break;
  return std::any_of(command.children.begin(), command.children.end(),
                     [](const Syntax* child) { return may_break(*child); });
}

} // namespace flx::frontend::euclidean
