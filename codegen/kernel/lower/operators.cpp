#include "codegen/kernel/lower/operators.hpp"

#include "codegen/kernel/ir/counting.hpp"

namespace flx::kernel {
namespace {

[[noreturn]] void refuse(const char* symbol, const Numeric& a, const Numeric& b) {
  throw NoNumericForm(std::string(symbol) + " is undefined between " + a.description() + " and " +
                      b.description());
}

bool have_one_size(const Numeric& a, const Numeric& b) {
  return a.is_matrix() && b.is_matrix() && a.rows() == b.rows() && a.columns() == b.columns();
}

template <class Operation>
Numeric on_numbers(const char* symbol, const Numeric& a, const Numeric& b, const Operation& operation) {
  if (a.is_undefined() || b.is_undefined())
    return a.is_undefined() ? a : b;
  if (!a.is_number() || !b.is_number())
    refuse(symbol, a, b);
  if (a.is_real() && b.is_real())
    return operation(a.real(), b.real());
  return operation(a.complex(), b.complex());
}

template <class Operation>
Numeric cell_by_cell(const Numeric& a, const Numeric& b, const Operation& operation) {
  auto other = b.cells().begin();
  return map_cells(a, [&](const Numeric& cell) { return operation(cell, *other++); });
}

Node squared_norm(const Numeric& a) {
  Node sum = a.graph().constant(0);
  for (const Node scalar : a.scalars()) {
    if (scalar->type != Type::Real)
      throw NoNumericForm("it takes the size of a condition");
    sum = sum + scalar * scalar;
  }
  return sum;
}

/// Whole numbers that were rounded may be too close to compare.
Node are_comparable(Node a, Node b) {
  return compares_by_difference(a, b) ? is_number(a - b) : a.graph().boolean(true);
}

Truth ordered(Node (*relation)(Node, Node), const Numeric& a, const Numeric& b) {
  const Node left = a.real();
  const Node right = b.real();
  return {relation(left, right), both(is_number(Complex{left, right}), are_comparable(left, right))};
}

} // namespace

Numeric operator-(const Numeric& a) {
  if (a.is_matrix())
    return map_cells(a, [](const Numeric& cell) { return -cell; });
  return a.is_real() ? Numeric(-a.real()) : -a.complex();
}

Numeric operator+(const Numeric& a, const Numeric& b) {
  const auto add = [](const auto& x, const auto& y) { return x + y; };
  return have_one_size(a, b) ? cell_by_cell(a, b, add) : on_numbers("+", a, b, add);
}

Numeric operator-(const Numeric& a, const Numeric& b) {
  const auto subtract = [](const auto& x, const auto& y) { return x - y; };
  return have_one_size(a, b) ? cell_by_cell(a, b, subtract) : on_numbers("-", a, b, subtract);
}

Numeric operator*(const Numeric& a, const Numeric& b) {
  if (a.is_matrix() && b.is_number())
    return map_cells(a, [&](const Numeric& cell) { return cell * b; });
  if (a.is_number() && b.is_matrix())
    return map_cells(b, [&](const Numeric& cell) { return a * cell; });
  if (!a.is_vector() || !b.is_vector() || a.cells().size() != b.cells().size())
    return on_numbers("*", a, b, [](const auto& x, const auto& y) { return x * y; });
  Numeric sum = a.cells()[0] * b.cells()[0];
  for (std::size_t i = 1; i < a.cells().size(); ++i)
    sum = sum + a.cells()[i] * b.cells()[i];
  return sum;
}

Numeric operator/(const Numeric& a, const Numeric& b) {
  if (a.is_matrix() && b.is_number())
    return map_cells(a, [&](const Numeric& cell) { return cell / b; });
  return on_numbers("/", a, b, [](const auto& x, const auto& y) { return x / y; });
}

Numeric power(const Numeric& base, const Numeric& exponent, ZeroToZero rule) {
  if (base.is_matrix())
    return matrix_power(base, exponent);
  Graph& graph = base.graph();
  if (rule == ZeroToZero::One && exponent.is_real() && is_zero(exponent.real()))
    return where_defined(base, graph.constant(1));
  if (rule == ZeroToZero::One && base.is_real() && exponent.is_real() && !exponent.real().is(Op::Constant)) {
    const Node zero = graph.constant(0);
    const Node allowed = either(negation(equal(base.real(), zero)), less_equal(zero, exponent.real()));
    const Node defined = both(is_number(Complex{base.real(), exponent.real()}), allowed);
    return only_if(defined, apply(Math::Pow, base.real(), exponent.real()));
  }
  Numeric value = on_numbers("^", base, exponent, [](const auto& x, const auto& y) { return power(x, y); });
  if (rule == ZeroToZero::One && value.is_complex() && !exponent.complex().re.is(Op::Constant)) {
    const Complex zero = real(graph.constant(0));
    const Node base_is_zero = equal(base.complex(), zero);
    return select(both(base_is_zero, equal(exponent.complex(), zero)), real(graph.constant(1)),
                  value.complex());
  }
  return value;
}

Numeric magnitude(const Numeric& a) {
  if (a.is_matrix())
    return apply(Math::Sqrt, squared_norm(a));
  return a.is_real() ? apply(Math::Abs, a.real()) : abs(a.complex());
}

Numeric reflected(const Numeric& a) {
  if (a.is_boolean())
    return negation(a.truth());
  if (!a.is_matrix())
    return a.is_real() ? a : conjugate(a.complex());
  Numeric::Cells cells;
  for (std::size_t column = 0; column < a.columns(); ++column)
    for (std::size_t row = 0; row < a.rows(); ++row)
      cells.push_back(a.at(row, column));
  return {a.columns(), a.rows(), std::move(cells)};
}

Truth equal(const Numeric& a, const Numeric& b) {
  Node holds = a.graph().boolean(have_one_size(a, b));
  if (have_one_size(a, b))
    for (std::size_t i = 0; i < a.cells().size(); ++i)
      holds = both(holds, equal(a.cells()[i], b.cells()[i]).holds);
  else if (a.is_number() && b.is_number())
    holds = equal(a.complex(), b.complex());
  else if (a.is_boolean() && b.is_boolean())
    holds = select(a.truth().holds, b.truth().holds, negation(b.truth().holds));
  const Node first_defined = is_defined(a);
  const Node defined = both(first_defined, is_defined(b));
  return {holds, a.is_real() && b.is_real() ? both(defined, are_comparable(a.real(), b.real())) : defined};
}

Truth less(const Numeric& a, const Numeric& b) { return ordered(less, a, b); }
Truth less_equal(const Numeric& a, const Numeric& b) { return ordered(less_equal, a, b); }

Numeric pick(Node index, const Numeric::Cells& cells) {
  Graph& graph = index.graph();
  if (index.is(Op::Constant)) {
    const auto position = static_cast<std::size_t>(index->value.to_int().value_or(-1));
    return position < cells.size() ? cells[position] : graph.undefined();
  }
  Numeric shape = graph.undefined();
  for (const Numeric& cell : cells)
    shape = widened(shape.is_undefined() ? cell : shape, cell);
  Nodes picked = shape.scalars();
  std::vector<Nodes> columns(picked.size());
  for (const Numeric& cell : cells) {
    const Nodes scalars = widened(cell, shape).scalars();
    for (std::size_t i = 0; i < scalars.size(); ++i)
      columns[i].push_back(scalars[i]->type == Type::Real ? scalars[i] : indicator(scalars[i]));
  }
  for (std::size_t i = 0; i < picked.size(); ++i) {
    const Node value = pick(index, columns[i]);
    picked[i] = picked[i]->type == Type::Real ? value : equal(value, graph.constant(1));
  }
  return shape.with_scalars(picked);
}

} // namespace flx::kernel
