// The oracle is the runtime's interval arithmetic on MPFR, which shares no code with the solver's Arb.

#include "algebra/algebra.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/solve/inverse.hpp"
#include "algebra/solve/reals.hpp"
#include "algebra/solve/system.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/read/read.hpp"
#include "tests/algebra/templates.hpp"
#include "tests/support/catch.hpp"

#include <algorithm>
#include <cmath>

using namespace flx;

namespace {

constexpr int rounds = 1;

const char* const inner_parts[] = {"x", "~*x + ~", "x^2 + ~*x", "x^2 - #", "x/# + ~", "#/(x + ~)", "|x + ~|"};
const char* const differences[] = {"@*@ + ~",
                                   "@/@ - @",
                                   "sqrt(@) - @",
                                   "sqrt(@) + sqrt(@) - #",
                                   "root(3, @) - @",
                                   "|@| - @",
                                   "max(@, @) - #",
                                   "exp(@) - #",
                                   "4^x + ~*2^x + ~",
                                   "(# + 1)^(x + ~) - 5^x",
                                   "exp(~*x) - @",
                                   "ln(@) + ln(@) - #",
                                   "ln(@) - @",
                                   "x*ln(x) + ~/#",
                                   "sin(#*x + ~) - 1/#",
                                   "~*sin(x) + ~*cos(#*x) + ~/2",
                                   "tan(#*x) + ~*sin(x)",
                                   "@*cos(x/#)",
                                   "#*sin(x) - x + ~",
                                   "arctan(@) + ~/3",
                                   "arcsin(x/#) + ~*x/2",
                                   "floor(x/#) + ~*x/5",
                                   "cosh(x) + ~*x - #"};

/// The value if the formula and all its parts are real there.
std::optional<Interval> real_value(const Expr& formula, const Expr& x, const Rational& point) {
  const auto is_unreal = [&](const Expr& node) {
    const Box value = enclose(node, {x}, {Interval(point)});
    return !value.is_finite() || !value.is_real();
  };
  return any_node(formula, is_unreal) ? std::nullopt
                                      : std::optional(enclose(formula, {x}, {Interval(point)}).re);
}

double to_double(const Expr& constant) {
  return constant.is_infinite() ? (constant == infinity() ? HUGE_VAL : -HUGE_VAL)
                                : enclose(constant).re.to_double();
}

/// The members of the solutions that are near 0.
std::vector<SolutionSpan> members_of(const Solutions& solutions) {
  std::vector<SolutionSpan> members;
  for (const SolutionSpan& span : solutions.spans) {
    REQUIRE(span.indices.size() <= 1);
    const Expr k = span.indices.empty() ? symbol("k") : span.indices[0];
    const Range& range = k.symbol().range;
    const int reach = span.indices.empty() ? 0 : 16;
    for (int index = -reach; index <= reach; ++index)
      if ((!range.lower || range.lower->value <= index) && (!range.upper || index <= range.upper->value) &&
          substitute(span.condition, k, index).is(Constant::True))
        members.push_back({substitute(span.lower, k, index), substitute(span.upper, k, index)});
  }
  return members;
}

bool meets(const std::vector<std::pair<double, double>>& spans, const Rational& lower,
           const Rational& upper) {
  return std::any_of(spans.begin(), spans.end(), [&](const auto& span) {
    return span.first <= upper.to_double() && lower.to_double() <= span.second;
  });
}

std::vector<std::pair<double, double>> in_doubles(const std::vector<SolutionSpan>& spans) {
  std::vector<std::pair<double, double>> ends;
  ends.reserve(spans.size());
  for (const SolutionSpan& span : spans)
    ends.emplace_back(to_double(span.lower), to_double(span.upper));
  return ends;
}

std::vector<Rational> grid() {
  std::vector<Rational> points;
  for (int step = -40; step <= 40; ++step)
    points.push_back(Rational(step, 5) + Rational(1, 1013));
  return points;
}

} // namespace

TEST_CASE("Polynomials have the roots that isolation finds") {
  install_algebra();
  test::Templates random(1);
  const Expr x = symbol("x");
  const Precision precision(128);
  for (int round = 0; round < 40 * rounds; ++round) {
    const std::string text =
        random.fill({"@*@", "@^2*@", "@ + @", "@*@ + ~"},
                    {"~*x + ~", "x^2 + ~*x + ~", "x^3 + ~*x + ~", "x^4 + ~*x^2 + ~", "x^5 + ~"});
    INFO(text);
    const Expr formula = read_formula(text);
    if (!depends_on(to_polynomial(formula)->formula(), x))
      continue;
    Polynomial simple = 1;
    for (const Factor& factor : square_free_factors(*to_polynomial(formula)).factors)
      simple *= factor.base;
    const std::vector<Box> roots = verify::isolate_roots(*verify::rational_coefficients(simple.formula(), x));
    const Solutions real = solve_reals(fn::equal(formula, 0), x);
    REQUIRE(real.complete);
    REQUIRE(std::ssize(real.spans) ==
            std::count_if(roots.begin(), roots.end(), [](const Box& root) { return root.is_real(); }));
    for (std::size_t index = 0; index < real.spans.size(); ++index)
      CHECK((enclose(real.spans[index].lower) - roots[index]).contains_zero());
    const Expr z = fresh_symbol("z", {.complex = true});
    const Solutions all = solve_complex(fn::equal(substitute(formula, x, z), 0), z);
    CHECK((all.complete && all.spans.size() == roots.size()));
    for (const SolutionSpan& span : all.spans)
      CHECK(enclose(formula, {x}, {enclose(span.lower)}).contains_zero());
  }
}

TEST_CASE("Solutions satisfy their equation, and no change of sign is missed") {
  install_algebra();
  test::Templates random(2);
  const Expr x = symbol("x");
  const Precision precision(128);
  int complete = 0;
  for (int round = 0; round < 90 * rounds; ++round) {
    const std::string text = random.fill(differences, inner_parts);
    INFO(text);
    const Expr formula = read_formula(text);
    const Solutions solutions = solve_reals(fn::equal(formula, 0), x);
    const std::vector<SolutionSpan> members = members_of(solutions);
    for (const SolutionSpan& member : members)
      if (member.is_point())
        CHECK(enclose(substitute(formula, x, member.lower)).contains_zero());
    complete += solutions.complete ? 1 : 0;
    if (!solutions.complete || any_node(formula, [](const Expr& node) { return node.is(fn::floor); }))
      continue;
    const auto ends = in_doubles(members);
    for (const Rational& lower : grid()) {
      const Rational upper = lower + Rational(1, 5);
      const auto first = real_value(formula, x, lower);
      const auto second = first ? real_value(formula, x, upper) : std::nullopt;
      if (second && (*first * *second).is_negative()) {
        const Box between = enclose(formula, {x}, {hull(Interval(lower), Interval(upper))});
        CHECK((!between.is_finite() || !between.is_real() || meets(ends, lower, upper)));
      }
    }
  }
  CHECK(complete >= 88 * rounds);
}

TEST_CASE("An inequality holds exactly on its solutions") {
  install_algebra();
  test::Templates random(3);
  const Expr x = symbol("x");
  const Precision precision(128);
  int complete = 0;
  for (int round = 0; round < 60 * rounds; ++round) {
    const std::string text = random.fill(differences, inner_parts);
    INFO(text);
    const Expr formula = read_formula(text);
    const Expr inequality = fn::less(0, formula);
    const Solutions solutions = solve_reals(inequality, x);
    complete += solutions.complete ? 1 : 0;
    const auto ends = in_doubles(members_of(solutions));
    for (const Rational& point :
         solutions.complete&& inequality.is_call() ? grid() : std::vector<Rational>()) {
      INFO(point.to_string());
      const auto value = real_value(formula, x, point);
      CHECK(meets(ends, point, point) == (value && value->is_positive()));
    }
  }
  CHECK(complete >= 58 * rounds);
}

TEST_CASE("A system's solutions satisfy it and include the one that was planted") {
  install_algebra();
  test::Templates random(4);
  const std::vector<Expr> unknowns{symbol("x"), symbol("y"), symbol("z")};
  const Precision precision(128);
  for (int round = 0; round < 30 * rounds; ++round) {
    const Operands own = Operands(unknowns).take(round % 4 == 0 ? 3 : 2);
    std::vector<Expr> planted;
    while (planted.size() < own.size())
      planted.emplace_back(random.below(7) - 3);
    std::vector<Expr> equations;
    while (equations.size() < own.size()) {
      const Expr side = read_formula(random.fill({own.size() == 3 ? "~*@ + ~*z + ~*x" : "~*@ + ~*@ + ~*y"},
                                                 {"x", "y", "x*y", "x^2", "y^2"}));
      equations.push_back(fn::equal(side, substitute(side, own, planted)));
    }
    INFO(to_string(all_of(equations)));
    const SystemSolutions found = solve_system(all_of(equations), own);
    CHECK(found.complete);
    for (const SystemSolution& solution : found.solutions)
      for (const Expr& equation : equations)
        CHECK((!equation.is_call() || !is_nonzero_somewhere(substitute(
                                          equation.operand(0) - equation.operand(1), own, solution.values))));
    CHECK(std::any_of(found.solutions.begin(), found.solutions.end(), [&](const SystemSolution& solution) {
      return !solution.free.empty() || solution.values == planted;
    }));
  }
}

TEST_CASE("An inverse undoes its function, and only a function that turns has none") {
  install_algebra();
  test::Templates random(5);
  const Expr x = symbol("x");
  const Expr y = symbol("y");
  const Precision precision(128);
  for (int round = 0; round < 40 * rounds; ++round) {
    const std::string text =
        random.fill({"~*@ + ~", "exp(@/4)", "arctan(@)", "@^3", "sqrt(@)", "ln(@)", "@ + @"},
                    {"~*x + ~", "x^3 + ~*x", "exp(x/#) + ~", "x^2 + ~*x", "2*x + |x - #|", "x + sin(x)/#"});
    INFO(text);
    const Expr formula = read_formula(text);
    const Inverse inverse = invert_function(formula, x, truth(true), y);
    REQUIRE(inverse.verdict != Inverse::Verdict::Unknown);
    bool rises = false;
    bool falls = false;
    std::optional<Interval> previous;
    for (const Rational& point : grid()) {
      const auto value = real_value(formula, x, 2 * point);
      rises |= value && previous && !(*value - *previous).is_negative();
      falls |= value && previous && !(*value - *previous).is_positive();
      previous = value ? value : previous;
      if (value && inverse.verdict == Inverse::Verdict::OneToOne && point.abs() < 1)
        CHECK((enclose(inverse.formula, {y}, {*value}) - Interval(2 * point)).re.to_double() ==
              Approx(0).margin(1e-12));
    }
    CHECK((inverse.verdict == Inverse::Verdict::OneToOne) == !(rises && falls));
  }
}
