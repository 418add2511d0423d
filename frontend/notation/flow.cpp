#include "frontend/notation/flow.hpp"

#include "runtime/doubles/builtins.hpp"
#include "runtime/doubles/number.hpp"
#include "runtime/support/limits.hpp"

#include <utility>

namespace flx::frontend::notation {

const Node* Flow::operation(Span span, std::string_view name, Nodes operands) {
  spend();
  return &program_.call(span, doubles::operation(name), std::move(operands));
}

const Node* Flow::number(Span span, const Expr& value) {
  return constant(span, doubles::to_formula(doubles::to_number(value).value()));
}

const Node* Flow::choice(Span span, const Node* condition, const Node* then, const Node* otherwise) {
  return &program_.add_node(NodeKind::If, span, {condition, then, otherwise});
}

const Node* Flow::compare(Span span, BinaryOperator relation, const Node* left, const Node* right) {
  const auto real_part = [&](const Node* side) {
    const bool is_real =
        side->kind == NodeKind::Constant && side->value.is_scalar() && side->value.formula().is_number();
    return is_real ? side : operation(side->span, "re", {side});
  };
  return &program_.binary(span, relation, real_part(left), real_part(right));
}

const Node* Flow::fails(const Node* node) { return operation(node->span, "fails", {deferred(node)}); }

const Node* Flow::row(Span span, Nodes cells) {
  if (cells.empty())
    cells.push_back(constant(span, 0));
  Node& node = program_.add_node(NodeKind::Matrix, span, std::move(cells));
  node.columns = static_cast<int>(node.children.size());
  return &node;
}

const Node* Flow::cell(const Node* row, std::size_t index) {
  spend();
  return &program_.add_node(NodeKind::Index, row->span, {row, constant(row->span, static_cast<int>(index))});
}

const Node* Flow::deferred(const Node* result) {
  return &program_.add_node(NodeKind::Lambda, result->span, {result});
}

const Node* Flow::hold(const Node* value, const std::string& name) {
  if (value->kind == NodeKind::Constant || value->kind == NodeKind::Local || value->kind == NodeKind::Global)
    return value;
  Local& local = program_.add_local(statement_, name);
  local.definition = value;
  bindings_.locals.push_back(&local);
  bindings_.values.push_back(value);
  return &program_.reference(value->span, local);
}

const Node* Flow::shallow(const Node* value, std::size_t length) {
  constexpr std::size_t deepest = 32;
  return length % deepest == 0 ? hold(value, "part") : value;
}

const Node* Flow::find(const std::string& name) const {
  const auto found = variables_.find(name);
  return found != variables_.end() ? found->second : nullptr;
}

const Node* Flow::set(const std::string& name, const Node* value) {
  return variables_[name] = hold(value, name);
}

const Node* Flow::scope(Code code, const Names& hidden) {
  Variables outer = variables_;
  const Node* value = code();
  for (auto& [name, node] : outer)
    if (!hidden.contains(name))
      node = variables_.at(name);
  variables_ = std::move(outer);
  return value;
}

Flow::Side Flow::apart(Code code) {
  Side side{std::exchange(bindings_, {}), variables_};
  side.value = code();
  std::swap(side.bindings, bindings_);
  std::swap(side.variables, variables_);
  return side;
}

const Node* Flow::closed(Bindings bindings, const Node* result) {
  if (bindings.locals.empty())
    return result;
  if (errors_ == UnreadErrors::Reported) {
    Nodes all;
    for (const Local* local : bindings.locals)
      all.push_back(&program_.reference(local->definition->span, *local));
    all.push_back(result);
    result = operation(result->span, "last", all);
  }
  bindings.values.push_back(result);
  Node& let = program_.add_node(NodeKind::Let, result->span, std::move(bindings.values));
  let.locals = std::move(bindings.locals);
  return &let;
}

const Node* Flow::expression(Code code) {
  Bindings outer = std::exchange(bindings_, {});
  const Node* value = code();
  return closed(std::exchange(bindings_, std::move(outer)), value);
}

const Node* Flow::row_of(Span span, const Carried& names, const Variables& variables, const Node* last) {
  Nodes cells;
  for (const std::string& name : names)
    cells.push_back(variables.at(name));
  if (last != nullptr)
    cells.push_back(last);
  return row(span, cells);
}

void Flow::unpack(const Carried& names, const Node* row) {
  for (std::size_t index = 0; index < names.size(); ++index)
    set(names[index], cell(row, index));
}

const Node* Flow::branch(Span span, const Node* condition, Code then, Code otherwise) {
  const Side sides[] = {apart(then), apart(otherwise)};
  Carried changed;
  for (auto& [name, node] : variables_) {
    const Node* first = sides[0].variables.at(name);
    if (first != sides[1].variables.at(name))
      changed.push_back(name);
    else
      node = first;
  }
  const bool is_plain = changed.empty() && sides[0].value != nullptr;
  const auto result_of = [&](const Side& side) {
    return closed(side.bindings, is_plain ? side.value : row_of(span, changed, side.variables, side.value));
  };
  const Node* decided = operation(condition->span, "decide", {condition});
  const Node* chosen = choice(span, decided, result_of(sides[0]), result_of(sides[1]));
  if (is_plain)
    return chosen;
  chosen = hold(chosen, "chosen");
  unpack(changed, chosen);
  return sides[0].value != nullptr ? cell(chosen, changed.size()) : nullptr;
}

Flow::Carried Flow::existing(const Names& names) const {
  Carried carried;
  for (const std::string& name : names)
    if (variables_.contains(name))
      carried.push_back(name);
  return carried;
}

const Node* Flow::function_of_state(Span span, const Carried& names, Step result) {
  const Local& state = program_.add_local(statement_, "state");
  const Local& steps = program_.add_local(statement_, "steps");
  const Side side = apart([&] {
    unpack(names, &program_.reference(span, state));
    return result(&program_.reference(span, steps));
  });
  Node& function =
      program_.add_node(NodeKind::Lambda, span, {closed(side.bindings, side.value), nullptr, nullptr});
  function.locals = {&state, &steps};
  return &function;
}

void Flow::loop(Span span, std::string_view kind, const Carried& names, const Node* control, Step body) {
  const Node* step = function_of_state(span, names, [&](const Node* steps) {
    body(steps);
    return row_of(span, names, variables_);
  });
  unpack(names, hold(operation(span, kind, {row_of(span, names, variables_), control, step}), "state"));
}

void Flow::loop_while(Span span, const Names& assigned, Step condition, Step body) {
  const Carried names = existing(assigned);
  loop(span, "while", names, function_of_state(span, names, condition), body);
}

void Flow::repeat(Span span, const Names& assigned, const Node* count, Step body) {
  loop(span, "repeat", existing(assigned), count, body);
}

} // namespace flx::frontend::notation
