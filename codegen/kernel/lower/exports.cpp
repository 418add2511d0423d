#include "codegen/kernel/lower/exports.hpp"

#include "codegen/kernel/ir/domain.hpp"
#include "codegen/kernel/passes/passes.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// For the second try, by the function's exact formula.
constexpr std::uint64_t formula_steps = 5'000'000;

Element element_of(const Value& set) {
  const auto& collection = set.as<Collection>();
  const auto* elements = collection.listed();
  if (elements != nullptr && !elements->empty() &&
      std::all_of(elements->begin(), elements->end(),
                  [](const Value& element) { return element.is_boolean(); }))
    return Element::Boolean;
  const Range range = collection.range();
  return range.complex ? Element::Complex : range.integer ? Element::Integer : Element::Real;
}

Block parameter_block(const Parameter& parameter) {
  Block block{parameter.name};
  const auto shape = parameter.domain ? member_shape(*parameter.domain) : std::nullopt;
  if (!shape || !shape->is_matrix()) {
    block.element = shape ? element_of(*shape) : Element::Real;
    return block;
  }
  const Matrix& matrix = shape->as<Matrix>();
  block = {parameter.name, Element::Real, matrix.rows, matrix.columns, true};
  for (const Value& cell : matrix.cells) {
    if (cell.is_matrix())
      throw NoNumericForm("its parameter '" + parameter.name + "' is a matrix of matrices");
    const Element element = element_of(cell);
    const bool agrees = &cell == matrix.cells.data() || element == block.element;
    block.element = agrees                                                             ? element
                    : element == Element::Complex || block.element == Element::Complex ? Element::Complex
                                                                                       : Element::Real;
  }
  return block;
}

/// Gives the block its variables.
Numeric argument_for(Block& block, Graph& graph) {
  const auto cell = [&](Type type) {
    return block.scalars.emplace_back(
        graph.variable(type, block.is_matrix || block.element == Element::Complex ? "" : block.name));
  };
  Numeric::Cells cells;
  while (cells.size() < block.cells()) {
    if (block.element == Element::Complex)
      cells.emplace_back(Complex{cell(Type::Real), cell(Type::Real)});
    else if (block.element == Element::Boolean)
      cells.emplace_back(Truth{cell(Type::Boolean), graph.boolean(true)});
    else
      cells.emplace_back(block.element == Element::Integer ? to_real(cell(Type::Integer)) : cell(Type::Real));
  }
  return block.is_matrix ? Numeric(block.rows, block.columns, cells) : cells[0];
}

/// What a cell of the result is written as: a `where` name, or the name of the function that it calls.
std::string block_name(const frontend::GlobalName& name, std::size_t index, std::size_t count) {
  const Tree* node = name.definitions.back()->node;
  while (node->kind == frontend::NodeKind::Let)
    node = node->children.back();
  if (node->kind == frontend::NodeKind::Matrix && node->children.size() == count) {
    const Tree& cell = *node->children[index];
    if (cell.kind == frontend::NodeKind::Local && cell.locals[0]->definition != nullptr)
      return "out_" + cell.locals[0]->name;
    if (const Builtin* builtin = frontend::called_builtin(cell))
      return std::string("out_") + builtin->name;
    if (cell.kind == frontend::NodeKind::Call && cell.children[0]->kind == frontend::NodeKind::Global)
      return "out_" + cell.children[0]->global->name;
  }
  return "out_" + std::to_string(index);
}

Element common_element(const Numeric& result) {
  const Numeric::Cells leaves = leaves_of(result);
  const auto any = [&](bool (Numeric::*test)() const) {
    return std::any_of(leaves.begin(), leaves.end(), [&](const Numeric& leaf) { return (leaf.*test)(); });
  };
  return any(&Numeric::is_boolean)   ? Element::Boolean
         : any(&Numeric::is_complex) ? Element::Complex
                                     : Element::Real;
}

/// One test after the block is stored costs less than a select in each of its cells.
void take_out_domain(Block& block) {
  constexpr std::ptrdiff_t fewest_selects = 8;
  const auto limit_of = [](Node cell) {
    return cell.is(Op::Select) && cell[2].is(Op::Undefined) ? cell[0] : Node();
  };
  Nodes& cells = block.scalars;
  const auto limited = std::find_if(cells.begin(), cells.end(), limit_of);
  if (limited == cells.end() || block.element != Element::Real)
    return;
  const Node domain = limit_of(*limited);
  const Node probe = only_if(domain, domain.graph().constant(0));
  const auto has_it = [&](Node cell) { return limit_of(cell) == domain; };
  if (std::count_if(cells.begin(), cells.end(), has_it) < fewest_selects ||
      !std::all_of(cells.begin(), cells.end(),
                   [&](Node cell) { return has_it(cell) || is_true(lost_domain(probe, {cell})); }))
    return;
  block.domain = domain;
  for (Node& cell : cells)
    cell = has_it(cell) ? cell[1] : cell;
}

Block result_block(const std::string& name, const Numeric& value, Element element) {
  const Numeric::Cells leaves = leaves_of(value);
  const bool is_flat = value.is_matrix() && leaves.size() == value.cells().size();
  const std::size_t rows = is_flat ? value.rows() : leaves.size();
  Block block{name, element, rows, leaves.size() / rows, value.is_matrix()};
  for (const Numeric& leaf : leaves) {
    if (element == Element::Complex)
      block.scalars.insert(block.scalars.end(), {leaf.complex().re, leaf.complex().im});
    else
      block.scalars.push_back(element == Element::Boolean ? leaf.truth().is_true() : leaf.real());
  }
  if (element == Element::Boolean && !is_true(is_defined(value)))
    block.domain = is_defined(value);
  take_out_domain(block);
  return block;
}

std::vector<Block> result_blocks(const frontend::GlobalName& name, const Numeric& result) {
  const Element element = common_element(result);
  if (!result.is_matrix() || std::none_of(result.cells().begin(), result.cells().end(),
                                          [](const Numeric& cell) { return cell.is_matrix(); }))
    return {result_block("out", result, element)};
  std::vector<Block> blocks;
  for (const Numeric& cell : result.cells())
    blocks.push_back(result_block(block_name(name, blocks.size(), result.cells().size()), cell, element));
  return blocks;
}

void require_closed(const Kernel& kernel) {
  const Nodes inputs = scalars_of(kernel.parameters);
  const NodeSet known(inputs.begin(), inputs.end());
  for (const Node node : reachable(roots_of(kernel.results))) {
    if (node.is(Op::Variable) && !known.contains(node))
      throw NoNumericForm("'" + kernel.graph->name_of(node) + "' has no value");
    if (kernel.is_constant && !node->operands.empty() && !(node.is(Op::Negate) && node[0].is(Op::Infinity)))
      throw NoNumericForm("its digits could not be found");
  }
}

enum class Method : unsigned char { AsWritten, WithImaginaryRoots, ByFormula };

Kernel lower(const frontend::GlobalName& name, Globals globals, Method method) {
  const auto workspace = std::make_shared<Workspace>();
  Context context(*workspace);
  context.has_imaginary_roots = method == Method::WithImaginaryRoots;
  Interpreter interpreter(context, globals);
  const Value value = globals.value_of(name);
  const bool is_endless = value.is_sequence() && value.as<Collection>().listed() == nullptr;
  Kernel kernel{name.name, name.comment, !value.is_function() && !is_endless, {}, {}, workspace};

  Terms arguments;
  for (const Parameter& parameter : value.is_function() ? value.as<Callable>().parameters()
                                    : is_endless
                                        ? std::vector<Parameter>{{"n", standard_domain(Domain::Naturals)}}
                                        : std::vector<Parameter>()) {
    kernel.parameters.push_back(parameter_block(parameter));
    arguments.emplace_back(argument_for(kernel.parameters.back(), *workspace));
  }
  const Term subject = method == Method::ByFormula ? value : interpreter.global(name);
  const Term result = kernel.is_constant ? subject
                      : is_endless       ? interpreter.element(subject, arguments)
                                         : interpreter.call(subject, arguments);
  if (!has_numeric_form(result) && !result.is_function())
    throw NoNumericForm(kernel.is_constant ? "it is a set or a sequence" : "it returns a set or a sequence");
  kernel.results = result_blocks(name, interpreter.numeric(result));
  require_closed(kernel);
  // Where the result is complex, so is the square root of a negative number.
  if (method == Method::AsWritten && kernel.results[0].element == Element::Complex && context.has_real_roots)
    return lower(name, globals, Method::WithImaginaryRoots);

  const Nodes optimized = optimize(substitute(roots_of(kernel.results), context.refinements));
  auto next = optimized.begin();
  for (Block& block : kernel.results)
    for (Node& scalar : block.scalars)
      scalar = *next++;
  for (Block& block : kernel.results)
    if (block.domain)
      block.domain = *next++;
  return kernel;
}

} // namespace

Kernel lower_export(const frontend::GlobalName& name, Globals globals) {
  std::string reason;
  for (const Method method : {Method::AsWritten, Method::ByFormula}) {
    const Budget budget(method == Method::AsWritten ? limits().work : formula_steps);
    try {
      return lower(name, globals, method);
    } catch (const std::runtime_error& failure) {
      // NoNumericForm, LimitExceeded or MathError.
      reason = reason.empty() ? failure.what() : reason;
    }
  }
  throw NoNumericForm(reason);
}

} // namespace flx::kernel
