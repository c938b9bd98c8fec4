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

  std::shared_ptr<Station> find(Engine engine, const Machine& machine) {
    const auto found = std::ranges::find_if(kept, [&](const auto& station) {
      return station->site().engine == engine && station->machine() == machine;
    });
    std::shared_ptr<Station> station =
        found != kept.end() ? *found : std::make_shared<Station>(engine, machine);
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
  if (!all.in_use) all.in_use = all.find(Engine::fast, {});
  return *all.in_use;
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

}  // namespace number

struct NumberScope::State {
  const number::ThreadStations* thread;
  std::shared_ptr<number::Station> outer;
  std::shared_ptr<number::Station> own;
  std::uint64_t instructions;
  std::uint64_t cycles;
};

NumberScope::NumberScope(Engine engine, const Machine& machine) {
  number::ThreadStations& all = number::stations();
  const std::shared_ptr<number::Station> own = all.find(engine, machine);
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
