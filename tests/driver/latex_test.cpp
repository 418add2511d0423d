#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <sstream>

using namespace flx::test;

TEST_CASE("LaTeX sets every kind of value") {
  const Sandbox sandbox;
  const Outcome printed =
      sandbox.fluxc({"run", source_path("tests/driver/latex_values.flx"), "--format", "latex"});
  std::string document = "\\documentclass{article}\\usepackage{amsmath,amssymb}\\begin{document}\n";
  std::istringstream lines(printed.out);
  int count = 0;
  for (std::string line; std::getline(lines, line); ++count)
    document += "\\[ " + line + " \\]\n";
  INFO(printed.err);
  REQUIRE(count > 60);
  sandbox.write("values.tex", document + "\\end{document}\n");
  const Outcome set =
      sandbox.run({"latex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "values.tex"});
  INFO(set.out);
  REQUIRE(set.status == 0);
  CHECK(sandbox.read("values.log").find("Missing character") == std::string::npos);
}

TEST_CASE("LaTeX groups what would otherwise be read differently") {
  const Sandbox sandbox;
  const auto latex = [&](const std::string& text) {
    return sandbox.fluxc({"-e", text, "--format", "latex"}).out;
  };
  CHECK(latex("2*3^x") == "2 \\cdot 3^{x}\n");
  CHECK(latex("sum(1, n, k -> sin(k^2))^2").starts_with("\\left(\\sum"));
  CHECK(latex("θ_max + ħ").find("{\\theta}_{\\mathrm{max}}") != std::string::npos);
}
