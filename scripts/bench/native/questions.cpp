// usage: questions CITY QUESTION COUNT SEED
// Draws queries and prints a line of JSON for each: the query and, unless it was too hard, its cost and ms.
#include <chrono>
#include <cstdio>
#ifdef __GLIBC__
#include <malloc.h>
#endif
#include "questions/budgets.hpp"
#include "questions/rush-hour.hpp"
#include "questions/shortest-paths.hpp"

constexpr int MOST_DRAWS_PER_QUERY = 10;

// Gives false for a query that does not count.
bool answer(const Map& map, Questions::mapped_type question, std::mt19937& random) {
  Query query(map, random);
  try {
    Search search = question(map, query);
    auto began = std::chrono::steady_clock::now();
    double cost = search();
    std::chrono::duration<double, std::milli> spent = std::chrono::steady_clock::now() - began;
    printf("{\"query\":%s,\"ms\":%f,\"cost\":", query.json().c_str(), spent.count());
    cost < INFINITY ? printf("%.17g}\n", cost) : puts("\"none\"}");
    return true;
  } catch (TooHard) {
    printf("{\"query\":%s}\n", query.json().c_str());
  } catch (Query::NoRoute) {
  }
  return false;
}

int main(int count, char** arguments) {
  Questions questions;
  for (const Questions& family : {SHORTEST_PATHS, BUDGETS, RUSH_HOUR}) questions.insert(family.begin(), family.end());
  if (count != 5 || questions.count(arguments[2]) == 0) {
    fputs("usage: questions CITY QUESTION COUNT SEED\n", stderr);
    return 2;
  }
#ifdef __GLIBC__
  // Each search makes its arrays afresh, and should not pay the kernel for new pages.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
#endif
  const Map map(arguments[1]);
  std::mt19937 random(atoi(arguments[4]));
  int left = atoi(arguments[3]);
  for (int draws = MOST_DRAWS_PER_QUERY * left; left > 0 && draws > 0; draws--)
    left -= answer(map, questions[arguments[2]], random);
}
