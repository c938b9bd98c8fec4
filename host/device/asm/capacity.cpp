#include "host/device/asm/capacity.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace grossone {

std::string shortage_text(const std::vector<Shortage>& shortages, const std::string& machine_name) {
  std::vector<std::string> memories;
  std::vector<std::string> knobs;
  std::string hopeless;
  for (const Shortage& shortage : shortages) {
    std::string words = shortage.knob;
    std::ranges::replace(words, '_', ' ');
    memories.push_back(fmt::format("the {} {}", shortage.available, words));
    if (shortage.needed) {
      knobs.push_back(fmt::format("\"{}\": {}", shortage.knob, *shortage.needed));
    } else {
      hopeless = words;
    }
  }
  return fmt::format("needs more than {} of {}: {}", fmt::join(memories, " and "),
                     machine_name.empty() ? "this machine" : "machine '" + machine_name + "'",
                     hopeless.empty()
                         ? fmt::format("use a machine file with {}", fmt::join(knobs, ", "))
                         : fmt::format("no machine can have so many {}", hopeless));
}

}  // namespace grossone
