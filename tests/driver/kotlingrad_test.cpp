// Kotlin∇'s reduction rules as a property: random terms are reduced by the rules alone, and fluxc must agree.

#include "tests/support/catch.hpp"
#include "tests/support/expectations.hpp"
#include "tests/support/sandbox.hpp"

#include <random>

namespace flx::test {
namespace {

/// A constant, a variable, a sum or a product.
struct Term {
  std::string head;
  std::vector<Term> operands;

  bool operator==(const Term&) const = default;
};

std::string text_of(const Term& e) {
  return e.operands.empty()
             ? e.head
             : "(" + text_of(e.operands[0]) + " " + e.head + " " + text_of(e.operands[1]) + ")";
}

Term derivative(const Term& e, const Term& v) {
  if (e.operands.empty())
    return {e == v ? "1" : "0"};
  const Term& left = e.operands[0];
  const Term& right = e.operands[1];
  if (e.head == "+")
    return {"+", {derivative(left, v), derivative(right, v)}};
  return {"+", {{"*", {derivative(left, v), right}}, {"*", {left, derivative(right, v)}}}};
}

Term substituted(Term e, const Term& from, const Term& to) {
  if (e == from)
    return to;
  for (Term& operand : e.operands)
    operand = substituted(operand, from, to);
  return e;
}

/// Answers are compared modulo a prime, as they may have any size.
constexpr std::int64_t modulus = 1'000'000'007;

std::int64_t residue(const std::string& digits) {
  std::int64_t value = 0;
  for (const char digit : digits)
    value = (value * 10 + (digit - '0')) % modulus;
  return value;
}

std::int64_t value_of(const Term& e) {
  if (e.operands.empty())
    return residue(e.head);
  const std::int64_t left = value_of(e.operands[0]);
  const std::int64_t right = value_of(e.operands[1]);
  return (e.head == "+" ? left + right : left * right) % modulus;
}

/// An expression as it is written, and what the rules reduce it to.
struct Sample {
  std::string text;
  Term reduced;
};

class Generator {
public:
  Term variable() { return {std::string(1, "xyz"[below(3)])}; }
  Term constant() { return {std::to_string(1 + below(9))}; }

  Term plain(int depth) {
    if (depth == 0)
      return below(3) == 0 ? constant() : variable();
    return {below(2) == 0 ? "+" : "*", {plain(depth - 1), plain(static_cast<int>(below(depth)))}};
  }

  Sample any(int depth) {
    if (depth == 0)
      return with_part_replaced(plain(2));
    const Sample e = any(depth - 1);
    const Term v = variable();
    const unsigned form = below(5);
    if (form < 2)
      return {form == 0 ? "(" + e.text + ").d(" + v.head + ")" : "(d(" + e.text + ") / d(" + v.head + "))",
              derivative(e.reduced, v)};
    const Sample other = any(static_cast<int>(below(depth)));
    if (form == 2)
      return invoked(e, v, other);
    const std::string sign = form == 3 ? "+" : "*";
    return {"(" + e.text + " " + sign + " " + other.text + ")", {sign, {e.reduced, other.reduced}}};
  }

  static Sample invoked(const Sample& e, const Term& from, const Sample& to) {
    return {"(" + e.text + ")(" + text_of(from) + " to " + to.text + ")",
            substituted(e.reduced, from, to.reduced)};
  }

private:
  unsigned below(unsigned limit) { return random_() % limit; }

  Sample with_part_replaced(const Term& e) {
    const Term to = plain(1);
    return below(2) == 0 ? Sample{text_of(e), e}
                         : invoked({text_of(e), e}, e.operands[below(2)], {text_of(to), to});
  }

  std::mt19937 random_{8};
};

} // namespace

TEST_CASE("Kotlin∇ expressions have the values that the reduction rules give") {
  Generator generator;
  std::vector<Sample> samples;
  std::string program;
  for (int count = 0; count < 400; ++count) {
    Sample sample = generator.any(1 + count % 4);
    for (const char* name : {"x", "y", "z"}) {
      const Term value = generator.constant();
      sample = Generator::invoked(sample, {name}, {value.head, value});
    }
    program += sample.text + "\n";
    samples.push_back(sample);
  }
  const Sandbox sandbox;
  const Outcome outcome = sandbox.fluxc({"run", "--bignum", sandbox.write("rules.kg", program)});
  const std::vector<std::string> lines = lines_of(outcome.out);
  INFO(outcome.err);
  REQUIRE(lines.size() == samples.size());
  for (std::size_t index = 0; index < samples.size(); ++index) {
    INFO(samples[index].text << " printed " << lines[index]);
    CHECK(residue(lines[index]) == value_of(samples[index].reduced));
  }
}

} // namespace flx::test
