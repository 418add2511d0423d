#pragma once

// Terms that follow different rules at different indices.

#include "algebra/sum/methods.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx::summing {

/// Finds the closed form of a simpler term over a range that is not empty.
using ClosedForm = FunctionRef<std::optional<Expr>(const Expr& term, const Indices& indices)>;

/// Takes the range of a sum or a product apart where its term changes its rule.
class Splitter {
public:
  Splitter(const Function& repetition, const Expr& term, const Indices& indices, ClosedForm closed_form);

  /// Whether the term has a condition that can be taken apart.
  bool applies() const { return condition_.has_value(); }
  std::optional<Expr> by_condition() const;
  /// With one term taken out, and `usual` for the others.
  std::optional<Expr> around(const Expr& index, const Expr& usual) const;

private:
  std::optional<Expr> by_parameters() const;
  std::optional<Expr> by_threshold() const;
  std::optional<Expr> by_residues() const;
  /// Over a range that may be empty, but does not run backward.
  std::optional<Expr> over(const Expr& term, const Expr& from, const Expr& to) const;
  /// `if(usual, main(), other())`, where `other` may be left to be found as an exception.
  std::optional<Expr> mostly(const Expr& usual, FunctionRef<std::optional<Expr>()> main,
                             FunctionRef<std::optional<Expr>()> other) const;
  std::optional<Expr> joined(List<std::optional<Expr>> parts) const;
  Expr term_when(bool holds) const;

  const Function& repetition_;
  Expr term_;
  Indices indices_;
  ClosedForm closed_form_;
  std::optional<Expr> condition_;
};

} // namespace flx::summing
