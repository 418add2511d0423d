#include "codegen/kernel/print/body.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "runtime/support/stack.hpp"

#include <algorithm>
#include <utility>

namespace flx::kernel {
namespace {

constexpr std::size_t longest_inline_expression = 56;
constexpr std::size_t longest_name_part = 16;

std::string stem_for(Node node) {
  if (node->type == Type::Boolean)
    return "test";
  if (node.is(Op::Apply))
    return node->primitive->name + (std::isdigit(node->primitive->name.back()) != 0 ? "_" : "");
  if (node.is(Op::Select) || node.is(Op::Pick))
    return "choice";
  if (node.is(Op::Divide))
    return is_constant(node[0], 1) ? "inverse" : "ratio";
  if (node.is(Op::ToReal))
    return "index";
  if (node->derived)
    return "partial";
  return node.is(Op::Multiply) ? "product" : node.is(Op::Add) ? "sum" : "difference";
}

bool is_library_call(Node node) { return node.is(Op::Apply) && cost_of(node) >= 20; }

} // namespace

BodyWriter::BodyWriter(FunctionScope& scope, const std::vector<Stage>& stages)
    : scope_(scope), schedule_(stages, scope.syntax.dialect().on_lanes), stages_(stages) {
  for (const Node node : schedule_.nodes()) {
    Graph& graph = node.graph();
    std::string name = graph.name_of(node);
    // Users of a negation absorb its sign, which leaves its name without a value.
    if (name.empty() && node->type == Type::Real)
      if (const Node negated = graph.find({Op::Negate, Type::Real, {node}}); negated && !uses(negated))
        name = graph.name_of(negated).empty() ? "" : "minus_" + graph.name_of(negated);
    if (!name.empty())
      hints_.emplace(node, name);
  }
}

bool BodyWriter::uses(Node variable) const {
  return std::binary_search(schedule_.nodes().begin(), schedule_.nodes().end(), variable);
}

void BodyWriter::load(Node variable, const std::string& name, const std::string& source) {
  if (!uses(variable))
    return;
  hints_[variable] = name;
  bind(variable, {declare(variable, {source})});
}

void BodyWriter::begin(std::size_t stage) {
  // A call spills every live register, so those that always run come first.
  for (const Node node : schedule_.nodes())
    if (is_library_call(node) && schedule_.is_at_top_of(node, stage) && schedule_.nodes().size() < 2000)
      code(node);
  if (stages_[stage].is_optional)
    finish(stage);
}

void BodyWriter::finish(std::size_t stage) {
  for (const Node node : schedule_.shared_by(stage))
    code(node);
}

std::string BodyWriter::nested(FunctionRef<void()> work) {
  std::string outer = std::exchange(text_, {});
  work();
  return indented(std::exchange(text_, std::move(outer)));
}

std::string BodyWriter::name_for(Node node) {
  if (hints_.contains(node))
    return scope_.names.unique(hints_.at(node));
  const auto part = [&](std::size_t operand) {
    const bool fits = hints_.contains(node[operand]) && hints_.at(node[operand]).size() <= longest_name_part;
    return fits ? hints_.at(node[operand]) : "";
  };
  std::string name;
  if (node.is(Op::Apply) && node->operands.size() == 1 && !part(0).empty())
    name = node->primitive->name + "_" + part(0);
  else if (node.is(Op::Divide) && is_constant(node[0], 1) && !part(1).empty())
    name = "inverse_" + part(1);
  else if (node.is(Op::Multiply) && !part(0).empty() && !part(1).empty())
    name = node[0] == node[1] ? part(0) + "_squared" : part(0) + "_times_" + part(1);
  if (name.empty())
    return scope_.names.numbered(stem_for(node));
  return scope_.names.unique(hints_[node] = name);
}

std::string BodyWriter::declare(Node node, const Code& code) {
  const std::string name = name_for(node);
  write(fmt::format("const {} {} = {};\n", scope_.syntax.type(node->type), name, scope_.syntax.value(code)));
  return name;
}

std::vector<Code> BodyWriter::operand_codes(Node node, std::size_t first) {
  std::vector<Code> operands;
  for (std::size_t i = first; i < node->operands.size(); ++i)
    operands.push_back(code(node[i]));
  return operands;
}

Code BodyWriter::code(Node node) {
  if (const auto known = codes_.find(node); known != codes_.end())
    return known->second;
  check_stack();
  if (const Branch* branch = schedule_.branch_of(node))
    write_branch(*branch);
  else if (scope_.syntax.is_expression(node))
    bind(node, write_expression(node));
  else if (node.is(Op::Apply))
    write_primitive(node);
  else if (node.is(Op::Call))
    write_call(node);
  else
    bind(node, write_result(node));
  return codes_[node];
}

Code BodyWriter::write_result(Node node) {
  code(node[0]);
  return {tuples_.at(node[0])[node->index]};
}

Code BodyWriter::write_expression(Node node) {
  const auto is_inline = [&](Node inner) {
    return schedule_.is_used_in_place(inner) && !hints_.contains(inner);
  };
  const bool flips = node.is(Op::Negate) && node[0].is(Op::Subtract) && is_inline(node[0]);
  std::vector<Code> operands = operand_codes(flips ? node[0] : node, 0);
  if (flips)
    std::swap(operands[0], operands[1]);
  const Code expression = scope_.syntax.expression(flips ? node[0] : node, operands);
  const bool is_free = node->operands.empty() ||
                       (!hints_.contains(node) && !flips && (node.is(Op::Negate) || node.is(Op::Not)) &&
                        !schedule_.is_used_in_place(node[0]));
  if (is_free ||
      (is_inline(node) && !is_library_call(node) && expression.text.size() <= longest_inline_expression))
    return expression;
  return {declare(node, expression)};
}

Texts BodyWriter::declare_results(Node tuple, std::size_t count, const std::string& initial) {
  Texts names;
  Texts declarators;
  for (std::size_t index = 0; index < count; ++index) {
    const Node part = tuple->type == Type::Tuple ? result(tuple, index) : tuple;
    if (!hints_.contains(part) && is_applied(tuple, Math::SinCos) && hints_.contains(tuple[0]))
      hints_[part] = (index == 0 ? "sin_" : "cos_") + hints_.at(tuple[0]);
    const std::string stem = is_applied(tuple, Math::SinCos)     ? (index == 0 ? "sin" : "cos")
                             : tuple.is(Op::Apply) && count == 2 ? (index == 0 ? "re" : "im")
                             : tuple.is(Op::Apply)               ? stem_for(tuple)
                                                                 : "value";
    names.push_back(hints_.contains(part) ? scope_.names.unique(hints_.at(part))
                                          : scope_.names.numbered(stem));
    declarators.push_back(names.back() + initial);
  }
  write(wrapped(scope_.syntax.type(Type::Real) + " ", declarators, ";\n"));
  bind(tuple, {names[0]});
  return tuples_[tuple] = names;
}

void BodyWriter::write_primitive(Node node) {
  const std::vector<Code> operands = operand_codes(node, 0);
  const Texts results =
      declare_results(node, node->primitive->results, scope_.syntax.dialect().on_lanes ? "{}" : "");
  write(scope_.syntax.statements(node, operands, results));
}

void BodyWriter::write_branch(const Branch& branch) {
  const Syntax& syntax = scope_.syntax;
  const bool on_lanes = syntax.dialect().on_lanes;
  for (const Node import : branch.imports)
    code(import);
  Code condition = code(branch.condition);
  if (on_lanes && schedule_.is_used_in_place(branch.condition) && condition.precedence != Precedence::Primary)
    condition = {declare(branch.condition, condition)};
  Texts names;
  Texts declarators;
  for (const Node select : branch.selects) {
    names.push_back(name_for(select));
    declarators.push_back(names.back() + (on_lanes ? "{}" : ""));
  }
  write(wrapped(syntax.type(Type::Real) + " ", declarators, ";\n"));
  const auto side = [&](std::size_t operand) {
    return nested([&] {
      for (std::size_t i = 0; i < names.size(); ++i) {
        const Code value = code(branch.selects[i][operand]);
        const Code merged =
            on_lanes && operand == 2 ? syntax.conditional(condition, {names[i]}, value) : value;
        write(names[i] + " = " + syntax.value(merged) + ";\n");
      }
    });
  };
  const std::string then = side(1);
  const std::string otherwise = side(2);
  if (on_lanes)
    write(fmt::format("if (flx::lanes::any({})) {{\n{}}}\nif (flx::lanes::any(~{})) {{\n{}}}\n",
                      condition.text, then, condition.within(Precedence::Primary), otherwise));
  else
    write(fmt::format("if ({}) {{\n{}}} else {{\n{}}}\n", condition.text, then, otherwise));
  for (std::size_t i = 0; i < names.size(); ++i)
    bind(branch.selects[i], {names[i]});
}

} // namespace flx::kernel
