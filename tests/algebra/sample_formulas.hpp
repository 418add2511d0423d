#pragma once

// Seeded formulas, and their values by interval arithmetic, which shares no code with the algebra under test.

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/reduce.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/read/read.hpp"
#include "runtime/support/hash.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::test {

class SampleFormulas {
public:
  SampleFormulas(std::uint64_t seed, std::vector<Expr> leaves, std::vector<const Function*> functions = {})
      : state_(seed), leaves_(std::move(leaves)), functions_(std::move(functions)) {}

  std::int64_t between(std::int64_t lowest, std::int64_t highest) {
    state_ = mix_hash(state_, 1);
    return lowest + static_cast<std::int64_t>(state_ % static_cast<std::uint64_t>(highest - lowest + 1));
  }

  template <class Item> Item one_of(const std::vector<Item>& items) {
    return items[between(0, static_cast<std::int64_t>(items.size()) - 1)];
  }

  /// A sum of some products of leaves.
  Expr polynomial(int terms) {
    Expr total = between(1, 9);
    for (int term = 0; term < terms; ++term) {
      Expr monomial = between(-5, 5);
      for (std::int64_t factors = between(1, 3); factors > 0; --factors)
        monomial *= one_of(leaves_);
      total += monomial;
    }
    return total;
  }

  Expr formula(int depth) {
    try {
      return attempt(depth);
    } catch (const MathError&) {
      return formula(depth);
    }
  }

private:
  Expr attempt(int depth) {
    if (depth == 0)
      return between(0, 3) == 0 ? Expr(between(1, 3)) : one_of(leaves_);
    const std::int64_t kind = between(0, 13);
    const Expr a = formula(depth - 1);
    if (kind <= 3 && !functions_.empty())
      return (*one_of(functions_))(a);
    if (kind == 4)
      return exp(one_of<Expr>({a, -a}));
    if (kind == 5)
      return pow(a, one_of<Expr>({2, 3, -1, rational(1, 2), rational(1, 2), rational(-1, 3)}));
    const Expr b = formula(static_cast<int>(between(0, depth - 1)));
    if (kind <= 9)
      return kind <= 7 ? a + b : a - b;
    if (kind == 13 && depth <= 2)
      return pow(a, b);
    return kind == 10 ? a * b : a / b;
  }

  std::uint64_t state_;
  std::vector<Expr> leaves_;
  std::vector<const Function*> functions_;
};

inline Box value_at(const Expr& formula, Operands symbols, const std::vector<Rational>& point) {
  std::vector<Box> values;
  values.reserve(point.size());
  for (const Rational& coordinate : point)
    values.emplace_back(Interval(coordinate));
  return enclose(formula, symbols, values);
}

/// Whether two formulas in `x` and `y` are proved to differ at one of some points where both have values.
inline bool differ_somewhere(const Expr& a, const Expr& b) {
  const Precision precision(256);
  for (const std::int64_t x : {-29, -4, 3, 17})
    for (const std::int64_t y : {-13, 5}) {
      const std::vector<Rational> point{Rational(x, 7), Rational(y, 11)};
      const Box gap =
          value_at(a, {symbol("x"), symbol("y")}, point) - value_at(b, {symbol("x"), symbol("y")}, point);
      if (gap.is_finite() && !gap.contains_zero())
        return true;
    }
  return false;
}

inline std::string shown(const Expr& formula) { return to_string(reduce(formula)); }
/// How the formula with this text prints.
inline std::string shown(const char* text) { return shown(read_formula(text)); }

} // namespace flx::test
