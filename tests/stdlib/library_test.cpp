#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <algorithm>
#include <filesystem>
#include <sstream>

using namespace flx::test;

namespace {

std::vector<std::filesystem::path> files_in(const std::string& folder) {
  std::vector<std::filesystem::path> files(std::filesystem::directory_iterator(source_path(folder)), {});
  std::sort(files.begin(), files.end());
  REQUIRE(!files.empty());
  return files;
}

struct Member {
  std::string heading;
  std::string comment;
  std::string program;
  std::string output;
};

std::vector<Member> members_of(const std::string& reference) {
  std::vector<Member> members;
  std::istringstream lines(reference);
  bool in_example = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("## "))
      members.push_back({line});
    else if (line.starts_with("```"))
      in_example = !in_example;
    else if (!members.empty() && in_example && line.starts_with("> "))
      members.back().program += line.substr(2) + "\n";
    else if (!members.empty())
      (in_example ? members.back().output : members.back().comment) += line + (in_example ? "\n" : "");
  }
  return members;
}

std::string output_of(const Outcome& outcome) {
  INFO(outcome.out << outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

} // namespace

TEST_CASE("each member has a comment and an example that prints what it shows") {
  const Sandbox sandbox;
  for (const auto& file : files_in("stdlib/contexts")) {
    const std::string context = file.stem();
    const std::string reference = output_of(sandbox.fluxc({"doc", context}));
    INFO("to renew the page: build/fluxc doc " << context << " > docs/library/" << context << ".md");
    CHECK(reference == read_file(source_path("docs/library/" + context + ".md")));
    CHECK(!members_of(reference).empty());
    for (const Member& member : members_of(reference)) {
      INFO(member.heading);
      CHECK(!member.comment.empty());
      CHECK(!member.output.empty());
      CHECK(sandbox.fluxc({"-e", "introduce " + context + "\n" + member.program}).out == member.output);
    }
  }
}

TEST_CASE("the library has its defining properties") {
  const Sandbox sandbox;
  for (const auto& file : files_in("tests/stdlib/properties"))
    CHECK(output_of(sandbox.fluxc({"run", file})).starts_with("True\n"));
}

TEST_CASE("what has no value is an error, and what is not proved stays open") {
  const Sandbox sandbox;
  const auto run = [&](const std::string& line) {
    return sandbox.fluxc({"-e", "introduce " + line.substr(0, line.find(':')) + "\n" + line}).out;
  };
  for (const char* line : {"Calculus::maximum(x^3 - 3x)",
                           "Calculus::maximum(arctan(x))",
                           "Calculus::maximum(-x^3/x)",
                           "Calculus::minimum(x + 1/x)",
                           "Calculus::maximum(if(x < 1, x, 0))",
                           "Calculus::maximum(x*y)",
                           "Calculus::maximum(x, x, 2, 1)",
                           "Calculus::divergence([x y], [x y z])",
                           "Calculus::curl([x y z], [x y])",
                           "LinearAlgebra::linearSolve([1 2 | 2 4], [1 2])",
                           "LinearAlgebra::particularSolution([1 2 | 2 4], [1 3])",
                           "LinearAlgebra::trace([1 2])",
                           "Numbers::inverseMod(4, 6)",
                           "Numbers::factors(0)",
                           "Numbers::isPrime(1/2)",
                           "Statistics::mean({})",
                           "Statistics::mean(dN)",
                           "Statistics::normalPdf(0, 0, -1)",
                           "Statistics::covariance([1 2], [1 2 3])",
                           "Test::assert(x = 1)",
                           "Test::assert(3)"}) {
    INFO(line);
    CHECK(run(line).starts_with("Undefined: "));
  }
  CHECK(run("Calculus::maximum((|x - a|)*euler^(-x^2), x)").starts_with("Calculus::maximum("));
  CHECK(run("Test::assert(1 < 2 < 4 - 3)") ==
        "Undefined: The assertion 2 < 4 - 3 fails: the left side is 2 and the right side is 1.\n");
}

TEST_CASE("members work in an executable") {
  const Sandbox sandbox;
  const std::string source = source_path("tests/hosts/members.flx");
  output_of(sandbox.fluxc({source, "-o", "members"}));
  const auto call = [&](std::vector<std::string> words) {
    words.insert(words.begin(), sandbox.path("members"));
    return output_of(sandbox.run(words));
  };
  CHECK(call({}) == output_of(sandbox.fluxc({"run", source})));
  CHECK(call({"vertex", "-3", "1"}) == "1/6\n");
  CHECK(call({"isPrime", "2305843009213693951"}) == "True\n");
  CHECK(call({"turnSlopes", "[0 0 0]"}) == "[0 3 -2 | -3 0 1 | 2 -1 0]\n");
  CHECK(call({"rank", "[1 2 3 | 4 5 6 | 7 8 9]"}) == "2\n");
  CHECK(call({"median", "[1/2 1/3 pi 0 1]"}) == "1/2\n");
}

TEST_CASE("members work in a header") {
  const Sandbox sandbox;
  CHECK(sandbox.fluxc({source_path("tests/hosts/members.flx"), "--emit", "header", "-o", "members.hpp"})
            .err.empty());
  output_of(
      sandbox.run({"clang++", "-std=c++17", "-I.", source_path("tests/hosts/members.cpp"), "-o", "host"}));
  CHECK(output_of(sandbox.run({"./host"})).empty());
}

TEST_CASE("unused members add nothing to generated code") {
  const Sandbox sandbox;
  for (const char* kind : {"header", "cpp"}) {
    const auto generated = [&](const std::string& first_line) {
      sandbox.write("p.flx", first_line + "\nexport f(x) := x^2\n");
      return output_of(sandbox.fluxc({"p.flx", "--emit", kind, "-o", "-"}));
    };
    CHECK(generated("introduce Calculus, Geometry, LinearAlgebra, Numbers, Physics, Steps") == generated(""));
  }
}

TEST_CASE("the double pendulum conserves its energy") {
  const Sandbox sandbox;
  const std::string folder = source_path("samples/double_pendulum/");
  output_of(sandbox.fluxc({folder + "double_pendulum.flx", "--emit", "header", "-o", "double_pendulum.hpp"}));
  output_of(sandbox.run({"clang++", "-std=c++17", "-O1", "-I.", folder + "main.cpp", "-o", "pendulum"}));
  // -(m1 + m2)*g*l1*cos(2) - m2*g*l2*cos(2.5), at the start and at the end.
  const std::string table = output_of(sandbox.run({"./pendulum"}));
  CHECK(table.find("9.0677", table.find("\n  20 ")) != std::string::npos);
}
