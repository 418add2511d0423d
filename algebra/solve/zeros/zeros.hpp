#pragma once

// The candidates for the zeros of a formula in one unknown. They include every isolated zero, and may include
// other points: the caller checks them.

#include "algebra/verify/range.hpp"

#include <vector>

namespace flx::solving {

struct Candidate {
  /// A symbol in it that the formula does not have stands for any integer in that symbol's range.
  Expr value;
  /// What the other symbols must satisfy.
  Expr guard = truth(true);
  /// Whether it is a zero wherever the guard holds and the formula has a value.
  bool certain = true;
};

struct Search;

struct Zeros {
  std::vector<Candidate> candidates;
  bool complete = true;
  /// False if the formula may also be 0 on whole intervals.
  bool isolated = true;

  static Zeros unknown() { return {{}, false}; }
  void join(const Zeros& other);
  /// The same candidates, none of them certain.
  Zeros doubted() const;
  /// For candidates that are zeros of the formula just where an inequality holds. Unlike the equation itself,
  /// that can be tested in floating point once the parameters have values.
  Zeros where(const Expr& inequality, const Expr& formula, const Search& search) const;
};

struct Search {
  Expr x;
  /// Real zeros outside it may be left out.
  verify::Ends window;
  bool complex = false;
  /// Whether roots of formulas that are not polynomials may be left as `fn::root_of`.
  bool numeric = true;
  int depth = 0;

  bool is_bounded() const { return window.lower && window.upper; }
  Search closed_only() const { return {x, window, complex, false, depth}; }
};

Zeros zeros_of(const Expr& formula, const Search& search);
Zeros zeros_of_each(Operands formulas, const Search& search);

/// The factors of a formula's numerator that depend on `x`, in basic functions. Empty if it is 0.
std::optional<std::vector<Expr>> vanishing_factors(const Expr& formula, const Expr& x);

/// The most points or pieces that are listed one by one.
constexpr std::int64_t longest_listing = 4000;

} // namespace flx::solving
