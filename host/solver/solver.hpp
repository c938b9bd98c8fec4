// ODE methods on the device: a model and a method become a program, and its output becomes rows.
#pragma once

#include <map>
#include <memory>
#include <span>

#include "host/base/text/numeral.hpp"
#include "host/device/driver/driver.hpp"
#include "host/model/model.hpp"
#include "host/solver/methods.hpp"

namespace grossone {

/// A method of the user's.
struct MethodFile {
  SourceFile source;
  /// Whether it may include files outside its own folder.
  bool allow_outside = false;
};

/// Each NodeId is a constant in the model's graph.
struct SolveOptions {
  Method method = Method::taylor;
  /// By default Picard iteration for `taylor`, and the paper's scheme for its Methods 1.0 to 1.3.
  std::optional<Scheme> scheme;
  std::optional<int> order;
  /// A fixed step, which the methods that take no tolerance need.
  std::optional<NodeId> step;
  /// A decimal. The error of a step is held under absolute_tolerance + tolerance * |y|.
  std::optional<std::string> tolerance;
  /// As absolute_tolerances() reads it; by default 0.
  std::optional<std::string> absolute_tolerance;
  /// The weight of the forward polynomial in Methods 1.1 to 1.3; by default 1/2.
  std::optional<NodeId> weight;
  /// The run ends with a failure after so many steps. Without it, only a run that stalls does.
  std::optional<std::int64_t> max_steps;
  /// Of a model's noise; by default the model's own, or 1.
  std::optional<std::uint32_t> seed;

  /// Decimals: the longest adaptive step, and the longest first one.
  std::optional<std::string> max_step;
  std::optional<std::string> first_step;
  /// The rows lie at JobData::times, and not where the model puts them.
  bool listed_rows = false;
  /// These call JobHooks::on_piece and JobHooks::on_event.
  bool pieces = false;
  bool report_events = false;
  /// Makes the events observers, which assign nothing. For each, the firing that ends the run, or
  /// 0. An observer also fires at the start if its condition is zero and leaves in its direction.
  std::vector<int> stops;
  /// For Method::file.
  MethodFile method_file;
  /// A run of its own, or one of those in witnesses.hpp.
  enum class Role : std::uint8_t { own, peer, wider };
  Role role = Role::own;
};

struct TaylorOptions {
  int order = 1;
  /// By default Picard iteration, unless `backward` or `error_control` asks for the paper's.
  std::optional<Scheme> scheme;
  bool backward = false;
  bool error_control = false;
  /// Gives the derivatives of the Taylor polynomial this far on.
  std::optional<NodeId> advance;
  /// An injected fault: from the second Euler step on, f gets a time that is one step ahead.
  bool skew_time = false;
  /// Sends each Euler step and its forward difference to JobHooks::on_work.
  bool show_work = false;
};

/// A part of the model that the firmware can blame.
struct Culprit {
  int line = 0;
  /// A variable's.
  std::string name;
};

class WitnessJobs;

/// A program, and what the host needs to read its output.
struct Job {
  Program program;
  /// `solve`: time, states, aux. `taylor`: the variables; row j holds the derivatives of order j.
  std::vector<std::string> columns;
  std::string time_name;
  std::string source_name;
  std::vector<std::string> source_lines;
  /// "FILE:LINE" for each of them.
  std::vector<std::string> source_places;
  /// Each variable, then each switch, then each event.
  std::vector<Culprit> culprits;
  /// Things that the user should know, though the job can run.
  std::vector<std::string> warnings;
  std::vector<Input> inputs;
  /// Their places, under their names in lower case.
  std::multimap<std::string, std::size_t> input_places;
  /// Where the driver finds the first state of the solution; the others follow it.
  std::uint32_t point_slot = 0;
  /// The states that have columns.
  std::size_t states = 0;
  /// How many times of listed rows the program takes at once.
  std::size_t list_size = 0;
  /// The other runs that this one may ask for, if any.
  std::shared_ptr<WitnessJobs> witnesses;
};

/// What one run of a job is given, beside its program.
struct JobData {
  /// By their places in Job::inputs.
  std::map<std::size_t, Bits> inputs;
  /// Of listed rows: within the span, and in its order.
  std::vector<Bits> times;
  /// For run_and_keep: 1 or -1 if the span goes on that way until an event stops the run.
  int endless = 0;

  /// Throws InputError if the job has no input of this name.
  void set(const Job& job, const std::string& name, Bits value);
};

/// These throw InputError.
Job prepare_solve(const Model& model, const SolveOptions& options, const Machine& machine);
Job prepare_taylor(const Model& model, const TaylorOptions& options, const Machine& machine);

struct Progress {
  Bits from = 0;
  Bits to = 0;
  Bits time = 0;
  std::uint64_t steps = 0;
};

struct JobHooks {
  /// One digit for each column, or no_value() for an aux column that has none.
  std::function<void(std::span<const Bits>)> on_row;
  /// Called many times a second.
  std::function<void(const Progress&)> on_progress;
  /// For n = 1, 2, ... and each equation: y_n, then the n-th forward difference of y_0.
  std::function<void(const Record&)> on_work;
  /// What the user should know, though the run goes on.
  std::function<void(const std::string&)> on_warning;
  /// The event's number, and the time and the states just before it.
  std::function<void(std::size_t, std::span<const Bits>)> on_event;
  /// A step's polynomials, as PieceEvaluator takes them.
  std::function<void(std::span<const Record>)> on_piece;
};

/// Why, when and where a run ended early.
struct Failure {
  enum class Kind : std::uint8_t {
    setting,   ///< the device found a setting unusable, before the first row
    trap,      ///< an operation had no result, or the solver gave up
    no_value,  ///< the run took a path that ends in Op::fail
    endless,   ///< no event ends a run that has no other end
    stopped,   ///< by a budget, or from outside
  };
  Kind kind = Kind::trap;
  std::string cause;
  /// As "t = 1.5". Empty if the run had not begun.
  std::string time;
  /// Of the model, or 0; and as "FILE:LINE: its text".
  int line = 0;
  std::string place;

  [[nodiscard]] std::string text() const;
};

struct JobResult {
  /// Empty if the job ran to its end.
  std::optional<Failure> failure;
  std::uint64_t steps = 0;
  std::uint64_t f_evaluations = 0;
  std::uint64_t jacobians = 0;
  std::uint64_t factorisations = 0;
  /// From Taylor steps to implicit ones, or back.
  std::uint64_t method_changes = 0;
  /// Whether one of SolveOptions::stops ended the run.
  bool stopped = false;

  [[nodiscard]] std::string failure_text() const { return failure ? failure->text() : ""; }
  /// Adds the counts of another run.
  JobResult& operator+=(const JobResult& other) {
    steps += other.steps;
    f_evaluations += other.f_evaluations;
    jacobians += other.jacobians;
    factorisations += other.factorisations;
    method_changes += other.method_changes;
    return *this;
  }
  /// Where the solution stands at the end.
  Bits time = 0;
};

/// Loads and runs; `limits.on_output` is not used. Throws InputError if the device finds a
/// setting unusable (a step of zero, say) before the first row.
JobResult run_job(Driver& driver, const Job& job, const JobHooks& hooks, RunOptions limits = {},
                  const JobData& data = {});

}  // namespace grossone
