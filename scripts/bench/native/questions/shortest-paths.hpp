// The questions that come down to shortest paths.
#pragma once
#include "held-karp.hpp"
#include "query.hpp"

template <class Weight>
Search shortest(const Map& map, const Query& query, Weight weight) {
  return [&, weight] { return bidirectional(map.network, query.ends(), weight); };
}

template <class IsOpen>
Search quickestWhere(const Map& map, const Query& query, IsOpen isOpen) {
  return shortest(map, query, [&, isOpen](Link link) { return isOpen(link) ? map.time[link.road] : INFINITY; });
}

inline Search turnBans(const Map& map, Query& query) {
  return [&] { return bidirectional(map.lawful, map.lawful.ends(query.from, query.to), weightsIn(map.seconds)); };
}

inline Search safest(const Map& map, Query& query) {
  return [search = shortest(map, query, weightsIn(map.risk))] {
    double risk = search();
    return risk < INFINITY ? std::exp(-risk) : risk;
  };
}

inline Search tollsThenTime(const Map& map, Query& query) { return shortest(map, query, map.tollThenTime()); }

inline Search errands(const Map& map, Query& query) {
  return [&] {
    static constexpr Amenity LIST[] = {BANK, MARKET, CHARGER};
    auto advance = [&](int done, int vertex) { return done + (done < 3 && map.amenity[vertex] == LIST[done]); };
    Layers layers(map.network, advance);
    return bidirectional(layers, layers.ends(query.from, query.to), weightsIn(map.time));
  };
}

inline Search stopsInOrder(const Map& map, Query& query) {
  std::vector<int> stops = query.setStops(3);
  stops.push_back(query.to);
  return [&, stops] {
    double total = 0;
    int here = query.from;
    for (int stop : stops)
      total += bidirectional(map.network, {std::exchange(here, stop), {stop}}, weightsIn(map.time));
    return total;
  };
}

inline Search tenStops(const Map& map, Query& query) {
  return [&, stops = query.setStops(10)] { return heldKarp(map.network, map.time, query.from, stops, query.to); };
}

inline Search truck(const Map& map, Query& query) {
  double height = query.set("height", query.between(14, 17) / 4.0);
  return quickestWhere(map, query, [&, height](Link link) { return map.clearance[link.road] >= height; });
}

inline Search valueOfTime(const Map& map, Query& query) {
  double worth = query.set("worth", query.between(40, 640));
  return shortest(map, query, [&, worth](Link link) { return map.time[link.road] + worth * map.toll[link.road]; });
}

inline Search closures(const Map& map, Query& query) {
  const Route& usual = query.quickest();
  auto middle = usual.begin() + usual.size() / 2;
  Route closed = query.setList("closed", Route(middle, middle + std::min<long>(5, usual.end() - middle)));
  return quickestWhere(map, query, [isClosed = membersOf(map, closed)](Link link) { return !isClosed[link.road]; });
}

inline Search avoidArea(const Map& map, Query& query) {
  constexpr double HALF_SIDE = 0.02;
  int centre = map.head[query.quickest()[query.quickest().size() / 2]];
  auto side = [&](const char* name, double degrees) { return query.set(name, std::round(degrees * 1e4) / 1e4); };
  double left = side("left", map.lon[centre] - HALF_SIDE), right = side("right", map.lon[centre] + HALF_SIDE);
  double bottom = side("bottom", map.lat[centre] - HALF_SIDE), top = side("top", map.lat[centre] + HALF_SIDE);
  auto isInside = [=, &map](int vertex) {
    return left <= map.lon[vertex] && map.lon[vertex] <= right && bottom <= map.lat[vertex] && map.lat[vertex] <= top;
  };
  if (isInside(query.from) || isInside(query.to)) return [] { return INFINITY; };
  return quickestWhere(map, query, [=](Link link) { return !isInside(link.node); });
}

inline const Questions SHORTEST_PATHS = {
    {"turn-bans", turnBans},
    {"safest", safest},
    {"fewest-tolls-then-time", tollsThenTime},
    {"errands", errands},
    {"stops-in-order", stopsInOrder},
    {"ten-stops", tenStops},
    {"truck", truck},
    {"value-of-time", valueOfTime},
    {"closures", closures},
    {"avoid-area", avoidArea},
};
