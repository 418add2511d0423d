#include "codegen/kernel/differentiate/order.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <queue>

namespace flx::kernel {
namespace {

using Order = std::vector<std::size_t>;
using Count = std::int64_t;

/// The shape of a linear graph, on which an elimination can be tried without making any node.
class Sketch {
public:
  explicit Sketch(const LinearGraph& linear) : sources_(linear.edges.size()), users_(linear.edges.size()) {
    for (std::size_t vertex = 0; vertex < linear.edges.size(); ++vertex)
      for (const auto& [source, weight] : linear.edges[vertex]) {
        sources_[vertex].push_back({source, !weight.factor});
        users_[source].push_back(vertex);
      }
  }

  Count operations() const { return operations_; }
  Count steps() const { return steps_; }

  /// Markowitz's degree, less `relief` for each edge that goes away.
  Count degree(std::size_t vertex, Count relief) const {
    const auto sources = static_cast<Count>(sources_[vertex].size());
    const auto users = static_cast<Count>(users_[vertex].size());
    return sources * users - relief * (sources + users);
  }

  Order neighbours(std::size_t vertex) const {
    Order found = users_[vertex];
    for (const Edge& edge : sources_[vertex])
      found.push_back(edge.source);
    return found;
  }

  void eliminate(std::size_t vertex) {
    for (const std::size_t user : users_[vertex])
      bypass(vertex, user);
    for (const Edge& edge : sources_[vertex]) {
      steps_ += static_cast<Count>(users_[edge.source].size() / 16);
      std::erase(users_[edge.source], vertex);
    }
    sources_[vertex].clear();
    users_[vertex].clear();
  }

private:
  struct Edge {
    std::size_t source;
    bool is_constant;
  };

  void bypass(std::size_t vertex, std::size_t user) {
    std::vector<Edge>& edges = sources_[user];
    const auto position = [&](std::size_t source) {
      return std::lower_bound(edges.begin(), edges.end(), source,
                              [](const Edge& edge, std::size_t value) { return edge.source < value; });
    };
    const auto outer = position(vertex);
    const bool outer_is_constant = outer->is_constant;
    edges.erase(outer);
    for (const Edge& inner : sources_[vertex]) {
      ++steps_;
      const bool is_constant = outer_is_constant && inner.is_constant;
      operations_ += outer_is_constant || inner.is_constant ? 0 : 1;
      const auto edge = position(inner.source);
      if (edge != edges.end() && edge->source == inner.source) {
        edge->is_constant = edge->is_constant && is_constant;
        operations_ += edge->is_constant ? 0 : 1;
      } else {
        edges.insert(edge, {inner.source, is_constant});
        users_[inner.source].push_back(user);
      }
    }
  }

  std::vector<std::vector<Edge>> sources_;
  std::vector<Order> users_;
  Count operations_ = 0;
  Count steps_ = 0;
};

struct Plan {
  Order order;
  Count operations = 0;
  Count steps = 0;
};

class Planner {
public:
  explicit Planner(const LinearGraph& linear)
      : start_(linear), first_(linear.inputs), end_(linear.edges.size() - linear.outputs) {}

  Order forward() const {
    Order order(end_ - first_);
    std::iota(order.begin(), order.end(), first_);
    return order;
  }

  std::optional<Plan> follow(Order order, Count step_limit) {
    trial_ = start_;
    for (const std::size_t vertex : order) {
      trial_.eliminate(vertex);
      if (trial_.steps() > step_limit)
        return std::nullopt;
    }
    return Plan{std::move(order), trial_.operations(), trial_.steps()};
  }

  /// Always takes the vertex of least degree; among equals, the last or the first.
  std::optional<Plan> greedy(Count relief, bool backwards, Count step_limit) {
    trial_ = start_;
    using Entry = std::pair<Count, Count>;
    std::priority_queue<Entry> queue;
    std::vector<bool> done(end_);
    const auto entry = [&](std::size_t vertex) {
      return Entry{-trial_.degree(vertex, relief), static_cast<Count>(vertex) * (backwards ? 1 : -1)};
    };
    for (std::size_t vertex = first_; vertex < end_; ++vertex)
      queue.push(entry(vertex));
    Order order;
    while (!queue.empty() && trial_.steps() <= step_limit) {
      const Entry top = queue.top();
      queue.pop();
      const auto vertex = static_cast<std::size_t>(std::abs(top.second));
      if (done[vertex] || top != entry(vertex))
        continue;
      const Order neighbours = trial_.neighbours(vertex);
      trial_.eliminate(vertex);
      done[vertex] = true;
      order.push_back(vertex);
      for (const std::size_t neighbour : neighbours)
        if (neighbour >= first_ && neighbour < end_)
          queue.push(entry(neighbour));
    }
    if (order.size() < end_ - first_)
      return std::nullopt;
    return Plan{std::move(order), trial_.operations(), trial_.steps()};
  }

private:
  Sketch start_;
  Sketch trial_ = start_;
  std::size_t first_;
  std::size_t end_;
};

} // namespace

std::vector<std::vector<std::size_t>> promising_orders(const LinearGraph& linear) {
  Planner planner(linear);
  Order likely = planner.forward();
  Order unlikely(likely.rbegin(), likely.rend());
  if (linear.outputs < linear.inputs)
    std::swap(likely, unlikely);
  std::vector<Plan> plans{*planner.follow(likely, std::numeric_limits<Count>::max())};
  const Count step_limit = 3 * plans[0].steps + 1000;
  const auto consider = [&](std::optional<Plan> plan) {
    if (plan)
      plans.push_back(std::move(*plan));
  };
  consider(planner.follow(unlikely, step_limit));
  for (const Count relief : {0, 1})
    for (const bool backwards : {true, false})
      consider(planner.greedy(relief, backwards, step_limit));
  const auto by_operations = [](const Plan& a, const Plan& b) { return a.operations < b.operations; };

  // The count misses what hash-consing shares, so near misses are built too.
  const Count least = std::min_element(plans.begin(), plans.end(), by_operations)->operations;
  const Count tolerance = linear.edges.size() > 20'000 ? 0 : least / 3;
  std::vector<Order> orders;
  for (Plan& plan : plans)
    if (plan.operations <= least + tolerance && (tolerance > 0 || orders.empty()) &&
        std::find(orders.begin(), orders.end(), plan.order) == orders.end())
      orders.push_back(std::move(plan.order));
  return orders;
}

} // namespace flx::kernel
