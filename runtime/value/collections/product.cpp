#include "runtime/value/collections/product.hpp"

#include "runtime/expr/logic.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/search.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx {
namespace {

using Positions = std::vector<std::uint64_t>;

/// The matrices whose cells lie in the sets of a matrix of sets.
class Product final : public Collection {
public:
  explicit Product(Value shape) : shape_(std::move(shape)) {}

  const Value& shape() const { return shape_; }
  const std::vector<Value>& factors() const { return shape_.as<Matrix>().cells; }
  std::vector<Value> parts() const override { return factors(); }
  Value substituted(Operands from, Operands to) const override {
    return {ValueKind::Set, new Product(checked(substitute(shape_, from, to)))};
  }

  Expr contains(const Value& value) const override {
    if (!value.is_matrix() || !value.as<Matrix>().has_shape_of(shape_.as<Matrix>()))
      return truth(false);
    std::vector<Expr> conditions;
    conditions.reserve(factors().size());
    for (std::size_t index = 0; index < factors().size(); ++index)
      conditions.push_back(
          factors()[index].as<Collection>().contains(plain(value.as<Matrix>().cells[index])));
    return all_of(conditions);
  }

  std::optional<Value> size() const override {
    Value count = 1;
    for (const Value& factor : factors()) {
      const auto own = factor.as<Collection>().size();
      if (!own)
        return std::nullopt;
      count = count * *own;
    }
    return count;
  }

  bool is_enumerable() const override {
    return std::all_of(factors().begin(), factors().end(),
                       [](const Value& set) { return set.as<Collection>().is_enumerable(); });
  }

  /// By the sum of the cells' positions, so that each comes in the end.
  std::optional<Value> element(std::uint64_t index) const override {
    if (!is_enumerable())
      throw_undefined("This set is not enumerable, so it has no order.");
    auto& [found, seen, position] = search_.write();
    while (found.size() <= index) {
      const std::size_t before = found.size();
      std::vector<Value> cells;
      add_diagonal(position, cells);
      if (found.size() == before)
        return std::nullopt;
      ++position;
    }
    return found[index];
  }

  bool is_plainly_within(const Value& set) const override {
    const auto* other = dynamic_cast<const Product*>(&set.as<Collection>());
    return other != nullptr && shape_.as<Matrix>().has_shape_of(other->shape_.as<Matrix>()) &&
           std::equal(factors().begin(), factors().end(), other->factors().begin(),
                      [](const Value& a, const Value& b) { return is_subset(a, b) == truth(true); });
  }

  std::string text(Format format) const override {
    const bool latex = format == Format::Latex;
    const Matrix& matrix = shape_.as<Matrix>();
    if (matrix.rows == 1 && matrix.columns > 1) {
      std::string text;
      for (const Value& factor : factors())
        text += (text.empty() ? "" : (latex ? " \\times " : " * ")) + operand_text(factor, format);
      return text;
    }
    const std::string rows = std::to_string(matrix.rows);
    const std::string columns = std::to_string(matrix.columns);
    const std::string both = latex ? rows + " \\times " + columns : "(" + rows + ", " + columns + ")";
    return operand_text(factors().front(), format) + (latex ? "^{" : "^") +
           (matrix.columns == 1 ? rows : both) + (latex ? "}" : "");
  }

private:
  void add_diagonal(std::uint64_t left, std::vector<Value>& cells) const {
    if (cells.size() == factors().size())
      return search_.write().found.push_back(
          make_matrix(shape_.as<Matrix>().rows, shape_.as<Matrix>().columns, cells));
    const bool last = cells.size() + 1 == factors().size();
    for (std::uint64_t position = last ? left : 0; position <= left; ++position) {
      spend();
      const auto cell = factors()[cells.size()].as<Collection>().element(position);
      if (!cell)
        return;
      cells.push_back(*cell);
      add_diagonal(left - position, cells);
      cells.pop_back();
    }
  }

  Value shape_;
  mutable LineMemory<Search> search_;
};

const Product* as_product(const Value& set) { return dynamic_cast<const Product*>(&set.as<Collection>()); }

Value listed_product(Values sets, Rows rows) {
  std::vector<std::vector<Value>> tuples(1);
  for (const Value& set : sets) {
    const std::vector<Value>& members = *set.as<Collection>().listed();
    check_cells(static_cast<double>(tuples.size()) * static_cast<double>(members.size()));
    std::vector<std::vector<Value>> longer;
    for (const auto& tuple : tuples)
      for (const Value& member : members) {
        const bool joins = rows == Rows::Joined && member.is_matrix() && member.as<Matrix>().rows == 1;
        const Values more = joins ? Values(member.as<Matrix>().cells) : Values(&member, &member + 1);
        longer.push_back(tuple);
        longer.back().insert(longer.back().end(), more.begin(), more.end());
      }
    tuples = std::move(longer);
  }
  std::vector<Value> elements;
  elements.reserve(tuples.size());
  for (const auto& tuple : tuples)
    elements.push_back(make_matrix(1, tuple.size(), tuple));
  return listed_collection(ValueKind::Set, elements);
}

} // namespace

Value cartesian_product(Values sets, Rows rows) {
  if (std::all_of(sets.begin(), sets.end(),
                  [](const Value& set) { return set.as<Collection>().listed() != nullptr; }))
    return listed_product(sets, rows);
  std::vector<Value> factors;
  for (const Value& set : sets) {
    if (set.as<Collection>().listed() != nullptr && set.as<Collection>().listed()->empty())
      return set;
    const Product* inner = rows == Rows::Joined ? as_product(set) : nullptr;
    if (inner != nullptr && inner->shape().as<Matrix>().rows == 1)
      factors.insert(factors.end(), inner->factors().begin(), inner->factors().end());
    else
      factors.push_back(set);
  }
  return {ValueKind::Set, new Product(make_matrix(1, factors.size(), factors))};
}

Value matrix_space(const Value& set, const Value& size) {
  const bool has_columns = size.is_matrix() && size.as<Matrix>().cells.size() == 2;
  const std::int64_t rows = count_for("A power of a set", has_columns ? size.as<Matrix>().cells[0] : size);
  const std::int64_t columns = has_columns ? count_for("A power of a set", size.as<Matrix>().cells[1]) : 1;
  if (rows == 0 || columns == 0)
    throw_undefined("A matrix has at least one row and one column.");
  check_cells(static_cast<double>(rows) * static_cast<double>(columns));
  return {ValueKind::Set, new Product(make_matrix(rows, columns, std::vector(rows * columns, set)))};
}

std::optional<Value> member_shape(const Value& set) {
  if (!set.is_collection())
    return std::nullopt;
  if (const Product* product = as_product(set))
    return map_cells(product->shape().as<Matrix>(),
                     [](const Value& factor) { return *member_shape(factor); });
  // A filtered set has the shape of the set that it was taken from.
  const std::vector<Value> parts =
      set.as<Collection>().listed() == nullptr ? set.as<Collection>().parts() : std::vector<Value>();
  if (!parts.empty() && parts.front().is_set() && as_product(parts.front()) != nullptr &&
      set.as<Collection>().is_plainly_within(parts.front()))
    return member_shape(parts.front());
  return set;
}

} // namespace flx
