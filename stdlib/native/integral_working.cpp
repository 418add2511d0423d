// Shows the integrator's own steps. Where it takes in one stride what a textbook takes in several, the
// textbook's steps are shown; every antiderivative is still the integrator's.

#include "stdlib/native/working.hpp"

namespace flx::stdlib {
namespace {

using fluxion::evaluate;
using fluxion::Value;
using fluxion::Values;

/// As the primitive `integration` gives it.
struct Step {
  explicit Step(const Values& fields)
      : method(fields[0]), integrand(fields[1]), x(fields[2]), antiderivative(fields[3]) {
    for (const Value& substitution : fields[4].parts())
      method = method + ", with " + equation(substitution.parts()[0], substitution.parts()[1]);
    for (const Value& part : fields[5].parts())
      parts.emplace_back(part.parts());
  }

  Phrase method;
  Value integrand;
  Value x;
  Value antiderivative;
  std::vector<Step> parts;
};

std::optional<Step> integrated(const Value& integrand, const Value& x) {
  const Values fields = evaluate("integration($*)", {integrand, x}).parts();
  return fields.empty() ? std::nullopt : std::optional(Step(fields));
}

/// Gives the step these integrals as its parts, unless one of them is not found.
bool lead_to(Step& step, const Phrase& method, const Values& integrands, const Value& x) {
  std::vector<Step> parts;
  for (const Value& integrand : integrands)
    if (auto part = integrated(integrand, x))
      parts.push_back(std::move(*part));
  if (parts.size() < integrands.size())
    return false;
  step.method = method;
  step.parts = std::move(parts);
  return true;
}

bool has_degree_below(int degree, const Value& formula, const Value& x) {
  return evaluate("vanishes(diff($0, $1, $2))", {formula, x, degree}).is_true();
}

bool is_linear(const Value& formula, const Value& x) {
  return has_degree_below(2, formula, x) && !has_degree_below(1, formula, x);
}

bool is_wave_or_growth(const Value& factor, const Value& x) {
  const std::string head = factor.head();
  const Values parts = factor.parts();
  if (head == "^")
    return is_linear(parts[1], x) && has_degree_below(1, parts[0], x);
  return (head == "sin" || head == "cos" || head == "sinh" || head == "cosh") && is_linear(parts[0], x);
}

bool is_root_of_line(const Value& factor, const Value& x) {
  return factor.head() == "^" && factor.parts()[1].kind() == FLUXION_NUMBER &&
         !evaluate("$1 in dZ", factor.parts()).is_true() && is_linear(factor.parts()[0], x);
}

Phrase parts_with(const Value& u, const Value& slope) {
  return "parts, with " + equation({"u", "u"}, u) + " and " + equation({"v'", "v'"}, slope);
}

/// A short polynomial times one other factor.
bool work_out_product(Step& step) {
  constexpr int highest_degree = 6;
  const Value x = step.x;
  for (const Value& factor : step.integrand.head() == "*" ? step.integrand.parts() : Values()) {
    const bool by_parts = is_wave_or_growth(factor, x);
    const Value rest = evaluate("$0/$1", {step.integrand, factor});
    if (!(by_parts || is_root_of_line(factor, x)) || has_degree_below(1, rest, x) ||
        !has_degree_below(highest_degree + 1, rest, x))
      continue;
    if (const auto v = by_parts ? integrated(factor, x) : std::nullopt)
      return lead_to(step, parts_with(rest, factor),
                     {factor, evaluate("-$0*diff($1, $2)", {v->antiderivative, rest, x})}, x);
    const Value line = factor.parts()[0];
    const Value u = Value::symbol("u");
    if (by_parts || step.integrand.text().find('u') != std::string::npos)
      return false;
    const Value slope = evaluate("diff($0, $1)", {line, x});
    const Value polynomial = evaluate("subs($0, $1, $1 + ($2 - $3)/$4)", {rest, x, u, line, slope});
    return lead_to(step, "substitution, with " + equation(u, line),
                   {evaluate("expand(expand($0)*$1^$2/$3)", {polynomial, u, factor.parts()[1], slope})}, u);
  }
  return false;
}

void work_out(Step& step) {
  const std::string method = step.method.text;
  if (method == "partial fractions") {
    const Values terms = evaluate("fractions($0, $1)", {step.integrand, step.x}).parts();
    if (terms.size() > 1)
      lead_to(step, step.method, terms, step.x);
    else
      step.method = "the formula for one partial fraction";
  } else if (method == "constant") {
    step.method = "the constant rule";
  } else if (!work_out_product(step) && method == "common form") {
    step.method = "a standard form";
  }
}

Phrase integral(const Value& integrand, const Value& x) {
  const std::string latex =
      integrand.head() == "+" ? "\\left(" + integrand.latex() + "\\right)" : integrand.latex();
  return {"int(" + integrand.text() + ", " + x.text() + ")", "\\int " + latex + "\\,d" + x.latex()};
}

void explain(Step step, std::size_t depth, Working& working) {
  if (step.parts.empty())
    work_out(step);
  else if (step.method.text == "parts" && step.parts.size() == 2)
    step.method =
        parts_with(evaluate("$0/$1", {step.integrand, step.parts[0].integrand}), step.parts[0].integrand);
  const Phrase problem = integral(step.integrand, step.x);
  const Phrase answer = Phrase(step.antiderivative) + (depth == 0 ? Phrase(" + ic", " + C") : "");
  if (step.parts.empty())
    return working.add_solved(depth, problem, answer, step.method);
  working.add(depth, problem + ", by " + step.method);
  for (Step& part : step.parts)
    explain(std::move(part), depth + 1, working);
  working.add_answer(depth, answer);
}

} // namespace

Value integral_working(const Values& arguments) {
  const Values problem = arguments[0].parts();
  Working working;
  if (auto step = integrated(problem[0], problem[1]))
    explain(std::move(*step), 0, working);
  else
    working.add(0, integral(problem[0], problem[1]) + ": no antiderivative was found");
  return working.lines();
}

} // namespace flx::stdlib
