// Bisection with interval arithmetic: a piece is dropped when the formula cannot be 0 on it, and settled when
// the formula is monotonic on it (Moore, Interval Analysis, 1966).

#include "algebra/verify/real_roots.hpp"

#include "algebra/verify/extent.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>
#include <deque>

namespace flx::verify {
namespace {

constexpr std::size_t most_pieces = 30'000;
constexpr int deepest = 160;
constexpr std::size_t highest_multiplicity = 10;

struct Piece {
  Rational lower;
  Rational upper;
  int depth = 0;
};

class RootSearch {
public:
  RootSearch(const Expr& formula, const Expr& x, const Piece& whole) : x_(x), whole_(whole) {
    formulas_.push_back(formula);
    extents_.emplace_back(formula, x);
  }

  RealRoots run() {
    pending_.push_back(whole_);
    for (std::size_t count = 0; !pending_.empty() && count < most_pieces; ++count) {
      const Piece piece = pending_.front();
      pending_.pop_front();
      if (!is_cleared(piece) && !settle(piece))
        split(piece);
    }
    unsettled_.insert(unsettled_.end(), pending_.begin(), pending_.end());
    std::erase_if(unsettled_, [&](const Piece& piece) { return is_cleared(piece); });
    std::sort(found_.begin(), found_.end(), [](const Expr& a, const Expr& b) { return compare(a, b) == -1; });
    RealRoots result{{}, unsettled_.empty()};
    for (std::size_t index = 0; index < found_.size(); ++index)
      result.roots.push_back(with_round_bounds(index));
    return result;
  }

private:
  Extent extent(std::size_t order, const Piece& piece) {
    while (extents_.size() <= order) {
      formulas_.push_back(diff(formulas_.back(), x_));
      extents_.emplace_back(formulas_.back(), x_);
    }
    const slong precision = 96 + 3 * piece.depth;
    return extents_[order](Extent::between(piece.lower, piece.upper, precision), precision);
  }

  int sign_at(const Rational& point, int depth) { return extent(0, {point, point, depth}).sign(); }

  bool is_cleared(const Piece& piece) const {
    return std::any_of(cleared_.begin(), cleared_.end(), [&](const Piece& cleared) {
      return cleared.lower <= piece.lower && piece.upper <= cleared.upper;
    });
  }

  /// The sign of a derivative of a smooth formula, by Taylor's theorem about the middle.
  int centred_sign(std::size_t order, const Piece& piece) {
    const slong precision = 96 + 3 * piece.depth;
    const Rational middle = (piece.lower + piece.upper) / 2;
    const RealBall offset =
        Extent::between(piece.lower - middle, piece.upper - middle, precision).ball(precision);
    RealBall value = extent(order + 1, piece).ball(precision);
    arb_mul(value, value, offset, precision);
    arb_add(value, value, extent(order, {middle, middle, piece.depth}).ball(precision), precision);
    return Extent::of_ball(value, precision).sign();
  }

  bool settle(const Piece& piece) {
    const Extent values = extent(0, piece);
    if (values.sign() != 0)
      return true;
    if (!values.smooth)
      return false;
    if (extent(1, piece).sign() != 0 || centred_sign(1, piece) != 0) {
      const int ends = sign_at(piece.lower, piece.depth) * sign_at(piece.upper, piece.depth);
      if (ends < 0)
        record(fn::root_of(in_root_variable(), root_variable(), piece.lower, piece.upper));
      return ends != 0 || clear_exact_root(piece, piece.lower) || clear_exact_root(piece, piece.upper);
    }
    if (centred_sign(0, piece) != 0)
      return true;
    // A multiple root never passes the tests above. It can be proved only if it can be named.
    if (piece.depth % 2 != 0 || piece.upper - piece.lower > 1)
      return false;
    const Interval half_turns = hull(Interval(piece.lower), Interval(piece.upper)) / Interval::pi();
    return clear_exact_root(piece, simplest_between(piece.lower, piece.upper)) ||
           clear_exact_root(piece, simplest_between(lower_end(half_turns), upper_end(half_turns)) * pi()) ||
           clear_critical_root(piece);
  }

  /// A double root is a simple root of the derivative, whose digits may show what it is.
  bool clear_critical_root(const Piece& piece) {
    if (piece.depth % 8 != 0 || extent(2, piece).sign() == 0 ||
        extent(1, {piece.lower, piece.lower}).sign() * extent(1, {piece.upper, piece.upper}).sign() >= 0)
      return false;
    const Expr critical = fn::root_of(formulas_[1], x_, piece.lower, piece.upper);
    return !critical.is(fn::root_of) && clear_exact_root(piece, critical);
  }

  bool vanishes(std::size_t order, const Expr& point) const {
    try {
      const Precision precision(128);
      return evaluate(formulas_[order], {x_}, {evaluate(point)}).contains_zero() &&
             decide_zero(substitute(formulas_[order], x_, point)).value_or(false);
    } catch (const MathError&) {
      return false;
    }
  }

  /// By Rolle's theorem a root of multiplicity m is alone as far as the m-th derivative keeps its sign.
  bool clear_exact_root(const Piece& piece, const Expr& point) {
    if (compare(piece.lower, point) == 1 || compare(point, piece.upper) == 1)
      return false;
    std::size_t multiplicity = 0;
    for (; multiplicity < highest_multiplicity && vanishes(multiplicity, point); ++multiplicity)
      extent(multiplicity + 1, piece);
    if (multiplicity == 0 || extent(multiplicity, piece).sign() == 0)
      return false;
    Piece alone = piece;
    for (int doubling = 0; doubling < deepest && alone.upper - alone.lower < 1; ++doubling) {
      const Rational width = alone.upper - alone.lower;
      const Piece wider{alone.lower - width / 2, alone.upper + width / 2, piece.depth};
      if (!extent(0, wider).smooth || extent(multiplicity, wider).sign() == 0)
        break;
      alone = wider;
    }
    cleared_.push_back(alone);
    record(point);
    return true;
  }

  void record(const Expr& root) {
    if (std::find(found_.begin(), found_.end(), root) == found_.end())
      found_.push_back(root);
  }

  void split(const Piece& piece) {
    if (piece.depth >= deepest)
      return unsettled_.push_back(piece);
    // Cutting at a root would leave its sign open on both sides.
    Rational cut = (piece.lower + piece.upper) / 2;
    if (sign_at(cut, piece.depth) == 0)
      cut += (piece.upper - piece.lower) * Rational(3, 64);
    pending_.push_back({piece.lower, cut, piece.depth + 1});
    pending_.push_back({cut, piece.upper, piece.depth + 1});
  }

  Expr in_root_variable() const {
    return substitute(looks_negative(formulas_[0]) ? spread_coefficient(-formulas_[0]) : formulas_[0], x_,
                      root_variable());
  }

  bool holds_only(std::size_t index, const Piece& cell) {
    const auto meets = [&](const Piece& other) {
      return other.lower <= cell.upper && cell.lower <= other.upper;
    };
    return whole_.lower <= cell.lower && cell.upper <= whole_.upper &&
           std::none_of(unsettled_.begin(), unsettled_.end(), meets) &&
           (index == 0 || compare(found_[index - 1], cell.lower) == -1) &&
           (index + 1 == found_.size() || compare(cell.upper, found_[index + 1]) == -1) &&
           extent(0, cell).continuous;
  }

  /// The root in the coarsest cell of a decimal grid that holds no other.
  Expr with_round_bounds(std::size_t index) {
    const Expr& root = found_[index];
    if (!root.is(fn::root_of))
      return root;
    const Precision precision(192);
    const Interval bounds = evaluate(root).re;
    for (std::int64_t digits = 0; digits < 40 && bounds.is_finite(); ++digits) {
      const Rational step = Rational(10).pow(-digits).with_decimal(digits > 0);
      const Piece cell{(lower_end(bounds) / step).floor() * step, (upper_end(bounds) / step).ceil() * step};
      if (holds_only(index, cell))
        return hold(fn::root_of, {root.operand(0), root.operand(1), cell.lower, cell.upper});
    }
    return root;
  }

  Expr x_;
  Piece whole_;
  std::vector<Expr> formulas_; ///< The formula and its derivatives.
  std::vector<ExtentFormula> extents_;
  std::deque<Piece> pending_;
  std::vector<Piece> cleared_;
  std::vector<Piece> unsettled_;
  std::vector<Expr> found_;
};

} // namespace

RealRoots real_roots(const Expr& formula, const Expr& x, const Rational& lower, const Rational& upper) {
  return RootSearch(formula, x, {lower, upper}).run();
}

} // namespace flx::verify
