// The same problems through Boost.Graph. Both searches stop as soon as the answer is known.
#pragma once
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>
#include <tuple>
#include "roads.hpp"

class BoostDijkstra {
  struct Arc {
    u32 weight;
  };
  using Graph =
      boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Arc, boost::no_property, u32, u32>;

  // An exception is Boost's way to end a search early.
  struct Arrived {};
  struct Lookout : boost::default_dijkstra_visitor {
    u32 target;
    void examine_vertex(u32 vertex, const Graph&) const {
      if (vertex == target) throw Arrived{};
    }
  };

  Graph graph;
  std::vector<u32> cost, parent;

 public:
  explicit BoostDijkstra(const Roads& roads) : cost(roads.vertexCount), parent(roads.vertexCount) {
    std::vector<std::pair<u32, u32>> ends;
    std::vector<Arc> arcs;
    for (u32 tail = 0; tail < roads.vertexCount; tail++) {
      for (u32 arc = roads.firstOut[tail]; arc < roads.firstOut[tail + 1]; arc++) {
        ends.emplace_back(tail, roads.head[arc]);
        arcs.push_back({roads.weight[arc]});
      }
    }
    graph = Graph(boost::edges_are_sorted, ends.begin(), ends.end(), arcs.begin(), roads.vertexCount);
  }

  u32 operator()(Query query) {
    auto maps = boost::weight_map(get(&Arc::weight, graph)).distance_map(cost.data()).predecessor_map(parent.data());
    try {
      boost::dijkstra_shortest_paths_no_color_map(graph, query.from, maps.visitor(Lookout{{}, query.to}));
    } catch (Arrived) {
      return cost[query.to];
    }
    return UNREACHED;
  }
};

template <Problem problem>
class BoostResources {
  struct Arc {
    u32 index, weight, distance;
  };
  using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Arc>;
  using Edge = typename Graph::edge_descriptor;

  // `flag` is as in FlagSearch; having it is never worse.
  struct Usage {
    u32 cost, spent;
    bool flag;
    bool operator==(const Usage& other) const {
      return cost == other.cost && spent == other.spent && flag == other.flag;
    }
    bool operator<(const Usage& other) const { return std::tie(cost, spent) < std::tie(other.cost, other.spent); }
  };

  struct Lookout : boost::default_r_c_shortest_paths_visitor {
    u32 target, *answer;
    template <class Queue>
    bool on_enter_loop(const Queue& queue, const Graph&) {
      const Usage& usage = queue.top()->cumulated_resource_consumption;
      bool arrived = queue.top()->resident_vertex == target && (usage.flag || problem != Problem::via);
      if (arrived) *answer = usage.cost;
      return !arrived;
    }
  };

  Graph graph;

 public:
  explicit BoostResources(const Roads& roads) : graph(roads.vertexCount) {
    for (u32 tail = 0; tail < roads.vertexCount; tail++) {
      for (u32 arc = roads.firstOut[tail]; arc < roads.firstOut[tail + 1]; arc++) {
        u32 distance = problem == Problem::budget ? roads.distance[arc] : 0;
        add_edge(tail, roads.head[arc], Arc{arc, roads.weight[arc], distance}, graph);
      }
    }
  }

  u32 operator()(Query query) {
    auto extend = [query](const Graph& graph, Usage& after, const Usage& before, Edge edge) {
      u32 head = target(edge, graph);
      bool rail = isRail(source(edge, graph), head), boards = rail && !before.flag;
      u32 cost = before.cost + graph[edge].weight;
      if (problem == Problem::via) after = {cost, 0, before.flag || head == query.extra};
      if (problem == Problem::transferCost) after = {cost + boards * BOARDING_COST, 0, rail};
      if (problem == Problem::transferLimit) after = {cost, before.spent + boards, rail};
      if (problem == Problem::budget) after = {cost, before.spent + graph[edge].distance, false};
      return after.spent <= (problem == Problem::budget ? query.extra : MOST_BOARDINGS);
    };
    auto dominates = [](const Usage& a, const Usage& b) {
      return a.cost <= b.cost && a.spent <= b.spent && a.flag >= b.flag;
    };
    std::vector<std::vector<Edge>> paths;
    std::vector<Usage> usages;
    Usage first{0, 0, problem == Problem::via && query.from == query.extra};
    u32 answer = UNREACHED;
    boost::r_c_shortest_paths(graph, get(boost::vertex_index, graph), get(&Arc::index, graph), query.from, query.to,
                              paths, usages, first, extend, dominates, std::allocator<int>(),
                              Lookout{{}, query.to, &answer});
    return answer;
  }
};
