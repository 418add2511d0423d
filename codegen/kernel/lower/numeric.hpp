#pragma once

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/complex.hpp"

#include <memory>

namespace flx::kernel {

/// A condition. Where it is not `defined`, it stands for an error literal and `holds` means nothing.
struct Truth {
  Node holds;
  Node defined;

  Node is_true() const { return both(defined, holds); }
  Node is_false() const { return both(defined, negation(holds)); }
};

/// A value of the language whose shape is known and whose scalars are nodes. A real NaN stands for an error
/// literal, and fits every shape.
class Numeric {
public:
  enum class Kind : unsigned char { Real, Complex, Boolean, Matrix };
  using Cells = std::vector<Numeric>;

  Numeric(Node value) : first_(value) {}
  Numeric(Complex value) : kind_(Kind::Complex), first_(value.re), second_(value.im) {}
  Numeric(Truth value) : kind_(Kind::Boolean), first_(value.holds), second_(value.defined) {}
  Numeric(std::size_t rows, std::size_t columns, Cells cells);

  Kind kind() const { return kind_; }
  bool is_real() const { return kind_ == Kind::Real; }
  bool is_complex() const { return kind_ == Kind::Complex; }
  bool is_number() const { return is_real() || is_complex(); }
  bool is_boolean() const { return kind_ == Kind::Boolean; }
  bool is_matrix() const { return kind_ == Kind::Matrix; }
  bool is_vector() const { return is_matrix() && (rows_ == 1 || columns() == 1); }
  bool is_undefined() const { return is_real() && first_.is(Op::Undefined); }
  Graph& graph() const { return first_.graph(); }

  // These throw NoNumericForm on a value of another kind. A complex one is real where its imaginary part is
  // 0.
  Node real() const;
  Complex complex() const;
  Truth truth() const;

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return cells_->size() / rows_; }
  const Cells& cells() const { return *cells_; }
  const Numeric& at(std::size_t row, std::size_t column) const { return cells()[row * columns() + column]; }

  /// In order: two for a complex number or a condition.
  Nodes scalars() const;
  /// The same shape with other scalars.
  Numeric with_scalars(const Nodes& scalars) const;
  /// As in "a 3 x 1 matrix".
  std::string description() const;

private:
  void add_scalars(Nodes& scalars) const;
  Numeric take_scalars(Nodes::const_iterator& next) const;

  Kind kind_ = Kind::Real;
  Node first_;
  Node second_;
  std::size_t rows_ = 0;
  std::shared_ptr<const Cells> cells_;
};

template <class Image> Numeric map_cells(const Numeric& matrix, const Image& image) {
  Numeric::Cells cells;
  for (const Numeric& cell : matrix.cells())
    cells.push_back(image(cell));
  return {matrix.rows(), matrix.columns(), std::move(cells)};
}

/// The numbers and conditions in a value, row by row and block after block.
Numeric::Cells leaves_of(const Numeric& value);
bool have_one_shape(const Numeric& a, const Numeric& b);
/// `value` in a shape that `other` fits too: complex where either is.
Numeric widened(const Numeric& value, const Numeric& other);
Numeric choose(Truth condition, const Numeric& then, const Numeric& otherwise);
Numeric only_if(Node condition, const Numeric& value);
/// Whether no part of it is an error.
Node is_defined(const Numeric& value);
/// `value`, and an error where any part of `source` is one.
Numeric where_defined(const Numeric& source, const Numeric& value);
/// For each scalar, whether it is a whole number by its making.
std::vector<Counting> countings_of(const Numeric& value);
/// Keeps those that hold for `value` too, and says whether any did not.
bool narrow(std::vector<Counting>& countings, const Numeric& value);
/// New variables in the shape of `model`, which may hold errors.
Numeric state_like(const Numeric& model, const std::string& name, const std::vector<Counting>& countings);
/// The same for variables that hold numbers.
Numeric variables_like(const Numeric& model, const std::string& name);
/// Offers the name to the printer, with indices for the cells of a matrix.
void give_name(const Numeric& value, const std::string& name);

Truth negation(Truth a);
/// The second counts only where the first does not decide.
Truth both(Truth a, Truth b);
Truth either(Truth a, Truth b);

} // namespace flx::kernel
