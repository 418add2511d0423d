#pragma once

// Shapes are known while reading, so a vector or a matrix is no more than its cells.

#include "frontend/kotlingrad/terms.hpp"

namespace flx::frontend::kotlingrad {

enum class Rank : unsigned char { Scalar, Vector, Matrix };

struct Tensor {
  Tensor(const Term* scalar) : cells{scalar} {}
  Tensor(Rank own_rank, std::size_t width, std::vector<const Term*> all_cells)
      : rank(own_rank), columns(width), cells(std::move(all_cells)) {}

  std::size_t rows() const { return cells.size() / columns; }
  bool is_scalar() const { return rank == Rank::Scalar; }
  /// "a scalar", "a Vec3" or "a Mat2x3".
  std::string description() const;
  Variables variables() const;
  Tensor map(FunctionRef<const Term*(const Term*)> image) const;

  Rank rank = Rank::Scalar;
  std::size_t columns = 1;        ///< A vector is a column.
  std::vector<const Term*> cells; ///< Row by row.
};

enum class Infix : unsigned char { Plus, Minus, Times, Over, Pow, Dot };

/// Nothing if the shapes do not fit.
std::optional<Tensor> combine(Terms& terms, Span span, Infix operation, const Tensor& a, const Tensor& b);
const Term* norm(Terms& terms, Span span, const Tensor& vector, const Term* order);

} // namespace flx::frontend::kotlingrad
