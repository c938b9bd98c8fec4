#include "host/device/profile/timeline.hpp"

#include <fmt/core.h>

#include "host/base/text/json.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/device/asm/source_lines.hpp"

namespace grossone {
namespace {

constexpr std::size_t kCallTrack = 1;
constexpr std::size_t kFirstUnitTrack = 2;

std::string json_string(std::string_view text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string track(std::size_t number, std::string_view name) {
  return fmt::format(
      ",\n"
      R"({{"ph":"M","pid":1000,"tid":{0},"name":"thread_name","args":{{"name":"{1}"}}}})"
      ",\n"
      R"({{"ph":"M","pid":1000,"tid":{0},"name":"thread_sort_index","args":{{"sort_index":{0}}}}})",
      number, name);
}

}  // namespace

Timeline::Timeline(std::ostream& out, const std::string& machine, bool timed, Window window)
    : out_(out), timed_(timed), window_(window) {
  // The format's array form, which viewers open even if a killed run leaves it unclosed.
  out_ << fmt::format(
      R"([{{"ph":"M","pid":1000,"name":"process_name","args":{{"name":{}}}}})",
      json_string(fmt::format("{} (1 us = 1 {})", machine, timed ? "cycle" : "instruction")));
  out_ << track(kCallTrack, "calls");
  for (std::size_t i = 0; i < kUnitNames.size(); ++i) {
    out_ << track(kFirstUnitTrack + i, kUnitNames.at(i));
  }
}

void Timeline::begin(const Program& program) {
  end_calls(0);
  stack_ = {};
  last_cycle_ = 0;
  places_.clear();
  for (const std::string& routine : routine_names(program)) {
    const auto pc = static_cast<std::uint32_t>(places_.size());
    places_.push_back({json_string(routine), json_string(program.place_of(pc))});
  }
}

const Timeline::Place& Timeline::place(std::uint32_t pc) const {
  return places_.at(std::min<std::size_t>(pc, places_.size() - 1));
}

void Timeline::end_calls(std::size_t depth) {
  for (; open_.size() > depth; open_.pop_back()) {
    out_ << ",\n" << fmt::format(R"({{"ph":"E","pid":1000,"tid":{},"ts":{}}})", kCallTrack, now_);
  }
}

void Timeline::show_calls(std::uint32_t pc) {
  const std::vector<std::uint32_t>& sites = stack_.sites();
  for (std::size_t depth = 0; depth <= sites.size(); ++depth) {
    const std::string& routine = place(depth < sites.size() ? sites[depth] : pc).routine;
    if (depth < open_.size() && open_[depth] == routine) continue;
    end_calls(depth);
    open_.push_back(routine);
    out_ << ",\n"
         << fmt::format(R"({{"ph":"B","pid":1000,"tid":{},"ts":{},"name":{}}})", kCallTrack, now_,
                        routine);
  }
  end_calls(sites.size() + 1);
}

void Timeline::add(const Retirement& retired) {
  if (window_.instructions == 0) {
    cut_at_ = now_;
    return;
  }
  const std::uint64_t time = timed_ ? retired.cycle - last_cycle_ : 1;
  last_cycle_ = retired.cycle;
  const InstructionInfo* instruction = instruction_of(retired);
  if (now_ >= window_.from) {
    --window_.instructions;
    show_calls(retired.pc);
    const Unit unit = instruction != nullptr ? instruction->unit : Unit::sequencer;
    const std::string trap =
        retired.trap == Trap::none ? "" : fmt::format(R"(,"trap":"{}")", info(retired.trap).name);
    out_ << ",\n"
         << fmt::format(R"({{"ph":"X","pid":1000,"tid":{},"ts":{},"dur":{},"name":"{}",)"
                        R"("args":{{"pc":{},"instruction":"{}","line":{}{}}}}})",
                        kFirstUnitTrack + static_cast<std::size_t>(unit), now_, time,
                        instruction != nullptr ? instruction->name : "illegal", retired.pc,
                        disassemble(retired.word), place(retired.pc).source, trap);
  }
  now_ += time;
  stack_.follow(retired, instruction, [](std::uint32_t /*site*/) {});
}

void Timeline::finish() {
  end_calls(0);
  out_ << "]\n";
}

}  // namespace grossone
