#include "host/tools/cli/profiling.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/base/text/file_guard.hpp"
#include "host/base/text/source.hpp"

namespace grossone::cli {

std::vector<Option> profiling_options() {
  return {
      output_option("--profile", "FILE",
                    "Write the time by routine and by source line; JSON for FILE.json"),
      output_option("--timeline", "FILE.json",
                    "Write the calls and the units' work for ui.perfetto.dev"),
      {"--timeline-from", "CYCLE", "Where the timeline starts. It holds 250000 instructions"},
  };
}

Profiling::Profiling(const Arguments& arguments, const Machine& machine, bool timed)
    : profile_path_(arguments.text("--profile").value_or("")) {
  const std::optional<std::int64_t> from = arguments.integer("--timeline-from", 0);
  if (from && !arguments.has("--timeline")) throw InputError("--timeline-from needs --timeline");
  if (arguments.has("--profile")) profile_.emplace(timed);
  if (const std::optional<std::string> path = arguments.text("--timeline")) {
    timeline_.emplace(FileGuard::stream(*path), machine.name, timed,
                      Timeline::Window{.from = static_cast<std::uint64_t>(from.value_or(0))});
  }
}

void Profiling::begin(const Program& program) {
  if (profile_) profile_->begin(program);
  if (timeline_) timeline_->begin(program);
}

void Profiling::add(const Retirement& retired) {
  if (profile_) profile_->add(retired);
  if (timeline_) timeline_->add(retired);
}

void Profiling::finish() {
  if (profile_) {
    write_file(profile_path_,
               profile_path_.ends_with(".json") ? profile_->json() : profile_->text());
  }
  if (!timeline_) return;
  timeline_->finish();
  if (const std::optional<std::uint64_t> end = timeline_->cut_at()) {
    fmt::print(stderr, "grossone: the timeline is full; --timeline-from {} shows what follows\n",
               *end);
  }
  timeline_.reset();
}

}  // namespace grossone::cli
