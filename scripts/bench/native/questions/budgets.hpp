// The questions that limit a resource.
#pragma once
#include "labels.hpp"
#include "query.hpp"

template <size_t N, class Amounts>
Search underSums(const Map& map, const Query& query, Totals<N> most, Amounts amounts) {
  return [=, &map, &query] { return cheapestSums(map.network, query.ends(), most, amounts); };
}

inline Search tollBudget(const Map& map, Query& query) {
  return underSums<2>(map, query, {0, query.set("purse", query.halfway(map.toll))}, amountsIn(map.time, map.toll));
}

inline Search bansAndBudget(const Map& map, Query& query) {
  Totals<2> most{0, query.set("purse", query.halfway(map.toll))};
  return [&, most] {
    return cheapestSums(map.lawful, map.lawful.ends(query.from, query.to), most, amountsIn(map.seconds, map.toll));
  };
}

// One route that is sparing with everything shows that the budgets can be kept together.
inline Route sparingRoute(const Map& map, const Query& query, double perClimb) {
  auto blend = [&](int road) { return map.dist[road] + 500 * map.toll[road] + perClimb * map.climb[road]; };
  return query.routeBy([&](Link link) { return blend(link.road); });
}

inline Search twoBudgets(const Map& map, Query& query) {
  Route sparing = sparingRoute(map, query, 0);
  double reach = query.set("reach", query.halfway(map.dist, sparing));
  Totals<3> most{0, reach, query.set("purse", query.halfway(map.toll, sparing))};
  return underSums(map, query, most, amountsIn(map.time, map.dist, map.toll));
}

inline Search threeBudgets(const Map& map, Query& query) {
  Route sparing = sparingRoute(map, query, 250);
  auto budget = [&](const char* name, const Column& column) { return query.set(name, query.halfway(column, sparing)); };
  Totals<4> most{0, budget("reach", map.dist), budget("purse", map.toll), budget("ascent", map.climb)};
  return underSums(map, query, most, amountsIn(map.time, map.dist, map.toll, map.climb));
}

inline Search safestInTime(const Map& map, Query& query) {
  double allowed = query.set("allowed", std::floor(totalOf(map.time, query.quickest()) * 1.1));
  Search leastRisk = underSums<2>(map, query, {0, allowed}, amountsIn(map.risk, map.time));
  return [leastRisk] { return std::exp(-leastRisk()); };
}

inline Search alternative(const Map& map, Query& query) {
  const Route& usual = query.quickest();
  Totals<2> most{0, query.set("common", std::floor(totalOf(map.dist, usual) / 3))};
  return [&, most, isUsual = membersOf(map, query.setList("usual", usual))] {
    auto amounts = [&](int road) { return Totals<2>{map.time[road], isUsual[road] ? map.dist[road] : 0}; };
    return cheapestSums(map.network, query.ends(), most, amounts);
  };
}

inline Search stopsAndBudget(const Map& map, Query& query) {
  int pickup = query.setStop("pickup"), depot = query.setStop("depot");
  Totals<2> most{0, query.set("purse", query.between(80, 280))};
  auto bitsAt = [=](int vertex) { return (vertex == pickup ? 1 : 0) | (vertex == depot ? 2 : 0); };
  return [=, &map, &query] {
    Layers layers(map.network, [=](int met, int vertex) { return met | bitsAt(vertex); });
    return cheapestSums(layers, layers.ends(query.from, query.to), most, amountsIn(map.time, map.toll));
  };
}

inline Search energyBudget(const Map& map, Query& query) {
  double mostLoss = query.halfway(map.loss);
  query.set("capacity", mostLoss + map.stored(query.to) - map.stored(query.from));
  return underSums<2>(map, query, {0, mostLoss}, amountsIn(map.time, map.loss));
}

// The resource is the energy drawn less what the height stores. A road adds at least its loss to that.
inline Search battery(const Map& map, Query& query) {
  double atStart = map.stored(query.from), atEnd = map.stored(query.to);
  double capacity = query.set("capacity", std::max(0.0, query.halfway(map.loss) + atEnd - atStart));
  auto drive = [&map, capacity](Totals<2>& totals, int road) {
    double stored = map.stored(map.head[road]);
    double drawn = std::max(0.0, totals[1] + map.loss[road] + stored);
    totals = {totals[0] + map.time[road], drawn - stored};
    return drawn <= capacity;
  };
  Budgets budgets{Totals<2>{0, -atStart}, Totals<2>{0, capacity - atEnd}, amountsIn(map.time, map.loss), drive};
  return [&, budgets] { return cheapestWithin(map.network, query.ends(), budgets); };
}

inline Search withRefills(const Map& map, const Query& query, const Column& use, Amenity refill, double most) {
  auto drive = [&map, &use, refill, most](Totals<2>& totals, int road) {
    double used = totals[1] + use[road];
    totals = {totals[0] + map.time[road], map.amenity[map.head[road]] == refill ? 0 : std::max(0.0, used)};
    return used <= most;
  };
  Budgets budgets{Totals<2>{}, Totals<2>{0, most}, [&](int road) { return Totals<2>{map.time[road]}; }, drive};
  return [&, budgets] { return cheapestWithin(map.network, query.ends(), budgets, Resources::refilled); };
}

inline Search charging(const Map& map, Query& query) {
  return withRefills(map, query, map.energy, CHARGER, query.set("capacity", 4200));
}

inline Search restBreaks(const Map& map, Query& query) {
  return withRefills(map, query, map.time, LAYBY, query.set("stint", 240000));
}

inline const Questions BUDGETS = {
    {"toll-budget", tollBudget},
    {"bans-and-budget", bansAndBudget},
    {"two-budgets", twoBudgets},
    {"three-budgets", threeBudgets},
    {"safest-in-time", safestInTime},
    {"alternative", alternative},
    {"stops-and-budget", stopsAndBudget},
    {"energy-budget", energyBudget},
    {"battery", battery},
    {"charging", charging},
    {"rest-breaks", restBreaks},
};
