#include "host/tools/explore/choice.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace grossone::explore {

bool surely_faster(const Contender& one, const Contender& other) {
  return one.seconds() * (one.cost.is_estimate() ? 1 + kPathError : 1) < other.seconds();
}

Choice choose(std::span<const Contender> contenders) {
  std::vector<std::size_t> tied(contenders.size());
  std::iota(tied.begin(), tied.end(), 0);
  std::ranges::sort(tied, {}, [&](std::size_t i) {
    return std::tuple(contenders[i].seconds(), contenders[i].cost.area(), contenders[i].name);
  });
  const Contender& fastest = contenders[tied.front()];
  std::erase_if(tied, [&](std::size_t i) { return surely_faster(fastest, contenders[i]); });
  const auto area = [&](std::size_t i) { return contenders[i].cost.area(); };
  const Cost& least = contenders[std::ranges::min(tied, {}, area)].cost;
  // Memory bits are exact, so only the logic has an error.
  const double error = least.is_estimate() ? kGatesError * least.figures[kGates] : 0;
  const std::size_t chosen =
      *std::ranges::find_if(tied, [&](std::size_t i) { return area(i) <= least.area() + error; });
  std::erase(tied, chosen);
  return {chosen, tied};
}

}  // namespace grossone::explore
