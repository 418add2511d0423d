#include "codegen/kernel/passes/chains.hpp"
#include "codegen/kernel/passes/passes.hpp"

#include <map>
#include <set>

namespace flx::kernel {
namespace {

/// The bases of a term, with their exponents.
using Monomial = std::map<Node, std::int64_t>;

bool any_sum(Node /*sum*/) { return true; }

void gather(const Chains& chains, Node node, Monomial& monomial, int depth = 0) {
  const bool opens = depth < 8 && node.graph().name_of(node).empty();
  if (opens && node.is(Op::Power) && node->value.is_integer() && node->value.sign() > 0) {
    monomial[node[0]] += *node->value.to_int();
  } else if (opens && node.is(Op::Multiply) && (node[0] == node[1] || chains.is_private(node))) {
    gather(chains, node[0], monomial, node[0] == node[1] ? 8 : depth + 1);
    gather(chains, node[1], monomial, node[0] == node[1] ? 8 : depth + 1);
  } else if (opens && node.is(Op::Divide) && node[1].is(Op::Constant) && chains.is_private(node)) {
    gather(chains, node[0], monomial, depth + 1);
    ++monomial[1 / node[1]];
  } else {
    ++monomial[node];
  }
}

/// A base whose exponent differs in every term.
Node find_variable(const std::vector<Monomial>& monomials) {
  for (const Monomial& candidates : {monomials[0], monomials[1]})
    for (const auto& [base, exponent] : candidates) {
      std::set<std::int64_t> exponents;
      for (const Monomial& monomial : monomials)
        if (!exponents.insert(monomial.contains(base) ? monomial.at(base) : 0).second)
          break;
      if (exponents.size() == monomials.size() && !base.is(Op::Constant))
        return base;
    }
  return {};
}

Node horner_form(const Chains& chains, const std::vector<Signed>& terms) {
  std::vector<Monomial> monomials(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i)
    gather(chains, terms[i].magnitude, monomials[i]);
  const Node variable = find_variable(monomials);
  if (!variable)
    return {};
  std::map<std::int64_t, Node, std::greater<>> coefficients;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    Nodes factors;
    for (const auto& [base, exponent] : monomials[i])
      if (base != variable)
        factors.push_back(power(base, exponent));
    coefficients[monomials[i][variable]] =
        with_sign(product_of(variable.graph(), factors), terms[i].negative);
  }
  Node sum = variable.graph().constant(0);
  std::int64_t degree = coefficients.begin()->first;
  for (const auto& [exponent, coefficient] : coefficients) {
    sum = exponent == degree ? coefficient : sum * power(variable, degree - exponent) + coefficient;
    degree = exponent;
  }
  return degree == 0 ? sum : sum * power(variable, degree);
}

} // namespace

Nodes use_horner_forms(const Nodes& roots) {
  const Chains chains(roots);
  NodeMap<Node> replacements;
  for (const Node sum : chains.outermost_sums(any_sum)) {
    const std::vector<Signed> terms = chains.terms(sum, any_sum);
    const Node form = terms.size() >= 3 ? horner_form(chains, terms) : Node();
    if (form && form != sum)
      replacements.emplace(sum, form);
  }
  return replace_deeply(roots, replacements);
}

} // namespace flx::kernel
