// Exported functions that solve, against the solver itself, which is given each set of numbers in turn.

#include "tests/driver/kernel/host.hpp"
#include "tests/support/catch.hpp"

#include <fmt/format.h>

namespace flx::test {
namespace {

/// Each has one real unknown or two, and finitely many solutions at every point below.
const char* const equations[] = {
    "solve(x^3 + a*x + b = 0, x)",
    "solve(a*x^4 + b*x^2 + x = 1, x)",
    "solve(a*x^2 + b*x + 1 = 0, x)",
    "solve((x^3 + a*x + b)/(x - 1) = 0, x)",
    "solve(sqrt(x + a) = x + b, x)",
    "solve(exp(3*x) + a*exp(x) + b = 0, x)",
    "solve((|x - a|) = b*x + 5, x)",
    "solve(a*x + y = 1 & x + b*y = 3, [x y])",
    "solve(x*y = a & x + y = b, [x y])",
    "solve((x - a)^2 + (y - b)^2 = 4 & x^2 + y^2 = 1, [x y])",
    "solve(x^2 + y^2 = a + 4 & x*y = b, [x y])",
    "solve(a*sqrt(x) + x^(1/3) = b, x)",
};

/// Three roots, a double and a triple one, a root at the pole, and vanishing pivots and determinants.
const std::pair<int, int> points[] = {{-7, 6}, {-3, 2}, {0, 0}, {0, -2}, {1, 1},
                                      {1, 2},  {-3, 1}, {2, 0}, {-1, -1}};

/// A row that holds the count, and the first cell of the least and of the greatest solution.
std::string program(const char* keyword) {
  std::string text;
  for (const char* const& equation : equations)
    text += fmt::format(
        "{0}f{1}(a, b) := if(n = 0, [0 0 0], [n (s_0){2} (s_(n - 1)){2}]) where s := {3}, n := |s|\n",
        keyword, &equation - equations, std::string_view(equation).ends_with("])") ? "_0" : "", equation);
  return text;
}

} // namespace

TEST_CASE("an export solves for every value of its parameters", "[solve]") {
  const Sandbox sandbox;
  std::string lines;
  std::string source = std::string("#include \"model.hpp\"\n") + show_source + "int main() {\n";
  for (std::size_t index = 0; index < std::size(equations); ++index)
    for (const auto& [a, b] : points) {
      lines += fmt::format("approx(f{}({}, {}), 17)\n", index, a, b);
      source += fmt::format("show(model::f{}({}.0, {}.0));\n", index, a, b);
    }
  const auto expected =
      numbers_by_line(sandbox.fluxc({"run", sandbox.write("plain.flx", program("") + lines)}).out);
  emit_header(sandbox, "model", program("export "));
  const auto native = numbers_by_line(build_and_run(sandbox, "clang++", source + "}\n"));
  REQUIRE(sandbox.fluxc({sandbox.write("exports.flx", program("export ")), "-o", "program"}).status == 0);
  REQUIRE(expected.size() == std::size(equations) * std::size(points));

  std::string exact_lines;
  for (std::size_t line = 0; line < expected.size(); ++line) {
    const auto& [a, b] = points[line % std::size(points)];
    const Outcome exact = sandbox.run({sandbox.path("program"), fmt::format("f{}", line / std::size(points)),
                                       std::to_string(a), std::to_string(b)});
    exact_lines += "approx(" + exact.out.substr(0, exact.out.find('\n')) + ", 17)\n";
  }
  const auto exact = numbers_by_line(sandbox.fluxc({"run", sandbox.write("exact.flx", exact_lines)}).out);
  for (std::size_t line = 0; line < expected.size(); ++line) {
    const auto& [a, b] = points[line % std::size(points)];
    INFO(equations[line / std::size(points)] << " at " << a << ", " << b);
    REQUIRE(expected[line].size() == 3);
    check_close(native.at(line), expected[line], 1e-12);
    check_close(exact.at(line), expected[line], 1e-15);
  }
}

TEST_CASE("a partly solved equation is not said to have no other solution") {
  const Sandbox sandbox;
  const std::string warnings = sandbox.fluxc({"-e", "solve(ln(x) = y*(x - 1), x)"}).err;
  CHECK(warnings.find("there may be several solutions") != std::string::npos);
  CHECK(warnings.find("there is no solution") == std::string::npos);
}

} // namespace flx::test
