#pragma once
#include <numeric>
#include <utility>
#include "city.hpp"

// The point x >= 0 with the greatest x[0] among those where each row's `a . x <= b`. A row is a and then b.
// No b may be negative, and x[0] must be bounded. It is the simplex method on a dictionary, with Bland's rule.
inline Column maximizeFirst(std::vector<Column> rows) {
  constexpr double TINY = 1e-11;
  const int height = rows.size(), width = rows[0].size() - 1;
  rows.emplace_back(width + 1, 0.0)[0] = -1;
  std::vector<int> free(width), basic(height);
  std::iota(free.begin(), free.end(), 0);
  std::iota(basic.begin(), basic.end(), width);
  for (;;) {
    int column = -1, row = -1;
    for (int j = 0; j < width; j++)
      if (rows[height][j] < -TINY && (column < 0 || free[j] < free[column])) column = j;
    if (column < 0) break;
    auto ratio = [&](int i) { return std::pair(rows[i][width] / rows[i][column], basic[i]); };
    for (int i = 0; i < height; i++)
      if (rows[i][column] > TINY && (row < 0 || ratio(i) < ratio(row))) row = i;
    if (row < 0) break;

    double pivot = std::exchange(rows[row][column], 1);
    for (double& entry : rows[row]) entry /= pivot;
    for (int i = 0; i <= height; i++) {
      if (i == row) continue;
      double factor = std::exchange(rows[i][column], 0);
      for (int j = 0; j <= width; j++) rows[i][j] -= factor * rows[row][j];
    }
    std::swap(free[column], basic[row]);
  }
  Column point(width, 0);
  for (int i = 0; i < height; i++)
    if (basic[i] < width) point[basic[i]] = std::max(0.0, rows[i][width]);
  return point;
}
