// One line on a terminal that shows how far a long run has come.
#pragma once

#include <chrono>
#include <cstdio>
#include <string>

namespace grossone {

/// Silent unless `out` is a terminal, and in the first half second.
class ProgressLine {
 public:
  explicit ProgressLine(std::FILE* out);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  /// True ten times a second, terminal or not.
  bool due();
  /// `done` runs from 0 to 1.
  void show(double done, const std::string& detail);
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  std::FILE* out_;
  bool terminal_;
  bool shown_ = false;
  Clock::time_point began_ = Clock::now();
  Clock::time_point last_ = began_;
};

}  // namespace grossone
