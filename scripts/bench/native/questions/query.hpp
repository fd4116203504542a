// A question draws a query's parameters, which is not timed, and gives the search that answers it, which is.
#pragma once
#include <functional>
#include <map>
#include <random>
#include <sstream>
#include "dijkstra.hpp"

struct Map : City {
  Network network = networkOf(*this);
  LawfulNetwork lawful{*this};
  using City::City;

  // Any toll outweighs any time. questions/peer.js folds opq's two costs in the same way.
  auto tollThenTime() const {
    return [this](Link link) { return 1e9 * toll[link.road] + time[link.road]; };
  }
};

inline double totalOf(const Column& column, const Route& route) {
  double total = 0;
  for (int road : route) total += column[road];
  return total;
}

class Query {
  const Map& map;
  std::mt19937& random;
  std::ostringstream members;
  Route knownQuickest;

 public:
  const int from, to;

  Query(const Map& map, std::mt19937& random) : map(map), random(random), from(anyVertex()), to(anyVertex()) {
    members.precision(17);
    members << "\"from\":" << from + 1 << ",\"to\":" << to + 1;
  }

  std::string json() const { return "{" + members.str() + "}"; }
  Ends ends() const { return {from, {to}}; }
  int between(int least, int most) { return least + random() % (most - least + 1); }
  int anyVertex() { return between(0, map.vertexCount() - 1); }

  double set(const char* name, double value) {
    members << ",\"" << name << "\":" << value;
    return value;
  }

  // Vertices or roads, which files number from 1.
  std::vector<int> setList(const char* name, const std::vector<int>& items) {
    members << ",\"" << name << "\":[";
    for (size_t i = 0; i < items.size(); i++) members << (i > 0 ? "," : "") << items[i] + 1;
    members << "]";
    return items;
  }

  int setStop(const char* name) { return set(name, anyVertex() + 1) - 1; }

  std::vector<int> setStops(int count) {
    std::vector<int> stops(count);
    for (int& stop : stops) stop = anyVertex();
    return setList("stops", stops);
  }

  // Thrown if parameters are to be taken from a route, and there is none.
  struct NoRoute {};

  template <class Weight>
  Route routeBy(Weight weight) const {
    Route route = bestRoute(map.network, from, to, weight);
    if (route.empty()) throw NoRoute();
    return route;
  }

  const Route& quickest() {
    if (knownQuickest.empty()) knownQuickest = routeBy(weightsIn(map.time));
    return knownQuickest;
  }

  // A budget that the thrifty route keeps, halfway to what the quickest needs.
  double halfway(const Column& column, const Route& thrifty) {
    double least = totalOf(column, thrifty);
    return std::floor((least + std::max(least, totalOf(column, quickest()))) / 2);
  }
  double halfway(const Column& column) { return halfway(column, routeBy(weightsIn(column))); }
};

// The search gives the cost, or infinity if there is no path.
using Search = std::function<double()>;
using Questions = std::map<std::string, Search (*)(const Map&, Query&)>;

inline std::vector<char> membersOf(const Map& map, const Route& roads) {
  std::vector<char> isMember(map.roadCount());
  for (int road : roads) isMember[road] = true;
  return isMember;
}
