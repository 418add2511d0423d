#include "codegen/exact/expressions.hpp"

#include "codegen/exact/values.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/support/stack.hpp"

#include <fmt/format.h>

#include <array>

namespace flx::exact {
namespace {

using frontend::Local;
using frontend::Node;
using frontend::NodeKind;

std::string name_of(BinaryOperator operation) {
  static constexpr std::array names{"Add",   "Subtract",  "Multiply",      "Divide",       "Meet",
                                    "Cross", "Power",     "PowerBranches", "Equal",        "NotEqual",
                                    "Less",  "LessEqual", "Greater",       "GreaterEqual", "In"};
  return std::string("Binary::") + names[static_cast<std::size_t>(operation)];
}

std::string name_of(UnaryOperator operation) {
  static constexpr std::array names{"Plus", "Minus", "Backslash", "Not", "Factorial", "Bars"};
  return std::string("Unary::") + names[static_cast<std::size_t>(operation)];
}

std::string name_of(VariableRole role) {
  static constexpr std::array names{"Unbound", "Private", "Local", "Indirect"};
  return std::string("VariableRole::") + names[static_cast<std::size_t>(role)];
}

bool is_number(const Node& node) { return node.kind == NodeKind::Constant && node.value.is_scalar(); }

/// Whether an error literal can start at the node, so that it needs a place of its own.
bool may_fail(const Node& node) {
  switch (node.kind) {
  case NodeKind::Constant:
    return node.value.is_error();
  case NodeKind::Global:
    return node.strict;
  case NodeKind::Unary:
    return node.unary != UnaryOperator::Minus || !is_number(*node.children[0]);
  case NodeKind::Local:
  case NodeKind::Let:
  case NodeKind::Matrix:
  case NodeKind::Rule:
  case NodeKind::Lambda:
  case NodeKind::Subject:
    return false;
  default:
    return true;
  }
}

} // namespace

std::string name_list(const std::vector<const Local*>& locals) {
  std::vector<std::string> names;
  names.reserve(locals.size());
  for (const Local* local : locals)
    names.push_back(string_literal(local->name));
  return "{" + comma_separated(names) + "}";
}

std::vector<Code> ExpressionWriter::write_each(List<const Node*> nodes, Block& block) {
  std::vector<Code> codes;
  codes.reserve(nodes.size());
  for (const Node* node : nodes)
    codes.push_back(write(*node, block));
  return codes;
}

Code ExpressionWriter::write(const Node& node, Block& block) {
  check_stack();
  Code code = unplaced(node, block);
  return may_fail(node) ? Code{fmt::format("at({}, {})", tables_.site(node.span), code.text), code.depth}
                        : code;
}

std::string ExpressionWriter::body(const Node* node, const std::vector<const Local*>& parameters) {
  if (node == nullptr)
    return "{}";
  // The variable of a transformation, and the `where` names that follow it, hide their outer selves.
  const std::map<const Local*, Code> outer = locals_;
  Block block(identifiers_);
  for (std::size_t position = 0; position < parameters.size(); ++position) {
    const Code& name = locals_[parameters[position]] = {identifiers_.make(parameters[position]->name)};
    block.add_line(fmt::format("const Value& {} = arguments[{}];", name.text, position));
  }
  const Code result = write(*node, block);
  locals_ = outer;
  return fmt::format("[{}](Values arguments) -> Value {}", outer.empty() ? "" : "=",
                     block.finish("return " + result.text + ";"));
}

std::string ExpressionWriter::deferred(FunctionRef<Code(Block&)> write_inside) {
  Block block(identifiers_);
  const Code result = write_inside(block);
  return "[&]() -> Value " + block.finish("return " + result.text + ";");
}

std::string ExpressionWriter::deferred(const Node& node) {
  return deferred([&](Block& block) { return write(node, block); });
}

std::string ExpressionWriter::domains(List<const Node*> nodes, Block& block) {
  std::vector<Code> sets;
  for (const Node* node : nodes)
    sets.push_back(node != nullptr ? write(*node, block) : Code{"no_domain()"});
  return "{" + listed(sets) + "}";
}

Code ExpressionWriter::unplaced(const Node& node, Block& block) {
  const List<const Node*> children = node.children;
  const auto of_children = [&](const std::string& opening, std::size_t skipped = 0) {
    const std::vector<Code> parts = write_each(children.drop(skipped), block);
    return block.composed(fmt::format("{}{{{}}})", opening, listed(parts)), parts);
  };
  switch (node.kind) {
  case NodeKind::Constant:
    return constant(node, block);
  case NodeKind::Local:
    return locals_.at(node.locals[0]);
  case NodeKind::Global:
    return {tables_.global(*node.global) + (node.strict ? ".or_error()" : ".or_symbol()")};
  case NodeKind::Unary: {
    const Code operand = write(*children[0], block);
    const bool negates = node.unary == UnaryOperator::Minus;
    return block.composed(negates ? "-" + operand.operand()
                                  : fmt::format("operate({}, {})", name_of(node.unary), operand.text),
                          {operand}, negates);
  }
  case NodeKind::Chain:
    return chain(node, block);
  case NodeKind::And:
  case NodeKind::Or:
  case NodeKind::If: {
    const Code first = write(*children[0], block);
    std::string text =
        (node.kind == NodeKind::If ? "choose(" : (node.kind == NodeKind::And ? "both(" : "either(")) +
        first.text;
    for (const Node* side : children.drop(1))
      text += ", " + deferred(*side);
    return block.composed(text + ")", {first});
  }
  case NodeKind::Call:
    return call(node, block);
  case NodeKind::Index:
    return of_children("element(" + write(*children[0], block).text + ", ", 1);
  case NodeKind::Matrix:
    return of_children(fmt::format("matrix_literal({}, ", node.columns));
  case NodeKind::Braces:
    return of_children("braces(");
  case NodeKind::Let:
    for (std::size_t index = 0; index < node.locals.size(); ++index) {
      const Code value = write(*children[index], block);
      locals_[node.locals[index]] = block.named(value, node.locals[index]->name);
    }
    return write(*children.back(), block);
  case NodeKind::Subject:
    return subject(node, block);
  case NodeKind::Resolved:
    return resolved(node, block);
  default:
    return binder(node, block);
  }
}

Code ExpressionWriter::constant(const Node& node, Block& block) {
  return ValueWriter(block, tables_).write(node.value);
}

Code ExpressionWriter::chain(const Node& node, Block& block) {
  constexpr std::size_t longest_infix = 8;
  const std::vector<Code> operands = write_each(node.children, block);
  const auto is_infix = [](BinaryOperator operation) { return operation <= BinaryOperator::Divide; };
  const auto is_additive = [](BinaryOperator operation) { return operation <= BinaryOperator::Subtract; };
  const bool one_level =
      std::all_of(node.operators.begin(), node.operators.end(), [&](BinaryOperator operation) {
        return is_infix(operation) && is_additive(operation) == is_additive(node.operators.front());
      });
  if (one_level && node.operators.size() <= longest_infix) {
    std::string text = operands[0].is_int && !operands[1].is_int ? operands[0].text : operands[0].operand();
    for (std::size_t index = 1; index < operands.size(); ++index)
      text += fmt::format(" {} {}", spelling(node.operators[index - 1]),
                          operands[index].is_int ? operands[index].text : operands[index].operand());
    return block.composed(text, operands, true);
  }
  if (node.operators.size() == 1)
    return block.composed(fmt::format("operate({}, {})", name_of(node.operators.front()), listed(operands)),
                          operands);
  std::vector<std::string> operators;
  operators.reserve(node.operators.size());
  for (const BinaryOperator operation : node.operators)
    operators.push_back(name_of(operation));
  return block.composed(fmt::format("operate({{{}}}, {{{}}})", comma_separated(operators), listed(operands)),
                        operands);
}

Code ExpressionWriter::call(const Node& node, Block& block) {
  if (frontend::approximates(node)) {
    const std::vector<Code> digits = write_each(List<const Node*>(node.children).drop(2), block);
    return block.composed(fmt::format("approximated({}{}{})", deferred(*node.children[1]),
                                      digits.empty() ? "" : ", ", listed(digits)),
                          digits);
  }
  const auto as_written = [&](Block& inside) {
    std::vector<Code> parts = write_each(node.children, inside);
    const std::vector<Code> arguments(parts.begin() + 1, parts.end());
    return inside.composed(fmt::format("call({}, {{{}}})", parts.front().text, listed(arguments)), parts);
  };
  const auto closed = folding_.closed_forms.find(&node);
  if (closed == folding_.closed_forms.end())
    return as_written(block);
  const std::vector<Code> bounds = write_each(List<const Node*>(node.children).drop(1).take(2), block);
  const std::string term_by_term = deferred(as_written);
  return block.composed(
      fmt::format("repeated({}, {}, {})", listed(bounds), term_by_term, deferred(*closed->second)), bounds);
}

Code ExpressionWriter::binder(const Node& node, Block& block) {
  const List<const Node*> children = node.children;
  const auto name = [&](std::size_t index) { return string_literal(node.locals[index]->name); };
  if (node.kind == NodeKind::Rule && children.size() > 1) {
    const Code data = write(*children[1], block);
    return {fmt::format("term_rule({}, {}, {})", name(0), data.text, body(children[0], node.locals))};
  }
  if (node.kind == NodeKind::Rule)
    return {fmt::format("rule({}, {})", name(0), body(children[0], node.locals))};
  if (node.kind == NodeKind::Recurrence) {
    const Code first_terms = write(*children[0], block);
    return {fmt::format("recurrence({}, {}, {}, {})", first_terms.text, name(1), name(0),
                        body(children[1], node.locals))};
  }
  const std::size_t count = node.locals.size();
  const std::string sets =
      domains(node.kind == NodeKind::Lambda ? children.drop(1) : children.take(count), block);
  if (node.kind == NodeKind::Lambda)
    return {fmt::format("local_function({}, {}, {})", name_list(node.locals), sets,
                        body(children[0], node.locals))};
  const std::string condition = body(children[count], node.locals);
  return {fmt::format("set_builder({}, {}, {}, {})", name_list(node.locals), sets, condition,
                      body(children[count + 1], node.locals))};
}

Code ExpressionWriter::subject(const Node& node, Block& block) {
  std::vector<std::string> variables;
  for (std::size_t index = 0; index < node.locals.size(); ++index) {
    const frontend::SubjectVariable& variable = node.variables[index];
    const bool is_local = variable.role == VariableRole::Local || variable.role == VariableRole::Indirect;
    const bool is_private = variable.role == VariableRole::Private && node.children.size() > 1;
    const std::string value = is_local ? locals_.at(node.locals[index]).text
                                       : (is_private ? write(*node.children[1], block).text : "0");
    const std::string rest =
        variable.domain == nullptr && variable.component < 0
            ? ""
            : fmt::format(", {}, {}", variable.domain != nullptr ? write(*variable.domain, block).text : "0",
                          variable.component);
    variables.push_back(fmt::format("Variable{{{}, {}, {}{}}}", string_literal(node.locals[index]->name),
                                    name_of(variable.role), value, rest));
  }
  return {
      fmt::format("subject({{{}}}, {})", comma_separated(variables), body(node.children[0], node.locals))};
}

Code ExpressionWriter::resolved(const Node& node, Block& block) {
  const std::vector<Code> arguments =
      write_each(List<const Node*>(node.children).take(node.symbols.size()), block);
  ValueWriter values(block, tables_);
  const Code result = values.write(node.value);
  std::vector<Code> symbols;
  symbols.reserve(node.symbols.size());
  for (const Value& symbol : node.symbols)
    symbols.push_back(values.write(symbol));
  return {fmt::format("resolved({}, {{{}}}, {{{}}}, {}, {})", result.text, listed(symbols), listed(arguments),
                      name_list(node.locals), node.bounds),
          result.depth};
}

} // namespace flx::exact
