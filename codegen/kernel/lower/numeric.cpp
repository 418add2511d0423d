#include "codegen/kernel/lower/numeric.hpp"

#include "codegen/kernel/ir/domain.hpp"
#include "runtime/support/function_ref.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

[[noreturn]] void refuse(const Numeric& value, const std::string& wanted) {
  throw NoNumericForm("it has " + value.description() + " where " + wanted + " is needed");
}

void for_each_named_scalar(const Numeric& value, const std::string& name,
                           FunctionRef<void(Node, const std::string&)> visit) {
  if (value.is_matrix()) {
    for (std::size_t i = 0; i < value.cells().size(); ++i) {
      const std::string index =
          value.is_vector() ? std::to_string(i)
                            : std::to_string(i / value.columns()) + "_" + std::to_string(i % value.columns());
      for_each_named_scalar(value.cells()[i], (name + "_").append(index), visit);
    }
    return;
  }
  const Nodes scalars = value.scalars();
  visit(scalars[0], value.is_complex() ? name + "_re" : name);
  if (scalars.size() == 2)
    visit(scalars[1], name + (value.is_complex() ? "_im" : "_defined"));
}

Numeric undefined_like(const Numeric& model) {
  Nodes scalars = model.scalars();
  for (Node& scalar : scalars)
    scalar = scalar->type == Type::Boolean ? model.graph().boolean(false) : model.graph().undefined();
  return model.with_scalars(scalars);
}

} // namespace

Numeric::Numeric(std::size_t rows, std::size_t columns, Cells cells) : kind_(Kind::Matrix), rows_(rows) {
  if (rows * columns == 0)
    throw NoNumericForm("it has an empty matrix");
  first_ = cells[0].first_;
  cells_ = std::make_shared<const Cells>(std::move(cells));
}

Node Numeric::real() const {
  if (!is_number())
    refuse(*this, "a number");
  return is_real() ? first_ : only_if(equal(second_, graph().constant(0)), first_);
}

Complex Numeric::complex() const {
  if (!is_number())
    refuse(*this, "a number");
  return is_complex()     ? Complex{first_, second_}
         : is_undefined() ? Complex{first_, first_}
                          : kernel::real(first_);
}

Truth Numeric::truth() const {
  if (is_undefined())
    return {graph().boolean(false), graph().boolean(false)};
  if (!is_boolean())
    refuse(*this, "a condition");
  return {first_, second_};
}

void Numeric::add_scalars(Nodes& scalars) const {
  if (is_matrix()) {
    for (const Numeric& cell : cells())
      cell.add_scalars(scalars);
    return;
  }
  scalars.push_back(first_);
  if (!is_real())
    scalars.push_back(second_);
}

Nodes Numeric::scalars() const {
  Nodes found;
  add_scalars(found);
  return found;
}

Numeric Numeric::take_scalars(Nodes::const_iterator& next) const {
  if (is_matrix())
    return map_cells(*this, [&](const Numeric& cell) { return cell.take_scalars(next); });
  Numeric taken = *this;
  taken.first_ = *next++;
  if (!is_real())
    taken.second_ = *next++;
  return taken;
}

Numeric Numeric::with_scalars(const Nodes& scalars) const {
  auto next = scalars.begin();
  return take_scalars(next);
}

std::string Numeric::description() const {
  if (is_matrix())
    return "a " + std::to_string(rows()) + " x " + std::to_string(columns()) + " matrix";
  return is_boolean() ? "a condition" : "a number";
}

Numeric::Cells leaves_of(const Numeric& value) {
  if (!value.is_matrix())
    return {value};
  Numeric::Cells leaves;
  for (const Numeric& cell : value.cells())
    for (const Numeric& leaf : leaves_of(cell))
      leaves.push_back(leaf);
  return leaves;
}

bool have_one_shape(const Numeric& a, const Numeric& b) {
  if (!a.is_matrix() || !b.is_matrix())
    return a.kind() == b.kind();
  return a.rows() == b.rows() &&
         std::equal(a.cells().begin(), a.cells().end(), b.cells().begin(), b.cells().end(), have_one_shape);
}

Numeric widened(const Numeric& value, const Numeric& other) {
  if (value.is_undefined() || other.is_undefined())
    return value.is_undefined() ? undefined_like(other) : value;
  if (value.is_matrix() && other.is_matrix() && value.rows() == other.rows() &&
      value.columns() == other.columns()) {
    auto model = other.cells().begin();
    return map_cells(value, [&](const Numeric& cell) { return widened(cell, *model++); });
  }
  if (value.is_number() && other.is_number())
    return other.is_complex() ? Numeric(value.complex()) : value;
  if (!value.is_boolean() || !other.is_boolean())
    throw NoNumericForm("a value in it is " + value.description() + " in one case and " +
                        other.description() + " in another");
  return value;
}

Numeric choose(Truth condition, const Numeric& then, const Numeric& otherwise) {
  const Numeric first = widened(then, otherwise);
  Nodes scalars = first.scalars();
  const Nodes second = widened(otherwise, then).scalars();
  for (std::size_t i = 0; i < scalars.size(); ++i)
    scalars[i] = select(condition.holds, scalars[i], second[i]);
  return only_if(condition.defined, first.with_scalars(scalars));
}

Numeric only_if(Node condition, const Numeric& value) {
  if (is_true(condition))
    return value;
  if (value.is_matrix())
    return map_cells(value, [&](const Numeric& cell) { return only_if(condition, cell); });
  if (value.is_boolean())
    return Truth{value.truth().holds, both(condition, value.truth().defined)};
  return value.is_real() ? Numeric(only_if(condition, value.real())) : only_if(condition, value.complex());
}

Node is_defined(const Numeric& value) {
  if (!value.is_matrix())
    return value.is_boolean() ? value.truth().defined : is_number(value.complex());
  Node defined = value.graph().boolean(true);
  for (const Numeric& cell : value.cells())
    defined = both(defined, is_defined(cell));
  return defined;
}

Numeric where_defined(const Numeric& source, const Numeric& value) {
  if (value.is_matrix())
    return map_cells(value, [&](const Numeric& cell) { return where_defined(source, cell); });
  Node defined = value.graph().boolean(true);
  for (const Numeric& leaf : leaves_of(source))
    if (leaf.is_boolean())
      defined = both(defined, leaf.truth().defined);
    else
      for (const Node part : leaf.scalars())
        defined = both(defined, lost_domain(part, value.is_boolean() ? Nodes() : value.scalars()));
  return only_if(defined, value);
}

std::vector<Counting> countings_of(const Numeric& value) {
  std::vector<Counting> found;
  for (const Node scalar : value.scalars())
    found.push_back(scalar->counting == Counting::Whole && !value.is_complex() ? Counting::Whole
                                                                               : Counting::No);
  return found;
}

bool narrow(std::vector<Counting>& countings, const Numeric& value) {
  const std::vector<Counting> before = countings;
  const std::vector<Counting> own = countings_of(value);
  for (std::size_t i = 0; i < own.size(); ++i)
    countings[i] = std::min(countings[i], own[i]);
  return countings != before;
}

Numeric state_like(const Numeric& model, const std::string& name, const std::vector<Counting>& countings) {
  Nodes variables;
  for_each_named_scalar(model, name, [&](Node scalar, const std::string& own_name) {
    variables.push_back(model.graph().state(scalar->type, own_name, countings[variables.size()]));
  });
  return model.with_scalars(variables);
}

Numeric variables_like(const Numeric& model, const std::string& name) {
  Nodes variables;
  for_each_named_scalar(model, name, [&](Node scalar, const std::string& own_name) {
    variables.push_back(model.graph().variable(scalar->type, own_name));
  });
  return model.with_scalars(variables);
}

void give_name(const Numeric& value, const std::string& name) {
  for_each_named_scalar(
      value, name, [](Node scalar, const std::string& own_name) { scalar.graph().name(scalar, own_name); });
}

Truth negation(Truth a) { return {negation(a.holds), a.defined}; }

Truth both(Truth a, Truth b) {
  const Node holds = both(a.holds, b.holds);
  return {holds, a.defined == b.defined ? a.defined : both(a.defined, either(negation(a.holds), b.defined))};
}

Truth either(Truth a, Truth b) {
  const Node holds = either(a.holds, b.holds);
  return {holds, a.defined == b.defined ? a.defined : both(a.defined, either(a.holds, b.defined))};
}

} // namespace flx::kernel
