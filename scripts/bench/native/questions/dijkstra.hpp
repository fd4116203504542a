// Dijkstra's algorithm from one end and from both. A road of infinite weight is closed.
#pragma once
#include <cstdint>
#include <cstring>
#include "../radix-heap.hpp"
#include "network.hpp"

using Route = std::vector<int>;

// Doubles that are not negative have the order of their bits, so a radix heap can hold them.
class NodeQueue {
  struct Entry {
    uint64_t cost;
    int node;
  };
  RadixHeap<Entry> heap;

 public:
  size_t size() const { return heap.size(); }

  void push(double distance, int node) {
    Entry entry{0, node};
    memcpy(&entry.cost, &distance, sizeof distance);
    heap.push(entry);
  }

  std::pair<double, int> pop() {
    Entry entry = heap.pop();
    double distance;
    memcpy(&distance, &entry.cost, sizeof distance);
    return {distance, entry.node};
  }
};

struct Tree {
  Column distance;
  std::vector<Link> parent;

  // The roads from a node to its root.
  Route routeFrom(int node) const {
    Route route;
    for (; parent[node].node >= 0; node = parent[node].node) route.push_back(parent[node].road);
    return route;
  }
};

// `reach(link, distance)` gives the distance beyond a link, or infinity to leave it out.
// The search ends when `isLast` holds for a node that it has settled.
template <class Graph, class Reach, class IsLast>
Tree growTree(const Graph& graph, Direction direction, const std::vector<int>& roots, Reach reach, IsLast isLast) {
  Tree tree{Column(graph.size(), INFINITY), std::vector<Link>(graph.size())};
  NodeQueue queue;
  auto offer = [&](int node, double distance, Link parent) {
    if (distance >= tree.distance[node]) return;
    tree.distance[node] = distance;
    tree.parent[node] = parent;
    queue.push(distance, node);
  };
  for (int root : roots) offer(root, 0, {-1, -1});
  while (queue.size() > 0) {
    auto [distance, node] = queue.pop();
    if (distance > tree.distance[node]) continue;
    if (isLast(node)) break;
    graph.forLinks(direction, node, [&, distance = distance, node = node](Link link) {
      offer(link.node, reach(link, distance), {node, link.road});
    });
  }
  return tree;
}

constexpr auto NEVER = [](int) { return false; };

inline auto weightsIn(const Column& column) {
  return [&column](Link link) { return column[link.road]; };
}

// Empty if there is none.
template <class Weight>
Route bestRoute(const Network& network, int from, int to, Weight weight) {
  auto reach = [&](Link link, double distance) { return distance + weight(link); };
  Tree tree = growTree(network, BACKWARD, {to}, reach, [&](int node) { return node == from; });
  return tree.distance[from] < INFINITY ? tree.routeFrom(from) : Route();
}

// The side with the shorter queue takes the next step.
template <class Graph, class Weight>
double bidirectional(const Graph& graph, const Ends& ends, Weight weight) {
  Column distances[2] = {Column(graph.size(), INFINITY), Column(graph.size(), INFINITY)};
  NodeQueue queues[2];
  double radius[2] = {0, 0}, best = INFINITY;
  auto offer = [&](Direction side, int node, double distance) {
    if (distance >= distances[side][node]) return;
    distances[side][node] = distance;
    queues[side].push(distance, node);
    best = std::min(best, distance + distances[1 - side][node]);
  };
  offer(FORWARD, ends.source, 0);
  for (int target : ends.targets) offer(BACKWARD, target, 0);
  while (queues[FORWARD].size() > 0 && queues[BACKWARD].size() > 0 && radius[FORWARD] + radius[BACKWARD] < best) {
    Direction side = queues[FORWARD].size() <= queues[BACKWARD].size() ? FORWARD : BACKWARD;
    auto [distance, node] = queues[side].pop();
    radius[side] = distance;
    if (distance > distances[side][node]) continue;
    graph.forLinks(side, node, [&](Link link) { offer(side, link.node, radius[side] + weight(link)); });
  }
  return best;
}
