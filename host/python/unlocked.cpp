#include "host/python/unlocked.hpp"

#include <cxxabi.h>
#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <thread>

#include "emu/error.hpp"
#include "host/python/bindings.hpp"

namespace grossone::python {
namespace {

/// The threads in unlocked work.
std::atomic<int> working = 0;
thread_local PyThreadState* saved = nullptr;

/// Python ends a daemon thread that asks for the lock too late by unwinding its stack, which aborts
/// the process at the first destructor or `catch (...)` in the way.
void surviving(const std::function<void()>& action) try {
  action();
} catch (const abi::__forced_unwind&) {
  --working;
  for (;;) pause();
}

/// The static objects that work uses are destroyed next. Each run ends at its next poll, and the
/// limit is for work that has none.
void await_work() {
  for (int i = 0; i < 5000 && working > 0; ++i) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace

void unlocked(const std::function<void()>& work) {
  [[maybe_unused]] static const int registered =
      Py_AtExit(await_work) + pthread_atfork(nullptr, nullptr, [] { working = 0; });
  ++working;
  PyThreadState* const state = saved = PyEval_SaveThread();
  std::exception_ptr error;
  try {
    work();
  } catch (...) {
    error = std::current_exception();
  }
  surviving([&] { PyEval_RestoreThread(state); });
  --working;
  if (error) std::rethrow_exception(error);
}

void locked(const std::function<void()>& callback) {
  if (Py_IsInitialized() == 0) throw RunError("Python is shutting down");
  PyThreadState* const state = saved;
  std::exception_ptr error;
  surviving([&] {
    PyEval_RestoreThread(state);
    try {
      callback();
    } catch (const std::exception&) {
      error = std::current_exception();
    }
  });
  saved = PyEval_SaveThread();
  if (error) std::rethrow_exception(error);
}

bool SignalPoll::operator()() {
  // Taking the lock can mean waiting for another thread's turn to end.
  if (std::chrono::steady_clock::now() - last_ < std::chrono::milliseconds(50)) return true;
  locked([] {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  });
  last_ = std::chrono::steady_clock::now();
  return true;
}

}  // namespace grossone::python
