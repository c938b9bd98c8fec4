#include "host/solver/witnesses.hpp"

#include <fmt/core.h>

#include <mutex>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/device/driver/fit.hpp"

namespace grossone {
namespace {

enum Question : std::uint8_t { kAnswered, kToPeer, kToWider, kTooCostly, kFailed };

/// A smaller program memory has better uses.
constexpr int kLeastJudgedWords = 16384;
/// A run that asks for less accuracy than this has no use for a wider digit.
constexpr double kLoosestWidened = 1e-14;
/// The instructions that the wider run may take, in about a third of a second. Implicit steps work
/// on longer records, and count several times.
constexpr std::uint64_t kWiderBudget = 5'000'000;
constexpr std::uint64_t kImplicitWeight = 3;

}  // namespace

/// Each is compiled when a run first needs it, on any thread.
class WitnessJobs {
 public:
  WitnessJobs(Model model, SolveOptions options, Machine machine, double tolerance)
      : model_(std::move(model)),
        options_(std::move(options)),
        machine_(std::move(machine)),
        tolerance_(tolerance) {}

  [[nodiscard]] Target target(bool is_wider) const {
    return {is_wider ? named_machine("quad") : machine_, Engine::fast, true};
  }

  /// Empty if it cannot be built.
  const std::optional<Job>& job(bool is_wider) {
    const std::size_t place = is_wider ? 1 : 0;
    std::call_once(built_.at(place), [&] { jobs_.at(place) = build(is_wider); });
    return jobs_.at(place);
  }

 private:
  /// Its rows are the answers: all states, at listed times.
  [[nodiscard]] std::optional<Job> build(bool is_wider) const try {
    Model model = model_;
    model.aux.clear();
    model.hidden_states = 0;
    const SolveOptions options{
        .method = options_.method,
        .tolerance = fmt::format("{}", is_wider ? 1e-30 : tolerance_ / 8),
        .absolute_tolerance = is_wider ? std::nullopt : options_.absolute_tolerance,
        .max_step = options_.max_step,
        .listed_rows = true,
        .stops = std::vector<int>(options_.stops.size()),
        .role = is_wider ? SolveOptions::Role::wider : SolveOptions::Role::peer};
    return prepare_solve(model, options, target(is_wider).room());
  } catch (const InputError&) {
    return std::nullopt;
  }

  Model model_;
  SolveOptions options_;
  Machine machine_;
  double tolerance_;
  std::array<std::once_flag, 2> built_;
  std::array<std::optional<Job>, 2> jobs_;
};

std::shared_ptr<WitnessJobs> plan_witnesses(JobBuilder& builder, const Model& model,
                                            const SolveOptions& options, const Machine& machine,
                                            const mpq_class& tolerance) {
  // Another run would draw other random numbers, or the same ones to other digits.
  for (NodeId id = 0; id < model.graph.size(); ++id) {
    if (model.graph[id].op == Op::random) return nullptr;
  }
  if (options.role == SolveOptions::Role::peer || machine.program_words < kLeastJudgedWords) {
    return nullptr;
  }
  builder.define("kJudged", true);
  builder.define("kIsWitness", options.role == SolveOptions::Role::wider);
  if (options.role == SolveOptions::Role::wider) return nullptr;
  builder.define("kMayWiden", machine.format == Format::binary64 && tolerance <= kLoosestWidened &&
                                  !options.absolute_tolerance);
  return std::make_shared<WitnessJobs>(model, options, machine, tolerance.get_d());
}

class Witnesses::Run {
 public:
  /// An input stands for its shortest decimal, as it would in the model's text.
  Run(const Job& job, const Target& target, const JobData& data, Format given)
      : job_(job), device_(place(target, job.program).make()), driver_(*device_) {
    driver_.load(job.program);
    for (const auto& [index, digit] : data.inputs) {
      driver_.set_record(slot("model_inputs") + index,
                         finite_record(format(), *parse_digit(format(), digit_text(given, digit))));
    }
  }

  /// The states at this time, or at the run's own end if there is none. Empty if it gets no
  /// further.
  std::vector<mpq_class> states_at(const std::optional<mpq_class>& time, RunOptions limits) {
    std::vector<mpq_class> row;
    limits.on_output = [&](const Output& output) {
      const Record* record = std::get_if<Record>(&output);
      if (record != nullptr) row.push_back(digit_value(format(), record->digit_at(0)));
    };
    if (!is_waiting() && !goes_on(limits)) return {};
    driver_.set_record(slot("ode_list"),
                       time ? finite_record(format(), *nearest_digit(format(), *time))
                            : driver_.record(slot("ode_to")));
    driver_.set_word(job_.program.address_of("ode_listed"), 1);
    if (!goes_on(limits) || row.size() != job_.columns.size()) return {};
    row.erase(row.begin());
    return row;
  }

  [[nodiscard]] bool has_trapped() const { return reason_ == Stop::Reason::trapped; }
  std::uint64_t instructions() { return driver_.counter(kInstructionCounter); }

 private:
  [[nodiscard]] Format format() const { return job_.program.format; }
  [[nodiscard]] std::uint32_t slot(std::string_view label) const {
    return kFirstMemorySlot + job_.program.address_of(label);
  }
  bool is_waiting() { return driver_.word(job_.program.address_of("ode_listed")) < 0; }
  bool goes_on(const RunOptions& limits) {
    reason_ = driver_.run(limits).reason;
    return reason_ == Stop::Reason::halted && is_waiting();
  }

  const Job& job_;
  std::unique_ptr<Device> device_;
  Driver driver_;
  Stop::Reason reason_ = Stop::Reason::halted;
};

Witnesses::Witnesses(Driver& driver, const Job& job, const JobData& data, const JobHooks& hooks)
    : driver_(driver), job_(job), data_(data), hooks_(hooks) {
  if (job.witnesses) driver.set_word(job.program.address_of("ode_has_witnesses"), 1);
}

Witnesses::~Witnesses() = default;

bool Witnesses::answer(const std::function<bool()>& keep_going) {
  if (!job_.witnesses) return false;
  const Program& program = job_.program;
  const std::int64_t question = driver_.word(program.address_of("ode_question"));
  if (question != kToPeer && question != kToWider) return false;
  const std::vector<mpq_class> states = ask(question == kToWider, keep_going);
  const std::unique_ptr<Run>& run = runs_.at(question == kToWider ? 1 : 0);
  bool is_whole = !states.empty();
  std::uint32_t slot = kFirstMemorySlot + program.address_of("ode_answer");
  for (const mpq_class& state : states) {
    const std::optional<Bits> digit = nearest_digit(program.format, state);
    is_whole = is_whole && digit;
    driver_.set_record(slot++, finite_record(program.format, digit.value_or(0)));
  }
  driver_.set_word(program.address_of("ode_question"), is_whole                    ? kAnswered
                                                       : run && run->has_trapped() ? kFailed
                                                                                   : kTooCostly);
  return true;
}

std::vector<mpq_class> Witnesses::ask(bool is_wider, const std::function<bool()>& keep_going) {
  const Program& program = job_.program;
  std::unique_ptr<Run>& run = runs_.at(is_wider ? 1 : 0);
  RunOptions limits{.keep_going = keep_going};
  if (is_wider) {
    const bool is_stiff = driver_.word(program.address_of("ode_method_changes")) > 0;
    const std::uint64_t budget = kWiderBudget / (is_stiff ? kImplicitWeight : 1);
    // It takes more instructions to get here than this run has.
    const std::uint64_t used = run ? run->instructions() : 2 * driver_.counter(kInstructionCounter);
    if (used >= budget) return {};
    limits.max_instructions = run ? budget - used : budget;
  }
  if (!run) {
    const std::optional<Job>& job = job_.witnesses->job(is_wider);
    if (!job) return {};
    run = std::make_unique<Run>(*job, job_.witnesses->target(is_wider), data_, program.format);
    const bool counts_cycles = driver_.counter(kCycleCounter) > 0;
    if (is_wider && counts_cycles && hooks_.on_warning) {
      hooks_.on_warning(
          "this run takes digits that it has lost from a wider one on the engine 'fast', whose "
          "cycles are not counted");
    }
  }
  const auto value = [&](std::string_view label) {
    const Record record = driver_.record(kFirstMemorySlot + program.address_of(label));
    return digit_value(program.format, record.digit_at(0));
  };
  const mpq_class time = value("ode_asked_time");
  const bool is_end =
      time == value("ode_to") && driver_.word(program.address_of("ode_stopped")) == 0;
  return run->states_at(is_end ? std::nullopt : std::optional(time), limits);
}

}  // namespace grossone
