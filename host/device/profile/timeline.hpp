// A run in the Trace Event Format, which Perfetto opens: a track for the calls and one for each
// unit.
#pragma once

#include <ostream>

#include "host/device/asm/program.hpp"
#include "host/device/profile/call_stack.hpp"

namespace grossone {

/// One microsecond stands for one cycle, or for one instruction on an engine that has no timing.
class Timeline {
 public:
  /// The instructions to show. A browser cannot hold the whole of a long run.
  struct Window {
    std::uint64_t from = 0;
    std::uint64_t instructions = 250'000;
  };

  Timeline(std::ostream& out, const std::string& machine, bool timed, Window window);

  /// Before each program's first retirement.
  void begin(const Program& program);
  void add(const Retirement& retired);
  /// Completes the file.
  void finish();

  /// The time at which the window filled up, if the run went on past it.
  [[nodiscard]] std::optional<std::uint64_t> cut_at() const { return cut_at_; }

 private:
  /// Strings as JSON.
  struct Place {
    std::string routine;
    std::string source;
  };

  [[nodiscard]] const Place& place(std::uint32_t pc) const;
  void show_calls(std::uint32_t pc);
  void end_calls(std::size_t depth);

  std::ostream& out_;
  bool timed_;
  Window window_;
  std::uint64_t now_ = 0;
  std::uint64_t last_cycle_ = 0;
  std::optional<std::uint64_t> cut_at_;
  std::vector<Place> places_;
  CallStack stack_;
  /// The routines whose slices are open, outermost first.
  std::vector<std::string> open_;
};

}  // namespace grossone
