// Blocks, branches and loops.

#include "frontend/cxgraph/parser.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/value/builtin.hpp"

namespace flx::frontend::cxgraph {
namespace {

// A loop's own variables. No program can write these names.
const std::string result_name = "loop result";
const std::string running_name = "is running";

/// The condition that a comparison stands for, or a product or a sum of such, which is how the notation says
/// "and" and "or". Null for any other value.
const Node* comparisons_in(const Node& value, Program& program) {
  const auto is_constant = [&](std::size_t side, int flag) {
    return value.children[side]->kind == NodeKind::Constant && value.children[side]->value.is(flag);
  };
  if (value.kind == NodeKind::If)
    return is_constant(1, 1) && is_constant(2, 0) ? value.children[0] : nullptr;
  const Builtin* operation = called_builtin(value);
  const std::string_view name = operation != nullptr ? operation->name : "";
  if (name != "doubles.mul" && name != "doubles.add")
    return nullptr;
  const Node* left = comparisons_in(*value.children[1], program);
  const Node* right = left != nullptr ? comparisons_in(*value.children[2], program) : nullptr;
  const NodeKind connective = name == "doubles.mul" ? NodeKind::And : NodeKind::Or;
  return right != nullptr ? &program.add_node(connective, value.span, {left, right}) : nullptr;
}

} // namespace

/// `if` and `while` are not reserved, so a program may have functions of those names.
bool Parser::at_control() const {
  const Token& word = cursor_.peek();
  if (is_keyword(word.text))
    return true;
  return (word.is("if") || word.is("while")) && cursor_.peek(1).is("(") && find_global(word.text) == nullptr;
}

const Node* Parser::control() {
  const Token& keyword = cursor_.take();
  if (keyword.is("if"))
    return conditional(keyword);
  if (keyword.is("while"))
    return while_loop(keyword);
  return keyword.is("iter") ? iteration(keyword) : accumulation(keyword);
}

const Node* Parser::block() {
  if (cursor_.peek(1).is("{") && cursor_.at_line_end())
    cursor_.skip_newlines();
  const Token& opener = cursor_.expect("{", "to open a block");
  const Node* value = flow_.scope([&] { return sequence(); });
  cursor_.close(opener);
  return value;
}

/// The names after `->` in the next so many pairs of brackets.
notation::Names Parser::stored_names(std::size_t bracket_count) const {
  const auto past_newlines = [&](std::size_t ahead) {
    while (cursor_.peek(ahead).kind == notation::TokenKind::Newline)
      ++ahead;
    return ahead;
  };
  std::size_t end = 0;
  for (; bracket_count > 0; --bracket_count)
    end = cursor_.past_brackets(past_newlines(end));
  notation::Names names{result_name};
  for (std::size_t ahead = 0; ahead < end; ++ahead)
    if (cursor_.peek(ahead).is("->"))
      names.insert(cursor_.peek(past_newlines(ahead + 1)).text);
  return names;
}

const Node* Parser::bound() {
  const Node* value = store();
  return flow_.hold(flow_.operation(value->span, "floor", {flow_.operation(value->span, "re", {value})}),
                    "bound");
}

const Node* Parser::accumulation(const Token& keyword) {
  const Token& opener = cursor_.expect("(", "and a range, as in `" + keyword.text + "(k: 1, 10) {k}`");
  const Token& index = take_variable_name();
  cursor_.expect(":", "before the first index");
  const Node* first = bound();
  cursor_.expect(",", "before the last index");
  const Node* last = bound();
  cursor_.close(opener);
  const Span span = cursor_.span_from(keyword);
  const Node* count =
      flow_.operation(span, "add", {flow_.operation(span, "sub", {last, first}), flow_.constant(span, 1)});
  const auto add_term = [&](const Node* steps) {
    const Node* term = flow_.scope(
        [&] {
          flow_.set(index.text, flow_.operation(index.span, "add", {first, steps}));
          return block();
        },
        {index.text});
    return flow_.set(result_name, flow_.operation(span, keyword.is("sum") ? "add" : "mul",
                                                  {flow_.find(result_name), term}));
  };
  return flow_.scope(
      [&] {
        flow_.set(result_name, flow_.constant(span, keyword.is("sum") ? 0 : 1));
        flow_.repeat(span, stored_names(1), count, add_term);
        return flow_.find(result_name);
      },
      {result_name});
}

const Node* Parser::iteration(const Token& keyword) {
  const Token& opener = cursor_.expect("(", "and a count, as in `iter(20, z: 0) {z^2 + c}`");
  const Node* count = bound();
  cursor_.expect(",", "before the variable and its start");
  const bool names_first = cursor_.peek(1).is(":");
  std::string name = names_first ? take_variable_name().text : "";
  if (names_first)
    cursor_.take();
  const Node* start = names_first ? store() : comparison(true);
  if (!names_first) {
    cursor_.expect("->", "and the name of the variable");
    name = take_variable_name().text;
  }
  cursor_.close(opener);
  return flow_.scope(
      [&] {
        flow_.set(name, start);
        notation::Names assigned = stored_names(1);
        assigned.erase(result_name);
        assigned.insert(name);
        flow_.repeat(cursor_.span_from(keyword), assigned, count,
                     [&](const Node*) { return flow_.set(name, block()); });
        return flow_.find(name);
      },
      {name});
}

/// True where the real part is positive.
const Node* Parser::condition() {
  const Token& opener = cursor_.take();
  const Node* value = store();
  cursor_.close(opener);
  if (const Node* compared = comparisons_in(*value, reading_.program))
    return compared;
  const Span span = cursor_.span_from(opener);
  return flow_.compare(span, BinaryOperator::Greater, value, flow_.constant(span, 0));
}

const Node* Parser::conditional(const Token& keyword) {
  const Node* holds = condition();
  return flow_.branch(
      cursor_.span_from(keyword), holds, [&] { return block(); }, [&] { return block(); });
}

/// Its value is that of the last step, or 0 if it makes none.
const Node* Parser::while_loop(const Token& keyword) {
  const Span span = keyword.span;
  notation::Names assigned = stored_names(2);
  const auto step = [&] {
    flow_.set(result_name, block());
    return nullptr;
  };
  const auto stop = [&] {
    flow_.set(running_name, flow_.constant(span, truth(false)));
    return nullptr;
  };
  const auto run = [&] {
    flow_.set(result_name, flow_.constant(span, 0));
    if (stored_names(1).size() == 1) {
      flow_.loop_while(
          span, assigned, [&](const Node*) { return condition(); }, [&](const Node*) { return step(); });
    } else {
      // A condition that stores is a part of the step.
      flow_.set(running_name, flow_.constant(span, truth(true)));
      assigned.insert(running_name);
      flow_.loop_while(
          span, assigned, [&](const Node*) { return flow_.find(running_name); },
          [&](const Node*) { return flow_.branch(span, condition(), step, stop); });
    }
    return flow_.find(result_name);
  };
  return flow_.scope(run, {result_name, running_name});
}

} // namespace flx::frontend::cxgraph
