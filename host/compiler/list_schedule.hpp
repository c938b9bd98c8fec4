// Orders straight-line code so that an in-order pipeline seldom waits.
#pragma once

#include <span>
#include <vector>

namespace grossone::compiler {

struct Task {
  /// Earlier tasks whose results it reads.
  std::vector<std::size_t> after;
  /// The cycles that it takes to issue, and from then until its result can be read.
  int issue = 1;
  int latency = 0;
};

/// Of the tasks that are ready, takes the one with the longest chain behind it.
std::vector<std::size_t> schedule_tasks(std::span<const Task> tasks);

}  // namespace grossone::compiler
