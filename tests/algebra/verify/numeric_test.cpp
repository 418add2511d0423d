#include "algebra/verify/numeric.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "algebra/verify/range.hpp"
#include "algebra/verify/real_roots.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "tests/support/catch.hpp"

using namespace flx;

namespace {

std::vector<Expr> calls_of(const Expr& x) {
  std::vector<Expr> calls{fn::abs(x),
                          sqrt(x),
                          pow(x, x),
                          pow(x, -3),
                          fn::root(3, x),
                          fn::log(3, x),
                          fn::arctan2(x, -2),
                          fn::polygamma(2, x),
                          fn::min(x, 1),
                          fn::modulo(2, x),
                          fn::binomial(x, rational(1, 3)),
                          fn::choose(fn::less(x, 1), x * x, exp(x))};
  for (const Function* function : fn::named())
    if (function->arity == 1 && !function->is_condition)
      calls.push_back((*function)(x));
  return calls;
}

std::string roots_of(const Expr& formula, const Rational& lower, const Rational& upper) {
  const verify::RealRoots found = verify::real_roots(formula, symbol("x"), lower, upper);
  std::string text;
  for (const Expr& root : found.roots)
    text += to_string(root) + "; ";
  return text + (found.complete ? "all" : "some");
}

} // namespace

TEST_CASE("Arb and MPFR agree on every function and its domain") {
  const Expr x = symbol("x");
  const Precision precision(96);
  for (const Expr& call : calls_of(x))
    for (const Rational& point : {Rational(-7, 3), Rational(-2, 5), Rational(3, 7), Rational(13, 5)}) {
      INFO(to_string(call) << " at " << point.to_string());
      const Box by_arb = verify::evaluate(call, {x}, {Interval(point)});
      const Box by_mpfr = enclose(call, {x}, {Interval(point)});
      if (by_mpfr.is_finite())
        CHECK((by_arb.is_finite() && (by_arb - by_mpfr).contains_zero()));
      else
        CHECK((!by_arb.is_finite() || call.is(fn::zeta)));
    }
}

TEST_CASE("A range holds the values at points of its interval") {
  const Expr x = symbol("x");
  const Precision precision(256);
  for (const Expr& call : calls_of(x))
    for (int lower = -9; lower < 12; lower += 2)
      for (const int width : {1, 5, 14}) {
        const auto range = verify::range_over(call, x, {Rational(lower, 3), Rational(lower + width, 3)});
        for (int step = 0; step <= 4; ++step) {
          const Rational point = (lower + Rational(step * width, 4)) / 3;
          INFO(to_string(call) << " at " << point.to_string() << " from " << lower << "/3");
          const Box value = verify::evaluate(call, {x}, {Interval(point)});
          if (!value.is_finite() || !value.is_real()) {
            CHECK((!range.continuous || point.abs() <= 1));
            continue;
          }
          CHECK((!range.lower || *range.lower <= upper_end(value.re)));
          CHECK((!range.upper || *range.upper >= lower_end(value.re)));
        }
      }
  CHECK(verify::range_over(x - fn::cos(x) - 1 / x, x, {2, {}}).sign == 1);
}

TEST_CASE("Roots on an interval are found, named and proved to be all") {
  const Expr x = symbol("x");
  CHECK(roots_of(fn::cos(x) - x, -10, 10).ends_with(", x, 0, 1); all"));
  CHECK(roots_of(pow(2, x) - x * x, 0, 8) == "2; 4; all");
  CHECK(roots_of(fn::sin(x) - x, -3, 4) == "0; all");
  CHECK(roots_of(fn::cos(x) + 1, 0, 10) == "pi; 3*pi; all");
  CHECK(roots_of(fn::ln(x) - x / euler(), 1, 9) == "euler; all");
  CHECK(roots_of(exp(x) - x, -9, 9) == "all");
  CHECK(roots_of(fn::floor(x) - rational(1, 2), 0, 2) == "some");
}

TEST_CASE("An isolated root has digits, a derivative and exact values") {
  const Expr x = symbol("x");
  const Expr y = symbol("y");
  const std::vector<Expr> roots = verify::real_roots_as_nodes({-1, -1, 0, 0, 0, 1});
  REQUIRE(roots.size() == 1);
  CHECK(to_string(roots[0]) == "rootOf(x^5 - x - 1, x, 1, 2)");
  CHECK(to_string(*round_to_digits(roots[0], 30)) == "1.16730397826141868425604589985");
  CHECK(verify::imaginary_roots_as_nodes({-1, -1, 0, 0, 0, 1}).size() == 4);

  const Expr inverse = fn::root_of(pow(x, 5) + x - y, x, -infinity(), infinity());
  CHECK(substitute(inverse, y, 34) == 2);
  CHECK(substitute(inverse, y, 0) == 0);
  CHECK(substitute(diff(inverse, y), y, -2) == rational(1, 6));
}
