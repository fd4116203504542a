#pragma once
#include <algorithm>
#include <vector>

// A monotone queue. Bucket i holds the labels whose cost first differs from `floor` in bit i - 1.
template <class Label>
class RadixHeap {
  using Cost = decltype(Label::cost);
  std::vector<Label> buckets[8 * sizeof(Cost) + 1];
  Cost floor = 0;
  size_t count = 0;

  void place(Label label) {
    buckets[label.cost == floor ? 0 : 64 - __builtin_clzll(label.cost ^ floor)].push_back(label);
  }

  void refill() {
    auto* bucket = buckets + 1;
    while (bucket->empty()) bucket++;
    Cost least = ~Cost(0);
    for (const Label& label : *bucket) least = std::min(least, label.cost);
    floor = least;
    for (const Label& label : *bucket) place(label);
    bucket->clear();
  }

 public:
  bool empty() const { return count == 0; }
  size_t size() const { return count; }

  void restart(Label first) {
    for (auto& bucket : buckets) bucket.clear();
    floor = count = 0;
    push(first);
  }

  void push(Label label) {
    place(label);
    count++;
  }

  Label pop() {
    if (buckets[0].empty()) refill();
    Label label = buckets[0].back();
    buckets[0].pop_back();
    count--;
    return label;
  }
};
