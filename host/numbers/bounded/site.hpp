// Where the user asked for numbers to be computed, and the device that a program gets there.
#pragma once

#include "host/device/driver/driver.hpp"

namespace grossone::calc {

/// Writes the notice to standard error, once in each thread.
void print_notice(const std::string& notice);

struct Site {
  Machine machine;
  RunOptions limits;
  Engine engine = Engine::fast;
  /// Is told whenever work moves to another engine.
  std::function<void(const std::string&)> notify = print_notice;

  /// `quad` on `fast`, with the limits that it can keep.
  [[nodiscard]] Site widest() const;
  /// Tells the user that the answer comes from `widest`, unless the engine is the same.
  void notify_of_wider_digits() const;
};

/// A device besides the user's own.
class SpareDevice {
 public:
  explicit SpareDevice(const Machine& machine, Engine engine = Engine::fast)
      : device_(make_device(engine, machine)), driver_(*device_) {}
  Driver& driver() { return driver_; }

 private:
  std::unique_ptr<Device> device_;
  Driver driver_;
};

/// A program on a device that holds it. The site's limits are for all of its runs together.
class Runner {
 public:
  /// Loads the program. `own` is the site's device, or null if the runner is to make one.
  Runner(Driver* own, Site site, std::shared_ptr<const Program> program);

  Driver& driver() { return *driver_; }
  [[nodiscard]] const Program& program() const { return *program_; }
  /// Since the runner was made.
  [[nodiscard]] std::uint64_t counter(std::size_t index);

  /// Runs from `entry` until the program halts or traps, and throws RunError if it is stopped. Its
  /// output is the first items of `outputs`.
  Stop run(std::uint32_t entry, std::vector<Output>& outputs);
  /// The same, sooner, for a program that catches its traps.
  void call(std::uint32_t entry, std::vector<Output>& outputs);
  /// After a trap, which leaves calls in progress.
  void reload();

 private:
  Site site_;
  std::shared_ptr<const Program> program_;
  std::unique_ptr<SpareDevice> spare_;
  Driver* driver_;
  std::string notice_;
  Counters before_reloads_{};
};

}  // namespace grossone::calc
