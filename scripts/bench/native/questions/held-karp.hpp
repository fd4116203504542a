#pragma once
#include <utility>
#include "dijkstra.hpp"

// The distances from a vertex to some others, by a search that ends at the last of them.
inline Column distancesTo(const Network& network, const Column& weights, int from, const std::vector<int>& targets) {
  std::vector<char> wanted(network.size());
  int left = 0;
  for (int target : targets) left += !std::exchange(wanted[target], true);
  auto reach = [&](Link link, double distance) { return distance + weights[link.road]; };
  Tree tree = growTree(network, FORWARD, {from}, reach, [&](int node) { return wanted[node] && --left == 0; });
  Column distances;
  for (int target : targets) distances.push_back(tree.distance[target]);
  return distances;
}

// The cheapest way to call at all the stops, by dynamic programming over their subsets.
inline double heldKarp(const Network& network, const Column& weights, int from, std::vector<int> stops, int to) {
  const int count = stops.size(), all = (1 << count) - 1;
  Column firstLeg = distancesTo(network, weights, from, stops);
  stops.push_back(to);
  std::vector<Column> legs;
  for (int stop = 0; stop < count; stop++) legs.push_back(distancesTo(network, weights, stops[stop], stops));

  // By the stops that are done, and the last of them.
  std::vector<Column> cheapest(all + 1, Column(count, INFINITY));
  for (int done = 1; done <= all; done++) {
    for (int last = 0; last < count; last++) {
      int before = done ^ (1 << last);
      if (before > done) continue;
      double& cost = cheapest[done][last];
      if (before == 0) cost = firstLeg[last];
      for (int stop = 0; stop < count; stop++) cost = std::min(cost, cheapest[before][stop] + legs[stop][last]);
    }
  }
  double best = INFINITY;
  for (int last = 0; last < count; last++) best = std::min(best, cheapest[all][last] + legs[last][count]);
  return best;
}
