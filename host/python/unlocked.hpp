// Work that lets go of Python's lock, in a thread that may outlive the interpreter.
#pragma once

#include <chrono>
#include <functional>

namespace grossone::python {

/// Runs `work` without the lock. A daemon thread that ends it after the interpreter has begun to
/// shut down sleeps until the process is gone.
void unlocked(const std::function<void()>& work);
/// From inside such work, runs `callback` with the lock. Throws RunError during the shutdown.
void locked(const std::function<void()>& callback);

/// Now and then lets Python handle its signals, from unlocked work. Throws what they raise.
class SignalPoll {
 public:
  bool operator()();

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace grossone::python
