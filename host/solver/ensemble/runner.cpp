#include "host/solver/ensemble/runner.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"

namespace grossone::ensemble {
namespace {

/// Members that are ahead of their turn wait once this many digits, or members, are kept.
constexpr std::size_t kMostDigits = std::size_t{1} << 23;
constexpr std::size_t kMostAhead = 4096;
/// A worker hands its rows over in pieces of about this many digits.
constexpr std::size_t kPiece = 8192;
constexpr std::chrono::milliseconds kPulse{20};

/// A member that has been started, and not yet handed on in full.
struct Slot {
  Outcome outcome;
  std::vector<Bits> digits;
  double progress = 0;
  bool done = false;
};

class Runner {
 public:
  Runner(const Plan& plan, const RunSettings& settings)
      : plan_(plan), settings_(settings), size_(plan.grid.size()), next_(settings.shard.index - 1) {
    // SystemC has one kernel in a process, so its devices could only take turns.
    const int cores = settings.threads > 0 ? settings.threads : available_cores();
    const std::uint64_t wanted = settings.engine == Engine::cycle ? 1 : cores;
    while (devices_.size() < std::min(wanted, settings.shard.size_of(size_))) {
      devices_.push_back(make_device(settings.engine, plan.machine));
    }
  }
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;

  ~Runner() {
    {
      const std::lock_guard lock(mutex_);
      stopped_ = true;
    }
    room_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  bool run(const Listener& listener) {
    for (const auto& device : devices_) threads_.emplace_back([this, &device] { work(*device); });
    const std::size_t width = plan_.grid.axes.size() + plan_.job.columns.size();
    for (std::uint64_t left = settings_.shard.size_of(size_), handed = 0; handed < left;) {
      double running = 0;
      for (const Slot& slot : take(running)) {
        for (std::size_t at = 0; listener.on_row && at < slot.digits.size(); at += width) {
          listener.on_row(std::span(slot.digits).subspan(at, width));
        }
        if (slot.done && listener.on_member) listener.on_member(slot.outcome);
        handed += slot.done ? 1 : 0;
      }
      if (listener.keep_going && !listener.keep_going(static_cast<double>(handed) + running)) {
        return handed == left;
      }
    }
    return true;
  }

 private:
  /// What is next in the order: whole members, and then the rows so far of one more.
  std::vector<Slot> take(double& running) {
    std::unique_lock lock(mutex_);
    news_.wait_for(lock, kPulse, [&] { return error_ || is_worth_taking(); });
    if (error_) std::rethrow_exception(error_);
    std::vector<Slot> taken;
    for (; !slots_.empty() && slots_.front().done; slots_.pop_front()) {
      taken.push_back(std::move(slots_.front()));
    }
    if (!slots_.empty()) taken.push_back({.digits = std::exchange(slots_.front().digits, {})});
    for (const Slot& slot : taken) kept_ -= slot.digits.size();
    for (const Slot& slot : slots_) running += slot.progress;
    room_.notify_all();
    return taken;
  }

  /// To wake for each of many short members would cost more than they do.
  [[nodiscard]] bool is_worth_taking() const {
    if (slots_.empty()) return false;
    const bool enough = kept_ >= kPiece || 2 * slots_.size() >= kMostAhead || next_ >= size_;
    return enough && (slots_.front().done || !slots_.front().digits.empty());
  }

  void work(Device& device) {
    try {
      Driver driver(device);
      while (Slot* slot = claim()) solve(driver, *slot);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      error_ = std::current_exception();
      news_.notify_one();
    }
  }

  Slot* claim() {
    std::unique_lock lock(mutex_);
    room_.wait(lock,
               [&] { return stopped_ || (slots_.size() < kMostAhead && kept_ < kMostDigits); });
    if (stopped_ || next_ >= size_) return nullptr;
    Slot& slot = slots_.emplace_back(Slot{{.member = next_}});
    next_ += std::min(settings_.shard.count, size_);
    return &slot;
  }

  void solve(Driver& driver, Slot& slot) {
    Outcome outcome{.member = slot.outcome.member};
    const std::vector<Bits> values = plan_.grid.values(outcome.member);
    JobData data = plan_.data;
    for (std::size_t i = 0; i < values.size(); ++i) {
      data.set(plan_.job, plan_.grid.axes[i].input, values[i]);
    }
    std::vector<Bits> digits;
    double progress = 0;
    const auto on_row = [&](std::span<const Bits> row) {
      digits.insert(digits.end(), values.begin(), values.end());
      digits.insert(digits.end(), row.begin(), row.end());
      if (digits.size() >= kPiece) hand_over(slot, digits, progress);
    };
    const auto on_progress = [&](const Progress& now) {
      const auto value = [&](Bits digit) { return to_double(plan_.machine.format, digit); };
      const double part = (value(now.time) - value(now.from)) / (value(now.to) - value(now.from));
      progress = part > 0 ? std::min(part, 1.0) : 0;
      hand_over(slot, digits, progress);
    };
    try {
      outcome.result = run_job(
          driver, plan_.job,
          {.on_row = on_row,
           .on_progress = on_progress,
           .on_warning = [&](const std::string& text) { outcome.warnings.push_back(text); }},
          {.max_instructions = settings_.max_instructions,
           .max_cycles = settings_.max_cycles,
           .keep_going = [&] { return !stopped_; }},
          data);
    } catch (const InputError& error) {  // these values make a setting unusable
      outcome.result.failure = error.what();
    }
    outcome.counters = driver.counters();
    hand_over(slot, digits, 1, &outcome);
  }

  void hand_over(Slot& slot, std::vector<Bits>& digits, double progress, Outcome* end = nullptr) {
    std::unique_lock lock(mutex_);
    room_.wait(lock, [&] {
      return stopped_ || kept_ < kMostDigits || (&slot == &slots_.front() && slot.digits.empty());
    });
    slot.digits.insert(slot.digits.end(), digits.begin(), digits.end());
    kept_ += digits.size();
    digits.clear();
    slot.progress = progress;
    if (end != nullptr) slot.outcome = std::move(*end);
    slot.done = end != nullptr;
    if (is_worth_taking()) news_.notify_one();
  }

  const Plan& plan_;
  const RunSettings& settings_;
  std::uint64_t size_;
  std::vector<std::unique_ptr<Device>> devices_;
  std::vector<std::thread> threads_;

  std::mutex mutex_;
  std::condition_variable news_;
  std::condition_variable room_;
  std::deque<Slot> slots_;
  std::size_t kept_ = 0;
  std::uint64_t next_;
  std::exception_ptr error_;
  std::atomic<bool> stopped_ = false;
};

}  // namespace

bool run(const Plan& plan, const RunSettings& settings, const Listener& listener) {
  return Runner(plan, settings).run(listener);
}

}  // namespace grossone::ensemble
