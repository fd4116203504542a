// The graph, the queries and the constants of the problems in fixtures/specs.
#pragma once
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <vector>

using u32 = uint32_t;

constexpr u32 UNREACHED = ~0u;
constexpr u32 BOARDING_COST = 3000;
constexpr u32 MOST_BOARDINGS = 19;

enum class Problem { shortest, via, transferCost, transferLimit, budget };

// `extra` is the vertex to call at, or the limit on distance.
struct Query {
  u32 from, to, extra;
};

inline bool isRail(u32 tail, u32 head) { return tail & head & 1; }

// Compressed sparse rows, with vertices numbered as in the file.
struct Roads {
  u32 vertexCount = 0;
  std::vector<u32> firstOut, head, weight, distance;
};

struct DimacsFile {
  u32 vertexCount = 0;
  std::vector<u32> tail, head, weight;

  explicit DimacsFile(const char* path) {
    FILE* file = fopen(path, "r");
    if (!file) {
      perror(path);
      exit(1);
    }
    for (char line[1024]; fgets(line, sizeof line, file);) {
      if (sscanf(line, "p sp %u", &vertexCount) == 1) vertexCount++;
      if (line[0] != 'a') continue;
      char* rest = line + 1;
      for (auto* column : {&tail, &head, &weight}) column->push_back(strtoul(rest, &rest, 10));
    }
    fclose(file);
  }
};

inline Roads readRoads(const char* weightPath, const char* distancePath) {
  DimacsFile arcs(weightPath);
  Roads roads;
  roads.vertexCount = arcs.vertexCount;
  roads.firstOut.assign(arcs.vertexCount + 1, 0);
  for (u32 tail : arcs.tail) roads.firstOut[tail + 1]++;
  std::partial_sum(roads.firstOut.begin(), roads.firstOut.end(), roads.firstOut.begin());

  auto sortedByTail = [&](const std::vector<u32>& column) {
    std::vector<u32> next = roads.firstOut, sorted(column.size());
    for (size_t i = 0; i < column.size(); i++) sorted[next[arcs.tail[i]]++] = column[i];
    return sorted;
  };
  roads.head = sortedByTail(arcs.head);
  roads.weight = sortedByTail(arcs.weight);
  if (distancePath) roads.distance = sortedByTail(DimacsFile(distancePath).weight);
  return roads;
}
