// The nodes of the core tree.

#include "codegen/kernel/lower/cancellation.hpp"
#include "codegen/kernel/lower/interpreter.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

using frontend::NodeKind;
using frontend::Statement;
using frontend::StatementKind;

bool is_exactly(const Term& term, Constant constant) {
  return term.exact() != nullptr && term.exact()->has_formula() && term.exact()->formula().is(constant);
}

/// The clauses that stand at the end of the file.
std::vector<const Statement*> last_clauses(const frontend::GlobalName& name) {
  std::vector<const Statement*> clauses;
  for (const Statement* definition : name.definitions) {
    if (!clauses.empty() && clauses[0]->parameters.size() != definition->parameters.size())
      clauses.clear();
    if (definition->kind == StatementKind::Define)
      clauses.push_back(definition);
    else
      clauses.clear();
  }
  return clauses;
}

} // namespace

Term Interpreter::global(const frontend::GlobalName& name) {
  if (const auto known = known_globals_.find(&name); known != known_globals_.end())
    return known->second;
  const Value value = globals_.value_of(name);
  known_globals_[&name] = value;
  const std::vector<const Statement*> clauses = last_clauses(name);
  if (!clauses.empty())
    return known_globals_[&name] = Object{Clauses{&name, clauses}, value};
  const bool is_lazy =
      value.is_function() || (value.is_sequence() && value.as<Collection>().listed() == nullptr);
  return known_globals_[&name] = is_lazy && !name.definitions.empty() ? assigned(name, value) : value;
}

/// A function or a sequence from its assignment, as in `g := f'`, if what that read has not changed since.
Term Interpreter::assigned(const frontend::GlobalName& name, const Value& value) {
  const Statement& statement = *name.definitions.back();
  bool is_repeatable = statement.kind == StatementKind::Assign;
  frontend::for_each_node(statement, [&](const Tree& node) {
    const Builtin* builtin = frontend::called_builtin(node);
    is_repeatable &= builtin == nullptr || !builtin->compile_time;
    if (node.kind == NodeKind::Global && node.global->definitions.size() > 1)
      is_repeatable &= globals_.runs_before(*node.global->definitions.back(), statement);
  });
  if (!is_repeatable)
    return value;
  try {
    Frame frame(statement.frame_size);
    const Term term = evaluate(*statement.node, frame);
    return term.object() != nullptr ? Term(Object{term.object()->content, value}) : value;
  } catch (const NoNumericForm&) {
    return value;
  }
}

Terms Interpreter::evaluate_all(List<const Tree*> nodes, Frame& frame) {
  Terms terms;
  for (const Tree* node : nodes)
    terms.push_back(evaluate(*node, frame));
  return terms;
}

Term Interpreter::evaluate(const Tree& node, Frame& frame) {
  spend();
  const List<const Tree*> children = node.children;
  switch (node.kind) {
  case NodeKind::Constant:
    return node.value;
  case NodeKind::Local:
    return frame[node.locals[0]->slot];
  case NodeKind::Global:
    return global(*node.global);
  case NodeKind::Unary:
    return unary(node.unary, evaluate(*children[0], frame));
  case NodeKind::Chain:
    return chain(node, frame);
  case NodeKind::And:
  case NodeKind::Or:
    return connective(node, frame);
  case NodeKind::If:
    return branch(
        evaluate(*children[0], frame), [&] { return evaluate(*children[1], frame); },
        [&] { return evaluate(*children[2], frame); });
  case NodeKind::Call:
    return call_node(node, frame);
  case NodeKind::Index: {
    const Term container = evaluate(*children[0], frame);
    return element(container, evaluate_all(children.drop(1), frame));
  }
  case NodeKind::Matrix:
    return matrix(node, frame);
  case NodeKind::Braces: {
    const Terms elements = evaluate_all(children, frame);
    return folded(elements, braces).value_or(Object{Listed{elements}});
  }
  case NodeKind::Let:
    return let(node, frame);
  case NodeKind::Recurrence:
    return Object{Recurrence{{&node, frame}, elements_of(evaluate(*children[0], frame)).value_or(Terms())}};
  case NodeKind::Resolved:
    return resolved(node, frame);
  case NodeKind::Lambda:
  case NodeKind::Rule:
  case NodeKind::Builder:
  case NodeKind::Subject:
    return Object{Suspended{&node, frame}};
  }
  throw NoNumericForm("it has an expression that cannot be compiled");
}

Term Interpreter::unary(UnaryOperator operation, const Term& operand) {
  const auto exactly = [&](Values x) { return operate(operation, x[0]); };
  if (const auto value = folded({operand}, exactly))
    return *value;
  if (const auto listing = operation == UnaryOperator::Bars ? listing_of(operand) : std::nullopt)
    return listing->front();
  if (!has_numeric_form(operand))
    return by_formula({operand}, exactly);
  const Numeric value = numeric(operand);
  switch (operation) {
  case UnaryOperator::Minus:
    return -value;
  case UnaryOperator::Backslash:
    return reflected(value);
  case UnaryOperator::Not:
    return Numeric(negation(value.truth()));
  case UnaryOperator::Factorial:
    return apply_function(context_, fn::factorial, {value});
  case UnaryOperator::Bars:
    return magnitude(value);
  default:
    return value;
  }
}

Term Interpreter::binary(BinaryOperator operation, const Term& left, const Term& right) {
  const auto exactly = [&](Values x) { return operate(operation, x[0], x[1]); };
  if (const auto value = folded({left, right}, exactly))
    return *value;
  if (operation == BinaryOperator::In)
    return Numeric(contains(right, left));
  if (!has_numeric_form(left) || !has_numeric_form(right))
    return by_formula({left, right}, exactly);
  const Numeric a = numeric(left);
  const Numeric b = numeric(right);
  switch (operation) {
  case BinaryOperator::Add:
    return a + b;
  case BinaryOperator::Subtract:
    return a - b;
  case BinaryOperator::Cross:
    return a.is_matrix() && b.is_matrix() ? cross(a, b) : a * b;
  case BinaryOperator::Multiply:
    return a * b;
  case BinaryOperator::Divide:
    return a / b;
  case BinaryOperator::Meet:
    return a.is_boolean() || b.is_boolean() ? both(a.truth(), b.truth()) : cross(a, b);
  case BinaryOperator::Equal:
    return Numeric(equal(a, b));
  case BinaryOperator::NotEqual:
    return Numeric(negation(equal(a, b)));
  case BinaryOperator::Less:
  case BinaryOperator::Greater:
    return Numeric(operation == BinaryOperator::Less ? less(a, b) : less(b, a));
  case BinaryOperator::LessEqual:
  case BinaryOperator::GreaterEqual:
    return Numeric(operation == BinaryOperator::LessEqual ? less_equal(a, b) : less_equal(b, a));
  default:
    return is_exactly(left, Constant::Euler) ? exponential(b) : raise(context_, a, b);
  }
}

Term Interpreter::chain(const Tree& node, Frame& frame) {
  Term value = evaluate(*node.children[0], frame);
  for (std::size_t i = 0; i < node.operators.size(); ++i)
    value = binary(node.operators[i], value, evaluate(*node.children[i + 1], frame));
  return value;
}

Term Interpreter::connective(const Tree& node, Frame& frame) {
  const bool is_and = node.kind == NodeKind::And;
  Term first = evaluate(*node.children[0], frame);
  if (is_exactly(first, is_and ? Constant::False : Constant::True))
    return first;
  if (is_exactly(first, is_and ? Constant::True : Constant::False))
    return evaluate(*node.children[1], frame);
  const auto second = [&] { return numeric(evaluate(*node.children[1], frame)); };
  const Truth decided = numeric(first).truth();
  return Numeric(is_and ? context_.both(decided, second) : context_.either(decided, second));
}

Term Interpreter::branch(const Term& condition, FunctionRef<Term()> then, FunctionRef<Term()> otherwise) {
  const Truth truth = numeric(condition).truth();
  if (is_true(truth.defined) && truth.holds.is(Op::Constant))
    return is_true(truth.holds) ? then() : otherwise();
  return context_.branch(
      truth, [&] { return numeric(then()); }, [&] { return numeric(otherwise()); });
}

Term Interpreter::matrix(const Tree& node, Frame& frame) {
  const Terms terms = evaluate_all(node.children, frame);
  if (const auto value = folded(terms, [&](Values cells) { return matrix_literal(node.columns, cells); }))
    return *value;
  Numeric::Cells cells;
  for (const Term& term : terms)
    cells.push_back(numeric(term));
  const auto columns = static_cast<std::size_t>(node.columns);
  return Numeric(terms.size() / columns, columns, std::move(cells));
}

Term Interpreter::let(const Tree& node, Frame& frame) {
  for (std::size_t i = 0; i < node.locals.size(); ++i) {
    const Term value = evaluate(*node.children[i], frame);
    if (value.numeric() != nullptr)
      give_name(*value.numeric(), node.locals[i]->name);
    frame[node.locals[i]->slot] = value;
  }
  return evaluate(*node.children.back(), frame);
}

Term Interpreter::resolved(const Tree& node, Frame& frame) {
  std::unordered_map<Expr, Numeric, ExprHash> values;
  Nodes arguments;
  for (std::size_t i = 0; i < node.symbols.size(); ++i) {
    const std::vector<Expr> symbols = flx::scalars_of(node.symbols[i]);
    const Numeric::Cells cells = leaves_of(numeric(evaluate(*node.children[i], frame)));
    if (cells.size() != symbols.size())
      throw NoNumericForm("a transformation in it was resolved for a value of another shape");
    for (std::size_t k = 0; k < cells.size(); ++k) {
      values.emplace(symbols[k], cells[k]);
      for (const Node scalar : cells[k].scalars())
        arguments.push_back(scalar);
    }
  }
  if (values.empty())
    return node.value;
  Term result = term_of(node.value, [&](const Expr& symbol) {
    const auto found = values.find(symbol);
    return found == values.end() ? std::nullopt : std::optional(found->second);
  });
  if (node.children.size() > node.symbols.size() && result.numeric() != nullptr)
    refine_where_cancelling(context_, *result.numeric(), arguments,
                            [&] { return numeric(evaluate(*node.children.back(), frame)); });
  return result;
}

Term Interpreter::call_node(const Tree& node, Frame& frame) {
  const Term function = evaluate(*node.children[0], frame);
  const Builtin* builtin = function.exact() != nullptr ? builtin_of(*function.exact()) : nullptr;
  const bool takes_part =
      builtin != nullptr && (builtin->function == &fn::re || builtin->function == &fn::im);
  const Temporarily roots(context_.has_imaginary_roots, context_.has_imaginary_roots || takes_part);
  return call(function, evaluate_all(List<const Tree*>(node.children).drop(1), frame));
}

} // namespace flx::kernel
