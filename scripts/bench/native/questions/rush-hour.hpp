// The questions in which a road's time depends on when it is entered.
#pragma once
#include "labels.hpp"
#include "query.hpp"

inline double setDeparture(Query& query) { return query.set("leave", RUSH_BEGINS + query.between(0, 2400)); }

inline double arrivalBy(const Map& map, const Route& route, double clock) {
  for (int road : route) clock += map.duration(road, clock);
  return clock;
}

// The seconds to each vertex. Those that cannot be reached by `latest` are left out.
template <class IsLast>
Column secondsFrom(const Map& map, int from, double leave, double latest, IsLast isLast) {
  auto reach = [&](Link link, double elapsed) {
    elapsed += map.duration(link.road, leave + elapsed);
    return leave + elapsed <= latest + 1 ? elapsed : INFINITY;
  };
  return growTree(map.network, FORWARD, {from}, reach, isLast).distance;
}

// One total is the clock, and the other the toll. No path of interest arrives after `latest`.
template <int CLOCK>
double clockAndToll(const Map& map, const Query& query, double leave, double latest, double most) {
  constexpr int TOLL = 1 - CLOCK;
  Column soonest = secondsFrom(map, query.from, leave, latest, NEVER), quickest(map.roadCount());
  // A duration rises and then falls, so over an interval it is least at one end.
  for (int road = 0; road < map.roadCount(); road++) {
    double earliest = std::min(latest, leave + soonest[map.tail[road]]);
    quickest[road] = std::min(map.duration(road, earliest), map.duration(road, latest));
  }
  auto drive = [&](Totals<2>& totals, int road) {
    totals[CLOCK] += map.duration(road, totals[CLOCK]);
    totals[TOLL] += map.toll[road];
    return true;
  };
  Totals<2> start{};
  start[CLOCK] = leave;
  auto least = CLOCK == 0 ? amountsIn(quickest, map.toll) : amountsIn(map.toll, quickest);
  return cheapestWithin(map.network, query.ends(), Budgets{start, Totals<2>{0, most}, least, drive});
}

inline Search rushHour(const Map& map, Query& query) {
  return [&, leave = setDeparture(query)] {
    return leave + secondsFrom(map, query.from, leave, INFINITY, [&](int node) { return node == query.to; })[query.to];
  };
}

inline Search rushHourTolls(const Map& map, Query& query) {
  return [&, leave = setDeparture(query), purse = query.set("purse", query.halfway(map.toll))] {
    return clockAndToll<0>(map, query, leave, arrivalBy(map, query.routeBy(map.tollThenTime()), leave), purse);
  };
}

// The route that is quickest on empty roads is just in time.
inline Search cheapestByDeadline(const Map& map, Query& query) {
  double leave = setDeparture(query), due = query.set("due", std::floor(arrivalBy(map, query.quickest(), leave)) + 1);
  return [=, &map, &query] { return clockAndToll<1>(map, query, leave, due, due); };
}

inline const Questions RUSH_HOUR = {
    {"rush-hour", rushHour},
    {"rush-hour-tolls", rushHourTolls},
    {"cheapest-by-deadline", cheapestByDeadline},
};
