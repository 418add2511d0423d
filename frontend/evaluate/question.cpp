#include "frontend/evaluate/question.hpp"

#include "frontend/tree/builtins.hpp"
#include "runtime/print/value.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/omissions.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

/// Whether the name has its value from an earlier `?`, and from no assignment.
bool was_solved_for(const GlobalName& name, const Statement& question) {
  const auto own = std::find(name.definitions.begin(), name.definitions.end(), &question);
  const auto is_assignment = [](const Statement* earlier) { return earlier->kind == StatementKind::Assign; };
  return std::none_of(name.definitions.begin(), own, is_assignment);
}

/// Positions among the question's targets.
std::vector<std::size_t> choose_unknowns(const Statement& question, Evaluator& evaluator) {
  std::vector<std::size_t> unbound;
  std::vector<std::size_t> solved;
  for (std::size_t position = 0; position < question.targets.size(); ++position) {
    const GlobalName& name = *question.targets[position];
    if (question.names_unknowns || !evaluator.global(name).is_bound())
      unbound.push_back(position);
    else if (was_solved_for(name, question))
      solved.push_back(position);
  }
  return unbound.empty() ? solved : unbound;
}

Value lines_of(Values names, Values values) {
  const auto join = [&](Format format) {
    std::string text;
    for (std::size_t index = 0; index < names.size(); ++index)
      text += (index == 0 ? "" : "\n") + to_string(names[index], format) + " = " +
              to_string(values[index], format);
    return text;
  };
  return make_text(join(Format::Text), join(Format::Latex));
}

Value bind_solutions(const Value& solutions, const std::vector<const GlobalName*>& unknowns,
                     Evaluator& evaluator) {
  std::vector<Value> names;
  names.reserve(unknowns.size());
  for (const GlobalName* unknown : unknowns)
    names.emplace_back(symbol(unknown->name));
  const std::vector<Value>* listed = solutions.is_set() ? solutions.as<Collection>().listed() : nullptr;
  if (listed != nullptr && listed->size() == 1) {
    std::vector<Value> values = names.size() == 1 ? *listed : listed->front().as<Matrix>().cells;
    for (std::size_t index = 0; index < names.size(); ++index)
      values[index] = checked(evaluator.global(*unknowns[index]).assign(values[index]));
    return lines_of(names, values);
  }
  Value lines =
      lines_of({names.size() == 1 ? names.front() : matrix_literal(static_cast<int>(names.size()), names)},
               {solutions});
  // The unknowns of a system with endless solutions stay symbols.
  for (std::size_t index = 0; index < names.size() && (names.size() == 1 || listed != nullptr); ++index) {
    const Value coordinate = lambda("coordinate", {"solution"}, [index](Values row) {
      return element(row[0], {static_cast<int>(index)});
    });
    checked(evaluator.global(*unknowns[index])
                .assign(names.size() == 1 || !solutions.is_set() ? solutions : image(solutions, coordinate)));
  }
  return lines;
}

} // namespace

Value answer_question(const Statement& question, Evaluator& evaluator) {
  return guarded([&] {
    const std::vector<std::size_t> positions = choose_unknowns(question, evaluator);
    if (positions.empty())
      throw_undefined("Every name here has a value; name the unknown after a comma.");
    Frame frame(question.frame_size);
    const Node* equation = question.node;
    for (; equation->kind == NodeKind::Let; equation = equation->children.back())
      for (std::size_t index = 0; index < equation->locals.size(); ++index)
        frame[equation->locals[index]->slot] = evaluator.evaluate(*equation->children[index], frame);
    if (equation->kind != NodeKind::Subject)
      return evaluator.evaluate(*equation, frame);
    for (std::size_t position = 0; position < question.targets.size(); ++position)
      frame[equation->locals[position]->slot] = evaluator.global(*question.targets[position]).or_symbol();

    // The same subject, with only the unknowns as its variables.
    Node narrowed = *equation;
    narrowed.locals.clear();
    narrowed.variables.clear();
    std::vector<const GlobalName*> unknowns;
    for (const std::size_t position : positions) {
      narrowed.locals.push_back(equation->locals[position]);
      narrowed.variables.push_back(equation->variables[position]);
      unknowns.push_back(question.targets[position]);
      evaluator.global(*unknowns.back()).unbind();
    }
    const auto solve = find_any_builtin("solve");
    if (!solve)
      throw_undefined("This needs the built-in solve.");
    const Value solutions = generically([&] { return (*solve)(evaluator.evaluate(narrowed, frame)); });
    return bind_solutions(checked(solutions), unknowns, evaluator);
  });
}

} // namespace flx::frontend
