#include "runtime/program/approx.hpp"

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/print/value.hpp"
#include "runtime/program/bulk/shortest.hpp"
#include "runtime/value/objects.hpp"

#include <cmath>

namespace flx {
namespace {

/// A cell as native code takes it.
struct Cell {
  double re = 0;
  double im = 0;
  long long whole = 0;
};

Cell nearest_cell(const Value& value, const Port& port) {
  const auto refuse = [&](const char* wanted) {
    throw_undefined(std::string(port.name) + " must be " + wanted + ", not " + brief_text(value) + ".");
  };
  if (port.element == Element::Boolean) {
    if (!value.is(truth(true)) && !value.is(truth(false)))
      refuse("True or False");
    return {value.is(truth(true)) ? 1.0 : 0.0};
  }
  const Expr formula = scalar_for(port.name, value);
  if (port.element != Element::Integer && (formula == infinity() || formula == -infinity()))
    return {formula == infinity() ? HUGE_VAL : -HUGE_VAL, 0};
  constexpr int enough_digits = 40;
  auto exact = as_gaussian(formula);
  if (const auto rounded =
          exact || formula.has_symbols() ? std::nullopt : round_to_digits(formula, enough_digits))
    exact = as_gaussian(*rounded);
  if (!exact)
    refuse("a number for --approx");
  if (port.element != Element::Complex && !exact->im.is_zero())
    refuse("real");
  if (port.element == Element::Integer && !exact->re.is_integer())
    refuse("an integer");
  if (port.element == Element::Integer && !exact->re.to_int())
    refuse("an integer of 64 bits for --approx");
  return {exact->re.to_double(), exact->im.to_double(), exact->re.to_int().value_or(0)};
}

void append_argument(const Port& port, const Value& argument, std::vector<double>& scalars,
                     std::vector<long long>& wholes) {
  const auto rows = static_cast<std::size_t>(port.rows);
  const auto columns = static_cast<std::size_t>(port.columns);
  const Matrix* matrix = argument.is_matrix() ? &argument.as<Matrix>() : nullptr;
  const bool fits = matrix == nullptr
                        ? !port.is_matrix
                        : port.is_matrix && matrix->cells.size() == rows * columns &&
                              (matrix->rows == rows || (matrix->is_vector() && (columns == 1 || rows == 1)));
  if (!fits)
    throw_undefined(std::string(port.name) + " must be " +
                    (port.is_matrix ? "a " + std::to_string(rows) + "x" + std::to_string(columns) + " matrix"
                                    : "a number") +
                    ", not " + describe(argument) + ".");
  for (const Value& cell : matrix != nullptr ? Values(matrix->cells) : Values(&argument, &argument + 1)) {
    const auto [re, im, whole] = nearest_cell(cell, port);
    scalars.push_back(re);
    if (port.element == Element::Complex)
      scalars.push_back(im);
    wholes.resize(scalars.size(), whole);
  }
}

Expr decimal_of(double value) {
  if (std::isnan(value))
    throw_undefined("The function has no value for these arguments.");
  if (std::isinf(value))
    throw_undefined(
        "The result is not finite in double precision: a division by zero, or too large a number.");
  return Rational::parse(bulk::shortest(value))->with_decimal(true);
}

Value take_result(const Port& port, const double*& next) {
  std::vector<Value> cells;
  for (int cell = 0; cell < port.rows * port.columns; ++cell) {
    const Expr re = decimal_of(*next++);
    const Expr im = port.element == Element::Complex ? decimal_of(*next++) : Expr(0);
    cells.emplace_back(port.element == Element::Boolean ? truth(!re.is_zero())
                                                        : (im.is_zero() ? re : re + im * imaginary_unit()));
  }
  return port.is_matrix ? make_matrix(port.rows, port.columns, cells) : cells.front();
}

} // namespace

Value call_approximately(const NativeFunction& function, Values arguments) {
  std::vector<double> in;
  std::vector<long long> wholes;
  for (std::size_t position = 0; position < arguments.size(); ++position)
    append_argument(function.parameters[position], plain(arguments[position]), in, wholes);
  const List<Port> results(function.results, function.results + function.result_count);
  std::size_t size = 0;
  for (const Port& port : results)
    size += static_cast<std::size_t>(port.scalars());
  std::vector<double> out(size);
  if (function.whole != nullptr)
    function.whole(in.data(), wholes.data(), out.data());
  else
    function.point(in.data(), out.data());

  const double* next = out.data();
  std::vector<Value> blocks;
  for (const Port& port : results)
    blocks.push_back(take_result(port, next));
  return blocks.size() == 1 ? blocks.front() : make_matrix(1, blocks.size(), blocks);
}

} // namespace flx
