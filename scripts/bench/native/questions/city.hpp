// Reads the tables that questions/city.js writes. Vertices and roads are numbered from 0.
#pragma once
#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

// A number for each road, or for each node.
using Column = std::vector<double>;

// As in city.js: the energy that a metre of descent gives back, and the times of the rush hour.
constexpr double REGAINED_PER_METRE = 3;
constexpr double RUSH_BEGINS = 25200, RUSH_PEAKS = 28800, RUSH_ENDS = 34200;

enum Amenity : char { NOTHING = 'n', BANK = 'b', MARKET = 'm', CHARGER = 'c', LAYBY = 'l' };

struct Ban {
  int from, via, to;
};

// The cells of one row, from left to right.
class Row {
  const char *at, *end;

 public:
  explicit Row(const std::string& line) : at(line.data()), end(at + line.size()) {}

  double number(double ifEmpty = 0) {
    at = std::min(std::from_chars(at, end, ifEmpty).ptr + 1, end);
    return ifEmpty;
  }
  int vertex() { return int(number()) - 1; }
  char initial() const { return *at; }
};

template <class Read>
void readTable(const std::string& path, Read read) {
  std::ifstream file(path);
  std::string line;
  if (!getline(file, line)) throw std::runtime_error("cannot read " + path);
  while (getline(file, line)) read(Row(line));
}

struct City {
  Column lon, lat, height;
  std::vector<Amenity> amenity;
  std::vector<int> tail, head;
  Column time, dist, seconds, toll, climb, energy, clearance, calm, peak;
  // The logarithm turns a product of safeties into a sum.
  Column risk;
  // Energy less the change in what height could give back: Johnson's reweighting, so it is never negative.
  Column loss;
  std::vector<Ban> bans;

  explicit City(const std::string& prefix) {
    readTable(prefix + "-vertices.csv", [&](Row row) {
      row.vertex();
      for (Column* column : {&lon, &lat, &height}) column->push_back(row.number());
      amenity.push_back(Amenity(row.initial()));
    });
    readTable(prefix + "-edges.csv", [&](Row row) { readRoad(row); });
    readTable(prefix + "-turns.csv", [&](Row row) { bans.push_back({row.vertex(), row.vertex(), row.vertex()}); });
  }

  int vertexCount() const { return lon.size(); }
  int roadCount() const { return head.size(); }
  double stored(int vertex) const { return REGAINED_PER_METRE * height[vertex]; }

  // The seconds that a road takes if it is entered at this time of day.
  double duration(int road, double clock) const {
    double rising = (clock - RUSH_BEGINS) / (RUSH_PEAKS - RUSH_BEGINS);
    double falling = (RUSH_ENDS - clock) / (RUSH_ENDS - RUSH_PEAKS);
    return calm[road] + (peak[road] - calm[road]) * std::max(0.0, std::min(rising, falling));
  }

 private:
  void readRoad(Row row) {
    tail.push_back(row.vertex());
    head.push_back(row.vertex());
    for (Column* column : {&time, &dist, &seconds, &toll, &climb, &energy}) column->push_back(row.number());
    clearance.push_back(row.number(INFINITY));
    risk.push_back(-std::log(row.number()));
    for (Column* column : {&calm, &peak}) {
      row.number();  // the time of day
      column->push_back(row.number());
    }
    loss.push_back(energy.back() - stored(head.back()) + stored(tail.back()));
  }
};
