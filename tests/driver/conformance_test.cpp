// Runs tests/conformance. A case starts at `## title [flags]` and is one program:
//   code => text      prints exactly this line; a trailing ... matches any ending
//   code ~> formula   prints a formula with the same values
//   !! text           the compile fails, and standard error holds this text
// `NAME.euc.cases` holds `.euc` programs.

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/read/read.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/expectations.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <filesystem>

namespace flx::test {
namespace {

struct Expectation {
  std::string code;
  bool exact = true;
  std::string wanted;
};

struct Case {
  std::string title;
  std::string file_name;
  std::vector<std::string> flags;
  std::string program;
  std::vector<Expectation> expectations;
  std::vector<std::string> refusals;
};

void add_line(Case& current, const std::string& line) {
  if (line.starts_with("!! "))
    return current.refusals.push_back(line.substr(3));
  const std::size_t mark = std::min(line.find(" => "), line.find(" ~> "));
  current.program += line.substr(0, mark) + "\n";
  if (mark != std::string::npos)
    current.expectations.push_back({line.substr(0, mark), line[mark + 1] == '=', line.substr(mark + 4)});
}

std::vector<Case> all_cases() {
  std::vector<Case> cases;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("tests/conformance"))) {
    const std::string extension = entry.path().stem().extension();
    bool started = false;
    for (const std::string& line : lines_of(read_file(entry.path()))) {
      if (line.starts_with("## ")) {
        started = true;
        cases.push_back({entry.path().filename().string() + ": " + line.substr(3),
                         "case" + (extension.empty() ? ".flx" : extension)});
        if (const std::size_t flag = line.find("[--"); flag != std::string::npos)
          cases.back().flags.push_back(line.substr(flag + 1, line.size() - flag - 2));
      } else if (started) {
        add_line(cases.back(), line);
      }
    }
  }
  return cases;
}

/// At each of some points, of both signs, where `wanted` is real.
bool has_same_values(const Expr& got, const Expr& wanted) {
  const Precision precision(200);
  const std::vector<Expr> names = free_symbols(got * got + wanted);
  int compared = 0;
  for (const int numerator : {3, 11, 19, 37, -5, -23}) {
    std::vector<Box> point;
    point.reserve(names.size());
    for (std::size_t index = 0; index < names.size(); ++index)
      point.emplace_back(
          Interval(Rational(index + 1 == names.size() ? numerator : 9 + 4 * static_cast<int>(index), 13)));
    const Box value = enclose(wanted, names, point);
    if (!value.is_finite() || (!value.is_real() && !names.empty()))
      continue;
    ++compared;
    if (!(abs(enclose(got, names, point) - value).to_double() <= 1e-10 * abs(value).to_double() + 1e-14))
      return false;
  }
  return compared > 0;
}

bool matches(const Expectation& expectation, const std::string& got) {
  const std::string& wanted = expectation.wanted;
  if (!expectation.exact)
    return has_same_values(read_formula(got), read_formula(wanted));
  return matches_line(wanted, got);
}

void check_outcome(const Case& current, const Outcome& outcome) {
  INFO(outcome.err);
  for (const std::string& refusal : current.refusals) {
    INFO(refusal);
    CHECK((outcome.status == 1 && outcome.out.empty() && outcome.err.find(refusal) != std::string::npos));
  }
  if (!current.refusals.empty())
    return;
  const std::vector<std::string> printed = lines_of(outcome.out);
  REQUIRE(printed.size() == current.expectations.size());
  bool has_error = false;
  for (std::size_t index = 0; index < printed.size(); ++index) {
    const Expectation& expectation = current.expectations[index];
    INFO(expectation.code << "\nwanted " << expectation.wanted << "\ngot    " << printed[index]);
    CHECK(matches(expectation, printed[index]));
    for (const char* kind : {"Undefined", "Indeterminate", "Overflow"})
      has_error |= expectation.wanted.starts_with(kind);
  }
  CHECK(outcome.status == (has_error ? 1 : 0));
}

Outcome run_fluxc(const Sandbox& sandbox, const Case& current, std::vector<std::string> words) {
  sandbox.write(current.file_name, current.program);
  words.insert(words.end(), current.flags.begin(), current.flags.end());
  words.push_back(current.file_name);
  return sandbox.fluxc(words);
}

} // namespace

TEST_CASE("fluxc run prints what each conformance case expects", "[evaluator]") {
  for (const Case& current : all_cases()) {
    INFO(current.title);
    check_outcome(current, run_fluxc(Sandbox(), current, {"run"}));
  }
}

TEST_CASE("an executable, folded or not, writes what fluxc run writes") {
  for (const Case& current : all_cases()) {
    if (!current.refusals.empty())
      continue;
    INFO(current.title);
    const Sandbox sandbox;
    const Outcome expected = run_fluxc(sandbox, current, {"run"});
    for (const std::vector<std::string>& words :
         {std::vector<std::string>{"-o", "case"}, {"-o", "case", "--no-fold"}}) {
      const Outcome built = run_fluxc(sandbox, current, words);
      INFO(built.err);
      REQUIRE(built.status == 0);
      const Outcome outcome = sandbox.run({sandbox.path("case")});
      CHECK(outcome.out == expected.out);
      CHECK(outcome.err == expected.err);
      CHECK(outcome.status == expected.status);
    }
  }
}

} // namespace flx::test
