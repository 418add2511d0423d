#include "frontend/evaluate/evaluator.hpp"

#include "frontend/evaluate/question.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/approximation.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/resolved.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

/// The `y` of `f(\f(y))`, which is that call's value wherever it has one.
const Node* undone_argument(const Node& call) {
  const auto is_unary_call = [](const Node& node) {
    return node.kind == NodeKind::Call && node.children.size() == 2;
  };
  if (!is_unary_call(call) || !is_unary_call(*call.children[1]))
    return nullptr;
  const GlobalName* function = call.children[0]->global;
  const Node& inner = *call.children[1]->children[0];
  const bool inverts = inner.kind == NodeKind::Unary && inner.unary == UnaryOperator::Backslash;
  return inverts && function != nullptr && !function->is_boolean && inner.children[0]->global == function
             ? call.children[1]->children[1]
             : nullptr;
}

std::vector<const char*> names_of(const std::vector<const Local*>& locals) {
  std::vector<const char*> names;
  names.reserve(locals.size());
  for (const Local* local : locals)
    names.push_back(local->name.c_str());
  return names;
}

} // namespace

Evaluator::~Evaluator() { forget_calls(); }

Global& Evaluator::global(const GlobalName& name) {
  while (globals_.size() <= name.index) {
    const GlobalName& next = program_.globals[globals_.size()];
    globals_.push_back(next.builtin ? Global(next.name.c_str(), *next.builtin) : Global(next.name.c_str()));
  }
  return globals_[name.index];
}

Value Evaluator::execute(const Statement& statement) {
  forget_calls();
  Frame frame(statement.frame_size);
  switch (statement.kind) {
  case StatementKind::Print:
    break;
  case StatementKind::Assign:
    return global(*statement.targets.front())
        .assign(evaluate(*statement.node, frame), statement.node->span.place());
  case StatementKind::Define:
    define(statement);
    return value_of(*statement.targets.front());
  case StatementKind::Solve:
    return answer_question(statement, *this);
  }
  return evaluate(*statement.node, frame);
}

void Evaluator::define(const Statement& clause) {
  const Frame frame(clause.frame_size);
  Body domains;
  if (std::any_of(clause.domains.begin(), clause.domains.end(),
                  [](const Node* domain) { return domain != nullptr; }))
    domains = [this, &clause](Values) {
      Frame own(clause.frame_size);
      std::vector<Value> sets;
      sets.reserve(clause.domains.size());
      for (const Node* domain : clause.domains)
        sets.push_back(domain != nullptr ? evaluate(*domain, own) : no_domain());
      return matrix_literal(static_cast<int>(sets.size()), sets);
    };
  global(*clause.targets.front())
      .add_clause({names_of(clause.parameters), domains, body_of(clause.condition, clause.parameters, frame),
                   body_of(clause.node, clause.parameters, frame)});
}

Body Evaluator::body_of(const Node* node, const std::vector<const Local*>& parameters, const Frame& frame) {
  if (node == nullptr)
    return {};
  spend(frame.size() / 8);
  return [this, node, parameters, frame](Values arguments) {
    spend(frame.size() / 8);
    Frame own = frame;
    for (std::size_t position = 0; position < parameters.size(); ++position) {
      // Resolving a call may have added locals since the frame was made.
      own.resize(std::max<std::size_t>(own.size(), parameters[position]->slot + 1));
      own[parameters[position]->slot] = arguments[position];
    }
    return evaluate(*node, own);
  };
}

std::vector<Value> Evaluator::evaluate_each(List<const Node*> nodes, Frame& frame) {
  std::vector<Value> values;
  values.reserve(nodes.size());
  for (const Node* node : nodes)
    values.push_back(evaluate(*node, frame));
  return values;
}

Value Evaluator::placed(const Value& value, Span span) const {
  if (value.as<Error>().place != 0)
    return value;
  Value error = at(span.place(), value);
  if (observer_)
    observer_(error);
  return error;
}

Value Evaluator::evaluate(const Node& node, Frame& frame) {
  spend();
  Value value = compute(node, frame);
  if (value.is_error())
    value = placed(value, node.span);
  return value;
}

Value Evaluator::compute(const Node& node, Frame& frame) {
  const List<const Node*> children = node.children;
  const auto child = [&](std::size_t index) {
    return [&, index] { return evaluate(*children[index], frame); };
  };
  switch (node.kind) {
  case NodeKind::Constant:
    return node.value;
  case NodeKind::Local:
    return frame[node.locals[0]->slot];
  case NodeKind::Global:
    return node.strict ? global(*node.global).or_error() : global(*node.global).or_symbol();
  case NodeKind::Unary:
    return operate(node.unary, child(0)());
  case NodeKind::Chain:
    return chain(node, frame);
  case NodeKind::And:
    return both(child(0)(), child(1));
  case NodeKind::Or:
    return either(child(0)(), child(1));
  case NodeKind::If:
    return choose(child(0)(), child(1), child(2));
  case NodeKind::Call:
  case NodeKind::Index: {
    if (const Node* argument = undone_argument(node); argument != nullptr && !child(1)().is_error())
      return evaluate(*argument, frame);
    if (approximates(node))
      return approximated(child(1), children.size() > 2 ? child(2)() : default_digits);
    const Value first = child(0)();
    return (node.kind == NodeKind::Call ? call : element)(first, evaluate_each(children.drop(1), frame));
  }
  case NodeKind::Matrix:
    return matrix_literal(node.columns, evaluate_each(children, frame));
  case NodeKind::Braces:
    return braces(evaluate_each(children, frame));
  case NodeKind::Let:
    for (std::size_t index = 0; index < node.locals.size(); ++index)
      frame[node.locals[index]->slot] = child(index)();
    return child(node.locals.size())();
  case NodeKind::Lambda:
    return function(node, frame);
  case NodeKind::Rule:
    if (children.size() > 1)
      return term_rule(node.locals[0]->name.c_str(), child(1)(), body_of(children[0], node.locals, frame));
    return rule(node.locals[0]->name.c_str(), body_of(children[0], node.locals, frame));
  case NodeKind::Recurrence:
    return recurrence(child(0)(), node.locals[1]->name.c_str(), node.locals[0]->name.c_str(),
                      body_of(children[1], node.locals, frame));
  case NodeKind::Builder:
    return builder(node, frame);
  case NodeKind::Subject:
    return subject_of(node, frame);
  case NodeKind::Resolved:
    break;
  }
  const List<const Node*> arguments = List<const Node*>(node.children).take(node.symbols.size());
  return resolved(node.value, node.symbols, evaluate_each(arguments, frame), names_of(node.locals),
                  node.bounds);
}

Value Evaluator::chain(const Node& node, Frame& frame) {
  if (node.operators.size() > 1)
    return operate(node.operators, evaluate_each(node.children, frame));
  const Value left = evaluate(*node.children[0], frame);
  return operate(node.operators[0], left, evaluate(*node.children[1], frame));
}

Value Evaluator::function(const Node& node, Frame& frame) {
  std::vector<Value> domains;
  for (const Node* domain : List<const Node*>(node.children).drop(1))
    domains.push_back(domain != nullptr ? evaluate(*domain, frame) : no_domain());
  return local_function(names_of(node.locals), domains, body_of(node.children[0], node.locals, frame));
}

Value Evaluator::builder(const Node& node, Frame& frame) {
  const std::size_t count = node.locals.size();
  return set_builder(names_of(node.locals),
                     evaluate_each(List<const Node*>(node.children).take(count), frame),
                     body_of(node.children[count], node.locals, frame),
                     body_of(node.children[count + 1], node.locals, frame));
}

Value Evaluator::subject_of(const Node& node, Frame& frame) {
  std::vector<Variable> variables;
  for (std::size_t index = 0; index < node.locals.size(); ++index) {
    const SubjectVariable& variable = node.variables[index];
    Value value = frame[node.locals[index]->slot];
    if (variable.role == VariableRole::Private)
      value = node.children.size() > 1 ? evaluate(*node.children[1], frame) : 0;
    variables.push_back({node.locals[index]->name.c_str(), variable.role, value,
                         variable.domain != nullptr ? evaluate(*variable.domain, frame) : 0,
                         variable.component});
  }
  return subject(variables, body_of(node.children[0], node.locals, frame));
}

} // namespace flx::frontend
