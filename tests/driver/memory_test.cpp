#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

namespace flx::test {
namespace {

const std::string refusal = "Overflow: this needs more memory than there is\n";

Outcome run_in_little_memory(const Sandbox& sandbox, std::vector<std::string> command) {
  command.insert(command.begin(), {"sh", "-c", "ulimit -v 200000 && exec \"$@\"", "sh"});
  return sandbox.run(command);
}

std::vector<std::string> with_high_limits(std::vector<std::string> words) {
  words.insert(words.end(), {"--max-digits", "100000000000", "--max-work", "1000000000000000"});
  return words;
}

} // namespace

TEST_CASE("a line that runs out of memory is Overflow, and the program goes on") {
  const Sandbox sandbox;
  const std::string numbers = "3^(2^32) > 0\napprox(pi, 1000000000)\napprox(pi, 20)\n";
  const std::string wanted = refusal + refusal + "3.1415926535897932385\n";
  sandbox.write("numbers.flx", numbers);
  REQUIRE(sandbox.fluxc(with_high_limits({"numbers.flx", "--no-fold", "-o", "numbers"})).status == 0);
  CHECK(run_in_little_memory(sandbox, {sandbox.path("numbers")}).out == wanted);

  sandbox.write("algebra.flx", numbers + "expand((x + 3)^200000)\nfactor(x^2 - 1)\n");
  const Outcome outcome =
      run_in_little_memory(sandbox, with_high_limits({build_path("fluxc"), "run", "algebra.flx"}));
  CHECK(outcome.status == 1);
  CHECK(outcome.out == wanted + refusal + "(x - 1)*(x + 1)\n");
}

} // namespace flx::test
