#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// Kinds of number, as bits.
namespace numbers {
constexpr unsigned integers = 1;
constexpr unsigned fractions = 2; ///< Rationals that are not integers.
constexpr unsigned irrationals = 4;
constexpr unsigned rationals = integers | fractions;
constexpr unsigned reals = rationals | irrationals;
} // namespace numbers

enum class SetOperation : unsigned char { Union, Intersection, Difference };

/// A set of numbers given by points that cut the real line, and by the kinds of number that belong between
/// each two. The domains and intervals are such sets, and so are their unions and differences.
struct Region {
  struct Cut {
    Expr point;
    bool included = false;
    unsigned kinds_after = 0;
  };

  /// An open stretch between two cuts; its ends may be infinite.
  struct Gap {
    Expr lower;
    Expr upper;
    unsigned kinds = 0;
  };

  unsigned kinds_before = 0;
  std::vector<Cut> cuts; ///< In rising order.
  bool imaginaries = false;

  static Region everywhere(unsigned kinds) { return {kinds}; }
  static Region point(const Expr& x) { return {0, {{x, true, 0}}}; }
  static Region above(const Expr& x, bool included) { return {0, {{x, included, numbers::reals}}}; }
  static Region below(const Expr& x, bool included) { return {numbers::reals, {{x, included, 0}}}; }

  /// One more than there are cuts.
  std::vector<Gap> gaps() const;
  /// The condition for a scalar to belong.
  Expr contains(const Expr& x) const;
};

/// Empty if the order of two cuts, or the kind of number that one is, cannot be proved.
std::optional<Region> combine(SetOperation operation, const Region& a, const Region& b);

/// The real numbers for which a condition in `x` holds, if it is made of linear comparisons and domains.
std::optional<Region> region_where(const Expr& condition, const Expr& x);

} // namespace flx
