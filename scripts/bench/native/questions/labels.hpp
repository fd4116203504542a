// A* on labels with dominance, under the bounds of lagrangian.hpp.
#pragma once
#include <queue>
#include "lagrangian.hpp"

// Thrown for a query that would outweigh all the others in a mean.
struct TooHard {};
constexpr double MOST_COMPARISONS = 5e8;

// A resource that is refilled on the way has no limit on its total, so nothing bounds it from the target.
enum class Resources { priced, refilled };

template <size_t N>
class SettledLabels {
  std::vector<std::vector<Totals<N>>> byNode;
  size_t comparisons = 0;

 public:
  explicit SettledLabels(int size) : byNode(size) {}

  void add(int node, const Totals<N>& totals) { byNode[node].push_back(totals); }

  // The latest label is the likeliest to dominate.
  bool dominate(int node, const Totals<N>& totals) {
    const auto& labels = byNode[node];
    if ((comparisons += labels.size()) > MOST_COMPARISONS) throw TooHard();
    return std::any_of(labels.rbegin(), labels.rend(), [&](const Totals<N>& other) {
      return std::equal(other.begin(), other.end(), totals.begin(), std::less_equal<double>());
    });
  }
};

template <class Graph, size_t N, class Least, class Drive>
double cheapestWithin(const Graph& graph, const Ends& ends, const Budgets<N, Least, Drive>& budgets,
                      Resources resources = Resources::priced) {
  Relaxation<Graph, N, Least, Drive> bounds(graph, ends, budgets);
  if (!bounds.boundCost() || (resources == Resources::priced && !bounds.priceResources())) return bounds.incumbent;

  struct Label {
    double estimate;
    Totals<N> totals;
    int node;
    bool operator<(const Label& other) const {
      return std::pair(estimate, totals[1]) > std::pair(other.estimate, other.totals[1]);
    }
  };
  std::priority_queue<Label> queue;
  SettledLabels<N> settled(graph.size());
  for (queue.push({0, budgets.start, ends.source}); !queue.empty();) {
    Label label = queue.top();
    queue.pop();
    bool hasArrived = std::count(ends.targets.begin(), ends.targets.end(), label.node) > 0;
    if (hasArrived && budgets.allow(label.totals)) return label.totals[0];
    if (settled.dominate(label.node, label.totals)) continue;
    settled.add(label.node, label.totals);
    graph.forLinks(FORWARD, label.node, [&](Link link) {
      Totals<N> totals = label.totals;
      if (!budgets.drive(totals, link.road)) return;
      double estimate = bounds.estimate(link.node, totals);
      if (estimate < bounds.incumbent && !settled.dominate(link.node, totals))
        queue.push({estimate, totals, link.node});
    });
  }
  return bounds.incumbent;
}

// For totals that are plain sums of `amounts(road)`. The first entry of `most` is not read.
template <class Graph, size_t N, class Amounts>
double cheapestSums(const Graph& graph, const Ends& ends, Totals<N> most, Amounts amounts) {
  auto drive = [&](Totals<N>& totals, int road) {
    Totals<N> added = amounts(road);
    for (size_t i = 0; i < N; i++) totals[i] += added[i];
    return true;
  };
  return cheapestWithin(graph, ends, Budgets{Totals<N>{}, most, amounts, drive});
}

template <class... Columns>
auto amountsIn(const Columns&... columns) {
  return [&columns...](int road) { return Totals<sizeof...(Columns)>{columns[road]...}; };
}
