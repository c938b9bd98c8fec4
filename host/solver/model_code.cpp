#include "host/solver/model_code.hpp"

#include <fmt/core.h>

#include <list>
#include <memory>
#include <utility>

#include "host/base/text/numeral.hpp"
#include "host/compiler/branch_points.hpp"
#include "host/compiler/cancellation.hpp"
#include "host/compiler/columns.hpp"
#include "host/compiler/compiler.hpp"
#include "host/compiler/contacts.hpp"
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

constexpr std::array<std::string_view, 4> kVectorNames{"argument", "slope", "point", "series"};
/// Below this, registers are the firmware's and f's temporaries.
constexpr int kFirstVectorRegister = 20;
/// A model whose vectors lie in memory has more temporaries. Its constants start here.
constexpr int kFirstSpareRegister = 40;
/// What the firmware, the library's tables and a model's constants usually take.
constexpr int kReservedRecords = 256;
/// An instruction can address 2^18 series, and the firmware has some of its own.
constexpr int kMostSeries = 1 << 17;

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
      f.add(model_.states[i].slope, {"slope", i});
      initial.add(model_.states[i].initial, {"point", i});
      code_.culprits.push_back({model_.states[i].line, model_.states[i].name});
    }
    std::vector<Handle> followed = f.values;
    for (std::size_t i = 0; i < events_; ++i)
      followed.push_back(plain_condition(model_.graph, model_.events[i]));
    if (request_.outputs) plan_events();
    if (request_.step_control) plan_lags();
    Plan& settings = plan("model_settings", {});
    for (const auto& [home, value] : request_.settings) settings.add(value, home);

    avoid_cancellation(graph_);
    const bool sensitive = !model_.perturbations.empty();
    std::vector<Switch> switches = find_switches(graph_, followed, sensitive);
    plan_contacts(switches);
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
    const std::vector<Plan*> columns = plan_columns(switches);
    find_twins();
    take_limit_logs(columns);
    const bool noise = request_.step_control && request_.noise;
    define("kHasNoise", noise);
    if (noise) plan_noise("model_noise", f);
    if (noise && rates != nullptr) plan_noise("model_rate_noise", *rates);
    if (noise && conditions_ != nullptr) plan_noise("model_condition_noise", *conditions_);
    define_sizes();
    const bool resume = request_.step_control && request_.table_records == 0 && request_.resume;
    define("kResumes", resume && add_resumable(f));
    return std::move(code_);
  }

  void generate(Linkage& linkage) const {
    SourceFile source{model_.source_name};
    for (const std::string& line : model_.source_lines) source.text.append(line).push_back('\n');
    const std::uint32_t file = linkage.add_source(std::move(source));
    Rewriter general = graph_;  // series memory has no horizons to settle
    settle_branch_points(general);
    Compiler compiler(general.graph(), linkage, frame(file));
    const auto add = [&](const Plan& entry, const std::string& name,
                         std::span<const Handle> values) {
      std::vector<Assignment> results;
      for (const Home& home : entry.homes)
        results.push_back(
            {general[values[results.size()]], linkage.address(home.array, home.index)});
      compiler.routine(name, results, entry.options);
    };
    for (const Plan& entry : plans_) add(entry, entry.name, entry.values);
    // These come last, so that the spare registers and the memos go to the usual path.
    for (const Plan& entry : plans_) {
      const auto same = [&](Handle a, Handle b) { return general[a] == general[b]; };
      if (!std::ranges::equal(entry.values, entry.twins, same))
        add(entry, entry.options.wide_twin, entry.twins);
    }
    compiler.finish();
    for (const auto& [name, routines] : choices_) linkage.define_choice(name, routines);
    for (const auto& [name, numbers] : tables_) {
      std::vector<Record> records;
      for (const long number : numbers) records.push_back(whole_record(machine_.format, {number}));
      linkage.define(name, std::move(records));
    }
    if (define_resumable_) define_resumable_(linkage, file);
  }

 private:
  static inline const RoutineOptions kHot{.hoist = true, .report = true, .memos = true};

  Plan& plan(std::string name, RoutineOptions options) {
    options.wide_twin = name + "_wide";
    return plans_.emplace_back(Plan{std::move(name), std::move(options)});
  }

  void define(std::string name, std::size_t value) {
    code_.options.constants[std::move(name)] = static_cast<std::int64_t>(value);
  }

  /// Returns the routines of single columns.
  std::vector<Plan*> plan_columns(const std::vector<Switch>& switches) {
    define("kFirstColumnCulprit", code_.culprits.size());
    if (!request_.outputs || model_.aux.empty()) return {};
    std::vector<Handle> values;
    for (const Column& column : model_.aux) {
      values.push_back(column.value);
      code_.culprits.push_back({model_.graph[column.value].line, column.name});
    }
    const std::vector<ColumnSurvey> surveys = survey_columns(graph_, values, switches);
    const bool apart =
        request_.column_limits && std::ranges::any_of(surveys, &ColumnSurvey::may_fail);
    const bool mixes =
        request_.step_control && std::ranges::any_of(surveys, &ColumnSurvey::reads_relay);
    define("kColumnsMayFail", apart);
    define("kColumnsMix", mixes);
    if (mixes) {
      Plan& routine = plan("model_relay_columns", {.report = true});
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (surveys[i].reads_relay) routine.add(values[i], {"model_columns", i});
      }
    }
    if (!apart) plan_list("model_aux", values, "model_columns").options.report = false;
    std::vector<Plan*> routines;
    for (std::size_t i = 0; apart && i < values.size(); ++i) {
      Plan& routine =
          plan(fmt::format("model_column{}", i), {.hoist = !surveys[i].constant_may_fail});
      routine.add(values[i], {"model_columns", i});
      choices_["model_column"].push_back(routine.name);
      routines.push_back(&routine);
    }
    return routines;
  }

  /// A column with a wide twin keeps its plain logarithms, on which that relies.
  void take_limit_logs(std::vector<Plan*> columns) {
    std::erase_if(columns,
                  [&](Plan* one) { return graph_[one->values[0]] != graph_[one->twins[0]]; });
    if (columns.empty()) return;
    std::vector<Handle> values;
    for (const Plan* column : columns) values.push_back(column->values[0]);
    values = with_limit_logs(graph_, values);
    for (std::size_t i = 0; i < values.size(); ++i)
      columns[i]->values = columns[i]->twins = {values[i]};
  }

  void plan_events() {
    if (events_ == 0) return;
    Plan& conditions = plan("model_conditions", kHot);
    conditions_ = &conditions;
    for (const Event& event : model_.events) {
      Plan& handler = plan(fmt::format("model_event{}", conditions.values.size()), {});
      for (const Event::Assignment& change : event.assignments) {
        handler.add(change.value, {"point", change.state});
      }
      conditions.add(plain_condition(model_.graph, event),
                     {"model_values", conditions.values.size()});
      tables_["model_directions"].push_back(event.direction);
      tables_["model_resets"].push_back(resets_own_condition(model_.graph, event) ? 1 : 0);
      choices_["model_assign"].push_back(handler.name);
    }
  }

  /// The rate of each contact becomes a relay.
  void plan_contacts(std::vector<Switch>& switches) {
    const bool rests = request_.step_control && request_.contacts && model_.perturbations.empty();
    const std::vector<Contact> contacts =
        rests ? find_contacts(graph_, model_) : std::vector<Contact>();
    define("kContacts", contacts.size());
    for (const Contact& contact : contacts) {
      Plan& routine = plan(fmt::format("model_contact{}", contact.event), {});
      for (const auto& [state, part] : contact.push) routine.add(part, {"model_push", state});
      for (const auto& [state, part] : contact.normal) routine.add(part, {"model_normal", state});
      routine.add(contact.restitution, {"model_restitution"});
      choices_["model_contact"].push_back(routine.name);
      tables_["model_contact_events"].push_back(contact.event);
      switches.push_back(
          {.level = contact.rate, .line = model_.events[contact.event].line, .relay = true});
    }
  }

  void plan_lags() {
    Plan* routine = nullptr;
    for (const NodeId lag : model_.lags) {
      if (model_.graph.constant(lag)) continue;
      if (routine == nullptr) routine = &plan("model_lags", {.hoist = true});
      routine->add(lag, {"ode_varying_lags", routine->values.size()});
    }
  }

  void plan_watches(const std::vector<Handle>& roots, Plan& settings) {
    const std::vector<Watch> watches = add_watches(graph_, roots);
    define("kPulses", watches.size());
    const PoleWatches poles = watch_poles(graph_, roots, watches.size());
    define("kFirstQuotient", poles.first_quotient);
    define("kFirstRoot", poles.first_root);
    define("kFirstArc", poles.first_arc);
    define("kWatches", poles.end);
    for (std::size_t i = 0; i < watches.size(); ++i) {
      const NodeId width =
          graph_.product(graph_[watches[i].width], graph_.add({.op = Op::record, .text = "G^-1"}));
      settings.add(graph_.keep(graph_.sum(graph_[watches[i].centre], width)), {"model_ranges", i});
    }
  }

  /// Returns the routine for their rates, if there are any.
  const Plan* plan_relays(const std::vector<Switch>& switches) {
    std::vector<Handle> levels;
    std::vector<long>& relays = tables_["model_relays"];
    for (std::size_t i = 0; request_.step_control && i < switches.size(); ++i) {
      const bool jumps = switches[i].kind == Switch::Kind::jump;
      tables_["model_jumps"].push_back(jumps ? 1 : 0);
      holds_sides_ = holds_sides_ || jumps;
      if (!switches[i].relay) continue;
      levels.push_back(switches[i].level);
      relays.push_back(static_cast<long>(i));
    }
    relays.push_back(0);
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
      routine.add(levels[i], {"model_levels", i});
      routine.add(rates[i], {"model_level_rates", i});
    }
    return &routine;
  }

  void plan_sensitivities(const sensitivity::Equations& equations, Plan& f, Plan& settings) {
    std::ranges::copy_backward(equations.slopes, f.values.end());
    define("kKinks", equations.kinks.size());
    if (!equations.kinks.empty()) {
      Plan& routine = plan("model_kinks", {});
      for (const auto& [reached, line] : equations.kinks) {
        routine.add(reached, {"model_at_kink", routine.values.size()});
        code_.culprits.push_back({line});
      }
    }
    const bool shifts = !equations.slopes.empty() && request_.locates_jumps;
    define("kDirections", shifts ? model_.perturbations.size() : 0);
    if (!shifts) return;
    define("kBase", sensitivity::own_states(model_));
    for (std::size_t k = 0; k < equations.start_shifts.size(); ++k) {
      settings.add(equations.start_shifts[k], {"ode_shifts", k});
    }
    std::vector<long>& kinds = tables_["model_level_kinds"];
    std::vector<std::string>& finders = choices_["model_find_level"];
    for (const auto& level : equations.levels) {
      const std::string name = fmt::format("model_level{}", kinds.size());
      kinds.push_back(static_cast<long>(level.kind));
      finders.push_back(level.values.empty() ? "" : name);
      if (!level.values.empty()) plan_list(name, level.values, "model_level");
    }
    if (request_.step_control && !equations.drifts.empty()) {
      plan_list("model_drifts", equations.drifts, "model_level_drifts");
    }
  }

  Plan& plan_list(std::string name, std::span<const Handle> values, std::string_view label) {
    Plan& routine = plan(std::move(name), {.hoist = true, .report = true});
    for (const Handle value : values)
      routine.add(value, {std::string(label), routine.values.size()});
    return routine;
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

  [[nodiscard]] std::size_t first_register(std::size_t vector) const {
    return kFirstVectorRegister + vector * size_;
  }

  [[nodiscard]] Frame frame(std::uint32_t file) const {
    Frame frame{.file = file, .holds_sides = holds_sides_};
    for (std::size_t index = in_registers_ ? first_register(kVectorNames.size())
                                           : kFirstSpareRegister;
         std::cmp_less(index, machine_.registers); ++index) {
      frame.spare_registers.push_back(static_cast<ir::Reg>(index));
    }
    // Memos only save time, so they get half of the memory that looks free.
    const int taken = kReservedRecords + static_cast<int>(size_) * (request_.table_records + 8);
    if (request_.memos) {
      frame.memos = std::max(0, machine_.data_records - taken) / 2 / kRecordsPerMemo;
    }
    return frame;
  }

  void define_sizes() {
    const auto& constants = code_.options.constants;
    holds_sides_ = holds_sides_ || constants.at("kRelays") + constants.at("kDirections") > 0;
    define("kHoldsSides", holds_sides_);
    define("kEquations", size_);
    define("kColumns", size_ - model_.hidden_states);
    define("kAux", request_.outputs ? model_.aux.size() : 0);
    define("kEvents", events_);
    define("kInRegisters", in_registers_);
    for (std::size_t i = 0; in_registers_ && i < kVectorNames.size(); ++i) {
      code_.options.registers.emplace(kVectorNames.at(i), first_register(i));
    }
  }

  /// False if no machine has so many series.
  bool add_resumable(const Plan& f) {
    std::vector<NodeId> slopes;
    for (const Handle slope : f.values) slopes.push_back(graph_[slope]);
    ResumableCode resumable = compile_resumable(graph_.graph(), slopes, machine_, request_.order);
    if (resumable.series > kMostSeries) return false;
    CompileOptions& options = code_.options;
    resumable.switches.resize(options.constants.at("kSwitches"));
    resumable.watches.resize(options.constants.at("kWatches"));
    options.tables = {{"kSlopeSeries", resumable.slopes},
                      {"kSwitchSeries", resumable.switches},
                      {"kWatchSeries", resumable.watches}};
    define("kModelSeries", resumable.series);
    define_resumable_ = std::move(resumable.define_routines);
    return true;
  }

  [[nodiscard]] bool uses_time(const std::vector<Handle>& roots) const {
    const std::vector<bool> needed = graph_.needed_by(roots);
    for (NodeId id = 0; id < needed.size(); ++id) {
      const Op op = graph_.graph()[id].op;
      if (needed[id] && (op == Op::time || op == Op::past)) return true;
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
  const Plan* conditions_ = nullptr;
  bool holds_sides_ = false;
  std::map<std::string, std::vector<long>> tables_;
  /// Each of these routines calls the one whose number it is given.
  std::map<std::string, std::vector<std::string>> choices_;
  decltype(ResumableCode::define_routines) define_resumable_;
  ModelCode code_;
};

}  // namespace

ModelCode compile_model(const Model& model, const Machine& machine, const CodeRequest& request) {
  const auto builder = std::make_shared<Builder>(model, machine, request);
  ModelCode code = builder->build();
  code.options.generate = [builder](Linkage& linkage) { builder->generate(linkage); };
  return code;
}

}  // namespace grossone
