// Shares work inside sums and products: the pair of operands that the most of them hold becomes one
// operand, again and again (as Larsson and Moffat's Re-Pair does for text).

#include "codegen/kernel/passes/chains.hpp"
#include "codegen/kernel/passes/passes.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <queue>
#include <set>
#include <tuple>
#include <utility>

namespace flx::kernel {
namespace {

/// Pairs grow with the square of a list's length.
constexpr std::size_t longest_list = 16;

struct List {
  Node node;
  std::vector<Signed> items;
  bool changed = false;
};

/// Two operands, and whether their signs differ.
using Pair = std::tuple<Node, Node, bool>;

class PairSharer {
public:
  PairSharer(std::vector<List>& lists, Node (*join)(const Pair&)) : lists_(lists), join_(join) {}

  void run() {
    for (std::size_t list = 0; list < lists_.size(); ++list)
      for (std::size_t last = 1; last < lists_[list].items.size(); ++last)
        add_pairs(list, last);
    while (!queue_.empty()) {
      const auto count = queue_.top().first;
      const auto pair = queue_.top().second;
      queue_.pop();
      std::set<std::size_t>& holders = holders_[pair];
      if (holders.size() > count)
        continue;
      std::erase_if(holders, [&](std::size_t list) { return !find(list, pair); });
      if (holders.size() == count)
        share(pair, std::exchange(holders, {}));
      else if (holders.size() > 1)
        queue_.emplace(holders.size(), pair);
    }
  }

private:
  static Pair pair_of(const Signed& a, const Signed& b) {
    return {std::min(a.magnitude, b.magnitude), std::max(a.magnitude, b.magnitude), a.negative != b.negative};
  }

  void add_pairs(std::size_t list, std::size_t last) {
    const std::vector<Signed>& items = lists_[list].items;
    for (std::size_t other = 0; other < last; ++other) {
      const Pair pair = pair_of(items[other], items[last]);
      std::set<std::size_t>& holders = holders_[pair];
      if (holders.insert(list).second && holders.size() > 1)
        queue_.emplace(holders.size(), pair);
    }
  }

  std::optional<std::pair<std::size_t, std::size_t>> find(std::size_t list, const Pair& pair) const {
    const std::vector<Signed>& items = lists_[list].items;
    for (std::size_t second = 1; second < items.size(); ++second)
      for (std::size_t first = 0; first < second; ++first)
        if (pair_of(items[first], items[second]) == pair)
          return std::pair(first, second);
    return std::nullopt;
  }

  void share(const Pair& pair, const std::set<std::size_t>& holders) {
    const Signed joined = split_sign(join_(pair));
    for (const std::size_t list : holders)
      while (const auto found = find(list, pair)) {
        std::vector<Signed>& items = lists_[list].items;
        const Signed& leader =
            items[items[found->first].magnitude == std::get<0>(pair) ? found->first : found->second];
        const Signed shared{joined.magnitude, leader.negative != joined.negative};
        items.erase(items.begin() + static_cast<std::ptrdiff_t>(found->second));
        items.erase(items.begin() + static_cast<std::ptrdiff_t>(found->first));
        items.push_back(shared);
        lists_[list].changed = true;
        add_pairs(list, items.size() - 1);
      }
  }

  std::vector<List>& lists_;
  Node (*join_)(const Pair&);
  std::map<Pair, std::set<std::size_t>> holders_;
  std::priority_queue<std::pair<std::size_t, Pair>> queue_;
};

/// The product's factors, with its constants as one.
List product_list(Node product, const Nodes& factors) {
  List list{product};
  Node constant = product.graph().constant(1);
  int constants = 0;
  for (const Node factor : factors) {
    if (factor.is(Op::Constant)) {
      constant = constant * factor;
      ++constants;
    } else {
      list.items.push_back({factor});
    }
  }
  if (!is_constant(constant, 1))
    list.items.push_back({constant});
  list.changed = constants > 1;
  return list;
}

} // namespace

Nodes share_products(const Nodes& roots, Reach reach) {
  const Chains chains(roots);
  // From the roots down, so that a product which is only ever taken apart gets no list.
  NodeSet needed(roots.begin(), roots.end());
  std::vector<List> lists;
  for (const Node node : reversed(chains.order())) {
    if (!needed.contains(node))
      continue;
    const bool regroups = node.is(Op::Multiply) && !chains.is_sensitive(node);
    const Nodes operands = regroups ? chains.factors(node, reach == Reach::AllOperands) : node->operands;
    needed.insert(operands.begin(), operands.end());
    if (regroups)
      lists.push_back(product_list(node, operands));
  }
  PairSharer(lists, [](const Pair& pair) { return std::get<0>(pair) * std::get<1>(pair); }).run();

  NodeMap<Node> replacements;
  for (const List& list : lists) {
    Nodes factors;
    for (const Signed& item : list.items)
      factors.push_back(item.magnitude);
    const Node product = list.changed ? product_of(list.node.graph(), factors) : list.node;
    if (product != list.node)
      replacements.emplace(list.node, product);
  }
  return replace_deeply(roots, replacements);
}

Nodes share_sums(const Nodes& roots) {
  const Chains chains(roots);
  std::vector<List> lists;
  for (const Node sum : chains.outermost_sums(is_free_sum))
    if (List list{sum, chains.terms(sum, is_free_sum)}; list.items.size() <= longest_list)
      lists.push_back(std::move(list));
  PairSharer(lists, [](const Pair& pair) {
    return std::get<0>(pair) + with_sign(std::get<1>(pair), std::get<2>(pair));
  }).run();

  NodeMap<Node> replacements;
  for (const List& list : lists) {
    const Graph::Deriving deriving(list.node.graph(), list.node->derived);
    const Node sum = list.changed ? sum_of(list.items) : list.node;
    if (sum != list.node)
      replacements.emplace(list.node, sum);
  }
  return replace_deeply(roots, replacements);
}

} // namespace flx::kernel
