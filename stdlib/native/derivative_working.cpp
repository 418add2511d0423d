// Names the rule for each part of a formula. The derivatives shown are the compiler's own.

#include "stdlib/native/working.hpp"

#include <algorithm>
#include <set>

namespace flx::stdlib {
namespace {

using fluxion::evaluate;
using fluxion::Value;
using fluxion::Values;

struct Rule {
  Phrase name;
  Values parts; ///< Whose derivatives it needs.
};

Phrase law(const char* name, const char* text, const char* latex) { return name + Phrase(text, latex); }

Value product_of(const Values& factors) {
  Value product = 1;
  for (const Value& factor : factors)
    product = evaluate("$0*$1", {product, factor});
  return product;
}

class Explainer {
public:
  explicit Explainer(const Value& x) : x_(x), name_(x.text()) {}

  void explain(const Value& formula, std::size_t depth) {
    const Phrase problem("diff(" + formula.text() + ", " + name_ + ")",
                         "\\frac{d}{d" + x_.latex() + "}\\left(" + formula.latex() + "\\right)");
    const Value answer = evaluate("diff($0, $1)", {formula, x_});
    const Rule rule = rule_for(formula);
    if (rule.parts.empty())
      return working_.add_solved(depth, problem, answer, rule.name);
    if (!explained_.insert(problem.text).second)
      return working_.add_solved(depth, problem, answer, "the working above");
    working_.add(depth, problem + ", by " + rule.name);
    for (const Value& part : rule.parts)
      explain(part, depth + 1);
    working_.add_answer(depth, answer);
  }

  Value lines() const { return working_.lines(); }

private:
  bool is_variable(const Value& formula) const {
    return formula.kind() == FLUXION_SYMBOL && formula.text() == name_;
  }

  bool varies(const Value& formula) const {
    const Values parts = formula.parts();
    return is_variable(formula) ||
           std::any_of(parts.begin(), parts.end(), [&](const Value& part) { return varies(part); });
  }

  Rule rule_for(const Value& formula) const {
    if (!varies(formula))
      return {"the constant rule"};
    if (is_variable(formula))
      return {"the power rule"};
    const std::string head = formula.head();
    const Values parts = formula.parts();
    if (head == "+" || head == "[]")
      return {head == "+" ? "the sum rule" : "each cell in turn", parts};
    if (head == "*")
      return product_rule(parts);
    return head == "^" ? power_rule(parts[0], parts[1]) : call_rule(head, parts);
  }

  static Rule with_two(const Phrase& name, const Value& u, const Value& v) {
    return {name + ", with " + equation({"u", "u"}, u) + " and " + equation({"v", "v"}, v), {u, v}};
  }

  Rule product_rule(const Values& factors) const {
    Values constants;
    Values above;
    Values below;
    for (const Value& factor : factors) {
      const bool divides = factor.head() == "^" && factor.parts()[1].to_double() < 0;
      (!varies(factor) ? constants : (divides ? below : above)).push_back(factor);
    }
    if (!constants.empty()) {
      const Value rest = evaluate("$0*$1", {product_of(above), product_of(below)});
      return {"the constant factor rule", is_variable(rest) ? Values() : Values{rest}};
    }
    if (!above.empty() && !below.empty())
      return with_two(law("the quotient rule ", "(u/v)' = (u'*v - u*v')/v^2",
                          "\\left(\\frac{u}{v}\\right)' = \\frac{u'v - uv'}{v^2}"),
                      product_of(above), evaluate("1/$0", {product_of(below)}));
    return with_two(law("the product rule ", "(u*v)' = u'*v + u*v'", "(uv)' = u'v + uv'"), factors[0],
                    product_of({factors.begin() + 1, factors.end()}));
  }

  Rule power_rule(const Value& base, const Value& exponent) const {
    if (varies(base) && varies(exponent))
      return with_two(law("the general power rule ", "(u^v)' = u^v*(v'*ln(u) + v*u'/u)",
                          "(u^v)' = u^v\\left(v'\\ln u + \\frac{vu'}{u}\\right)"),
                      base, exponent);
    return varies(base) ? chained("the power rule", base) : chained("the exponential rule", exponent);
  }

  Rule call_rule(const std::string& function, const Values& arguments) const {
    if (function == "if")
      return {"each piece in turn, away from the joints", {arguments[1], arguments[2]}};
    const Phrase name(("the rule for " + function).c_str());
    Values varying;
    for (const Value& argument : arguments)
      if (varies(argument) && argument.kind() != FLUXION_BOOLEAN)
        varying.push_back(argument);
    return varying.size() == 1 ? chained(name, varying[0]) : Rule{name + " and the chain rule", varying};
  }

  Rule chained(const Phrase& outer, const Value& inner) const {
    if (is_variable(inner))
      return {outer};
    return {outer + " and the chain rule, with " + equation({"u", "u"}, inner), {inner}};
  }

  Value x_;
  std::string name_;
  Working working_;
  std::set<std::string> explained_;
};

} // namespace

Value derivative_working(const Values& arguments) {
  const Values problem = arguments[0].parts();
  Explainer explainer(problem[1]);
  explainer.explain(problem[0], 0);
  return explainer.lines();
}

} // namespace flx::stdlib
