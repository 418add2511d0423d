#include "runtime/value/builtins/containers.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>

namespace flx {
namespace {

Value whole(std::size_t count) { return Expr(static_cast<std::int64_t>(count)); }

/// The cells of a matrix row by row, the elements of a finite collection, or a scalar alone.
std::vector<Value> contents_for(const char* user, const Value& container) {
  if (container.is_matrix())
    return container.as<Matrix>().cells;
  if (container.is_scalar())
    return {container};
  if (const auto elements = container.is_collection() ? all_elements(container) : std::nullopt)
    return *elements;
  throw TypeMismatch(std::string(user) + " needs a matrix or a finite collection, not " +
                         (container.is_collection() ? "an endless one" : describe(container)) + ".",
                     {container});
}

Value shape(Values x) {
  const Value value = plain(x[0]);
  if (value.is_matrix())
    return matrix_literal(2, {whole(value.as<Matrix>().rows), whole(value.as<Matrix>().columns)});
  return matrix_literal(2, {whole(contents_for("shape", value).size()), 1});
}

Value tabulate(Values x) {
  const auto rows = static_cast<std::size_t>(count_for("matrix", x[0]));
  const auto columns = static_cast<std::size_t>(count_for("matrix", x[1]));
  if (rows == 0 || columns == 0)
    throw_undefined("A matrix has at least one row and one column.");
  check_cells(static_cast<double>(rows) * static_cast<double>(columns));
  const auto function = as_function(x[2]);
  if (!function || function->as<Callable>().stands_for_formula()) {
    std::vector<Value> cells = contents_for("matrix", plain(x[2]));
    if (cells.size() != rows * columns)
      throw_undefined("This needs " + std::to_string(rows * columns) + " cells, not " +
                      std::to_string(cells.size()) + ".");
    return make_matrix(rows, columns, std::move(cells));
  }
  const bool by_position = function->as<Callable>().arity().accepts(1);
  std::vector<Value> cells;
  cells.reserve(rows * columns);
  for (std::size_t at = 0; at < rows * columns; ++at)
    cells.push_back(
        plain(by_position ? (*function)(whole(at)) : (*function)(whole(at / columns), whole(at % columns))));
  return make_matrix(rows, columns, std::move(cells));
}

/// False, leaving them in some order, if two cannot be compared.
bool sort_by_proof(std::vector<Expr>& numbers) {
  bool decided = true;
  std::stable_sort(numbers.begin(), numbers.end(), [&](const Expr& a, const Expr& b) {
    spend();
    if (a.is_number() && b.is_number())
      return a.number() < b.number();
    const Expr less = decided ? fn::less(a, b) : truth(false);
    decided &= less.is(Constant::True) || less.is(Constant::False);
    return less.is(Constant::True);
  });
  return decided;
}

/// Batcher's merge exchange (Knuth, algorithm 5.2.2M), whose comparisons do not depend on the values.
void sort_by_network(std::vector<Expr>& numbers) {
  std::size_t top = 1;
  while (2 * top < numbers.size())
    top *= 2;
  for (std::size_t bit = top; bit > 0; bit /= 2)
    for (std::size_t span = top, wanted = 0, gap = bit; gap > 0; gap = span - bit, span /= 2, wanted = bit)
      for (std::size_t at = 0; at + gap < numbers.size(); ++at)
        if ((at & bit) == wanted) {
          const Expr least = fn::min(numbers[at], numbers[at + gap]);
          numbers[at + gap] = fn::max(numbers[at], numbers[at + gap]);
          numbers[at] = least;
        }
}

Value sorted(Values x) {
  const Value container = plain(x[0]);
  std::vector<Expr> numbers;
  for (const Value& element : contents_for("sort", container))
    numbers.push_back(fn::min(scalar_for("sort", element)));
  if (!sort_by_proof(numbers))
    sort_by_network(numbers);
  std::vector<Value> cells(numbers.begin(), numbers.end());
  return container.is_matrix()
             ? make_matrix(container.as<Matrix>().rows, container.as<Matrix>().columns, std::move(cells))
             : listed_collection(ValueKind::Sequence, cells);
}

} // namespace

List<Builtin> container_builtins() {
  static constexpr Builtin builtins[] = {
      {"shape", {1, 1}, "shape(M): the row [rows columns]; a finite collection counts as a column", shape},
      {"matrix",
       {3, 3},
       "matrix(rows, columns, cells): from a function of row and column, a rule, or a container",
       tabulate,
       CallSyntax::Rules},
      {"sort",
       {1, 1},
       "sort(v): the real numbers of a vector or a finite collection, in rising order",
       sorted},
  };
  return builtins;
}

} // namespace flx
