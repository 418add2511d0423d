// Indices and membership.

#include "codegen/kernel/differentiate/differentiate.hpp"
#include "codegen/kernel/ir/traverse.hpp"
#include "codegen/kernel/lower/interpreter.hpp"
#include "runtime/value/collections/collection.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// Up to this index, a recurrence is written out, and its rule may use any earlier term.
constexpr std::int64_t most_written_terms = 32;
constexpr std::int64_t most_irregular_terms = 2'000;

/// Whether a number may be an index into something of that size.
Node is_index(Node index, std::optional<std::size_t> size = std::nullopt) {
  Graph& graph = index.graph();
  const Node is_whole = is_integer(index);
  const Node is_natural = both(is_whole, less_equal(graph.constant(0), index));
  return size ? both(is_natural, less(index, graph.constant(static_cast<std::int64_t>(*size)))) : is_natural;
}

Numeric matrix_element(const Numeric& matrix, const Nodes& indices) {
  if (!matrix.is_matrix())
    throw NoNumericForm("it indexes " + matrix.description() + "; declare a vector's size, as in `p: dR^3`");
  if (indices.size() == 2) {
    const Node position = static_cast<std::int64_t>(matrix.columns()) * indices[0] + indices[1];
    const Node has_row = is_integer(indices[0]);
    return only_if(both(has_row, is_index(indices[1], matrix.columns())), pick(position, matrix.cells()));
  }
  if (matrix.is_vector())
    return pick(indices[0], matrix.cells());
  Numeric::Cells rows;
  const auto width = static_cast<std::ptrdiff_t>(matrix.columns());
  for (auto row = matrix.cells().begin(); row != matrix.cells().end(); row += width)
    rows.emplace_back(1, matrix.columns(), Numeric::Cells(row, row + width));
  return pick(indices[0], rows);
}

/// A matrix with an error in it is an error. That is followed only where it costs little: in a small matrix,
/// and not for the state of a loop.
Numeric spoiled_by(const Numeric& matrix, Numeric element) {
  constexpr std::size_t most_cells = 64;
  if (matrix.cells().size() > most_cells)
    return element;
  for (const Node scalar : matrix.scalars())
    if (scalar->may_fail && !scalar.is(Op::Variable))
      element = where_defined(scalar, element);
  return element;
}

/// `next - index`, when that is a constant and `index` is made of sums alone.
std::optional<std::int64_t> lag_of(Node index, Node next) {
  const Nodes nodes = reachable({index});
  if (!std::all_of(nodes.begin(), nodes.end(),
                   [&](Node n) { return n == next || n.is(Op::Constant) || is_sum(n) || n.is(Op::Negate); }))
    return std::nullopt;
  const Node at_zero = substitute({index}, {next}, {next.graph().constant(0)})[0];
  return is_constant(jacobian({index}, {next})[0], 1) ? (-at_zero->value).to_int() : std::nullopt;
}

} // namespace

std::optional<Terms> Interpreter::elements_of(const Term& container) {
  if (const auto* listed = container.as<Listed>())
    return listed->elements;
  const auto value = container.exact_twin();
  const auto elements = value && value->is_collection() ? all_elements(*value) : std::nullopt;
  return elements ? std::optional(Terms(elements->begin(), elements->end())) : std::nullopt;
}

std::optional<Terms> Interpreter::listing_of(const Term& container) {
  const auto* builder = container.as<Suspended>();
  if (builder == nullptr || builder->node->kind != frontend::NodeKind::Builder ||
      builder->node->children.size() <= builder->node->locals.size() + 2)
    return std::nullopt;
  Frame frame = builder->frame;
  return evaluate_all(List<const Tree*>(builder->node->children).drop(builder->node->locals.size() + 2),
                      frame);
}

Term Interpreter::pick_among(const Terms& elements, const Term& index) {
  const Node position = numeric(index).real();
  if (position.is(Op::Constant)) {
    const auto known = static_cast<std::size_t>(position->value.to_int().value_or(-1));
    return known < elements.size() ? elements[known] : Numeric(graph_.undefined());
  }
  Numeric::Cells cells;
  for (const Term& element : elements)
    cells.push_back(numeric(element));
  return pick(position, cells);
}

Term Interpreter::element(const Term& container, const Terms& indices) {
  Terms operands{container};
  operands.insert(operands.end(), indices.begin(), indices.end());
  const auto exactly = [](Values x) { return flx::element(x[0], x.drop(1)); };
  if (const auto value = folded(operands, exactly))
    return *value;
  if (has_numeric_form(container)) {
    Nodes positions;
    for (const Term& index : indices)
      positions.push_back(numeric(index).real());
    const Numeric matrix = numeric(container);
    return matrix.is_undefined() ? matrix : spoiled_by(matrix, matrix_element(matrix, positions));
  }
  if (indices.size() != 1)
    throw NoNumericForm("it gives a sequence two indices");
  if (const auto* earlier = container.as<EarlierTerms>())
    return earlier_term(*earlier, indices[0]);
  if (const auto* recurrence = container.as<Recurrence>())
    return recurrence_term(*recurrence, indices[0]);
  if (container.as<Suspended>() != nullptr && container.is_function())
    return branch(
        Numeric(Truth{is_index(numeric(indices[0]).real()), graph_.boolean(true)}),
        [&] { return call(container, indices); }, [&] { return Term(Numeric(graph_.undefined())); });
  if (const auto elements = elements_of(container))
    return pick_among(*elements, indices[0]);
  if (const auto listing = listing_of(container); listing && listing->size() > 1)
    return pick_among({listing->begin() + 1, listing->end()}, indices[0]);
  const Term term = by_formula(operands, exactly);
  return only_if(is_index(numeric(indices[0]).real()), numeric(term));
}

Term Interpreter::earlier_term(const EarlierTerms& earlier, const Term& index) {
  if (earlier.next_index.is(Op::Constant))
    return pick_among(*earlier.terms, index);
  const auto lag = lag_of(numeric(index).real(), earlier.next_index);
  if (!lag || *lag < 1 || static_cast<std::size_t>(*lag) > earlier.terms->size())
    throw NoNumericForm("a recurrence in it uses a term that is not a fixed number of places back");
  return earlier.terms->end()[-*lag];
}

Term Interpreter::recurrence_term(const Recurrence& recurrence, const Term& index) {
  const Tree& node = *recurrence.rule.node;
  const auto next_term = [&](const std::shared_ptr<Terms>& terms, Node next_index) {
    Frame frame = recurrence.rule.frame;
    frame[node.locals[0]->slot] = index_term(next_index);
    frame[node.locals[1]->slot] = Object{EarlierTerms{terms, next_index}};
    return numeric(evaluate(*node.children[1], frame));
  };
  const Node position = numeric(index).real();
  const auto written_out = [&] {
    const auto terms = std::make_shared<Terms>(recurrence.first_terms);
    while (position->value >= static_cast<std::int64_t>(terms->size()))
      terms->push_back(next_term(terms, graph_.constant(static_cast<std::int64_t>(terms->size()))));
    return pick_among(*terms, index);
  };
  if (position.is(Op::Constant) && position->value <= most_written_terms)
    return written_out();

  // The state is a window of the latest terms.
  Numeric::Cells window;
  for (const Term& term : recurrence.first_terms)
    window.push_back(numeric(term));
  const auto size = static_cast<std::int64_t>(window.size());
  const auto step = [&](const Numeric& state, Node steps) {
    const Node next_index = graph_.variable(Type::Real, node.locals[0]->name, Sign::NonNegative, true);
    const Numeric term =
        next_term(std::make_shared<Terms>(state.cells().begin(), state.cells().end()), next_index);
    Numeric::Cells cells(state.cells().begin() + 1, state.cells().end());
    cells.push_back(at_point(term, next_index, steps + size));
    return Numeric(1, state.cells().size(), cells);
  };
  try {
    if (size == 0)
      throw NoNumericForm("a recurrence in it has no first term");
    const Numeric last =
        context_.repeat(position - (size - 1), Numeric(1, window.size(), window), node.locals[1]->name, step);
    Numeric term = last.cells().back();
    for (std::int64_t k = 0; k < size - 1; ++k)
      term = choose({equal(position, graph_.constant(k)), graph_.boolean(true)},
                    window[static_cast<std::size_t>(k)], term);
    return only_if(is_index(position), term);
  } catch (const NoNumericForm&) {
    if (!position.is(Op::Constant) || position->value > most_irregular_terms)
      throw;
    return written_out();
  }
}

Truth Interpreter::contains(const Term& container, const Term& value) {
  if (const auto* listed = container.as<Listed>()) {
    Truth found{graph_.boolean(false), graph_.boolean(true)};
    for (const Term& element : listed->elements)
      found = either(found, equal(numeric(value), numeric(element)));
    return found;
  }
  const auto* builder = container.as<Suspended>();
  if (builder != nullptr && builder->node->kind == frontend::NodeKind::Builder) {
    const Tree& node = *builder->node;
    if (node.locals.size() != 1 || node.children[2] != nullptr)
      throw NoNumericForm("it asks whether a value is in the image of a set");
    Frame frame = builder->frame;
    const Truth in_domain = node.children[0] == nullptr ? equal(numeric(value), numeric(value).complex().re)
                                                        : contains(evaluate(*node.children[0], frame), value);
    frame[node.locals[0]->slot] = value;
    return node.children[1] == nullptr
               ? in_domain
               : context_.both(in_domain, [&] { return numeric(evaluate(*node.children[1], frame)); });
  }
  const auto exactly = [](Values x) { return operate(BinaryOperator::In, x[0], x[1]); };
  return numeric(by_formula({value, container}, exactly)).truth();
}

} // namespace flx::kernel
