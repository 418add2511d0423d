// Generated code against exact evaluation.

#include "runtime/support/hash.hpp"
#include "tests/driver/kernel/host.hpp"
#include "tests/support/catch.hpp"

#include <fmt/format.h>

#include <cmath>

using namespace flx::test;
using Texts = std::vector<std::string>;

namespace {

/// Each call is C++, and Fluxion too once `c` and `v(...)` are given a meaning.
std::string as_fluxion(std::string call) {
  for (std::size_t at = call.find("(v("); at != std::string::npos; at = call.find("(v(")) {
    call[call.find(')', at)] = ']';
    call.replace(at + 1, 2, "[");
  }
  return call;
}

void compare_with_exact(const std::string& program, const Texts& calls, double tolerance,
                        const Texts& compilers = {"clang++"}) {
  const Sandbox sandbox;
  emit_header(sandbox, "model", program);
  std::string exact = program + "\nc(a, b) := a + b*i\nparts(z: dC) := [Re(z), Im(z)]\n";
  std::string source =
      std::string("#include \"model.hpp\"\n") + show_source + "#define parts(z) z\nint main() {\n";
  for (const std::string& call : calls) {
    exact += "approx(" + as_fluxion(call) + ", 17)\n";
    source +=
        call.starts_with("parts(") ? "show(model::" + call.substr(6) + ";\n" : "show(model::" + call + ");\n";
  }
  const auto expected =
      numbers_by_line(sandbox.fluxc({"run", "--bignum", sandbox.write("exact.flx", exact)}).out);
  REQUIRE(expected.size() == calls.size());
  for (const std::string& compiler : compilers) {
    const auto found = numbers_by_line(build_and_run(sandbox, compiler, source + "}\n"));
    for (std::size_t i = 0; i < calls.size(); ++i) {
      INFO(calls[i]);
      check_close(found.at(i), expected[i], tolerance);
    }
  }
}

class RandomFormulas {
public:
  std::size_t below(std::size_t limit) { return (state_ = flx::mix_hash(state_, 7)) % limit; }
  std::string number() { return fmt::format("{}.{}{}", below(3), below(10), 1 + below(9)); }

  std::string formula(int depth) {
    // A `#` is a formula and an `@` a number.
    static const Texts leaves{"x", "y", "x", "y", "z", "@", "(1/3)"};
    static const Texts forms{"(# + #)",
                             "(# - # + #)",
                             "#*#",
                             "#*#*#",
                             "#/(@ + (#)^2)",
                             "(#/y - #/y)",
                             "(#)^3",
                             "sin(#)*cos(x)",
                             "cos(#)",
                             "arctan(#)",
                             "exp(-(#)^2)",
                             "ln(1 + (#)^2)",
                             "ln(@ + #)",
                             "sqrt(max(0, #))",
                             "arctan2(#, y)",
                             "tanh(#)",
                             "erf(#)",
                             "min(#, #)",
                             "(|#|)",
                             "if(x < @, #, #)",
                             "(@ + (#)^2)^(-3/2)",
                             "(@ + y^2)^sin(#)",
                             "(@ - @*x + #*x^2 + x^3/7)",
                             "sum(1, 20, k -> sin(k*x)/k)",
                             "iterate(2, #, u -> u*y/3 + x)"};
    const Texts& choices = depth == 0 ? leaves : forms;
    std::string text;
    for (const char letter : choices[below(choices.size())])
      text += letter == '#' ? formula(depth - 1) : letter == '@' ? number() : std::string(1, letter);
    return text;
  }

private:
  std::uint64_t state_ = 2024;
};

} // namespace

TEST_CASE("random formulas agree in the header, in _many and exactly") {
  constexpr int functions = 16;
  constexpr int points = 3;
  RandomFormulas random;
  std::string program;
  std::string exact;
  std::string calls;
  for (int f = 0; f < functions; ++f) {
    program +=
        fmt::format("g{0}(x, y, z) := {1}\nexport f{0}(x, y, z) := [g{0}(x, y, z), diff(g{0}(x, y, z), x), "
                    "diff(g{0}(x, y, z), y, 2)]\n",
                    f, random.formula(2 + f % 2));
    std::string columns[3];
    for (int point = 0; point < points; ++point) {
      const Texts at{random.number(), "-" + random.number(), random.number()};
      exact += fmt::format("approx(f{}({}, {}, {}), 17)\n", f, at[0], at[1], at[2]);
      for (std::size_t k = 0; k < 3; ++k)
        columns[k] += at[k] + ", ";
    }
    calls += fmt::format("check(model::f{0}<double>, model::f{0}_many<double>, {{{1}}}, {{{2}}}, {{{3}}});\n",
                         f, columns[0], columns[1], columns[2]);
  }
  const std::string source = std::string("#include \"model.hpp\"\n") + show_source + R"(
    using Column = std::array<double, 3>;
    void check(Column (*f)(double, double, double), void (*many)(const double* const*, double* const*, std::size_t),
               Column x, Column y, Column z) {
      Column a, b, c;
      const double* in[] = {x.data(), y.data(), z.data()};
      double* out[] = {a.data(), b.data(), c.data()};
      many(in, out, 3);
      for (std::size_t i = 0; i < 3; ++i)
        show(f(x[i], y[i], z[i])), show(v(a[i], b[i], c[i]));
    }
    int main() {)" + calls + "}\n";

  const Sandbox sandbox;
  emit_header(sandbox, "model", program);
  const auto expected =
      numbers_by_line(sandbox.fluxc({"run", "--bignum", sandbox.write("exact.flx", program + exact)}).out);
  REQUIRE(expected.size() == functions * points);
  for (const Texts& build :
       {Texts{"clang++", "-O1", "-march=native", "-DFLUXION_LIBMVEC"}, Texts{"g++", "-O0"}}) {
    const auto found =
        numbers_by_line(build_and_run(sandbox, build[0], source, {build.begin() + 1, build.end()}));
    for (std::size_t i = 0; i < 2 * expected.size(); ++i) {
      INFO(build[0] << (i % 2 == 0 ? " f" : " many f") << i / 2 / points << " of\n" << program);
      check_close(found.at(i), expected[i / 2], 1e-10);
    }
  }
}

TEST_CASE("branches, loops, recursion and containers compute what the language says") {
  const std::string program = R"(
export hinge(x, z) := [sqrt(max(0, x^2 - z^2)), diff(sqrt(max(0, x^2 - z^2)), x), diff(sqrt(max(0, x^2 - z^2)), z, 2)]
export piece(x < 0) := -x^2
piece(x >= 1) := ln(x)
export slope := piece'
export poles(x) := arctan(1/x) + ln(x + 1)
export spreads(x) := if(ln(x) > 1, 1, 2)
export inside(x) := ln(x) < 1 & x in {t | t^2 > 0.25} | x in {7, 8}
export tiny(x) := (exp(x) - 1)/ln(1 + x) + (1 + erf(-1/(x*1e10) - 3))*1e9
export taylor_exp(x, n: dN) := [s, diff(s, x), diff(s, x, 2)] where s := sum(0, n, k -> x^k/k!)
export nested(x, n: dN) := sum(1, n, j -> prod(1, j, k -> 1 + x/k))
export hinge_norm(x) := diff(sqrt(sum(1, 30, k -> max(0, x - k)^2)), x)
export newton(a, n: dN) := [r, diff(r, a)] where r := iterate(n, 1, x -> (x + a/x)/2)
export turn(p: dR^2, n: dN) := [q, jacobian(q, p)] where q := iterate(n, p, u -> [u_0*u_1 | u_1 - u_0/3])
export chebyshev(n: dN, x) := [t_n, diff(t_n, x)] where t := {1, x} u_k -> 2*x*u_(k - 1) - u_(k - 2)
power(x, 0) := 1
power(x, n > 0) := if(even(n), power(x, n/2)^2, x*power(x, n - 1))
export raised(x, n: dN) := [power(x, n), diff(power(x, n), x), diff(power(x, n), x, 2)]
is_even(0) := True
is_even(n > 0) := is_odd(n - 1)
is_odd(0) := False
is_odd(n > 0) := is_even(n - 1)
export is_even
export cell(p: dR^3, k: dZ) := p_k + gradient(p_k^2, p)_1
export solved(M: dR^(3, 3)) := M^(-1) & [1 | 2 | det(M)]
export wide(x) := det(M) + (M^(-1))_(4, 1) where M := [0 x 1 2 3 | x 0 1 1 1 | 1 2 x 4 5 | 2 1 0 x 1 | 1 1 1 3 x]
export whole(m: dZ, n: dZp) := [modulo(n, m), gcd(n, 12), m/n, binomial(n, 3), ceil(m/n), root(3, m), root(n, -8*n)^2]
twice(f, x) := f(f(x))
export routes(m, n) := if(m = 0 | n = 0, 1, routes(m - 1, n) + routes(m, n - 1))
export turned(n: dZ) := [1 2 | 3 4]^n
export composed(x) := twice(t -> t^2 + x, twice(sin, x))
)";
  compare_with_exact(program,
                     {"hinge(1, 2)",
                      "hinge(3, 2)",
                      "piece(-2)",
                      "piece(0.5)",
                      "slope(0.5)",
                      "slope(4)",
                      "poles(0)",
                      "poles(-1)",
                      "poles(2)",
                      "spreads(-1)",
                      "spreads(3)",
                      "inside(1)",
                      "inside(0.25)",
                      "inside(7)",
                      "tiny(1e-10)",
                      "taylor_exp(0.25, 5)",
                      "taylor_exp(-1.5, 12)",
                      "taylor_exp(1, -1)",
                      "nested(0.5, 6)",
                      "nested(0.5, 0)",
                      "hinge_norm(0.5)",
                      "hinge_norm(4.5)",
                      "newton(2, 5)",
                      "turn(v(0.5, 1.5), 4)",
                      "chebyshev(0, 0.3)",
                      "chebyshev(1, 0.3)",
                      "chebyshev(9, 0.3)",
                      "raised(1.1, 21)",
                      "raised(0, 2)",
                      "is_even(12)",
                      "is_even(7)",
                      "cell(v(4, 5, 6), 1)",
                      "cell(v(4, 5, 6), 2)",
                      "wide(1.5)",
                      "whole(-7, 9)",
                      "whole(9007199254740993, 5)",
                      "routes(30, 25)",
                      "turned(3)",
                      "turned(-2)",
                      "composed(0.7)"},
                     1e-13, {"clang++", "g++"});
}

TEST_CASE("built-in functions agree with their exact values, on and beside every branch cut") {
  const Texts functions{"sqrt",    "exp",     "ln",      "sin",    "cos",     "tan",     "cot",
                        "sec",     "arcsin",  "arccos",  "arctan", "arccot",  "arcsec",  "arccsc",
                        "sinh",    "cosh",    "tanh",    "coth",   "arcsinh", "arccosh", "arctanh",
                        "arccoth", "arcsech", "arccsch", "gamma",  "digamma", "zeta",    "erf",
                        "erfi",    "Ei",      "Si",      "Ci",     "li"};
  std::string program =
      "export power(z: dC, w: dC) := z^w\nexport slope(z: dC) := diff(gamma(z)*arcsin(z)/sqrt(z), z, 2)\n"
      "export principal(x) -> dC := sqrt(x)\n";
  Texts calls{"parts(power(c(-8, 0), c(0.25, 0)))", "parts(power(c(0, 0), c(2, 1)))",
              "parts(slope(c(0.4, -1.2)))", "parts(principal(-4))"};
  for (const std::string& name : functions) {
    program += fmt::format("export real_{0}(x) := {0}(x)\nexport complex_{0}(z: dC) := {0}(z)\n", name);
    for (const char* x : {"-7.5", "-0.3", "0.6", "2.5", "31.25"})
      if (name != "sqrt" || *x != '-')
        calls.push_back(fmt::format("real_{}({})", name, x));
    for (const char* z : {"-2.5, 1e-9", "-2.5, -1e-9", "2.5, 1e-9", "2.5, -1e-9", "0.5, 1e-9", "-0.5, -1e-9",
                          "1e-9, 2.5", "-1e-9, 2.5", "0, -2.5", "0, 0.5", "6, -7"})
      calls.push_back(fmt::format("parts(complex_{}(c({})))", name, z));
  }
  compare_with_exact(program, calls, 2e-13);
}

TEST_CASE(
    "every vector function agrees with its scalar form, in code that chooses its instructions at run time") {
  const Sandbox sandbox;
  emit_header(sandbox, "model", R"(
export all(x, y) := [sqrt(x), root(3, y), exp(y), exp(x) - 1, ln(x), ln(1 + x), x^y, |x + y*i|, |y|, floor(y), sin(x),
  cos(y), sin(y*1e7)*cos(y*1e7), tan(y), arcsin(x), arccos(x), arctan(y), arctan2(x, y), arctan2(0*x, y), sinh(y), cosh(x),
  tanh(y), arcsinh(y), arccosh(1/x), arctanh(x), erf(y), 1 - erf(x), gamma(x), modulo(2, y), 1/y])");
  const std::string source = R"(
    #include "model.hpp"
    #include <cstdio>
    template <class T> void check() {
      constexpr std::size_t count = 21, outputs = 30;
      T x[count], y[count], results[outputs][count], *out[outputs];
      for (std::size_t i = 0; i < count; ++i)
        x[i] = static_cast<T>(i) / 20, y[i] = static_cast<T>(i * 8 % count) / 4 - 2;
      for (std::size_t k = 0; k < outputs; ++k)
        out[k] = results[k];
      const T* in[] = {x, y};
      model::all_many(in, out, count);
      for (std::size_t i = 0; i < count; ++i)
        for (std::size_t k = 0; k < outputs; ++k) {
          const T wanted = model::all(x[i], y[i])[k];
          if (std::isnan(wanted) ? !std::isnan(out[k][i])
                                 : !(std::abs(out[k][i] - wanted) <= 8 * std::numeric_limits<T>::epsilon() * std::abs(wanted)))
            std::printf("output %zu of point %zu in %zu bytes\n", k, i, sizeof(T));
        }
    }
    int main() { check<double>(), check<float>(); })";
  for (const char* compiler : {"clang++", "g++"})
    CHECK(build_and_run(sandbox, compiler, source, {"-DFLUXION_LIBMVEC", "-DFLUXION_DISPATCH"}).empty());
}

TEST_CASE("what has no closed form is integrated or solved numerically") {
  const std::string program = R"(
export area(a) := [s, diff(s, a)] where s := defInt(exp(-a*x^2)*sin(x^3 + 1), x, 0, a)
export singular(a) := defInt(exp(sin(a*x))/sqrt(x), x, 0, 1)
export tail(a) := defInt(exp(-x^2)/(a + x^6), x, 1, infinity)
kepler(E) := E - sin(E)/2
export anomaly(M) := [\kepler(M), diff(\kepler(M), M)]
)";
  compare_with_exact(program,
                     {"singular(2)", "area(1.5)", "area(-0.5)", "tail(2)", "anomaly(1)", "anomaly(-300)"},
                     1e-12, {"g++"});
}
