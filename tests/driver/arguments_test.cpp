// An executable reads an argument as the compiler reads source.

#include "runtime/print/value.hpp"
#include "runtime/read/read.hpp"
#include "runtime/value/objects.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

#include <random>
#include <sstream>

namespace flx::test {
namespace {

/// Texts that are mostly formulas, with brackets left out at random so that precedence decides.
class Texts {
public:
  std::string formula(int depth) {
    const std::string form = depth == 0
                                 ? pick({"2",  "3",   "0",  "1.5",   ".5",   "1e2",     "2e−1", "2i", "i",
                                         "x",  "θ",   "x₁", "𝑦",     "ﬁ",    "e\u0301", "π",    "τ",  "∞",
                                         "2x", "2 x", "πr", "euler", "True", "ℕ",       "dZ_3", "a_b"})
                                 : pick({"# + #",
                                         "# - #",
                                         "# −#",
                                         "#–#",
                                         "#*#",
                                         "#·#",
                                         "#×#",
                                         "#/#",
                                         "#÷#",
                                         "#^2",
                                         "2^#",
                                         "#^-1",
                                         "#²",
                                         "#⁻¹",
                                         "#²#",
                                         "-#",
                                         "−#",
                                         "√#",
                                         "2√#",
                                         "√(#)",
                                         "(#)",
                                         "2(#)",
                                         "3#",
                                         "3!#",
                                         "|#|",
                                         "∣#∣",
                                         "\\#",
                                         "¬#",
                                         "# < #",
                                         "# ≤ # ≠ #",
                                         "# = #",
                                         "# ∈ #",
                                         "# & #",
                                         "# ∧ #",
                                         "# ∨ #",
                                         "# | #",
                                         "[# #]",
                                         "[#, #]",
                                         "[# -#]",
                                         "[# (#)]",
                                         "[#|#]",
                                         "{#, #}",
                                         "sin(#)",
                                         "\\sin(#)",
                                         "sin′(#)",
                                         "(#)'",
                                         "even(#) & #",
                                         "[# #]_1",
                                         "#\u00A0+\u200B#",
                                         "if(# > 1, #, #)",
                                         "# ;* note *;",
                                         "sum(1, 3, x → #)",
                                         "(x -> #)_2"});
    std::string text;
    for (const char character : form)
      text += character == '#' ? formula(static_cast<int>(random_() % depth)) : std::string(1, character);
    return text;
  }

private:
  std::string pick(std::initializer_list<const char*> choices) {
    return choices.begin()[random_() % choices.size()];
  }

  std::mt19937 random_{7};
};

/// Empty for a text that has no value.
std::string read_as_argument(const std::string& text) {
  try {
    const Value value = guarded([&] { return read_value(text); });
    return value.is_error() ? "" : to_string(value);
  } catch (const ReadError&) {
    return "";
  }
}

} // namespace

TEST_CASE("pasted notation in an argument means what it shows") {
  for (const auto& [text, value] : {std::pair("3²", "9"),
                                    {"√4", "2"},
                                    {"2√9", "6"},
                                    {"2⁻¹", "1/2"},
                                    {"−2²", "-4"},
                                    {"1 ≤ 2 ∧ ¬ 3 ∈ ℕ", "False"},
                                    {"1e−2", "0.01"},
                                    {"x₁ − 𝑥_1", "0"},
                                    {"[1. 2.]", "[1 2]"},
                                    {"[1 2 | 3 4] & [1 | 0] + [1 | 1]", "[2 | 4]"}})
    CHECK(read_as_argument(text) == value);
  for (const char* text : {"", "2 3", "2**3", "5€", "(1)(2)", "sin(1, 2)", "{x | x > 0}", "sin(x -> 0)"})
    CHECK_THROWS_AS(read_value(text), ReadError);
}

TEST_CASE("random texts read the same as arguments and as source") {
  Texts random;
  std::vector<std::string> texts(600);
  std::string session;
  for (std::string& text : texts) {
    text = random.formula(3);
    // The REPL goes on after a syntax error. The second line marks the end of the first one's answer.
    session += "(" + text + ")\nend\n";
  }
  std::istringstream answers(Sandbox().fluxc({"repl", "--bignum"}, session).out);
  int with_values = 0;
  for (const std::string& text : texts) {
    std::string answer;
    for (std::string line; std::getline(answers, line) && line != "end";)
      answer = line.find(": ") == std::string::npos ? line : "";
    INFO(text);
    CHECK(read_as_argument(text) == answer);
    with_values += answer.empty() ? 0 : 1;
  }
  CHECK(with_values > 200);
}

} // namespace flx::test
