#include "host/numbers/bounded/site.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/device/driver/fit.hpp"
#include "host/device/driver/machine_file.hpp"

namespace grossone::calc {

void print_notice(const std::string& notice) {
  // Hashes, which need no destructor, since a number may be used while the thread ends.
  thread_local std::array<std::size_t, 8> told{};
  const std::size_t hash = std::hash<std::string>()(notice);
  if (std::ranges::count(told, hash) > 0) return;
  std::rotate(told.begin(), told.begin() + 1, told.end());
  told.back() = hash;
  fmt::print(stderr, "grossone: warning: {}\n", notice);
}

Site Site::widest() const {
  Site wide{named_machine("quad"), limits};
  wide.limits.max_cycles = UINT64_MAX;
  return wide;
}

void Site::notify_of_wider_digits() const {
  if (engine == Engine::fast) return;
  notify(fmt::format("this ran on the engine 'fast', not '{}': the machine's own digits left doubt",
                     name_of(engine)));
}

Runner::Runner(Driver* own, Site site, std::shared_ptr<const Program> program)
    : site_(std::move(site)), program_(std::move(program)), driver_(own) {
  const Placement placement = place({site_.machine, site_.engine, true}, *program_);
  notice_ = placement.notice;
  if (placement.engine != site_.engine) site_.limits.max_cycles = UINT64_MAX;
  if (own == nullptr || placement.machine != site_.machine) {
    spare_ = std::make_unique<SpareDevice>(placement.machine, placement.engine);
    driver_ = &spare_->driver();
  }
  driver_->load(*program_);
}

std::uint64_t Runner::counter(std::size_t index) {
  return before_reloads_.at(index) + driver_->counter(index);
}

Stop Runner::run(std::uint32_t entry, std::vector<Output>& outputs) {
  if (!notice_.empty()) site_.notify(notice_);
  RunOptions left = site_.limits;
  const auto spend = [&](std::uint64_t& limit, std::size_t index) {
    if (limit != UINT64_MAX) limit -= std::min(limit, counter(index));
  };
  spend(left.max_instructions, kInstructionCounter);
  spend(left.max_cycles, kCycleCounter);
  outputs.clear();
  left.on_output = [&](const Output& item) { outputs.push_back(item); };
  driver_->write(Register::pc, entry);
  // The driver does not ask during a short run, and an expression may take very many.
  Stop stop =
      left.keep_going && !left.keep_going() ? Stop{Stop::Reason::interrupted} : driver_->run(left);
  if (stop.reason == Stop::Reason::halted || stop.reason == Stop::Reason::trapped) return stop;
  throw RunError(cause_of(stop, *program_));
}

void Runner::call(std::uint32_t entry, std::vector<Output>& outputs) {
  const RunOptions& limits = site_.limits;
  const bool is_free = notice_.empty() && !limits.keep_going &&
                       (limits.max_instructions & limits.max_cycles) == UINT64_MAX;
  const bool answered = is_free ? driver_->call(entry, outputs) > 0
                                : run(entry, outputs).reason == Stop::Reason::halted;
  if (!answered) throw RunError("the device gave no answer");
}

void Runner::reload() {
  for (std::size_t i = 0; i < before_reloads_.size(); ++i) before_reloads_.at(i) = counter(i);
  driver_->load(*program_);
}

}  // namespace grossone::calc
