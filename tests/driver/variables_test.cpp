// The variable of a transformation means the same in the evaluator, in an exact call and in native code.

#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

#include <cmath>

namespace flx::test {

TEST_CASE("an export passes names, cells and formulas to transformations") {
  const Sandbox sandbox;
  const std::string definitions = R"(
slope(y, x) := diff(y, x)
total(f) := sum(1, 3, k -> f*k)
export expect(f) := defInt(f*exp(-x), x, 0, infinity)
byCells(z: dR^2) := gradient(z*z, x)_1 where x := [z_0 | z_1]
minors(B: dR^(2, 2)) := sum(0, 1, k -> diff(det(B), B_(k, k)))
export picked(k: dN) := diff(v*v, v_k) where v := [5 6 7 (k + 1)]
export looped(n: dN) := sum(0, n, k -> v_k*diff(v*v, v_k)) where v := [1 2 n 4]
export named(t) := slope(slope(t^3, t), t)
export cells(t) := byCells([1 t]) + minors([t 2 | 3 4])
export formulas(t) := expect(t*x^2) + total(t*k)
export resolved(t) := simplify(diff((t - 3)*|t - 3| + t, t))
)";
  const std::string program = sandbox.path("model");
  REQUIRE(sandbox.fluxc({sandbox.write("model.flx", definitions), "-o", program}).status == 0);
  const std::pair<std::string, std::string> calls[] = {{"looped", "60\n"},   {"picked", "8\n"},
                                                       {"named", "18\n"},    {"cells", "13\n"},
                                                       {"formulas", "48\n"}, {"resolved", "1\n"}};
  for (const auto& call : calls) {
    INFO(call.first);
    CHECK(sandbox.fluxc({"run", sandbox.write("line.flx", definitions + call.first + "(3)\n")}).out ==
          call.second);
    CHECK(sandbox.run({program, call.first, "3"}).out == call.second);
    CHECK(sandbox.run({program, call.first, "3", "--approx"}).out == call.second);
  }
}

TEST_CASE("an exact call takes an argument named like a variable that cannot capture it") {
  const Sandbox sandbox;
  const std::string source = R"(
export zero(b) := solve(2*x + b = 0, x)_0
export area(b) := defInt(x^2, x, 0, b)
export moment(f) := defInt(x*f, x, 0, 1)
export ramp(b, f) := defInt(x*f, x, 0, b)
)";
  const std::string program = sandbox.path("model");
  REQUIRE(sandbox.fluxc({sandbox.write("model.flx", source), "-o", program}).status == 0);
  CHECK(sandbox.run({program, "zero", "sin(x)"}).out == "-sin(x)/2\n");
  CHECK(sandbox.run({program, "area", "x"}).out == "x^3/3\n");
  CHECK(sandbox.run({program, "ramp", "x", "4"}).out == "2*x^2\n");
  CHECK(sandbox.run({program, "ramp", "4", "x"}).out.starts_with("Undefined"));
  CHECK(sandbox.run({program, "moment", "x"}).out.starts_with("Undefined"));
}

TEST_CASE("an export has its value in exceptional cases that compile-time algebra cannot solve for") {
  const Sandbox sandbox;
  const std::string program = sandbox.path("model");
  const std::string source = sandbox.write("model.flx", R"(
sinc(x) := if(x = 0, 1, sin(x)/x)
kernel(r, x) := sum(0, infinity, k -> r^k*cos(k*x))
export patched(a) := solve(sinc(a)*x = 2, x)_0
export powers(a) := sum(0, infinity, k -> defInt(2*t^k*a^k, t, 0, 1))
export poisson(a) := kernel(1/2 + a, a)
export flat(a) := defInt(exp((|a| - a)*t), t, 1, 3)
export wave(a) := defInt(sin((floor(a) + 1)*t) + (t - pi/2)*cos(floor(a)*t), t, 0, pi)
)");
  REQUIRE(sandbox.fluxc({source, "-o", program}).status == 0);
  for (const char* name : {"patched", "powers", "poisson", "flat", "wave"}) {
    INFO(name);
    CHECK(sandbox.run({program, name, "0"}).out == "2\n");
    CHECK(std::abs(std::stod(sandbox.run({program, name, "0", "--approx"}).out) - 2) < 1e-12);
  }
}

TEST_CASE("an unbound argument that is no variable of the function called stops an export") {
  const Sandbox sandbox;
  const std::string source = "square(a) := a^2\nexport f(t) := square(x) + defInt(t*x, x, 0, 1)\n";
  CHECK(sandbox.fluxc({"check", sandbox.write("p.flx", source)}).err.find("`x` is not defined") !=
        std::string::npos);
}

TEST_CASE("a variable that stands for no name is warned of") {
  const Sandbox sandbox;
  const Outcome outcome =
      sandbox.fluxc({"run", sandbox.write("p.flx", "slope(y, x) := diff(y, x)\nslope(t^2, 2*t)\n")});
  CHECK(outcome.out == "0\n");
  CHECK(outcome.err.find("taken as a constant") != std::string::npos);
}

} // namespace flx::test
