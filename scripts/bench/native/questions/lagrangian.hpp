// Bounds for a path under budgets: Lagrangian relaxation, which drops the nodes that cannot beat an incumbent.
#pragma once
#include <array>
#include "dijkstra.hpp"
#include "simplex.hpp"

// The cost, and then each resource.
template <size_t N>
using Totals = std::array<double, N>;

// `least(road)` is never more than a road adds to the totals. `drive(totals, road)` adds the truth, or gives false.
template <size_t N, class Least, class Drive>
struct Budgets {
  Totals<N> start, most;
  Least least;
  Drive drive;

  bool allow(const Totals<N>& totals) const {
    for (size_t i = 1; i < N; i++)
      if (totals[i] > most[i]) return false;
    return true;
  }

  // The worth of what is left of the budgets.
  double credit(const Totals<N>& prices, const Totals<N>& totals) const {
    double sum = 0;
    for (size_t i = 1; i < N; i++) sum += prices[i] * (most[i] - totals[i]);
    return sum;
  }
};

template <size_t N, class Least, class Drive>
Budgets(Totals<N>, Totals<N>, Least, Drive) -> Budgets<N, Least, Drive>;

template <class Graph, size_t N, class Least, class Drive>
class Relaxation {
  static constexpr double ROUNDING = 1e-7;
  static constexpr int ROUNDS_PER_BUDGET = 6;
  static constexpr double CLOSE_ENOUGH = 0.002;
  // Times the price at which a resource's thriftiest path ties with the cheapest.
  static constexpr double HIGHEST_PRICE = 20;

  struct Bound {
    Totals<N> prices;
    Column toTarget;
  };

  const Graph& graph;
  const Ends& ends;
  const Budgets<N, Least, Drive>& budgets;
  std::vector<char> isKept;
  // With the cost at price 1, and with it at price 0 beside one resource.
  std::vector<Bound> onCost, onResources;
  // What the path of each search adds up to. Each is a cutting plane of the dual.
  std::vector<Totals<N>> planes;
  double lowerBound = 0;

 public:
  double incumbent = INFINITY;

  Relaxation(const Graph& graph, const Ends& ends, const Budgets<N, Least, Drive>& budgets)
      : graph(graph), ends(ends), budgets(budgets), isKept(graph.size(), true) {}

  // These two give false once the incumbent is known to be the answer.
  bool boundCost() { return addBound({1}); }

  bool priceResources() {
    for (size_t i = 1; i < N; i++) {
      Totals<N> alone{};
      alone[i] = 1;
      if (!addBound(alone)) return false;
    }
    for (size_t round = 0; round < ROUNDS_PER_BUDGET * (N - 1); round++) {
      auto [prices, promised] = bestPrices();
      if (promised - lowerBound <= CLOSE_ENOUGH * (promised - budgets.start[0])) break;
      if (!addBound(prices)) return false;
    }
    return true;
  }

  // The least that a path with these totals at this node can cost in the end.
  double estimate(int node, const Totals<N>& totals) const {
    if (!isKept[node]) return INFINITY;
    for (auto& [prices, toTarget] : onResources)
      if (toTarget[node] > budgets.credit(prices, totals) + ROUNDING) return INFINITY;
    double rest = 0;
    for (auto& [prices, toTarget] : onCost) rest = std::max(rest, toTarget[node] - budgets.credit(prices, totals));
    return totals[0] + rest;
  }

 private:
  // No path that is dearer at these prices can keep the budgets and beat the incumbent.
  double allowance(const Totals<N>& prices) const {
    double forCost = prices[0] > 0 ? incumbent - budgets.start[0] : 0;
    return forCost + budgets.credit(prices, budgets.start) + ROUNDING;
  }

  bool addBound(const Totals<N>& prices) {
    double most = allowance(prices);
    auto beyond = [&](Link link, double distance) {
      Totals<N> amounts = budgets.least(link.road);
      return std::inner_product(prices.begin(), prices.end(), amounts.begin(), distance);
    };
    auto backward = [&](Link link, double distance) {
      double further = isKept[link.node] ? beyond(link, distance) : INFINITY;
      return further <= most ? further : INFINITY;
    };
    Tree tree = growTree(graph, BACKWARD, ends.targets, backward, NEVER);
    if (tree.distance[ends.source] == INFINITY) return false;
    tryRoute(tree.routeFrom(ends.source));

    auto& bounds = prices[0] > 0 ? onCost : onResources;
    const Column& toTarget = bounds.emplace_back(Bound{prices, std::move(tree.distance)}).toTarget;
    lowerBound = estimate(ends.source, budgets.start);
    if (lowerBound >= incumbent) return false;
    if ((most = allowance(prices)) == INFINITY) return true;
    auto forward = [&](Link link, double distance) {
      double further = beyond(link, distance);
      return further + toTarget[link.node] <= most ? further : INFINITY;
    };
    Column fromSource = growTree(graph, FORWARD, {ends.source}, forward, NEVER).distance;
    for (int node = 0; node < graph.size(); node++) isKept[node] = fromSource[node] < INFINITY;
    return true;
  }

  void tryRoute(const Route& route) {
    Totals<N> truth = budgets.start, &plane = planes.emplace_back(budgets.start);
    bool isDrivable = true;
    for (int road : route) {
      isDrivable = isDrivable && budgets.drive(truth, road);
      Totals<N> amounts = budgets.least(road);
      for (size_t i = 0; i < N; i++) plane[i] += amounts[i];
    }
    if (isDrivable && budgets.allow(truth)) incumbent = std::min(incumbent, truth[0]);
  }

  // Kelley's method: the prices that are best for the planes so far, and the bound that they promise.
  std::pair<Totals<N>, double> bestPrices() const {
    Totals<N> unit{1};
    for (size_t i = 1; i < N; i++)
      unit[i] = std::max(ROUNDING, planes[i][0] - planes[0][0]) / std::max(1.0, planes[0][i] - planes[i][i]);
    std::vector<Column> rows;
    for (const Totals<N>& plane : planes) {
      Column& row = rows.emplace_back(N + 1, 1.0);
      for (size_t i = 1; i < N; i++) row[i] = unit[i] * (budgets.most[i] - plane[i]);
      row[N] = plane[0];
    }
    for (size_t i = 1; i < N; i++) {
      Column& row = rows.emplace_back(N + 1, 0.0);
      row[i] = 1;
      row[N] = HIGHEST_PRICE;
    }
    Column point = maximizeFirst(rows);
    for (size_t i = 1; i < N; i++) unit[i] *= point[i];
    return {unit, point[0]};
  }
};
