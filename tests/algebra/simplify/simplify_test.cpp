#include "algebra/algebra.hpp"
#include "algebra/simplify/normal_form.hpp"
#include "algebra/simplify/signs.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/simplify/zero.hpp"
#include "tests/algebra/sample_formulas.hpp"
#include "tests/support/catch.hpp"

using namespace flx;
using namespace flx::test;

namespace {

const Expr x = symbol("x");
const Expr y = symbol("y");

void check_random_formulas(std::uint64_t seed, int count) {
  install_algebra();
  SampleFormulas samples(seed, {x, y, 2 * x, x + y, x * x - 1, 1 - x, x * y, fn::sin(x), fn::cos(x)},
                         {&fn::sin, &fn::cos, &fn::tan, &fn::ln, &fn::ln, &fn::abs, &fn::sign, &fn::sinh,
                          &fn::arctan, &fn::gamma, &fn::arccosh});
  for (int round = 0; round < count; ++round) {
    const Expr formula = samples.formula(3);
    INFO(to_string(formula));
    const Expr simple = simplify(formula);
    INFO(to_string(simple));
    CHECK(!differ_somewhere(simple, formula));
    CHECK(complexity(reduce(simple)) <= complexity(reduce(formula)));
    // The zero test looks at digits first, which would hide a fault in the rewriting.
    try {
      const Expr normal = normal_form(formula).formula();
      CHECK(!differ_somewhere(normal, formula));
    } catch (const MathError&) {
      CHECK(!differ_somewhere(formula, formula + 1));
    }
    const unsigned signs = provable_signs(formula);
    if ((signs & (may_be::negative | may_be::imaginary)) == 0)
      CHECK(!differ_somewhere(hold(fn::abs, {formula}), formula));
    if ((signs & (may_be::positive | may_be::imaginary)) == 0)
      CHECK(!differ_somewhere(hold(fn::abs, {formula}), -formula));
  }
}

} // namespace

TEST_CASE("simplifying keeps the value and never lengthens", "[simplify]") { check_random_formulas(1, 200); }
TEST_CASE("simplifying keeps the value of many more formulas", "[.][long]") {
  check_random_formulas(2, 3000);
}

TEST_CASE("simplify finds the usual forms", "[simplify]") {
  install_algebra();
  const std::pair<const char*, const char*> cases[] = {
      {"(x^2 - 1)/(x - 1)", "x + 1"},
      {"1/(1 + 1/(1 + 1/x))", "(x + 1)/(2*x + 1)"},
      {"(x + 1)^100", "(x + 1)^100"},
      {"sin(x)*cos(y) + cos(x)*sin(y)", "sin(x + y)"},
      {"(1 - cos(2*x))/sin(2*x)", "tan(x)"},
      {"sin(x)/(1 + cos(x)) + (1 + cos(x))/sin(x)", "2*csc(x)"},
      {"3*sin(x) - 4*sin(x)^3", "sin(3*x)"},
      {"cosh(x)^2 - sinh(x)^2", "1"},
      {"exp(i*x) - i*sin(x)", "cos(x)"},
      {"sqrt(x^2 + 2*x + 1)", "|x + 1|"},
      {"|x^2 + 2*x + 2|", "x^2 + 2*x + 2"},
      {"(x - 1)/(sqrt(x) - 1)", "sqrt(x) + 1"},
      {"sqrt(5 - 2*sqrt(6))", "sqrt(3) - sqrt(2)"},
      {"1/(1 + sqrt(2))", "sqrt(2) - 1"},
      {"4*arctan(1/5) - arctan(1/239)", "pi/4"},
      {"(n + 1)! - n*n!", "n!"},
      {"binomial(n + 1, k)/binomial(n, k)", "(n + 1)/(n - k + 1)"},
      {"sin(43/12)^3 - sin(13/12)^3", "sin(43/12)^3 - sin(13/12)^3"},
      {"ln(8)/ln(2)", "3"},
      {"2^(n + 1) - 2^n", "2^n"},
  };
  for (const auto& [formula, wanted] : cases)
    CHECK(shown(simplify(read_formula(formula))) == shown(wanted));
}

TEST_CASE("the zero test proves identities and nothing else", "[simplify]") {
  install_algebra();
  for (const char* identity :
       {"sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)", "root(3, 2 + sqrt(5)) + root(3, 2 - sqrt(5)) - 1",
        "tan(3*pi/11) + 4*sin(2*pi/11) - sqrt(11)", "ln(3 + 2*sqrt(2)) - 2*ln(1 + sqrt(2))",
        "tan(x/2) - sin(x)/(1 + cos(x))", "arcsinh(x) + ln(sqrt(x^2 + 1) - x)", "|x|*sign(x) - x",
        "sqrt(1 - x^2) - sqrt(1 - x)*sqrt(1 + x)", "gamma(x)*gamma(1 - x) - pi/sin(pi*x)",
        "(exp(x/2) + 1)*(exp(x/2) - 1) - exp(x) + 1", "digamma(x + 1) - digamma(x) - 1/x",
        "x^x - exp(x*ln(x))"}) {
    INFO(identity);
    CHECK(proves_zero(read_formula(identity)));
  }
  // Each is tiny, or is 0 at every point that sampling would try.
  for (const char* lookalike :
       {"sqrt(10^200 + 1) - 10^100", "sqrt(3 + 2*sqrt(2) + 1/10^300) - 1 - sqrt(2)", "|x + 100| - x - 100",
        "sign(x)^2 - 1", "sqrt(x + 100)*sqrt(x + 200) - sqrt((x + 100)*(x + 200))",
        "arctan(tan(x/100)) - x/100", "max(x, 100) - 100", "floor(x^2/1000)", "ln(1 + 1/10^100) - 1/10^100",
        "cos(1/10^100) - 1", "sqrt((x + 100)/(x + 200))*sqrt(x + 200) - sqrt(x + 100)",
        "sqrt(1/(x + 100)) - 1/sqrt(x + 100)"}) {
    INFO(lookalike);
    CHECK(!proves_zero(read_formula(lookalike)));
  }
}

TEST_CASE("signs follow from declared ranges", "[simplify]") {
  const Expr p = fresh_symbol("p", {.lower = Bound{0, false}, .upper = Bound{1, false}});
  CHECK(provable_signs(p - p * p) == may_be::positive);
  CHECK(provable_signs(x * x - x * y + y * y + 1) == may_be::positive);
  CHECK(provable_signs(x * x - 2 * x + 1) == (may_be::positive | may_be::zero));
  CHECK(provable_signs(x * x - 3 * x + 1) == may_be::real);
  CHECK(simplify(sqrt(p * p - 2 * p + 1)) == 1 - p);
}
