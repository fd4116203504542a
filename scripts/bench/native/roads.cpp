// usage: roads hand|boost PROBLEM WEIGHTS.gr [DISTANCES.gr] < QUERIES
// Reads a header and then rows of "from to [extra]"; prints each cost, or "none".
#include <map>
#include <string>
#include "by-hand.hpp"
#include "with-boost.hpp"

template <class Search>
void answerQueries(const Roads& roads) {
  Search search(roads);
  for (char line[256]; fgets(line, sizeof line, stdin);) {
    Query query{};
    if (sscanf(line, "%u %u %u", &query.from, &query.to, &query.extra) < 2) continue;
    u32 cost = search(query);
    puts(cost == UNREACHED ? "none" : std::to_string(cost).c_str());
  }
}

const std::map<std::string, void (*)(const Roads&)> PROGRAMS = {
    {"hand shortest", answerQueries<FlagSearch<Problem::shortest>>},
    {"hand via", answerQueries<FlagSearch<Problem::via>>},
    {"hand transfer-cost", answerQueries<FlagSearch<Problem::transferCost>>},
    {"hand transfer-limit", answerQueries<ResourceSearch<Problem::transferLimit>>},
    {"hand budget", answerQueries<ResourceSearch<Problem::budget>>},
    {"boost shortest", answerQueries<BoostDijkstra>},
    {"boost via", answerQueries<BoostResources<Problem::via>>},
    {"boost transfer-cost", answerQueries<BoostResources<Problem::transferCost>>},
    {"boost transfer-limit", answerQueries<BoostResources<Problem::transferLimit>>},
    {"boost budget", answerQueries<BoostResources<Problem::budget>>},
};

int main(int count, char** arguments) {
  auto program = count < 4 ? PROGRAMS.end() : PROGRAMS.find(std::string(arguments[1]) + " " + arguments[2]);
  if (program == PROGRAMS.end() || (count == 5) != (arguments[2] == std::string("budget"))) {
    fputs("usage: roads hand|boost PROBLEM WEIGHTS.gr [DISTANCES.gr, for budget] < QUERIES\n", stderr);
    return 2;
  }
  program->second(readRoads(arguments[3], arguments[4]));
}
