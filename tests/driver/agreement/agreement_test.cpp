// Every way to evaluate a function gives the value that quadrature, direct summation or differences give, at
// the arguments where a generic closed form would not. FLUXC_TEST_SEED draws other functions.

#include "tests/driver/agreement/random_model.hpp"
#include "tests/driver/kernel/host.hpp"
#include "tests/support/catch.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <map>
#include <sstream>

using namespace flx::test;

namespace {

struct Call {
  std::string function;
  std::string body;
  std::string a, b, n;
  double expected;

  std::string text() const { return fmt::format("{}({}, {}, {})", function, a, b, n); }
};

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);)
    lines.push_back(line);
  return lines;
}

bool is_error(const std::string& text) {
  return text.starts_with("Undefined") || text.starts_with("Indeterminate");
}

bool agrees(const std::string& text, double expected) {
  char* end = nullptr;
  const double found = std::strtod(text.c_str(), &end);
  const bool is_number = !text.empty() && *end == '\0';
  if (std::isnan(expected))
    return is_error(text) || text == "\"\"" || (is_number && !std::isfinite(found));
  return is_number && std::abs(found - expected) <= 1e-6 * std::max(1.0, std::abs(expected));
}

/// The digits of some formulas, by `fluxc run`.
std::vector<std::string> digits_of(const Sandbox& sandbox, std::string program,
                                   const std::vector<std::string>& formulas) {
  for (const std::string& formula : formulas)
    program += fmt::format("approx({}, 12)\n", is_error(formula) ? "0/0" : formula);
  return lines_of(sandbox.fluxc({"run", sandbox.write("digits.flx", program)}).out);
}

} // namespace

TEST_CASE("run, subs, the exact call, --approx, the header and --batch agree at exceptional arguments") {
  constexpr std::size_t models = 39;
  const char* const given_seed = std::getenv("FLUXC_TEST_SEED");
  const std::uint64_t seed = given_seed != nullptr ? std::strtoull(given_seed, nullptr, 10) : 1;
  std::string program;
  std::vector<Call> calls;
  for (std::size_t number = 0; number < models; ++number) {
    const RandomModel model = random_model(seed, number);
    program += fmt::format("export f{}(a, b, n: dZ) := {}\n", number, model.body.text);
    for (const Arguments& at : telling_arguments(model, seed + number)) {
      const auto text = [](long double value) { return fmt::format("{}", static_cast<double>(value)); };
      calls.push_back({fmt::format("f{}", number), model.body.text, text(at.a), text(at.b), text(at.n),
                       static_cast<double>(model.body.at(at))});
    }
  }

  const Sandbox sandbox;
  emit_header(sandbox, "model", program);
  const Outcome built = sandbox.fluxc({"model.flx", "-o", "model"});
  INFO(built.err);
  REQUIRE(built.status == 0);
  const std::string executable = sandbox.path("model");

  std::map<std::string, std::vector<std::string>> answers;
  std::vector<std::string> direct;
  std::vector<std::string> substituted;
  std::vector<std::string> exact;
  std::string host = "#include \"model.hpp\"\n#include <cstdio>\nint main() {\n";
  std::string table;
  for (std::size_t index = 0; index < calls.size(); ++index) {
    const Call& call = calls[index];
    direct.push_back(call.text());
    substituted.push_back(fmt::format("subs({}, a, {}, b, {}, n, {})", call.body, call.a, call.b, call.n));
    exact.push_back(lines_of(sandbox.run({executable, call.function, call.a, call.b, call.n}).out).at(0));
    answers["--approx"].push_back(
        lines_of(sandbox.run({executable, call.function, call.a, call.b, call.n, "--approx"}).out).at(0));
    host += fmt::format("std::printf(\"%.17g\\n\", model::{});\n", call.text());
    table += fmt::format("{},{},{}\n", call.a, call.b, call.n);
    if (index + 1 == calls.size() || calls[index + 1].function != call.function) {
      const auto rows =
          lines_of(sandbox.run({executable, call.function, "--batch", "-"}, "a,b,n\n" + table).out);
      REQUIRE_FALSE(rows.empty());
      answers["--batch"].insert(answers["--batch"].end(), rows.begin() + 1, rows.end());
      table.clear();
    }
  }
  answers["run"] = digits_of(sandbox, program, direct);
  answers["subs"] = digits_of(sandbox, "", substituted);
  answers["the exact call"] = digits_of(sandbox, "", exact);
  answers["the header"] = lines_of(build_and_run(sandbox, "clang++", host + "}\n"));

  for (const auto& [path, found] : answers) {
    INFO(path);
    REQUIRE(found.size() == calls.size());
    for (std::size_t index = 0; index < calls.size(); ++index) {
      const Call& call = calls[index];
      if (!agrees(found[index], call.expected))
        FAIL_CHECK(fmt::format("{} gives {} and not {} for {} at a = {}, b = {}, n = {}", path, found[index],
                               call.expected, call.body, call.a, call.b, call.n));
    }
  }
}
