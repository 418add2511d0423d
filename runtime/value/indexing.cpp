#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/unevaluated.hpp"

namespace flx {
namespace {

[[noreturn]] void throw_out_of_range(const Expr& index, const std::string& of) {
  throw_undefined("Index " + to_string(index) + " is out of range for " + of + "; indices start at 0.");
}

Value of_matrix(const Value& container, Operands indices) {
  const Matrix& matrix = container.as<Matrix>();
  const auto within = [&](const Expr& index, std::size_t size) {
    if (index.number() >= static_cast<std::int64_t>(size))
      throw TypeMismatch("Index " + to_string(index) + " is out of range for " + describe(container) +
                             "; indices start at 0.",
                         {container});
    return static_cast<std::size_t>(*index.to_int());
  };
  if (indices.size() == 2)
    return matrix.at(within(indices[0], matrix.rows), within(indices[1], matrix.columns));
  if (matrix.is_vector())
    return matrix.cells[within(indices[0], matrix.cells.size())];
  const auto row = matrix.cells.begin() + within(indices[0], matrix.rows) * matrix.columns;
  return make_matrix(1, matrix.columns, {row, row + matrix.columns});
}

Value of_collection(const Value& container, const Expr& index) {
  if (!index.to_int())
    check_cells(index.number().to_double());
  if (auto found = container.as<Collection>().element(static_cast<std::uint64_t>(*index.to_int())))
    return *found;
  throw_out_of_range(index, container.is_set() ? "this set" : "this sequence");
}

/// `x_(1)` of an unbound `x` is the name `x_1`.
Value of_name(const Expr& stem, Operands indices) {
  std::string name = stem.symbol().name;
  for (const Expr& index : indices)
    name += "_" + to_string(index.number().with_decimal(false));
  return symbol(name);
}

/// Only a scalar can stand in a formula, so the elements must be scalars for the index to stay open.
Value open_element(const Value& container, Values indices) {
  const std::vector<Value> zeros(indices.size(), 0);
  const Value model = element(container, zeros);
  std::vector<Value> operands{container};
  operands.insert(operands.end(), indices.begin(), indices.end());
  const Expr open = unevaluated(indices.size() == 1 ? "$0_($1)" : "$0_($1, $2)", operands, model.kind(),
                                [](Values given) { return element(given[0], given.drop(1)); });
  if (!model.is_error() && !model.has_formula())
    throw_undefined("An index that chooses " + describe(model) + " must be a number.");
  return open;
}

} // namespace

Value element(const Value& container, Values indices) {
  return guarded([&] {
    const Value whole = plain(container);
    const bool is_name =
        whole.is_scalar() && whole.formula().is_symbol() && whole.formula().symbol().serial == 0;
    if (!whole.is_matrix() && !whole.is_collection() && !is_name)
      throw TypeMismatch("_ operator undefined for " + describe(whole) + ".", {whole});
    if (indices.size() > (whole.is_collection() ? 1 : 2))
      throw TypeMismatch("These are too many indices for " + describe(whole) + ".", {whole});
    std::vector<Expr> positions;
    bool open = false;
    for (const Value& index : indices) {
      positions.push_back(scalar_for("An index", index));
      if (is_negative(positions.back()))
        throw_out_of_range(positions.back(), is_name ? "a subscript" : describe(whole));
      if (fn::in_integers(positions.back()).is(Constant::False))
        throw_undefined("An index must be an integer.");
      if (DomainRecord::is_open())
        DomainRecord::require(fn::in_integers(positions.back()));
      open |= !positions.back().is_number();
    }
    if (whole.is_collection() && (open || !positions[0].to_int()))
      if (const auto term = whole.as<Collection>().general_element(positions[0]))
        return *term;
    if (open)
      return open_element(whole, indices);
    if (is_name)
      return of_name(whole.formula(), positions);
    return whole.is_matrix() ? of_matrix(whole, positions) : of_collection(whole, positions[0]);
  });
}

} // namespace flx
