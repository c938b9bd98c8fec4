#include "host/solver/model_code.hpp"

#include <list>
#include <utility>

#include "host/compiler/cancellation.hpp"
#include "host/compiler/jitter.hpp"
#include "host/compiler/poles.hpp"
#include "host/compiler/rates.hpp"
#include "host/compiler/resume.hpp"
#include "host/compiler/sensitivity/equations.hpp"
#include "host/compiler/sigmoids.hpp"
#include "host/compiler/switches.hpp"
#include "host/compiler/watches.hpp"
#include "host/compiler/wide_range.hpp"

namespace grossone {
namespace {

using namespace compiler;

enum class Vector : std::uint8_t { argument, slope, point, series };
constexpr std::array<std::string_view, 4> kVectorNames{"argument", "slope", "point", "series"};
/// Below this, registers are the firmware's and f's temporaries.
constexpr int kFirstVectorRegister = 20;
/// What the firmware, the library's tables and a model's constants usually take.
constexpr int kReservedRecords = 256;
constexpr int kRecordsPerMemo = 4;

Home element(std::string_view label, std::size_t index) {
  return Home::memory(fmt::format("{} + {}", label, index));
}

/// A routine that is still to be compiled.
struct Plan {
  std::string name;
  RoutineOptions options;
  std::vector<Handle> values;
  std::vector<Home> homes;
  /// Each value's twin in the wide range.
  std::vector<Handle> twins;

  void add(Handle value, Home home) {
    values.push_back(value);
    homes.push_back(std::move(home));
  }
};

class Builder {
 public:
  Builder(const Model& model, const Machine& machine, const CodeRequest& request)
      : model_(model),
        machine_(machine),
        request_(request),
        size_(model.states.size()),
        events_(request.outputs ? model.events.size() : 0),
        in_registers_(std::cmp_less_equal(kFirstVectorRegister + kVectorNames.size() * size_,
                                          machine.registers)),
        graph_(model.graph) {}

  ModelCode build() {
    Plan& f = plan("f", kHot);
    Plan& initial = plan("model_initial", {});
    for (std::size_t i = 0; i < size_; ++i) {
      f.add(model_.states[i].slope, home(Vector::slope, i));
      initial.add(model_.states[i].initial, home(Vector::point, i));
      code_.culprits.push_back({model_.states[i].line, model_.states[i].name});
    }
    std::vector<Handle> followed = f.values;
    for (std::size_t i = 0; i < events_; ++i) followed.push_back(model_.events[i].condition);
    if (request_.outputs) plan_outputs();
    if (request_.step_control) plan_lags();
    Plan& settings = plan("model_settings", {});
    for (const auto& [label, value] : request_.settings) settings.add(value, Home::memory(label));

    avoid_cancellation(graph_);
    const bool sensitive = !model_.perturbations.empty();
    const std::vector<Switch> switches = find_switches(graph_, followed, sensitive);
    for (const Switch& entry : switches) code_.culprits.push_back({entry.line});
    for (std::size_t i = 0; i < events_; ++i) code_.culprits.push_back({model_.events[i].line});
    define("kSwitches", switches.size());
    plan_watches(request_.step_control ? followed : std::vector<Handle>(), settings);
    const Plan* rates = plan_relays(switches);
    define("kUsesTime", uses_time(followed));
    bound_sigmoids(graph_);
    plan_sensitivities(
        sensitive ? sensitivity::add_equations(graph_, model_, switches) : sensitivity::Equations{},
        f, settings);
    find_twins();
    const bool noise = request_.step_control && request_.noise;
    define("kHasNoise", noise);
    if (noise) plan_noise("model_noise", f);
    if (noise && rates != nullptr) plan_noise("model_rate_noise", *rates);
    compile();
    const bool resume = request_.step_control && request_.table_records == 0 && request_.resume;
    define("kResumes", resume);
    if (resume) add_resumable(f);
    return std::move(code_);
  }

 private:
  static inline const RoutineOptions kHot{.hoist = true, .report = true, .memos = true};

  Plan& plan(std::string name, RoutineOptions options) {
    return plans_.emplace_back(Plan{std::move(name), std::move(options)});
  }

  void define(std::string name, std::size_t value) {
    code_.options.constants[std::move(name)] = static_cast<std::int64_t>(value);
  }

  [[nodiscard]] Home home(Vector vector, std::size_t index) const {
    const auto number = static_cast<std::size_t>(vector);
    if (!in_registers_) return element(kVectorNames.at(number), index);
    return {kFirstVectorRegister + static_cast<int>(number * size_ + index)};
  }

  /// A routine that goes on in the one with the number x1, of those in the table that follows.
  void add_dispatcher(std::string_view name) {
    tables_.add("{0}:\n  ld r1, x1 + {0}_table\n  fix x1, r1\n  jump x1\n{0}_table:", name);
  }

  void plan_outputs() {
    if (!model_.aux.empty()) {
      Plan& aux = plan("model_aux", {.hoist = true});
      for (const Column& column : model_.aux) {
        aux.add(column.value, element("model_columns", aux.values.size()));
      }
    }
    if (events_ == 0) return;
    Plan& conditions = plan("model_conditions", kHot);
    tables_.add("model_directions:");
    for (const Event& event : model_.events) {
      Plan& handler = plan(fmt::format("model_event{}", conditions.values.size()), {});
      for (const Event::Assignment& change : event.assignments) {
        handler.add(change.value, home(Vector::point, change.state));
      }
      conditions.add(event.condition, element("model_values", conditions.values.size()));
      tables_.add("  .record {}", event.direction);
    }
    add_dispatcher("model_assign");
    for (std::size_t i = 0; i < events_; ++i) tables_.add("  .record model_event{}", i);
  }

  void plan_lags() {
    Plan* routine = nullptr;
    for (const NodeId lag : model_.lags) {
      if (model_.graph.constant(lag)) continue;
      if (routine == nullptr) routine = &plan("model_lags", {.hoist = true});
      routine->add(lag, element("ode_varying_lags", routine->values.size()));
    }
  }

  void plan_watches(const std::vector<Handle>& roots, Plan& settings) {
    const std::vector<Watch> watches = add_watches(graph_, roots);
    define("kPulses", watches.size());
    define("kWatches", watches.size() + 2 * watch_poles(graph_, roots, watches.size()));
    for (std::size_t i = 0; i < watches.size(); ++i) {
      const NodeId width =
          graph_.product(graph_[watches[i].width], graph_.add({.op = Op::record, .text = "G^-1"}));
      settings.add(graph_.keep(graph_.sum(graph_[watches[i].centre], width)),
                   element("model_ranges", i));
    }
  }

  /// Returns the routine for their rates, if there are any.
  const Plan* plan_relays(const std::vector<Switch>& switches) {
    std::vector<Handle> levels;
    tables_.add("model_relays:");
    for (std::size_t i = 0; request_.step_control && i < switches.size(); ++i) {
      if (!switches[i].relay) continue;
      levels.push_back(switches[i].level);
      tables_.add("  .record {}", i);
    }
    tables_.add("  .record 0");
    // Each slide takes a row of slope.hpp, and all of them may have a quarter of the memory.
    std::size_t slides = levels.size();
    const auto records = [&] { return (slides + 1) * (size_ + 2 * slides); };
    while (slides > 1 && std::cmp_greater(4 * records(), machine_.data_records)) --slides;
    define("kRelays", levels.size());
    define("kSlides", slides);
    if (levels.empty()) return nullptr;
    Plan& routine = plan("model_rates", kHot);
    const std::vector<Handle> rates = add_rates(graph_, levels);
    for (std::size_t i = 0; i < levels.size(); ++i) {
      routine.add(levels[i], element("model_levels", i));
      routine.add(rates[i], element("model_level_rates", i));
    }
    return &routine;
  }

  void plan_sensitivities(const sensitivity::Equations& equations, Plan& f, Plan& settings) {
    std::ranges::copy_backward(equations.slopes, f.values.end());
    define("kKinks", equations.kinks.size());
    if (!equations.kinks.empty()) {
      Plan& routine = plan("model_kinks", {});
      for (const auto& [reached, line] : equations.kinks) {
        routine.add(reached, element("model_at_kink", routine.values.size()));
        code_.culprits.push_back({line});
      }
    }
    const bool shifts = !equations.slopes.empty() && request_.locates_jumps;
    define("kDirections", shifts ? model_.perturbations.size() : 0);
    if (!shifts) return;
    define("kBase", sensitivity::own_states(model_));
    for (std::size_t k = 0; k < equations.start_shifts.size(); ++k) {
      settings.add(equations.start_shifts[k], element("ode_shifts", k));
    }
    tables_.add("model_level_kinds:");
    for (const auto& level : equations.levels) {
      tables_.add("  .record {}", static_cast<int>(level.kind));
    }
    add_dispatcher("model_find_level");
    for (const auto& level : equations.levels) {
      const std::string name = fmt::format("model_level{}", &level - equations.levels.data());
      tables_.add("  .record {}", level.values.empty() ? "0" : name);
      if (!level.values.empty()) plan_list(name, level.values, "model_level");
    }
    if (request_.step_control && !equations.drifts.empty()) {
      plan_list("model_drifts", equations.drifts, "model_level_drifts");
    }
  }

  void plan_list(std::string name, std::span<const Handle> values, std::string_view label) {
    Plan& routine = plan(std::move(name), {.hoist = true, .report = true});
    for (const Handle value : values) routine.add(value, element(label, routine.values.size()));
  }

  void plan_noise(std::string name, const Plan& original) {
    Plan& twin = plan(std::move(name), {.hoist = true, .report = true});
    twin.values = twin.twins = add_jitter(graph_, original.twins);
    twin.homes = original.homes;
  }

  void find_twins() {
    std::vector<Handle> all;
    for (const Plan& entry : plans_)
      all.insert(all.end(), entry.values.begin(), entry.values.end());
    if (request_.wide_range) all = add_wide_range(graph_, all);
    auto next = all.begin();
    for (Plan& entry : plans_) {
      entry.twins.assign(next, next + std::ssize(entry.values));
      next += std::ssize(entry.values);
    }
  }

  [[nodiscard]] Frame frame() const {
    Frame frame{.last_temporary = std::min(machine_.registers, 40) - 1};
    for (std::size_t i = 0; i < size_; ++i) {
      frame.states.push_back(home(Vector::argument, i));
      frame.slopes.push_back(home(Vector::slope, i));
    }
    int first_spare = frame.last_temporary + 1;
    if (in_registers_) {
      frame.last_temporary = kFirstVectorRegister - 1;
      first_spare = home(Vector::series, size_).index;
    }
    for (int index = first_spare; index < machine_.registers; ++index) {
      frame.spare_registers.push_back(index);
    }
    // Memos only save time, so they get half of the memory that looks free.
    const int taken = kReservedRecords + static_cast<int>(size_) * (request_.table_records + 8);
    if (request_.memos) {
      frame.memos = std::max(0, machine_.data_records - taken) / 2 / kRecordsPerMemo;
    }
    return frame;
  }

  [[nodiscard]] std::vector<Assignment> results(const Plan& entry,
                                                const std::vector<Handle>& values) const {
    std::vector<Assignment> result;
    for (std::size_t i = 0; i < values.size(); ++i) {
      result.push_back({graph_[values[i]], entry.homes[i]});
    }
    return result;
  }

  void compile() {
    const Frame registers = frame();
    code_.options.reserved = {0, ~std::uint64_t{1} << registers.last_temporary};
    Compiler compiler(graph_.graph(), machine_, registers);
    for (Plan& entry : plans_) {
      entry.options.wide_twin = entry.name + "_wide";
      compiler.routine(entry.name, results(entry, entry.values), entry.options);
    }
    // These come last, so that the spare registers and the memos go to the usual path.
    for (const Plan& entry : plans_) {
      const auto same = [&](Handle a, Handle b) { return graph_[a] == graph_[b]; };
      if (std::ranges::equal(entry.values, entry.twins, same)) continue;
      compiler.routine(entry.options.wide_twin, results(entry, entry.twins), entry.options);
    }
    code_.routines = compiler.finish();
    code_.routines.append(tables_);

    define("kEquations", size_);
    define("kColumns", size_ - model_.hidden_states);
    define("kAux", request_.outputs ? model_.aux.size() : 0);
    define("kEvents", events_);
    define("kInRegisters", in_registers_);
    for (std::size_t i = 0; in_registers_ && i < kVectorNames.size(); ++i) {
      code_.options.registers.emplace(kVectorNames.at(i), home(static_cast<Vector>(i), 0).index);
    }
  }

  void add_resumable(const Plan& f) {
    std::vector<NodeId> slopes;
    for (const Handle slope : f.values) slopes.push_back(graph_[slope]);
    ResumableCode resumable = compile_resumable(graph_.graph(), slopes, machine_, request_.order);
    CompileOptions& options = code_.options;
    resumable.switches.resize(options.constants.at("kSwitches"));
    resumable.watches.resize(options.constants.at("kWatches"));
    options.tables = {{"kSlopeSeries", resumable.slopes},
                      {"kSwitchSeries", resumable.switches},
                      {"kWatchSeries", resumable.watches}};
    define("kModelSeries", resumable.series);
    code_.routines.append(resumable.routines);
  }

  [[nodiscard]] bool uses_time(const std::vector<Handle>& roots) const {
    const std::vector<bool> needed = graph_.needed_by(roots);
    for (NodeId id = 0; id < needed.size(); ++id) {
      if (needed[id] && graph_.graph()[id].op == Op::time) return true;
    }
    return false;
  }

  const Model& model_;
  const Machine& machine_;
  const CodeRequest& request_;
  std::size_t size_;
  std::size_t events_;
  bool in_registers_;
  Rewriter graph_;
  std::list<Plan> plans_;
  Listing tables_;
  ModelCode code_;
};

}  // namespace

ModelCode compile_model(const Model& model, const Machine& machine, const CodeRequest& request) {
  return Builder(model, machine, request).build();
}

}  // namespace grossone
