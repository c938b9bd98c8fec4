// Initial-value problems, solved on a device. docs/library.md has examples.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "emu/device.hpp"
#include "host/api/traced.hpp"
#include "host/solver/accuracy.hpp"
#include "host/solver/settings.hpp"

namespace grossone {

struct OdeFile;
struct OdeSettings;
struct Problem;

class Ode {
 public:
  /// In the .ode format. Errors in it show when it is solved.
  static Ode from_text(std::string_view text, const std::string& name = "model");
  static Ode from_file(const std::string& path);

  /// Calls `f(t, y)` once, with a Traced and a vector of them. It returns a range of slopes. The
  /// variables are called y0, y1, ...
  template <class Function>
  static Ode from_function(Function f, const std::vector<Traced>& initial) {
    return trace(
        [&](const Traced& t, const std::vector<Traced>& y) {
          const auto slopes = f(t, y);
          return std::vector<Traced>(std::begin(slopes), std::end(slopes));
        },
        initial);
  }

 private:
  friend Problem read_problem(const Ode& ode, const Settings& settings);
  friend class Ensemble;
  using Slopes = std::function<std::vector<Traced>(const Traced&, const std::vector<Traced>&)>;
  using Source = std::function<OdeFile(const OdeSettings&)>;

  explicit Ode(Source source) : source_(std::move(source)) {}
  static Ode trace(const Slopes& f, const std::vector<Traced>& initial);

  Source source_;
};

/// The time, the states and the aux columns. Valid during the callback.
struct Row {
  Format format;
  std::span<const Bits> digits;

  [[nodiscard]] std::size_t size() const { return digits.size(); }
  double operator[](std::size_t column) const;
  /// The shortest decimal that reads back to the digit.
  [[nodiscard]] std::string text(std::size_t column) const;
};

struct Work {
  std::uint64_t steps = 0;
  std::uint64_t f_evaluations = 0;
  std::uint64_t instructions = 0;
  /// 0 on the fast engine.
  std::uint64_t cycles = 0;
};

struct Job;
struct JobData;

/// A problem compiled for a machine, which can be run many times, and by many threads at once.
class Solver {
 public:
  /// Throws InputError.
  explicit Solver(const Ode& ode, const Settings& settings = {}, const Machine& machine = {});

  [[nodiscard]] const std::vector<std::string>& columns() const;
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  /// Tells `listener` what a run finds on its way: that the solution slides, or that f is noisy.
  void on_warning(std::function<void(const std::string&)> listener) {
    on_warning_ = std::move(listener);
  }

  /// A solver with the same program, and a new value for a parameter or an initial value that
  /// Settings::open names. `value` is a number or a decimal. Throws InputError.
  [[nodiscard]] Solver with(const std::string& name, const Setting& value) const;
  /// The same for the start and the end, which needs Settings::open_span.
  [[nodiscard]] Solver between(const Setting& from, const Setting& to) const;

  /// Throws RunError, with the cause and the time, after the rows up to a failure.
  Work run(const std::function<void(const Row&)>& on_row, Engine engine = Engine::fast) const;
  /// On a device of the same machine, which may be one of the caller's own.
  Work run(const std::function<void(const Row&)>& on_row, Device& device) const;

 private:
  Machine machine_;
  std::shared_ptr<const Job> job_;
  std::shared_ptr<const JobData> data_;
  std::function<void(const std::string&)> on_warning_;
};

/// Solves the problem, and again more accurately, as `grossone solve --check` does. Throws
/// InputError, or RunError if either run fails.
Accuracy check_accuracy(const Ode& ode, const Settings& settings = {}, const Machine& machine = {});

}  // namespace grossone
