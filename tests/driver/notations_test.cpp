// What every notation gets from the core, beyond the printed lines of tests/conformance.

#include "tests/driver/kernel/host.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/expectations.hpp"
#include "tests/support/paths.hpp"

#include <fmt/format.h>

#include <cmath>

namespace flx::test {
namespace {

struct Notation {
  std::string extension;
  /// Defines `f` as x^3 + x^2 + x, by the notation's own means.
  std::string program;
  std::string table;
  std::string rows;
};

const Notation notations[] = {
    {".euc", "f(x)=: return=0, for:n=1, 1, n=n+1, if:n>3, break; return=return+x^n;;\n", "x\n2\n-3\n",
     "14\n-21\n"},
    {".cxg", "f(x) = 0 -> s, iter(3, p: 1) { p*x -> p, s + p -> s, p }, s\n", "x_re,x_im\n2,0\n0,1\n",
     "14,0\n-1,0\n"},
    {".kg", "val f = Vec(x pow 2, x, ONE) dot Vec(x, x, x)\n", "x\n2\n-3\n", "14\n-21\n"}};

std::string repeated(const std::string& text, int count) {
  std::string all;
  for (; count > 0; --count)
    all += text;
  return all;
}

void check_results(const Outcome& batch, const std::string& wanted) {
  const std::vector<std::string> rows = lines_of(batch.out);
  const std::vector<std::string> results = lines_of(wanted);
  INFO(batch.out << batch.err);
  REQUIRE(rows.size() == results.size() + 1);
  for (std::size_t index = 0; index < results.size(); ++index)
    CHECK(("," + rows[index + 1]).ends_with("," + results[index]));
}

double number_from(const Outcome& outcome) {
  INFO(outcome.out << outcome.err);
  REQUIRE(outcome.status == 0);
  return std::stod(outcome.out);
}

} // namespace

TEST_CASE("each notation's functions are exported to calls, batch and plots") {
  for (const Notation& notation : notations) {
    INFO(notation.extension);
    const Sandbox sandbox;
    REQUIRE(sandbox
                .fluxc({sandbox.write("cubic" + notation.extension, "// A cubic.\n" + notation.program), "-o",
                        "cubic"})
                .status == 0);
    const std::string program = sandbox.path("cubic");
    CHECK(sandbox.run({program, "--help"}).out.find("A cubic.") != std::string::npos);
    CHECK(sandbox.run({program, "f", "2"}).out == "14\n");
    CHECK(sandbox.run({program, "f", "a"}).out == "a^3 + a^2 + a\n");
    check_results(sandbox.run({program, "f", "--batch", "-"}, notation.table), notation.rows);
    CHECK(sandbox.run({program, "--plot", "cubic.png", "--size", "300x200"}).status == 0);
    CHECK(sandbox.read("cubic.png").starts_with("\x89PNG"));
  }
}

TEST_CASE("an extension in capitals names its notation too") {
  const Sandbox sandbox;
  CHECK(sandbox.fluxc({"run", sandbox.write("SQUARE.CXG", "2^3 // Not a comment of Fluxion.\n")}).out ==
        "8\n");
}

TEST_CASE("each notation gives a header, and Fluxion can introduce it and differentiate its functions") {
  const Sandbox sandbox;
  std::string source;
  for (const Notation& notation : notations) {
    const std::string name = notation.extension.substr(1);
    INFO(name);
    REQUIRE(sandbox
                .fluxc({sandbox.write(name + notation.extension, notation.program), "--emit", "header", "-o",
                        name + ".hpp"})
                .status == 0);
    const std::string user = fmt::format("introduce {0}\nexport slope(x) := Re({0}::f'(x))\n", name);
    const Outcome outcome = sandbox.fluxc(
        {"run", sandbox.write("user.flx", fmt::format("{}expand(slope(t))\n{}::f''(2)\n", user, name))});
    CHECK(outcome.out + outcome.err == "3*t^2 + 2*t + 1\n14\n");
    emit_header(sandbox, name + "_user", user);
    source += fmt::format("#include \"{0}.hpp\"\n#include \"{0}_user.hpp\"\n", name);
  }
  source += std::string(show_source) + R"(int main() {
    show(euc::f(2.0)), show(cxg::f(c(2, 0)).real()), show(kg::f(2.0));
    show(euc_user::slope(2.0)), show(cxg_user::slope(2.0)), show(kg_user::slope(2.0));
  })";
  CHECK(numbers_by_line(build_and_run(sandbox, "clang++", source)) ==
        std::vector<std::vector<double>>{{14}, {14}, {14}, {17}, {17}, {17}});
}

TEST_CASE("loops whose length depends on the argument are compiled and differentiated") {
  const Sandbox sandbox;
  sandbox.write("numbers.euc", read_file(source_path("samples/euclidean/numbers.euc")) +
                                   "size(x)=abs(sqrt(x))\nforever(x)=: while:1, return=x;;\n"
                                   "above(x)=: for:n=1, n<10, n=n+1, if:n*n>x, return=n, break;;;\n");
  sandbox.write("orbit.cxg", "square(c) = iter(60, z: 0) { z^2 + c }\n");
  sandbox.write("user.flx", R"(introduce numbers
introduce orbit
numbers::heron'(x)
approx(numbers::heron'(10^12), 10)
approx(numbers::heron''(4), 10)
approx(orbit::square'(-0.11), 10)
numbers::above'(4)
export slope(x) := numbers::heron'(x)
export gcd(a, b) := numbers::gcd(a, b)
export size(x) := numbers::size(x)
export above(x) := numbers::above(x)
export forever(x) := numbers::forever(x)
)");
  // The orbit tends to (1 - sqrt(1 - 4c))/2, whose slope is 1/sqrt(1 - 4c).
  const std::vector<std::string> lines = lines_of(sandbox.fluxc({"run", "user.flx"}).out);
  REQUIRE(lines.size() == 5);
  CHECK(std::vector(lines.begin(), lines.end() - 1) ==
        std::vector<std::string>{"heron'(x)", "0.0000005", "-0.03125", "0.8333333333"});
  CHECK(lines.back().starts_with("Undefined"));

  REQUIRE(sandbox.fluxc({"user.flx", "-o", "user", "--max-work", "3000000"}).status == 0);
  const auto approximately = [&](std::vector<std::string> words) {
    words.insert(words.begin(), sandbox.path("user"));
    words.emplace_back("--approx");
    return sandbox.run(words);
  };
  CHECK(std::abs(number_from(approximately({"slope", "4"})) - 0.25) < 1e-12);
  CHECK(number_from(approximately({"gcd", "1071", "462"})) == 21);
  CHECK(number_from(approximately({"size", "-4"})) == 2);
  CHECK(number_from(approximately({"above", "10"})) == 4);
  CHECK(approximately({"above", "100"}).status == 1);
  CHECK(approximately({"forever", "1"}).status == 1);
}

TEST_CASE("each notation limits nesting, and takes long flat input") {
  const Sandbox sandbox;
  for (const Notation& notation : notations) {
    INFO(notation.extension);
    const auto run = [&](const std::string& text) {
      return sandbox.fluxc({"run", sandbox.write("hard" + notation.extension, text)});
    };
    for (const std::string& deep :
         {repeated("(", 20'000) + "1" + repeated(")", 20'000), repeated("-", 20'000) + "1"}) {
      const Outcome outcome = run(deep + "\n?\n");
      CHECK(outcome.status == 1);
      CHECK(outcome.err.find("--max-nesting") != std::string::npos);
      CHECK(outcome.err.find("hard" + notation.extension + ":2:1: error") != std::string::npos);
    }
    CHECK(run(repeated("(", 2'000) + "1" + repeated(")", 2'000)).out == "1\n");
    CHECK(run("0" + repeated(" + 1", 20'000)).out == "20000\n");
  }
}

TEST_CASE("the notations' samples run") {
  const Sandbox sandbox;
  for (const char* sample : {"euclidean/fourier.euc", "euclidean/numbers.euc", "cxgraph/mandelbrot.cxg",
                             "cxgraph/newton.cxg", "cxgraph/gamma.cxg", "kotlingrad/arm.kg"}) {
    const std::string path = source_path(std::string("samples/") + sample);
    INFO(sample);
    CHECK(sandbox.fluxc({"run", path}).status == 0);
    const Outcome header = sandbox.fluxc({path, "--emit", "header", "-o", "sample.hpp"});
    CHECK((header.status == 0 && header.err.empty()));
  }
}

} // namespace flx::test
