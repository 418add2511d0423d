#include "algebra/algebra.hpp"
#include "algebra/sum/sum.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/read/read.hpp"
#include "tests/algebra/templates.hpp"
#include "tests/support/catch.hpp"

using namespace flx;

namespace {

constexpr int rounds = 1;

const char* const polynomials[] = {"1", "k + #", "#*k + #", "k^2 + #", "k*(k + #)", "k^3 + #*k"};

Expr held(const Function& repetition, const std::string& term, const Expr& from, const Expr& to) {
  const Expr k = fresh_symbol("k", {.integer = true, .lower = Bound{from.number(), true}});
  return hold(repetition, {substitute(read_formula(term), symbol("k"), k), k, from, to});
}

/// The terms through `last`, one by one in interval arithmetic.
Box one_by_one(const Expr& call, int last) {
  Box total = call.is(fn::summation) ? 0 : 1;
  for (Rational index = call.operand(2).number(); index <= last; index += 1) {
    const Box term = enclose(substitute(call.operand(0), {call.operand(1), symbol("n"), symbol("x")},
                                        {index, last, rational(5, 7)}));
    total = call.is(fn::summation) ? total + term : total * term;
  }
  return total;
}

void check_finite(const Function& repetition, const std::string& term, int from) {
  INFO(term << " from " << from);
  const Expr call = held(repetition, term, from, symbol("n"));
  const auto closed = closed_form(call);
  REQUIRE(closed);
  INFO(to_string(*closed));
  for (const int last : {from, 4, 13, 20}) {
    const Box gap = enclose(substitute(*closed, {symbol("n"), symbol("x")}, {last, rational(5, 7)})) -
                    one_by_one(call, last);
    CHECK((gap.is_finite() && gap.contains_zero()));
  }
}

bool is_within(const Box& gap, double tolerance) {
  return gap.is_finite() && abs(gap).to_double() < tolerance;
}

} // namespace

TEST_CASE("Closed forms of finite sums equal the terms added up") {
  install_algebra();
  test::Templates random(1);
  const Precision precision(192);
  for (int round = 0; round < 70 * rounds; ++round)
    check_finite(fn::summation,
                 random.fill({"@*@", "@*(~/#)^k", "@*x^k", "@/((k + #)*(#*k + #))", "@/(k + #)^2",
                              "@*binomial(n, k)", "(k + #)*binomial(n, k)*#^k", "binomial(k + #, k)*@",
                              "sin(#*k + ~)", "(k + #)*cos(k*pi/#)", "ln(k + #)", "(n - k)*@ + #^k"},
                             polynomials),
                 random.below(3));
}

TEST_CASE("Gosper's algorithm finds every difference of a hypergeometric term") {
  install_algebra();
  test::Templates random(2);
  const Precision precision(192);
  for (int round = 0; round < 25 * rounds; ++round) {
    const Expr term = read_formula(
        random.fill({"@*k!", "@/(k + #)!", "#^k*@/@", "binomial(2*k, k)*@/#^k", "@*(2*k)!/k!*x^k"},
                    {"1", "k + #", "2*k + 1", "k^2 + #"}));
    check_finite(fn::summation, to_string(substitute(term, symbol("k"), symbol("k") + 1) - term), 1);
  }
}

TEST_CASE("A closed form holds at every bound, also where its certificate is singular") {
  install_algebra();
  test::Templates random(6);
  const Precision precision(192);
  for (int round = 0; round < 24 * rounds; ++round) {
    const std::string term = random.fill(
        {"(-1)^k*binomial(n, k)*binomial(k, @)", "(-1)^k*binomial(n, k)*k^(@)", "binomial(n - (@), k)",
         "binomial(n, k)*binomial(n, k + @)", "cos(2*(@)*pi*k/(n + 1))", "k*(n - (@))^k",
         "(-1)^k*binomial(n, k - (@))", "if(k = @, 0, 1/(k - 1/2))", "if(k < @, k, 2^k)", "|2*k - n - (@)|"},
        {"# + 2", "# + 4"});
    INFO(term);
    const Expr call = held(fn::summation, term, 0, symbol("n"));
    const auto closed = closed_form(call);
    REQUIRE(closed);
    INFO(to_string(*closed));
    const TermScope scope;
    for (int last = 0; last <= 14; ++last) {
      const Box gap = enclose(substitute(*closed, symbol("n"), last)) - one_by_one(call, last);
      CHECK((gap.is_finite() && gap.contains_zero()));
    }
  }
}

TEST_CASE("Closed forms of finite products equal the factors multiplied") {
  install_algebra();
  test::Templates random(3);
  const Precision precision(192);
  for (int round = 0; round < 30 * rounds; ++round)
    check_finite(fn::multiplication,
                 random.fill({"@/@", "~*@*@", "#^k*@", "sqrt(k + #)", "@*((k + 1)^2 + 1)/(k^2 + 1)"},
                             {"k + #", "#*k + #", "k + x", "#"}),
                 1 + random.below(2));
}

TEST_CASE("Quick series equal their first terms, in closed form and in digits") {
  install_algebra();
  test::Templates random(4);
  const Precision precision(128);
  int closed_forms = 0;
  for (int round = 0; round < 50 * rounds; ++round) {
    const std::string term = random.fill(
        {"@*(~/9)^k", "@*~^k/(k + #)!", "@*~^k/(2*k + #)!", "@*(~/9)^k/(k + #)", "@*(~/9)^k/(2*k + 1)",
         "@*binomial(2*k, k)*(~/40)^k", "@*(~/3)^k/binomial(2*k, k)", "@/(k!*(2*k + 1))", "sin(#*k)/3^k"},
        polynomials);
    INFO(term);
    const Expr call = held(fn::summation, term, random.below(3), infinity());
    const Box expected = one_by_one(call, 120);
    CHECK(is_within(enclose_repetition(call).value_or(Box::unknown()) - expected, 1e-25));
    if (const auto closed = closed_form(call)) {
      ++closed_forms;
      CHECK(is_within(enclose(*closed) - expected, 1e-25));
    }
  }
  CHECK(closed_forms == 50 * rounds);
}

TEST_CASE("Slow series and products agree in closed form, in digits and with their first terms") {
  install_algebra();
  test::Templates random(5);
  const Precision precision(128);
  for (int round = 0; round < 40 * rounds; ++round) {
    const bool adds = round % 4 != 0;
    const std::string term = adds
                                 ? random.fill({"1/(@*@)", "(-1)^k/(@*@)", "1/(k^2 + #)^#", "1/(k^2 + k + #)",
                                                "1/(k^2 - 1/5)", "1/(k + #)^(5/2)", "(-1)^k/(k + #)^(5/2)"},
                                               {"k + #", "#*k + #"})
                                 : random.fill({"1 + #/(k + #)^2", "1 - 1/(#*k + 2)^2", "1 + #/(k^2 + k)"});
    INFO(term);
    const Expr call = held(adds ? fn::summation : fn::multiplication, term, 1, infinity());
    const auto closed = closed_form(call);
    const auto digits = enclose_repetition(call);
    REQUIRE((closed && digits));
    CHECK(is_within(enclose(*closed) - *digits, 1e-25));
    CHECK(is_within((one_by_one(call, 300) - *digits) / (adds ? 1 : *digits), 0.02));
  }
}
