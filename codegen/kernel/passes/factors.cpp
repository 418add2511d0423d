#include "codegen/kernel/passes/chains.hpp"
#include "codegen/kernel/passes/passes.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace flx::kernel {
namespace {

struct Term {
  Nodes factors;
  bool negative;
  /// The term as it was, until a factor is taken from it.
  Node whole;
};

class Factorer {
public:
  explicit Factorer(Graph& graph) : graph_(graph) {}
  bool changed() const { return changed_; }

  /// Greedily: the factor that the most terms hold comes out first.
  Node factored(std::vector<Term> terms) {
    std::map<Node, std::vector<std::size_t>> holders;
    for (std::size_t i = 0; i < terms.size(); ++i)
      if (terms[i].factors.size() > 1)
        for (const Node factor : std::set<Node>(terms[i].factors.begin(), terms[i].factors.end()))
          holders[factor].push_back(i);
    std::vector<std::pair<Node, std::vector<std::size_t>>> candidates(holders.begin(), holders.end());
    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const auto& a, const auto& b) { return a.second.size() > b.second.size(); });

    std::vector<bool> taken(terms.size());
    std::vector<Signed> parts(terms.size());
    for (auto& [factor, indices] : candidates) {
      std::erase_if(indices, [&](std::size_t index) { return taken[index]; });
      if (indices.size() < 2)
        continue;
      std::vector<Term> rest;
      for (const std::size_t index : indices) {
        taken[index] = true;
        Nodes& factors = rest.emplace_back(Term{terms[index].factors, terms[index].negative}).factors;
        factors.erase(std::find(factors.begin(), factors.end(), factor));
      }
      changed_ = true;
      parts[indices[0]] = {factor * factored(std::move(rest))};
    }
    for (std::size_t i = 0; i < terms.size(); ++i)
      if (!taken[i])
        parts[i] = {terms[i].whole ? terms[i].whole : product_of(graph_, terms[i].factors),
                    terms[i].negative};
    std::erase_if(parts, [](const Signed& part) { return !part.magnitude; });
    return sum_of(parts);
  }

private:
  Graph& graph_;
  bool changed_ = false;
};

/// The two terms of a written sum may share a factor, and so may a factored sum and the next term; the order
/// of the additions stays.
Nodes factors_of_term(const Chains& chains, Node term, const NodeMap<Node>& replacements) {
  if (!chains.is_private(term))
    return {term};
  if (term.is(Op::Multiply))
    return chains.factors(term);
  const auto factored = replacements.find(term);
  if (factored != replacements.end() && factored->second.is(Op::Multiply))
    return factored->second->operands;
  return {term};
}

} // namespace

Nodes pull_out_factors(const Nodes& roots) {
  const Chains chains(roots);
  NodeMap<Node> replacements;
  for (const Node sum : chains.outermost_sums(is_free_sum)) {
    std::vector<Term> terms;
    for (const auto& [term, negative] : chains.terms(sum, is_free_sum))
      terms.push_back({factors_of_term(chains, term, replacements), negative, term});
    const Graph::Deriving deriving(sum.graph(), sum->derived);
    Factorer factorer(sum.graph());
    const Node factored = factorer.factored(std::move(terms));
    if (factorer.changed())
      replacements.emplace(sum, factored);
  }
  return replace_deeply(roots, replacements);
}

} // namespace flx::kernel
