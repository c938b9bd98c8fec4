// Which station a thread uses.
#include <algorithm>
#include <utility>

#include "host/numbers/number/station.hpp"

namespace grossone {
namespace number {

/// A thread keeps this many devices that it is not using, so that a scope is cheap to enter again.
constexpr std::size_t kKeptStations = 4;

struct ThreadStations {
  /// Null until the thread first computes.
  std::shared_ptr<Station> in_use;
  /// The most recent last.
  std::vector<std::shared_ptr<Station>> kept;

  std::shared_ptr<Station> find(const Setting& setting) {
    const auto found = std::ranges::find(kept, setting, &Station::setting);
    std::shared_ptr<Station> station =
        found != kept.end() ? *found : std::make_shared<Station>(setting);
    std::erase(kept, station);
    if (kept.size() == kKeptStations) kept.erase(kept.begin());
    return kept.emplace_back(std::move(station));
  }
};

namespace {

// A plain pointer, so that a destructor that runs after the thread's own can still compute.
thread_local ThreadStations* thread_stations = nullptr;
thread_local StatusWatch* innermost_watch = nullptr;

ThreadStations& stations() {
  struct Owner {
    ~Owner() { delete std::exchange(thread_stations, nullptr); }
  };
  if (thread_stations == nullptr) {
    thread_local const Owner owner;
    thread_stations = new ThreadStations;
  }
  return *thread_stations;
}

}  // namespace

Station& station_in_use() {
  ThreadStations& all = stations();
  if (!all.in_use) all.in_use = all.find({});
  return *all.in_use;
}

Setting setting_in_use() {
  const ThreadStations& all = stations();
  return all.in_use ? all.in_use->setting() : Setting{};
}

const Machine& machine_in_use() {
  static const Machine& standard = *new Machine;
  const ThreadStations& all = stations();
  return all.in_use ? all.in_use->machine() : standard;
}

StatusWatch::StatusWatch() : outer_(std::exchange(innermost_watch, this)) {}

StatusWatch::~StatusWatch() {
  innermost_watch = outer_;
  report(status_);
}

void StatusWatch::report(const calc::Status& status) {
  if (innermost_watch != nullptr) innermost_watch->status_ |= status;
}

void StatusWatch::report(Order outcome) {
  constexpr std::uint64_t kMixer = 0x100000001b3;
  for (StatusWatch* watch = innermost_watch; watch != nullptr; watch = watch->outer_) {
    watch->path_ =
        watch->path_ * kMixer + static_cast<std::uint64_t>(static_cast<int>(outcome) + 2);
  }
}

}  // namespace number

struct NumberScope::State {
  const number::ThreadStations* thread;
  std::shared_ptr<number::Station> outer;
  std::shared_ptr<number::Station> own;
  std::uint64_t instructions;
  std::uint64_t cycles;
};

NumberScope::NumberScope(const NumberOptions& options) {
  if (options.terms && (*options.terms < 1 || *options.terms > kMaxLength)) {
    throw InputError("the number of terms must be from 1 to " + std::to_string(kMaxLength));
  }
  const number::Setting outer = number::setting_in_use();
  number::ThreadStations& all = number::stations();
  const std::shared_ptr<number::Station> own =
      all.find({options.engine.value_or(outer.engine), options.machine.value_or(outer.machine),
                options.terms.value_or(outer.terms), options.zeroing.value_or(outer.zeroing)});
  state_ = std::make_unique<State>(
      State{&all, all.in_use, own, own->counter(kInstructionCounter), own->counter(kCycleCounter)});
  all.in_use = own;
}

NumberScope::~NumberScope() {
  // No other thread may come by this thread's device.
  if (number::thread_stations == state_->thread) number::thread_stations->in_use = state_->outer;
}

std::uint64_t NumberScope::instructions() const {
  return state_->own->counter(kInstructionCounter) - state_->instructions;
}

std::uint64_t NumberScope::cycles() const {
  return state_->own->counter(kCycleCounter) - state_->cycles;
}

}  // namespace grossone
