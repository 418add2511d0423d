#include "stdlib/native/contexts.hpp"

#include <algorithm>

namespace flx::stdlib {
namespace {

using fluxion::Syntax;
using fluxion::Syntaxes;
using fluxion::Value;
using fluxion::Values;

bool is_comparison(const Syntax& claim) {
  const std::string head = claim.head();
  const auto signs = {"=", "\\=", "<", "<=", ">", ">=", "in"};
  return std::find(signs.begin(), signs.end(), head) != signs.end();
}

/// With the line ends of continued lines taken out.
Value quoted(const Syntax& claim) {
  std::string text;
  for (const char character : claim.text())
    if (const bool blank = character == '\n' || character == ' ' || character == '\t';
        !blank || !text.ends_with(' '))
      text += blank ? ' ' : character;
  return Value::lines(text);
}

Syntax assertion(const Syntax& claim) {
  const Syntaxes parts = claim.parts();
  if (is_comparison(claim))
    return fluxion::expand("verdict($*)", {quoted(claim), claim, parts[0], parts[1]});
  if (claim.head() != "&" || !std::all_of(parts.begin(), parts.end(), is_comparison))
    return fluxion::expand("verdict($*)", {quoted(claim), claim});
  Syntax all = assertion(parts[0]);
  for (std::size_t index = 1; index < parts.size(); ++index)
    all = fluxion::expand("$0 ∧ $1", {all, assertion(parts[index])});
  return all;
}

/// Takes the claim's text, its value, and those of its sides if it has any.
Value verdict(const Values& x) {
  if (x[1].is_true())
    return x[1];
  if (x[1].kind() != FLUXION_BOOLEAN)
    throw std::runtime_error("The assertion " + x[0].text() + " is " + x[1].text() + ", not True or False.");
  if (x.size() > 2 && x[1].head() == "=" && fluxion::evaluate("vanishes($2 - $3)", x).is_true())
    return fluxion::evaluate("True");
  const std::string sides =
      x.size() > 2 ? ": the left side is " + x[2].text() + " and the right side is " + x[3].text() : "";
  throw std::runtime_error("The assertion " + x[0].text() +
                           (x[1].head().empty() ? " fails" : " is not proved") + sides + ".");
}

Value nearness(const Values& x) {
  if (Value holds = fluxion::evaluate("|$2 - $3| <= $4", x); holds.is_true())
    return holds;
  const auto digits = [](const Value& value) { return fluxion::evaluate("approx($0)", {value}).text(); };
  throw std::runtime_error(x[0].text() + " is not within " + x[4].text() + " of " + x[1].text() +
                           ": they are " + digits(x[2]) + " and " + digits(x[3]) + ".");
}

} // namespace

void define_test(fluxion::Context& context) {
  context.function("verdict", "text, holds, [left], [right]", "", verdict);
  context.function("nearness", "leftText, rightText, left, right, tolerance", "", nearness);
  context.macro(
      "assert", "claim",
      R"(`True` if the claim is proved. If not, an error that shows both sides of the comparison that fails.
> Test::assert((x + 1)^2 = x^2 + 2x + 1)
True
> Test::assert(2^10 = 10^3)
Undefined: The assertion 2^10 = 10^3 fails: the left side is 1024 and the right side is 1000.)",
      [](const Syntaxes& x) { return assertion(x[0]); });
  context.macro("near", "a, b, tolerance",
                R"(The same for the claim that two numbers or matrices differ by at most the tolerance.
> Test::near(pi, 355/113, 1e-6)
True
> Test::near(pi, 22/7, 1e-6)
Undefined: pi is not within 0.000001 of 22/7: they are 3.14159265358979 and 3.14285714285714.)",
                [](const Syntaxes& x) {
                  return fluxion::expand("nearness($*)", {quoted(x[0]), quoted(x[1]), x[0], x[1], x[2]});
                });
}

} // namespace flx::stdlib
