// Blocks, branches, loops and the bodies of functions. `break` sets a flag, and what follows it runs only if
// that is not set.

#include "frontend/euclidean/translator.hpp"
#include "frontend/notation/declarations.hpp"
#include "runtime/expr/expr.hpp"
#include "runtime/support/limits.hpp"

namespace flx::frontend::euclidean {
namespace {

using notation::Flow;

const std::string has_result_name = "has result";

} // namespace

Translator::Translator(Environment& environment, Statement& statement, Place place)
    : environment_(environment), program_(environment.reading.program), statement_(statement), place_(place),
      flow_(program_, statement,
            place == Place::TopLevel ? Flow::UnreadErrors::Reported : Flow::UnreadErrors::Ignored),
      true_(flow_.constant(statement.span, truth(true))),
      false_(flow_.constant(statement.span, truth(false))) {}

void Translator::translate_function(const Environment::Definition& definition,
                                    const Environment::Inheritance& inheritance, GlobalName& function) {
  const Syntax& syntax = *definition.syntax;
  std::vector<std::string> names;
  names.reserve(definition.arity());
  for (std::size_t position = 0; position < definition.arity(); ++position)
    names.push_back(syntax[position].name());
  for (const auto& [name, constant] : inheritance) {
    if (constant != nullptr)
      flow_.set(name, constant);
    else
      names.push_back(name);
  }
  notation::Nodes parameters = notation::declare_function(
      program_, statement_, function, names, flow_.operation(syntax.span, "any_number", {}), nullptr);
  for (std::size_t position = 0; position < names.size(); ++position)
    flow_.set(names[position], parameters[position]);
  parameters.resize(definition.arity());

  const Syntax& body = *syntax.children.back();
  statement_.node = flow_.expression([&] {
    if (body.is_expression())
      return value(body);
    flow_.set("return", flow_.constant(body.span, 0));
    flow_.set(has_result_name, flag(false));
    run_whole(body);
    return result_or(signature(syntax.name(), syntax.token.span, parameters));
  });
}

const Node* Translator::result_or(const Node* otherwise) {
  const Node* has_result = flow_.find(has_result_name);
  if (has_result == flag(true))
    return flow_.find("return");
  return flow_.choice(otherwise->span, has_result, flow_.find("return"), otherwise);
}

std::string Translator::break_name() const { return "has left " + std::to_string(break_depth_); }

void Translator::catching_breaks(FunctionRef<void()> code) {
  ++break_depth_;
  flow_.scope([&] {
    flow_.set(break_name(), flag(false));
    code();
    return nullptr;
  });
  --break_depth_;
}

void Translator::run_whole(const Syntax& command) {
  catching_breaks([&] { run(command); });
}

void Translator::run(const Syntax& command) {
  spend();
  switch (command.kind) {
  case SyntaxKind::Assignment:
    return assign(command);
  case SyntaxKind::Definition:
    flow_.set(function_variable(command.name()), environment_.definition_of(command).number);
    return;
  case SyntaxKind::Block:
    flow_.scope([&] {
      run_each(command.children);
      return nullptr;
    });
    return;
  case SyntaxKind::If:
    return branch(command);
  case SyntaxKind::While:
    return catching_breaks([&] { loop(command, command[0], command[1], nullptr); });
  case SyntaxKind::For:
    return catching_breaks([&] {
      assign(command[0]);
      loop(command, command[1], command[2], &command[3]);
    });
  case SyntaxKind::Break:
    flow_.set(break_name(), flag(true));
    return;
  default:
    break;
  }
  // A function's only output is its result.
  const Node* output = value(command);
  if (place_ == Place::TopLevel)
    flow_.set(outputs_name, flow_.operation(command.span, "append", {flow_.find(outputs_name), output}));
}

void Translator::run_each(List<const Syntax*> commands) {
  for (; !commands.empty(); commands = commands.drop(1)) {
    run(*commands.front());
    if (commands.size() > 1 && may_break(*commands.front()))
      return unless_broken(commands[1]->span, [&] { run_each(commands.drop(1)); });
  }
}

void Translator::unless_broken(Span span, FunctionRef<void()> code) {
  const auto goes_on = [&] {
    code();
    return nullptr;
  };
  flow_.branch(
      span, flow_.find(break_name()), [] { return nullptr; }, goes_on);
}

void Translator::assign(const Syntax& assignment) {
  flow_.set(assignment.name(), value(assignment[0]));
  if (assignment.name() == "return" && flow_.find(has_result_name) != nullptr)
    flow_.set(has_result_name, flag(true));
}

void Translator::branch(const Syntax& command) {
  const auto side = [&](std::size_t index) {
    return [&, index] {
      if (index < command.children.size())
        run(command[index]);
      return nullptr;
    };
  };
  flow_.branch(command.span, condition(command[0]), side(1), side(2));
}

void Translator::loop(const Syntax& command, const Syntax& goes_on, const Syntax& body, const Syntax* step) {
  // What one step makes, the next may read.
  const Names outer = outer_names(command);
  for (const Syntax* part : body.children)
    if (part->kind == SyntaxKind::Assignment && outer.contains(part->name()) &&
        flow_.find(part->name()) == nullptr)
      flow_.set(part->name(), variable(part->name(), part->token.span));

  Names assigned = assigned_names(body);
  if (step != nullptr)
    assigned.insert(step->name());
  if (assigned.contains("return") && flow_.find(has_result_name) != flag(true))
    assigned.insert(has_result_name);
  if (has_output(body))
    assigned.insert(outputs_name);
  const bool breaks = may_break(body);
  if (breaks)
    assigned.insert(break_name());

  const auto test = [&](const Node*) -> const Node* {
    const Node* holds = flow_.expression([&] { return condition(goes_on); });
    if (!breaks)
      return holds;
    const Node* is_unbroken = &program_.unary(goes_on.span, UnaryOperator::Not, flow_.find(break_name()));
    return &program_.add_node(NodeKind::And, goes_on.span, {is_unbroken, holds});
  };
  // The step of a `for` loop sees what its body made.
  Commands commands = body.children;
  if (step != nullptr)
    commands.push_back(step);
  flow_.loop_while(goes_on.span, assigned, test, [&](const Node*) {
    run_each(commands);
    return nullptr;
  });
}

} // namespace flx::frontend::euclidean
