// Complex built-ins against Arb: on each branch cut, beside it on both sides, and away from it.

#include "algebra/verify/arb.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/read/read.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/expectations.hpp"
#include "tests/support/sandbox.hpp"

#include <fmt/format.h>

#include <complex>
#include <functional>

namespace flx::test {
namespace {

using Point = std::complex<double>;
using Ball = verify::Owned<acb_struct, acb_init, acb_clear, acb_set>;
using Oracle = std::function<void(acb_ptr, acb_srcptr, slong)>;

constexpr slong bits = 1400;

struct Case {
  std::string call; ///< In `z`.
  Oracle oracle;
  bool is_in_context = false;
};

Ball ball_of(Point z) {
  Ball ball;
  acb_set_d_d(ball, z.real(), z.imag());
  return ball;
}

double middle(arb_srcptr x) { return arf_get_d(arb_midref(x), ARF_RND_NEAR); }

/// Turns the cut onto the negative axis, and the angle back.
void log_on_branch(acb_ptr out, acb_srcptr z, double branch) {
  Ball turn = ball_of({0, -branch});
  acb_exp(out, turn, bits);
  acb_mul(out, out, z, bits);
  acb_log(out, out, bits);
  acb_sub(out, out, turn, bits);
}

Oracle power_on_branch(Point numerator, int denominator, double branch) {
  return [=](acb_ptr out, acb_srcptr z, slong) {
    if (acb_is_zero(z) != 0)
      return acb_zero(out);
    log_on_branch(out, z, branch);
    acb_mul(out, out, ball_of(numerator), bits);
    acb_div_si(out, out, denominator, bits);
    acb_exp(out, out, bits);
  };
}

Oracle angle_on_branch(double branch) {
  return [=](acb_ptr out, acb_srcptr z, slong) {
    log_on_branch(out, acb_is_zero(z) != 0 ? ball_of(1) : z, branch);
    arb_swap(acb_realref(out), acb_imagref(out));
    arb_zero(acb_imagref(out));
  };
}

std::vector<Case> all_cases() {
  std::vector<Case> cases{{"sqrt(z)", acb_sqrt},
                          {"log(z)", acb_log},
                          {"cbrt(z)", power_on_branch(1, 3, 0)},
                          {"z^(0.75 + 0.5i)", power_on_branch({0.75, 0.5}, 1, 0)},
                          {"z^2.5", power_on_branch(2.5, 1, 0)},
                          {"asin(z)", acb_asin},
                          {"acos(z)", acb_acos},
                          {"atan(z)", acb_atan},
                          {"asinh(z)", acb_asinh},
                          {"acosh(z)", acb_acosh},
                          {"atanh(z)", acb_atanh},
                          {"exp(z)", acb_exp},
                          {"sin(z)", acb_sin},
                          {"cos(z)", acb_cos},
                          {"tan(z)", acb_tan},
                          {"sinh(z)", acb_sinh},
                          {"cosh(z)", acb_cosh},
                          {"tanh(z)", acb_tanh},
                          {"gamma(z)", acb_gamma},
                          {"digamma(z)", acb_digamma},
                          {"loggamma(z)", acb_lgamma, true},
                          {"invgamma(z)", acb_rgamma, true},
                          {"arg(z)", angle_on_branch(0), true}};
  for (const double branch : {0.0, 1.0, -7.5}) {
    const auto add = [&](const std::string& start, const Oracle& oracle) {
      cases.push_back({fmt::format("{}, {})", start, branch), oracle, true});
    };
    add("argbr(z", angle_on_branch(branch));
    add("logbr(z", [=](acb_ptr out, acb_srcptr z, slong) { log_on_branch(out, z, branch); });
    add("sqrtbr(z", power_on_branch(1, 2, branch));
    add("cbrtbr(z", power_on_branch(1, 3, branch));
    add("powbr(z, 0.75 + 0.5i", power_on_branch({0.75, 0.5}, 1, branch));
  }
  return cases;
}

/// The axes hold every principal cut, with its branch points and the poles.
std::vector<Point> points(const std::vector<double>& distances, const std::vector<double>& offsets) {
  std::vector<Point> all{0, {0.3, 0.4}, {-2.25, 1.5}, {-0.7, -3.2}, {6.5, -0.125}};
  for (const double along : distances)
    for (const double offset : offsets)
      all.insert(all.end(), {{along, offset}, {-along, offset}, {offset, along}, {offset, -along}});
  for (const double branch : {1.0, -7.5})
    for (const double offset : {1e-12, -1e-12})
      all.push_back(-std::polar(1.75, branch + offset));
  return all;
}

std::vector<Point> many_points() {
  return points({0.25, 1, 1.5, 3, 20.5}, {0.0, -0.0, 1e-9, -1e-9, 1e-150, -1e-150});
}

/// Nothing at a pole.
std::optional<Point> wanted_at(const Case& function, Point z) {
  Ball value;
  function.oracle(value, ball_of(z), bits);
  const acb_struct* ball = value;
  if (acb_is_finite(ball) == 0)
    return std::nullopt;
  return Point(middle(acb_realref(ball)), middle(acb_imagref(ball)));
}

void compare(const Case& function, Point z, std::optional<Point> got) {
  const auto wanted = wanted_at(function, z);
  const double size = wanted ? std::abs(*wanted) : 0;
  // Only the logarithm of gamma has zeros at which it is not exact.
  const double slack = function.call == "loggamma(z)" ? 1e-14 : 1e-300;
  if (wanted.has_value() != got.has_value() ||
      (wanted && !(std::abs(*got - *wanted) <= 2e-13 * size + slack)))
    FAIL_CHECK(function.call << " at " << z << ": wanted " << wanted.value_or(NAN) << ", got "
                             << got.value_or(NAN));
  SUCCEED();
}

std::optional<Point> read_printed(const std::string& line) {
  if (line.starts_with("Undefined"))
    return std::nullopt;
  INFO(line);
  const auto parts = as_gaussian(read_formula(line));
  REQUIRE(parts);
  return Point(parts->re.to_double(), parts->im.to_double());
}

/// A row that ends with the two parts of the result, which are empty where there is none.
std::optional<Point> read_row(const std::string& row) {
  const std::size_t last = row.rfind(',');
  const std::string re = row.substr(row.rfind(',', last - 1) + 1);
  return re.starts_with(',') || last + 1 == row.size()
             ? std::nullopt
             : std::optional(Point(std::stod(re), std::stod(row.substr(last + 1))));
}

std::string declarations(const std::vector<Case>& cases) {
  std::string text;
  for (std::size_t index = 0; index < cases.size(); ++index)
    text += fmt::format("f{}(z) = {}\n", index, cases[index].call);
  return text;
}

void check_printed(const std::vector<Case>& cases, const std::vector<Point>& places, const Outcome& outcome) {
  const std::vector<std::string> lines = lines_of(outcome.out);
  INFO(outcome.err.substr(0, 1000));
  REQUIRE(lines.size() == cases.size() * places.size());
  auto line = lines.begin();
  for (const Case& function : cases)
    for (const Point z : places)
      compare(function, z, read_printed(*line++));
}

} // namespace

TEST_CASE("cxgraph's built-ins agree with Arb in fluxc run") {
  const std::vector<Case> cases = all_cases();
  std::string program = declarations(cases);
  for (std::size_t index = 0; index < cases.size(); ++index)
    for (const Point z : many_points())
      program += fmt::format("f{}({} + ({})i)\n", index, z.real(), z.imag());
  const Sandbox sandbox;
  check_printed(cases, many_points(), sandbox.fluxc({"run", sandbox.write("cuts.cxg", program)}));
}

TEST_CASE("cxgraph's built-ins agree with Arb in generated code, with and without SIMD") {
  const std::vector<Case> cases = all_cases();
  const Sandbox sandbox;
  REQUIRE(sandbox.fluxc({sandbox.write("cuts.cxg", declarations(cases)), "-o", "cuts"}).status == 0);
  const std::vector<Point> places = many_points();
  std::string table = "z_re,z_im\n";
  for (const Point z : places)
    table += fmt::format("{},{}\n", z.real(), z.imag());
  for (const char* simd : {"none", "avx2"})
    for (std::size_t index = 0; index < cases.size(); ++index) {
      const Outcome outcome = sandbox.run(
          {sandbox.path("cuts"), fmt::format("f{}", index), "--batch", "-", "--simd", simd}, table);
      const std::vector<std::string> rows = lines_of(outcome.out);
      INFO(simd << ": " << outcome.err);
      REQUIRE(rows.size() == places.size() + 1);
      for (std::size_t row = 0; row < places.size(); ++row)
        compare(cases[index], places[row], read_row(rows[row + 1]));
    }
}

TEST_CASE("the Complex context's digits agree with Arb") {
  std::vector<Case> cases = all_cases();
  std::erase_if(cases, [](const Case& function) { return !function.is_in_context; });
  const std::vector<Point> places = points({1.5, 3}, {0.0, 1e-9, -1e-9});
  std::string program = "introduce Complex\n";
  for (const Case& function : cases)
    for (const Point z : places)
      program +=
          fmt::format("approx(Complex::{}, 17) where z := {} + ({})*i\n", function.call, z.real(), z.imag());
  const Sandbox sandbox;
  check_printed(cases, places, sandbox.fluxc({"run", sandbox.write("cuts.flx", program)}));
}

} // namespace flx::test
