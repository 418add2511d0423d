#include "include/fluxion/fluxion.h"
#include "tests/support/catch.hpp"

#include <memory>
#include <random>

namespace {

std::string random_rule(std::mt19937& random, int depth) {
  constexpr const char* leaves[] = {"z", "z", "z", "0.5", "2", "(-1.3)", "(1/7)"};
  constexpr const char* forms[] = {"(# + #)",   "(# - #)",         "(#*#)",           "(#/#)",
                                   "(#)^2",     "(|#|)",           "floor(#)",        "sign(#)",
                                   "min(#, #)", "max(#, #)",       "modulo(1, #)",    "if(# < #, #, #)",
                                   "(#)^-1",    "if(# = #, #, #)", "if(# <= #, #, #)"};
  if (depth == 0)
    return leaves[random() % std::size(leaves)];
  std::string text;
  for (const char letter : std::string(forms[random() % std::size(forms)]))
    text += letter == '#' ? random_rule(random, static_cast<int>(random() % depth)) : std::string(1, letter);
  return text;
}

} // namespace

TEST_CASE("approx of a computation is approx of its exact value") {
  const std::unique_ptr<fluxion_session, decltype(&fluxion_close)> session(fluxion_open(), fluxion_close);
  fluxion_set_option(session.get(), FLUXION_BIGNUM, 1);
  const auto answer = [&](const std::string& text) {
    const bool has_value = fluxion_evaluate(session.get(), text.c_str()) == FLUXION_OK;
    const std::string output = fluxion_output(session.get());
    return has_value ? output : output.substr(0, output.find(':'));
  };
  std::mt19937 random(5);
  for (int round = 0; round < 300; ++round) {
    // The start is long enough to be a ball.
    const std::string start = "iterate(8, 0." + std::to_string(1 + random() % 98) + ", z -> 3.7*z*(1 - z))";
    const std::string value = "iterate(2, " + start + ", z -> " + random_rule(random, 3) + ")";
    const std::string digits = std::to_string(1 + random() % 40);
    INFO(value << " to " << digits << " digits");
    CHECK(answer(std::string("approx(").append(value).append(", ").append(digits).append(")")) ==
          answer(std::string("v := ").append(value).append("\napprox(v, ").append(digits).append(")")));
  }
}
