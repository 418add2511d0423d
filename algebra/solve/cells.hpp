#pragma once

// Deciding a condition along the real line: it is cut at every point where a comparison may change, and one
// point of each cell speaks for the cell.

#include "algebra/solve/solutions.hpp"
#include "algebra/solve/zeros/zeros.hpp"

namespace flx::solving {

struct Cut {
  Expr point;
  /// The formulas for which it is a candidate zero.
  std::vector<Expr> candidate_for;
};

struct Cuts {
  /// In rising order, from one end of the window to the other.
  std::vector<Cut> points;
  bool complete = true;
};

/// Empty if the zeros are endless or cannot be put in order.
std::optional<Cuts> cuts_at_zeros(Operands formulas, const Search& search);
/// Sorts, and merges equal points. False if two cannot be compared.
bool put_in_order(std::vector<Cut>& cuts);

/// Whether a condition holds at the point, where that can be decided. Without a value it does not hold.
std::optional<bool> holds_at(const Expr& condition, const Expr& x, const Cut& cut);

/// The formulas whose zeros cut the line for a condition.
std::vector<Expr> cutters_of(const Expr& condition, const Expr& x);
/// The solutions within the window, in rising order.
std::optional<Solutions> solve_by_cells(const Expr& condition, const Search& search);

/// Rational ends just outside two constants; an end that is infinite or unknown is left open.
verify::Ends window_between(const Expr& lower, const Expr& upper);

} // namespace flx::solving
