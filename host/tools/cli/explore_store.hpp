// The output folder of `explore`, and the jobs that fill it.
#pragma once

#include <filesystem>

#include "host/tools/explore/results.hpp"

namespace grossone::cli {

inline constexpr const char* kSweepInterrupted = "interrupted; the same command goes on from here";

/// Each job's outcome is a file in `points`, named by a hash of its inputs, and written whole or
/// not at all.
class SweepStore {
 public:
  SweepStore(std::filesystem::path out, int workers);

  /// Reads the measurements of those that have one, and returns each of the others once.
  std::vector<explore::Run> missing(std::vector<explore::Run> runs);
  /// False if it was interrupted.
  bool measure(const std::vector<explore::Run>& runs);
  /// Those that were read or made.
  [[nodiscard]] const explore::Measurements& measurements() const { return measurements_; }

  /// Replaces the sweep's machines. Throws RunError if it is interrupted.
  void size_memories(explore::Sweep& sweep) const;
  /// A machine file for each, in the folder `machines`. Returns their paths.
  [[nodiscard]] std::vector<std::string> write_machines(const std::vector<Machine>& machines) const;

 private:
  [[nodiscard]] std::string path(const std::string& name) const { return out_ / "points" / name; }

  std::filesystem::path out_;
  int workers_;
  explore::Measurements measurements_;
};

}  // namespace grossone::cli
