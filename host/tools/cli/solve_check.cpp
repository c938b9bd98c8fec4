#include "host/tools/cli/solve_check.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace grossone::cli {

void print_accuracy(const Accuracy& accuracy) {
  std::size_t name_width = 0;
  std::size_t value_width = 0;
  std::vector<std::string> lost;
  for (const EndValue& end : accuracy.values) {
    name_width = std::max(name_width, end.name.size());
    value_width = std::max(value_width, end.value.size());
    if (end.lost()) lost.push_back(end.name);
  }
  fmt::print(stderr, "grossone: check: the end values against a second run, with {}\n",
             accuracy.reference_run);
  for (const EndValue& end : accuracy.values) {
    fmt::print(stderr, "  {:<{}}  {:>2} {}  {:>{}}  against  {}{}\n", end.name, name_width,
               end.digits, end.digits == 1 ? "digit holds" : "digits hold", end.value, value_width,
               end.reference, end.near_zero ? "  (both near zero)" : "");
  }
  if (lost.empty()) return;
  constexpr std::size_t kMostNamed = 8;
  fmt::print(stderr,
             "grossone: warning: no digits are left in {}: the problem amplifies errors, as a "
             "chaotic one does, or the step or the tolerance is too coarse\n",
             lost.size() > kMostNamed ? fmt::format("{} of the columns", lost.size())
                                      : fmt::to_string(fmt::join(lost, ", ")));
}

}  // namespace grossone::cli
