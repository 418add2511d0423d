#include "include/fluxion/fluxion.h"
#include "tests/support/catch.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <random>
#include <vector>

namespace {

using Session = std::unique_ptr<fluxion_session, decltype(&fluxion_close)>;

Session start() {
  Session session(fluxion_open(), fluxion_close);
  REQUIRE(fluxion_evaluate(session.get(), R"(
fib := {0, 1} x_n -> x_(n - 1) + x_(n - 2)
orbit := {0.2} x_n -> 3.7*x_(n - 1)*(1 - x_(n - 1))
powers := n -> n^n
odd := {k in dN | modulo(7, k^2) = 2}
area := defInt(t^t, t, 0, b)
waves := maclaurin(tan(x))
F := int(x*sin(x)^2, x)
)") == FLUXION_OK);
  return session;
}

std::string answer(const Session& session, const std::string& line, long long steps) {
  fluxion_set_option(session.get(), FLUXION_MAX_WORK, steps);
  fluxion_evaluate(session.get(), line.c_str());
  return fluxion_output(session.get());
}

} // namespace

TEST_CASE("a line gives the same alone and after any others, under any budget") {
  std::vector<std::pair<std::string, long long>> lines;
  for (const char* line :
       {"modulo(1000, fib_3000)", "modulo(1000, fib_3100)", "approx(orbit_300, 6)", "orbit_3", "powers_0",
        "sum(0, 2, k -> powers_k)", "odd_200", "odd_210", "approx(defInt(x^x, x, 0, 1), 3000)",
        "approx(defInt(x^x, x, 0, 1), 25)", "area - defInt(t^t, t, 0, 2*b) + area", "waves_21", "F",
        "approx(zeta(1/2 + 3i), 60)", "solve(x^5 - x - 1 = 0, x)", "limit((1 + a/n)^n, n -> infinity)",
        "sum(1, n, k -> k^3*2^k)", "defInt(1/(1 + x^4), x, 0, infinity)"})
    for (const long long steps : {3'000, 20'000, 100'000, 1'000'000})
      lines.emplace_back(line, steps);
  std::map<std::pair<std::string, long long>, std::string> alone;
  for (const auto& line : lines)
    alone[line] = answer(start(), line.first, line.second);
  const auto refused = std::count_if(alone.begin(), alone.end(),
                                     [](const auto& entry) { return entry.second.starts_with("Overflow"); });
  CHECK((refused > 10 && refused < 50));

  std::mt19937 random(12);
  const Session sessions[] = {start(), start()};
  for (int round = 0; round < 3; ++round) {
    std::shuffle(lines.begin(), lines.end(), random);
    for (const auto& line : lines) {
      INFO(line.first << " in " << line.second << " steps");
      CHECK(answer(sessions[random() % 2], line.first, line.second) == alone[line]);
    }
  }
}

TEST_CASE("one session's options are not another's") {
  const Session first = start();
  fluxion_set_option(first.get(), FLUXION_BIGNUM, 1);
  CHECK(answer(first, "2^64", 1000) == "18446744073709551616");
  CHECK(answer(start(), "2^64", 1000).starts_with("Overflow"));
}
