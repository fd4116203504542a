// usage: subset-sum NUMBERS < GOALS
// Reads a header and then one goal a line; prints the size of the smallest subset that adds up to it, or "none".
#include <algorithm>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <iterator>
#include <optional>
#include <string>
#include <vector>

using Numbers = std::vector<int>;

constexpr int16_t IMPOSSIBLE = 30000;

// fewest[i * width + total] is how few of the first i numbers add up to total.
std::optional<Numbers> smallestSubset(const Numbers& numbers, int goal, std::vector<int16_t>& fewest) {
  size_t width = goal + 1;
  fewest.resize((numbers.size() + 1) * width);
  std::fill_n(fewest.begin(), width, IMPOSSIBLE);
  fewest[0] = 0;
  for (size_t i = 0; i < numbers.size(); i++) {
    const int16_t* before = &fewest[i * width];
    int16_t* after = &fewest[(i + 1) * width];
    int number = numbers[i];
    std::copy_n(before, std::min<size_t>(number, width), after);
    for (int total = number; total <= goal; total++) {
      after[total] = std::min<int16_t>(before[total], before[total - number] + 1);
    }
  }
  if (fewest.back() == IMPOSSIBLE) return std::nullopt;

  Numbers subset;
  for (size_t i = numbers.size(), total = goal; i > 0; i--) {
    if (fewest[i * width + total] == fewest[(i - 1) * width + total]) continue;
    subset.push_back(numbers[i - 1]);
    total -= numbers[i - 1];
  }
  return subset;
}

int main(int count, char** arguments) {
  if (count != 2) {
    std::cerr << "usage: subset-sum NUMBERS < GOALS\n";
    return 2;
  }
  std::ifstream file(arguments[1]);
  Numbers numbers(std::istream_iterator<int>(file), {});
  std::vector<int16_t> table;
  std::string header;
  std::getline(std::cin, header);
  for (int goal; std::cin >> goal;) {
    auto subset = smallestSubset(numbers, goal, table);
    std::cout << (subset ? std::to_string(subset->size()) : "none") << '\n';
  }
}
