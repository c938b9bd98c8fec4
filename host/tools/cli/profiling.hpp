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
  /// The next program is compiled from this model, whose lines the user knows.
  void set_model(const std::string& name, const std::vector<std::string>& lines,
                 std::vector<int> model_lines);
  void begin(const Program& program);
  void add(const Retirement& retired);
  /// Completes the files. Throws RunError.
  void finish();

 private:
  std::string profile_path_;
  std::optional<Profile> profile_;
  std::optional<Timeline> timeline_;
  SourceFile model_;
  std::vector<int> model_lines_;
};

}  // namespace grossone::cli
