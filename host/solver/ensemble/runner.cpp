#include "host/solver/ensemble/runner.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

#include "emu/error.hpp"
#include "host/solver/ensemble/programs.hpp"

namespace grossone::ensemble {
namespace {

/// Members that are ahead of their turn wait once this many digits for each thread, or this many
/// members, are kept.
constexpr std::size_t kMostDigits = std::size_t{1} << 16;
constexpr std::size_t kMostAhead = 4096;
/// A worker hands its rows over in pieces of about this many digits.
constexpr std::size_t kPiece = 8192;
constexpr std::chrono::milliseconds kPulse{20};

/// A member that has been started, and not yet handed on in full.
struct Slot {
  std::uint64_t member = 0;
  Outcome outcome;
  std::vector<Bits> digits;
  double progress = 0;
  bool done = false;
};

class Runner {
 public:
  Runner(const Job& job, const Machine& machine, const Grid& grid, const JobData& data,
         const RunSettings& settings, Programs* programs = nullptr)
      : job_(job),
        machine_(machine),
        programs_(programs),
        grid_(grid),
        data_(data),
        settings_(settings),
        size_(grid.size()),
        next_(settings.shard.index - 1) {
    // SystemC has one kernel in a process, so its devices could only take turns.
    const int cores = settings.threads > 0 ? settings.threads : available_cores();
    const std::uint64_t wanted = settings.engine == Engine::cycle ? 1 : cores;
    while (devices_.size() < std::min(wanted, settings.shard.size_of(size_))) {
      devices_.push_back(make_device(settings.engine, machine));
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
    for (std::uint64_t left = settings_.shard.size_of(size_), handed = 0; handed < left;) {
      double running = 0;
      for (Slot& slot : take(running)) {
        if (listener.on_row) hand_rows_on(slot, listener);
        if (slot.done && listener.on_member) listener.on_member(slot.member, slot.outcome);
        handed += slot.done ? 1 : 0;
      }
      if (listener.keep_going && !listener.keep_going(static_cast<double>(handed) + running)) {
        return handed == left;
      }
    }
    return true;
  }

 private:
  void hand_rows_on(const Slot& slot, const Listener& listener) const {
    std::vector<Bits> row = grid_.values(slot.member);
    const auto width = std::ssize(job_.columns);
    row.resize(row.size() + width);
    for (auto next = slot.digits.begin(); next != slot.digits.end(); next += width) {
      std::copy_n(next, width, row.end() - width);
      listener.on_row(row);
    }
  }

  [[nodiscard]] bool has_room() const { return kept_ < kMostDigits * devices_.size(); }

  /// What is next in the order: whole members, and then the rows so far of one more.
  std::vector<Slot> take(double& running) {
    std::unique_lock lock(mutex_);
    news_.wait_for(lock, kPulse, [&] { return error_ || is_worth_taking(); });
    if (error_) std::rethrow_exception(error_);
    std::vector<Slot> taken;
    for (; !slots_.empty() && slots_.front().done; slots_.pop_front()) {
      taken.push_back(std::move(slots_.front()));
    }
    if (!slots_.empty()) {
      taken.push_back(
          {.member = slots_.front().member, .digits = std::exchange(slots_.front().digits, {})});
    }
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
      while (Slot* slot = claim()) solve_member(driver, *slot);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      error_ = std::current_exception();
      news_.notify_one();
    }
  }

  Slot* claim() {
    std::unique_lock lock(mutex_);
    room_.wait(lock, [&] { return stopped_ || (slots_.size() < kMostAhead && has_room()); });
    if (stopped_ || next_ >= size_) return nullptr;
    Slot& slot = slots_.emplace_back(Slot{next_});
    next_ += std::min(settings_.shard.count, size_);
    return &slot;
  }

  void solve_member(Driver& driver, Slot& slot) {
    const std::vector<Bits> values = grid_.values(slot.member);
    std::shared_ptr<const Compiled> own;
    Outcome outcome;
    try {
      if (programs_ != nullptr) own = programs_->of(values);
    } catch (const InputError& error) {
      outcome.result.failure = {Failure::Kind::setting, error.what()};
    }
    const Job& job = own ? own->job : job_;
    if (!outcome.result.failure) {
      JobData data = data_;
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (!own || !own->held[i]) data.set(job, grid_.axes[i].input, values[i]);
      }
      outcome =
          &job == &job_ ? solve(driver, job, data, slot) : solve_own(driver, *own, data, slot);
    }
    std::vector<Bits> rows = std::exchange(outcome.rows, {});
    hand_over(slot, rows, 1, &outcome);
  }

  Outcome solve_own(Driver& driver, const Compiled& own, const JobData& data, Slot& slot) {
    Outcome outcome;
    if (own.machine == machine_) {
      outcome = solve(driver, own.job, data, slot);
    } else {
      const std::unique_ptr<Device> device = make_device(settings_.engine, own.machine);
      Driver other(*device);
      outcome = solve(other, own.job, data, slot);
    }
    std::vector<std::string> news = own.warnings();
    const std::vector<std::string> known = programs_->common().warnings();
    std::erase_if(news, [&](const auto& text) { return std::ranges::count(known, text) > 0; });
    outcome.warnings.insert(outcome.warnings.begin(), news.begin(), news.end());
    return outcome;
  }

  Outcome solve(Driver& driver, const Job& job, const JobData& data, Slot& slot) {
    double reported = 0;
    return run_and_keep(driver, job, data,
                        {.max_instructions = settings_.max_instructions,
                         .max_cycles = settings_.max_cycles,
                         .keep_going = [&] { return !stopped_; }},
                        [&](std::vector<Bits>& rows, double progress) {
                          if (rows.size() < kPiece && progress == reported) return;
                          hand_over(slot, rows, reported = progress);
                        });
  }

  void hand_over(Slot& slot, std::vector<Bits>& digits, double progress, Outcome* end = nullptr) {
    std::unique_lock lock(mutex_);
    room_.wait(lock, [&] {
      return stopped_ || has_room() || (&slot == &slots_.front() && slot.digits.empty());
    });
    slot.digits.insert(slot.digits.end(), digits.begin(), digits.end());
    kept_ += digits.size();
    digits.clear();
    slot.progress = progress;
    if (end != nullptr) slot.outcome = std::move(*end);
    slot.done = end != nullptr;
    if (is_worth_taking()) news_.notify_one();
  }

  const Job& job_;
  const Machine& machine_;
  Programs* programs_;
  const Grid& grid_;
  const JobData& data_;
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

bool run(const Job& job, const Machine& machine, const Grid& grid, const JobData& data,
         const RunSettings& settings, const Listener& listener) {
  return Runner(job, machine, grid, data, settings).run(listener);
}

bool run(const Plan& plan, const RunSettings& settings, const Listener& listener) {
  const Compiled& common = plan.programs->common();
  return Runner(common.job, common.machine, plan.grid, {}, settings, plan.programs.get())
      .run(listener);
}

}  // namespace grossone::ensemble
