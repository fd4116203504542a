// The digraphs that are searched. Each has `size()` nodes, and lists the links of a node in either direction.
#pragma once
#include <numeric>
#include "city.hpp"

enum Direction { FORWARD, BACKWARD };

struct Link {
  int node, road;
};

struct Arc {
  int tail, head, road;
};

// Where a path starts, and the nodes at which it may end.
struct Ends {
  int source;
  std::vector<int> targets;
};

class Network {
  std::vector<int> first[2];
  std::vector<Link> links[2];

 public:
  Network(int size, const std::vector<Arc>& arcs) {
    for (Direction direction : {FORWARD, BACKWARD}) {
      auto near = direction == FORWARD ? &Arc::tail : &Arc::head, far = direction == FORWARD ? &Arc::head : &Arc::tail;
      auto& starts = first[direction];
      starts.assign(size + 1, 0);
      for (const Arc& arc : arcs) starts[arc.*near + 1]++;
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      std::vector<int> next = starts;
      links[direction].resize(arcs.size());
      for (const Arc& arc : arcs) links[direction][next[arc.*near]++] = {arc.*far, arc.road};
    }
  }

  int size() const { return first[FORWARD].size() - 1; }

  template <class Visit>
  void forLinks(Direction direction, int node, Visit visit) const {
    for (int i = first[direction][node], end = first[direction][node + 1]; i < end; i++) visit(links[direction][i]);
  }
};

inline Network networkOf(const City& city) {
  std::vector<Arc> arcs;
  for (int road = 0; road < city.roadCount(); road++) arcs.push_back({city.tail[road], city.head[road], road});
  return Network(city.vertexCount(), arcs);
}

// A junction has at most one ban. Traffic from the banned side reaches a twin of it, which lacks that exit.
class LawfulNetwork : public Network {
  std::vector<int> banAt;

  static std::vector<int> bansByVertex(const City& city) {
    std::vector<int> banAt(city.vertexCount(), -1);
    for (size_t i = 0; i < city.bans.size(); i++) banAt[city.bans[i].via] = i;
    return banAt;
  }

  static std::vector<Arc> arcsOf(const City& city) {
    std::vector<int> banAt = bansByVertex(city);
    std::vector<Arc> arcs;
    for (int road = 0; road < city.roadCount(); road++) {
      int tail = city.tail[road], head = city.head[road], behind = banAt[tail], ahead = banAt[head];
      int reached = ahead >= 0 && city.bans[ahead].from == tail ? city.vertexCount() + ahead : head;
      arcs.push_back({tail, reached, road});
      if (behind >= 0 && city.bans[behind].to != head) arcs.push_back({city.vertexCount() + behind, reached, road});
    }
    return arcs;
  }

 public:
  explicit LawfulNetwork(const City& city)
      : Network(city.vertexCount() + city.bans.size(), arcsOf(city)), banAt(bansByVertex(city)) {}

  Ends ends(int from, int to) const {
    return banAt[to] < 0 ? Ends{from, {to}} : Ends{from, {to, int(banAt.size()) + banAt[to]}};
  }
};

// Four layers of a network, which are never stored. `advance(layer, vertex)` is the layer after reaching that vertex.
template <class Advance>
class Layers {
  static constexpr int COUNT = 4;
  const Network& network;
  Advance advance;

 public:
  Layers(const Network& network, Advance advance) : network(network), advance(advance) {}

  int size() const { return COUNT * network.size(); }
  Ends ends(int from, int to) const { return {COUNT * from + advance(0, from), {COUNT * to + COUNT - 1}}; }

  template <class Visit>
  void forLinks(Direction direction, int node, Visit visit) const {
    int vertex = node / COUNT, layer = node % COUNT;
    if (direction == FORWARD) {
      auto onward = [&](Link link) { visit(Link{COUNT * link.node + advance(layer, link.node), link.road}); };
      return network.forLinks(FORWARD, vertex, onward);
    }
    for (int earlier = 0; earlier <= layer; earlier++) {
      auto back = [&](Link link) { visit(Link{COUNT * link.node + earlier, link.road}); };
      if (advance(earlier, vertex) == layer) network.forLinks(BACKWARD, vertex, back);
    }
  }
};
