// Generated code at exceptional points. In a `.calls` file, a line `$ call => numbers` is C++ with the result
// that it must give, and the other lines are the program.

#include "runtime/number/rational.hpp"
#include "tests/driver/kernel/host.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iterator>

using namespace flx::test;

namespace {

/// `more` follows `main`'s calls, and prints a line for each fault.
void check_calls(const std::string& name, const std::string& compiler, const std::string& more = "") {
  std::ifstream file(source_path("tests/driver/kernel/" + name + ".calls"));
  std::string program;
  std::string source = std::string("#include \"model.hpp\"\n") + show_source + "int main() {\n";
  std::vector<std::string> calls;
  std::string results;
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with("$ ")) {
      program += line + "\n";
      continue;
    }
    const std::size_t arrow = line.find(" => ");
    calls.push_back(line.substr(2, arrow - 2));
    source += "show(model::" + calls.back() + ");\n";
    results += line.substr(arrow + 4) + "\n";
  }
  REQUIRE(!calls.empty());
  const Sandbox sandbox;
  emit_header(sandbox, "model", program);
  const auto found = numbers_by_line(build_and_run(sandbox, compiler, source + more + "}\n"));
  const auto expected = numbers_by_line(results);
  REQUIRE(found.size() == calls.size());
  for (std::size_t i = 0; i < calls.size(); ++i) {
    CAPTURE(calls[i], found[i], expected[i]);
    const auto agree = [](double a, double b) {
      return std::isnan(b) ? std::isnan(a)
             : b == std::floor(b) && std::abs(b) > 1e6 && std::abs(b) < 9e15
                 ? a == b
                 : std::abs(a - b) <= 1e-12 * std::max(1.0, std::abs(b));
    };
    CHECK(std::equal(found[i].begin(), found[i].end(), expected[i].begin(), expected[i].end(), agree));
  }
}

} // namespace

TEST_CASE("a derivative has its value at singular points, and none where its function has none") {
  check_calls("singular", "clang++", R"(
    const float rates[] = {0.5F, 0, 0.25F};
    float slopes[3];
    model::payment_many(rates, slopes, 3);
    for (int k = 0; k < 3; ++k)
      if (!(std::abs(slopes[k] - model::payment(double{rates[k]})) < 1e-5))
        show(k);)");
}

TEST_CASE("whole-number arithmetic is exact or NaN") {
  check_calls("whole", "g++", R"(
    const std::int64_t a[] = {3, 123456789, 9007199254740993}, b[] = {2, 987654321, 9007199254740992};
    for (const std::size_t count : {std::size_t{2}, std::size_t{3}}) {
      double out[4][3];
      model::product_many(a, b, out[0], out[1], out[2], out[3], count);
      for (std::size_t k = 0; k < count; ++k)
        if (model::product(a[k], b[k]) != v(out[0][k], out[1][k], out[2][k], out[3][k]))
          show(k);
    })");
}

TEST_CASE("quadrature and root finding give the right number or none") {
  check_calls("methods", "clang++", R"(
    using model::bounds, model::moment;
    for (double a = 0.001; a < 1; a += 0.00217) {
      const double kink = a * bounds(0, a) - moment(0, a) + moment(a, 1) - a * bounds(a, 1);
      if (!(std::abs(model::step(a) - bounds(0, a)) < 1e-12 && std::abs(model::kink(a) - kink) < 1e-12))
        show(a);
    }
    const auto stair = [](double x) { return x < 0.3 ? x - 1 : x + 1; };
    const auto cusp = [](double x) { return std::cbrt(x * x - 2); };
    if (!std::isnan(model::flx::find_root(-2.0, 2.0, stair)) || !(model::flx::find_root(0.0, 2.0, cusp) > 1.414))
      show(0);)");
}

TEST_CASE("the quadrature rule has the digits of quadruple precision") {
  std::ifstream file(source_path("runtime/kernel/quadrature.hpp"));
  const std::string text(std::istreambuf_iterator<char>(file), {});
  const std::string table = text.substr(text.find("rule[8][5] = {") + 14);
  std::vector<flx::Rational> cells;
  for (std::size_t at = 0; cells.size() < 40;) {
    const std::size_t start = table.find_first_of("0123456789", at);
    at = table.find_first_of("L,}", start);
    cells.push_back(*flx::Rational::parse(table.substr(start, at - start)));
  }
  for (const auto& [column, degree] : {std::pair(1, 22), std::pair(2, 12)})
    for (int power = 0; power <= degree; power += 2) {
      flx::Rational sum = power == 0 ? cells[35 + column] : 0;
      for (std::size_t row = 0; row < 7; ++row)
        sum = sum + 2 * cells[5 * row + column] * cells[5 * row].pow(power);
      CHECK((sum - flx::Rational(2, power + 1)).abs() < flx::Rational(2).pow(-118));
    }
}
