// The searches that a specialist would write for each problem, short of goal direction and preprocessing.
#pragma once
#include <algorithm>
#include "radix-heap.hpp"
#include "roads.hpp"

struct Label {
  u32 cost, vertex, state;
};

// Dijkstra over (vertex, flag). The flag says that the stop is behind us, or that we are on a train.
template <Problem problem>
class FlagSearch {
  static constexpr u32 STATES = problem == Problem::shortest ? 1 : 2;
  const Roads& roads;
  RadixHeap<Label> queue;
  std::vector<u32> best, lastArc;

 public:
  explicit FlagSearch(const Roads& roads) : roads(roads), best(roads.vertexCount * STATES), lastArc(best.size()) {}

  u32 operator()(Query query) {
    std::fill(best.begin(), best.end(), UNREACHED);
    u32 firstFlag = problem == Problem::via && query.from == query.extra;
    best[query.from * STATES + firstFlag] = 0;
    for (queue.restart({0, query.from, firstFlag}); !queue.empty();) {
      auto [cost, vertex, flag] = queue.pop();
      if (cost > best[vertex * STATES + flag]) continue;
      if (vertex == query.to && (flag || problem != Problem::via)) return cost;
      for (u32 arc = roads.firstOut[vertex], end = roads.firstOut[vertex + 1]; arc < end; arc++) {
        Label next{cost + roads.weight[arc], roads.head[arc], 0};
        if (problem == Problem::via) next.state = flag | (next.vertex == query.extra);
        if (problem == Problem::transferCost) {
          next.state = isRail(vertex, next.vertex);
          if (next.state && !flag) next.cost += BOARDING_COST;
        }
        u32 node = next.vertex * STATES + next.state;
        if (next.cost >= best[node]) continue;
        best[node] = next.cost;
        lastArc[node] = arc;
        queue.push(next);
      }
    }
    return UNREACHED;
  }
};

// Labels leave the queue cheapest first, so one matters only if it has spent less of the resource than every earlier
// one at its (vertex, aboard). A label's state is 2 * spent + aboard.
template <Problem problem>
class ResourceSearch {
  static constexpr bool BUDGET = problem == Problem::budget;
  static constexpr u32 STATES = BUDGET ? 1 : 2;
  const Roads& roads;
  RadixHeap<Label> queue;
  std::vector<u32> leastSpent;

 public:
  explicit ResourceSearch(const Roads& roads) : roads(roads), leastSpent(roads.vertexCount * STATES) {}

  u32 operator()(Query query) {
    std::fill(leastSpent.begin(), leastSpent.end(), (BUDGET ? query.extra : MOST_BOARDINGS) + 1);
    for (queue.restart({0, query.from, 0}); !queue.empty();) {
      auto [cost, vertex, state] = queue.pop();
      u32 spent = state / 2, aboard = state % 2;
      u32& record = leastSpent[vertex * STATES + aboard];
      if (spent >= record) continue;
      record = spent;
      if (vertex == query.to) return cost;
      for (u32 arc = roads.firstOut[vertex], end = roads.firstOut[vertex + 1]; arc < end; arc++) {
        u32 head = roads.head[arc], rail = !BUDGET && isRail(vertex, head);
        u32 total = spent + (BUDGET ? roads.distance[arc] : rail && !aboard);
        if (total < leastSpent[head * STATES + rail]) queue.push({cost + roads.weight[arc], head, 2 * total + rail});
      }
    }
    return UNREACHED;
  }
};
