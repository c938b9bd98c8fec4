// --profile and --timeline.
#pragma once

#include "host/device/profile/profile.hpp"
#include "host/device/profile/timeline.hpp"
#include "host/tools/cli/command.hpp"

namespace grossone::cli {

std::vector<Option> profiling_options();

class Profiling {
 public:
  Profiling(const Arguments& arguments, const Machine& machine, bool timed);

  [[nodiscard]] bool wanted() const { return profile_ || timeline_; }
  void begin(const Program& program);
  void add(const Retirement& retired);
  /// Completes the files. Throws RunError.
  void finish();

 private:
  std::string profile_path_;
  std::optional<Profile> profile_;
  std::optional<Timeline> timeline_;
};

}  // namespace grossone::cli
