// The command lines of fluxc and of what it builds.

#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <algorithm>
#include <filesystem>
#include <sstream>

namespace flx::test {
namespace {

using Words = std::vector<std::string>;

bool holds(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

void build(const Sandbox& sandbox, const std::string& source) {
  const Outcome built = sandbox.fluxc({source, "-o", "program"});
  INFO(built.err);
  REQUIRE(built.status == 0);
}

Outcome call(const Sandbox& sandbox, Words words) {
  words.insert(words.begin(), sandbox.path("program"));
  return sandbox.run(words);
}

std::vector<double> numbers_in(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '[' || c == ']' || c == '|'; }, ' ');
  std::istringstream stream(text);
  std::vector<double> numbers;
  for (double number = 0; stream >> number;)
    numbers.push_back(number);
  return numbers;
}

std::string text_of(double number) {
  std::ostringstream stream;
  stream.precision(17);
  stream << number;
  return stream.str();
}

std::string vector_text(const std::vector<double>& numbers, std::size_t first, std::size_t count) {
  std::string text = "[";
  for (std::size_t index = first; index < first + count; ++index)
    text += text_of(numbers[index]) + ",";
  text.back() = ']';
  return text;
}

std::size_t file_count(const Sandbox& sandbox) {
  const std::filesystem::directory_iterator entries(sandbox.path(""));
  return static_cast<std::size_t>(std::distance(begin(entries), end(entries)));
}

} // namespace

TEST_CASE("an executable calls its exports with exact, symbolic and approximate arguments") {
  const Sandbox sandbox;
  build(sandbox, sandbox.write("model.flx", R"(;; Scales a square.
export f(x) := k*x^2
export dot(u: dR^3, v: dR^3) := u*v
export twice(z: dC) := 2*z
export small(n: dN) := {m in dN | m < n}
export half(x > 0) := x/2
export slope := f'
export k := 3
export fib := {1, 1} x_n -> x_(n - 1) + x_(n - 2)
f(2)
)"));
  const auto prints = [&](const Words& words) { return call(sandbox, words).out; };
  CHECK(prints({}) == "12\n");
  CHECK(prints({"f", "1/3"}) == "1/3\n");
  CHECK(prints({"f", "-2"}) == "12\n");
  CHECK(prints({"f", "-a + 1"}) == "3*(1 - a)^2\n");
  CHECK(prints({"f", "0.5", "--approx"}) == "0.75\n");
  CHECK(prints({"f", "--approx", "sqrt(4)"}) == "12\n");
  CHECK(prints({"dot", "[1 2 3]", "[a | 0 | 1]"}) == "a + 3\n");
  CHECK(prints({"dot", "[1 2 3]", "[4, 5, 6]", "--approx"}) == "32\n");
  CHECK(prints({"twice", "1 + 2i", "--approx"}) == "2 + 4i\n");
  CHECK(prints({"small", "3"}) == "{0, 1, 2}\n");
  CHECK(prints({"slope", "t"}) == "6*t\n");
  CHECK(prints({"slope", "2", "--approx"}) == "12\n");
  CHECK(prints({"k"}) == "3\n");
  CHECK(prints({"fib", "10"}) == "89\n");
  CHECK(prints({"f", "2^40", "--bignum"}) == "3626777458843887524118528\n");
  CHECK(prints({"f", "x/2", "--format", "latex"}) == "\\frac{3 x^{2}}{4}\n");
  CHECK(holds(prints({"--help"}), "  f(x)\n      Scales a square.\n"));

  for (const Words& words : std::vector<Words>{{"half", "-1"},
                                               {"half", "-1", "--approx"},
                                               {"f", "i"},
                                               {"f", "2^40"},
                                               {"f", "a", "--approx"},
                                               {"dot", "[1 2]", "[1 2 3]"},
                                               {"f", "9^9^9^9"},
                                               {"f", "(10^12)!"}}) {
    INFO(words.front() << " " << words[1]);
    CHECK(call(sandbox, words).status == 1);
  }
  for (const Words& words : std::vector<Words>{{"g", "1"},
                                               {"f"},
                                               {"f", "1", "2"},
                                               {"f", "1 +"},
                                               {"f", "1", "--aprox"},
                                               {"small", "3", "--approx"},
                                               {"f", std::string(100'000, '(')}}) {
    INFO(words.front() << " " << words.back().substr(0, 20));
    const Outcome outcome = call(sandbox, words);
    CHECK((outcome.status == 2 && outcome.out.empty() && !outcome.err.empty()));
  }

  constexpr std::uintmax_t largest = 4'000'000;
  CHECK(std::filesystem::file_size(sandbox.path("program")) <= largest);
  CHECK(sandbox.run({"ldd", sandbox.path("program")}).status != 0);
}

TEST_CASE("a line too costly to fold runs at run time, and so do those that use it") {
  const Sandbox sandbox;
  sandbox.write("slow.flx", "a := iterate(1500000, 0, x -> modulo(7, x + 1))\na + 1\n6*7\n");
  const std::string source = sandbox.fluxc({"slow.flx", "--emit", "cpp"}).out;
  CHECK((holds(source, "iterate") && holds(source, "\"42\\n\"")));
  build(sandbox, "slow.flx");
  CHECK(call(sandbox, {}).out == "6\n42\n");
}

TEST_CASE("no name, comment or path becomes C++") {
  const Sandbox sandbox;
  build(sandbox, sandbox.write("2 d-model \"*.flx", ";; ends */ here \\\n;; ?\?/\nexport main(errno, std, "
                                                    "int, a__b, θ) := errno + std + int + a__b + θ ;; \\\n"
                                                    "export linux(NULL, arguments) := NULL*arguments\n"));
  CHECK(call(sandbox, {"main", "1", "2", "3", "4", "5"}).out == "15\n");
  CHECK(call(sandbox, {"linux", "2", "3", "--approx"}).out == "6\n");
}

TEST_CASE("a build that fails leaves the old output and nothing else") {
  const Sandbox sandbox;
  sandbox.write("good.flx", "1\n");
  sandbox.write("bad.flx", "1 +\n");
  sandbox.write("program", "old");
  CHECK(sandbox.fluxc({"bad.flx", "-o", "program"}).status == 1);
  CHECK(sandbox.fluxc({"good.flx", "-o", "program", "--cxx", "false"}).status == 1);
  const Outcome without_clang =
      sandbox.run({"env", "CXX=", "PATH=/nonexistent", build_path("fluxc"), "good.flx", "-o", "program"});
  CHECK((without_clang.status == 1 && holds(without_clang.err, "apt-get install clang")));
  CHECK(sandbox.fluxc({"good.flx", "-o", "./good.flx"}).status == 2);
  CHECK(sandbox.read("program") == "old");
  CHECK(sandbox.read("good.flx") == "1\n");
  CHECK(file_count(sandbox) == 3);
}

TEST_CASE("GCC builds executables too") {
  const Sandbox sandbox;
  REQUIRE(sandbox.fluxc({source_path("samples/loan.flx"), "-o", "program", "--cxx", "g++"}).status == 0);
  CHECK(call(sandbox, {"payment", "1200", "0", "1"}).out == "100\n");
  CHECK(numbers_in(call(sandbox, {"payment", "300000", "0.05", "30", "--approx"}).out).at(0) ==
        Approx(1610.4648690364));
}

TEST_CASE("the compiler is that of --cxx, of $CXX, Clang or GCC, in that order") {
  const Sandbox sandbox;
  sandbox.write("p.flx", "1\n");
  for (const char* name : {"both/clang++", "both/g++", "both/launch", "gnu/g++", "my tools/c++"})
    std::filesystem::permissions(sandbox.write(name, "#!/bin/sh\necho \"ran $0 $*\"; exit 1\n"),
                                 std::filesystem::perms::owner_all);
  const auto ran = [&](const std::string& path, const std::string& variable, const std::string& option = "") {
    return sandbox
        .run({"env", "PATH=" + path, "CXX=" + variable, build_path("fluxc"), "p.flx", "--cxx", option})
        .err;
  };
  CHECK(holds(ran("both", ""), "ran both/clang++ -fbracket-depth"));
  CHECK(holds(ran("gnu", ""), "ran gnu/g++ -std"));
  CHECK(holds(ran("both", "g++"), "ran both/g++ -std"));
  CHECK(holds(ran("both", "launch  g++ -m64"), "ran both/launch g++ -m64 -std"));
  CHECK(holds(ran("both", "launch clang++"), "ran both/launch clang++ -fbracket-depth"));
  CHECK(holds(ran("both", "my tools/c++"), "ran my tools/c++ -std"));
  CHECK(holds(ran("both", "clang++", "g++"), "ran both/g++"));
  CHECK(holds(ran("both", "absent"), "`absent` that $CXX names"));
}

TEST_CASE("a depfile serves Make and Ninja after its folder is renamed and a module is deleted") {
  const Sandbox sandbox;
  const std::string tool = GENERATE("make", "ninja");
  const std::string command =
      "'" + build_path("fluxc") + "' p.flx -I 'my $$lib' --emit header -o p.hpp --depfile p.d";
  sandbox.write("old/Makefile", "p.hpp: p.flx\n\t" + command + "\n-include p.d\n");
  sandbox.write("old/build.ninja",
                "rule flx\n  command = " + command + "\n  depfile = p.d\nbuild p.hpp: flx p.flx\n");
  sandbox.write("old/p.flx", "introduce Scale\nexport f(x) := Scale::k*x\n");
  sandbox.write("old/my $lib/Scale.flx", "export k := 123\n");
  const auto builds = [&](const std::string& folder) {
    const Outcome outcome = sandbox.run({tool, "-C", folder});
    INFO(outcome.out << outcome.err);
    REQUIRE(outcome.status == 0);
    return holds(outcome.out, "--emit header");
  };
  CHECK(builds("old"));
  std::filesystem::rename(sandbox.path("old"), sandbox.path("new"));
  CHECK(!builds("new"));
  sandbox.run({"touch", "-d", "1 hour", "new/my $lib/Scale.flx"});
  CHECK(builds("new"));
  std::filesystem::remove(sandbox.path("new/my $lib/Scale.flx"));
  sandbox.write("new/p.flx", "export f(x) := 456*x\n");
  CHECK(builds("new"));
  CHECK(holds(sandbox.read("new/p.hpp"), "456"));
}

TEST_CASE("fluxc's statuses tell done, an error and wrong usage apart") {
  const Sandbox sandbox;
  sandbox.write("p.flx", "speed := 3\nexport f(t) := sped*t\n");
  CHECK(sandbox.fluxc({"--version"}).out.starts_with("fluxc "));
  CHECK(sandbox.fluxc({"--help"}).status == 0);
  CHECK(sandbox.fluxc({"-e", "-1 + 2"}).out == "1\n");
  CHECK(sandbox.fluxc({"run", "-"}, "2^10").out == "1024\n");
  CHECK(sandbox.fluxc({"check", "-e", "1/0"}).status == 0);
  CHECK(sandbox.fluxc({"run", "missing.flx"}).status == 1);
  CHECK(sandbox.fluxc({"p.flx", "--emit", "rust"}).status == 2);
  CHECK(sandbox.fluxc({"run"}).status == 2);
  CHECK(sandbox.fluxc({"check", "p.flx"}).err ==
        "p.flx:2:16: error: `sped` is not defined, and an exported function cannot use an unbound name; did "
        "you mean `speed`?\n"
        "    2 | export f(t) := sped*t\n"
        "      |                ^~~~\n"
        "      |                speed\n");
}

TEST_CASE("source gives one result however it was saved") {
  const Sandbox sandbox;
  const auto utf16 = [](const std::u16string& text) {
    return std::string(reinterpret_cast<const char*>(text.data()), 2 * text.size());
  };
  for (const std::string& bytes :
       {std::string("é := 2 ×\n  3\né\n"), std::string("\xEF\xBB\xBFé := 2 × \r\n  3 \r\né"),
        std::string("e\u0301 := 2 ×\r\t3\ré"), std::string("\xE9 := 2\xA0\xD7\n  3\n\xE9\n"),
        utf16(u"\uFEFFé := 2 ×\r\n  3\r\né\r\n")})
    CHECK(sandbox.fluxc({"run", sandbox.write("saved.flx", bytes)}).out == "6\n");
}

TEST_CASE("past a limit comes a located refusal that names its option") {
  const Sandbox sandbox;
  const std::vector<std::pair<std::string, std::string>> programs{
      {std::string(1'000'000, '('), "--max-nesting"},
      {"9^9^9^9", "--max-digits"},
      {"(10^12)!", "--max-digits"},
      {"f(n) := f(n + 1)\nf(0)", "--max-recursion"},
      {"dR^(10^6, 10^6)", "--max-cells"}};
  for (const auto& [program, option] : programs) {
    sandbox.write("big.flx", program);
    const Outcome outcome = sandbox.fluxc({"run", "big.flx"});
    INFO(option);
    CHECK((outcome.status == 1 && outcome.err.starts_with("big.flx:") && holds(outcome.err, option)));
  }
  CHECK(holds(sandbox.fluxc({"--max-work", "1000", "-e", "iterate(1000, 0, x -> x)"}).out, "--max-work"));
}

TEST_CASE("the Greeks of the Black-Scholes sample agree with finite differences") {
  const Sandbox sandbox;
  build(sandbox, source_path("samples/black_scholes.flx"));
  CHECK(holds(sandbox.fluxc({source_path("samples/black_scholes.flx"), "--emit", "header"}).out, "greeks("));
  for (const std::vector<double>& market :
       std::vector<std::vector<double>>{{100, 100, 1, 0.05, 0.2}, {42, 55, 0.4, 0.01, 0.6}}) {
    const auto at = [&](const char* function, std::size_t varied, double step) {
      Words words{function, "--approx"};
      for (std::size_t index = 0; index < market.size(); ++index)
        words.push_back(text_of(market[index] + (index == varied ? step : 0)));
      return numbers_in(call(sandbox, words).out);
    };
    constexpr double h = 1e-5;
    const auto slope = [&](std::size_t varied) {
      return (at("call", varied, h).at(0) - at("call", varied, -h).at(0)) / (2 * h);
    };
    const std::vector<double> greeks = at("greeks", 0, 0);
    const std::vector<double> differences{
        slope(0),
        (at("call", 0, 0.01).at(0) - 2 * at("call", 0, 0).at(0) + at("call", 0, -0.01).at(0)) / 1e-4,
        slope(4), -slope(2), slope(3)};
    REQUIRE(greeks.size() == differences.size());
    for (std::size_t index = 0; index < greeks.size(); ++index)
      CHECK(greeks[index] == Approx(differences[index]).epsilon(1e-6));
  }
}

TEST_CASE("the Jacobians of the reprojection sample agree with finite differences") {
  const Sandbox sandbox;
  build(sandbox, source_path("samples/reprojection.flx"));
  CHECK(holds(sandbox.fluxc({source_path("samples/reprojection.flx"), "--emit", "header"}).out, "residual("));
  for (const double turn : {1.0, 0.0}) {
    const std::vector<double> state{0.1 * turn, -0.2 * turn, 0.3 * turn, 0.5, 0.1, -8,
                                    500,        0.01,        0.001,      1,   2,   3};
    const auto residual = [&](std::size_t varied, double step) {
      std::vector<double> moved = state;
      moved[varied] += step;
      return numbers_in(call(sandbox, {"residual", vector_text(moved, 0, 9), vector_text(moved, 9, 3),
                                       "[30 200]", "--approx"})
                            .out);
    };
    const std::vector<double> blocks = residual(0, 0);
    REQUIRE(blocks.size() == 26);
    constexpr double h = 1e-6;
    for (std::size_t varied = 0; varied < state.size(); ++varied)
      for (std::size_t row = 0; row < 2; ++row) {
        const double derivative = blocks[varied < 9 ? 2 + row * 9 + varied : 20 + row * 3 + varied - 9];
        CHECK(derivative == Approx((residual(varied, h).at(row) - residual(varied, -h).at(row)) / (2 * h))
                                .margin(1e-5)
                                .epsilon(1e-6));
      }
  }
}

} // namespace flx::test
