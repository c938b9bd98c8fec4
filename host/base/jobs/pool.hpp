// Independent jobs on all cores. Each has a process of its own: a crash then costs one job, and
// SystemC, which has one kernel to a process, runs in parallel.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace grossone {

/// Part `index` of `count`, from 1. Jobs are dealt out in turn, so the parts take equally long.
struct Shard {
  std::uint64_t index = 1;
  std::uint64_t count = 1;

  [[nodiscard]] bool holds(std::uint64_t job) const { return job % count == index - 1; }
  /// How many it holds of so many jobs.
  [[nodiscard]] std::uint64_t size_of(std::uint64_t jobs) const {
    return jobs < index ? 0 : (jobs - index) / count + 1;
  }
};

/// Reads "I/N". Throws InputError.
Shard parse_shard(std::string_view text);

/// The cores that this process may use.
int available_cores();

struct JobPool {
  std::uint64_t jobs = 0;
  int workers = 1;
  std::function<bool(std::uint64_t job)> wanted;
  /// Runs in the child.
  std::function<std::string(std::uint64_t job)> work;
  /// In the parent, as jobs end. If the job threw or crashed, `text` says how.
  std::function<void(std::uint64_t job, bool completed, const std::string& text)> collect;
  /// Called many times a second; false abandons the jobs that are left.
  std::function<bool()> keep_going;

  /// False if it was stopped.
  bool run() const;
};

}  // namespace grossone
