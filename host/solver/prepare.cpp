// Checks a request and turns it into the firmware's constants.
#include <bit>
#include <cmath>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "host/base/text/rational.hpp"
#include "host/device/asm/capacity.hpp"
#include "host/model/literal.hpp"
#include "host/solver/absolute_tolerances.hpp"
#include "host/solver/implicit_tables.hpp"
#include "host/solver/job_builder.hpp"
#include "host/solver/witnesses.hpp"

namespace grossone {
namespace {

void check_order(int order, const Machine& machine) {
  if (order >= 1 && order < machine.length) return;
  const bool helps = order >= machine.length && order < kMaxLength;
  throw InputError(
      fmt::format("the order must be from 1 to {}: a record of machine '{}' holds {} terms{}",
                  machine.length - 1, machine.name, machine.length,
                  helps ? fmt::format("; use a machine file with \"length\": {}", order + 1) : ""));
}

mpq_class tolerance_value(const std::string& text) {
  const std::optional<mpq_class> value = parse_decimal(text);
  if (!value || *value <= 0) {
    throw InputError(fmt::format("--tol takes a positive number, not '{}'", text));
  }
  return *value;
}

/// The order, and all else that follows from the tolerance and is not exact on the device.
void define_thresholds(JobBuilder& builder, const mpq_class& tolerance, std::optional<int> given,
                       const Machine& machine) {
  // The rule of Jorba and Zou.
  const int best = std::max(static_cast<int>(std::ceil(1 - std::log(tolerance.get_d()) / 2)), 4);
  const int order = given.value_or(std::min(best, machine.length - 1));
  builder.define("kBestOrder", best);
  builder.set_order(order);
  builder.define("kAllowed",
                 binary_exponent(64 * tolerance + scaled(1, 9 - precision(machine.format))));
  const std::string text = tolerance.get_str();
  builder.define_record("ode_tolerance", text);
  builder.define_record("ode_log_tolerance", fmt::format("log(2*{})/log(2)", text));
  builder.define_record("ode_gain",
                        fmt::format("min(exp(log({})*(1/{} - 1/{})), 100)", text, best, order));
}

/// Returns the relative one.
mpq_class define_tolerances(JobBuilder& builder, const Model& model, const SolveOptions& options,
                            const Machine& machine, std::vector<std::string>& warnings) {
  const int bits = precision(machine.format);
  const mpq_class finest = scaled(1, -bits - 3);
  mpq_class relative =
      options.tolerance ? tolerance_value(*options.tolerance) : scaled(1, 1 - bits);
  if (relative >= 1) throw InputError("--tol must be less than 1");
  if (relative < finest) {
    relative = finest;
    warnings.push_back(
        fmt::format("{} digits cannot meet --tol {}; using {:.1g}{}", name_of(machine.format),
                    *options.tolerance, finest.get_d(),
                    machine.format == Format::binary128 ? "" : " (try --machine quad)"));
  }
  define_thresholds(builder, relative, options.order, machine);

  std::vector<std::string> floors;
  for (const auto& absolute : absolute_tolerances(options.absolute_tolerance, model)) {
    const mpq_class floor = absolute.value_or(0) / relative;
    // The floor is added to a variable's size, and must leave that room.
    if (floor > scaled(1, max_exponent(machine.format) / 2)) {
      throw InputError(fmt::format("--atol can be at most 2^{} times the tolerance",
                                   max_exponent(machine.format) / 2));
    }
    floors.push_back(fmt::format("{} + 2^(MIN_EXPONENT + 6)", floor.get_str()));
  }
  const bool alike = std::ranges::count(floors, floors.front()) == std::ssize(floors);
  if (alike) floors.resize(1);
  builder.define("kFloors", floors.size());
  builder.define_records("ode_floors", floors);
  return relative;
}

/// Whether the value, as it is written, is never below zero.
bool never_negative(const Graph& graph, NodeId id) {
  const Node& node = graph[id];
  if (node.op == Op::power) {
    const mpq_class half = literal_value(graph, node.inputs[1]).value_or(1) / 2;
    return half.get_den() == 1;
  }
  return node.op == Op::heav || node.op == Op::logical_not || node.op == Op::abs ||
         node.op == Op::exp || node.op == Op::sqrt || node.op == Op::cosh ||
         (node.op >= Op::less && node.op <= Op::logical_or);
}

void check_events(const Model& model, bool observers, std::vector<std::string>& warnings) {
  for (const Event& event : model.events) {
    const bool fixed = model.graph.constant(event.condition);
    if (!fixed && !never_negative(model.graph, event.condition)) continue;
    warnings.push_back(fmt::format(
        "{}: this event's condition {}, so it {}; write a difference, such as t-5 for t>5",
        model.where(event.line), fixed ? "is a constant" : "is never negative",
        observers && !fixed ? "fires only where it is zero" : "cannot cross zero"));
  }
}

void check_combination(const Model& model, const SolveOptions& options) {
  using enum MethodInfo::Takes;
  const MethodInfo& method = info(options.method);
  const auto refuse = [&](bool condition, std::string_view reason) {
    const std::string_view name =
        options.method == Method::file ? options.method_file.source.name : method.name;
    if (condition) throw InputError(fmt::format("--method {} {}", name, reason));
  };
  const auto require = [&](bool asked, MethodInfo::Takes option, std::string_view reason) {
    refuse(asked && !method.takes(option),
           fmt::format("{}; use --method {}", reason, methods_that_take(option)));
  };
  require(options.weight.has_value(), kWeight, "has no weight");
  refuse(!options.step && !method.takes(kTolerance), "needs --step");
  require(options.tolerance || options.absolute_tolerance, kTolerance,
          "has a fixed step and no tolerance");
  refuse(options.order && method.order && options.order != method.order,
         fmt::format("has an order of its own, {}", method.order.value_or(0)));
  refuse(options.scheme && !method.scheme, "takes no derivatives, and so has no --scheme");
  refuse(options.method == Method::implicit && (options.step || options.order),
         "chooses its own steps and order; leave out --step and --order");
  require(!model.delayed_states.empty(), kTolerance, "keeps no past for the model's delays");
  refuse(!model.lags.empty() && options.step && !model.noise_step,
         "must choose its own steps for a delay in an equation; leave out --step");
  require(!model.events.empty(), kEvents, "cannot locate the model's events");
}

std::vector<std::string> state_names(const Model& model) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i + model.hidden_states < model.states.size(); ++i) {
    names.push_back(model.states[i].name);
  }
  return names;
}

/// Noise is drawn on a grid. Adaptive steps solve between the draws, and a method with a fixed step
/// or order takes one step for each.
SolveOptions for_noise(const Model& model, const SolveOptions& options,
                       std::vector<std::string>& warnings) {
  SolveOptions chosen = options;
  if (options.method == Method::automatic && model.asks_for_euler && !options.order) {
    chosen.method = Method::euler;
    warnings.emplace_back(
        "the file asks for Euler's method, so its noise is read as Itô's and its steps of dt are "
        "not checked; --method euler silences this");
  }
  if (info(chosen.method).takes(MethodInfo::kTolerance) && !options.order) {
    chosen.step.reset();
    return chosen;
  }
  chosen.step = model.noise_step;
  if (options.tolerance || options.absolute_tolerance) {
    warnings.emplace_back(
        "this method takes one step for each draw of the noise, so the tolerance has no effect");
    chosen.tolerance.reset();
    chosen.absolute_tolerance.reset();
  }
  if (chosen.method == Method::euler && (!model.events.empty() || !model.delayed_states.empty())) {
    // This is the same step, and can also locate events and keep the past.
    chosen.method = Method::taylor;
    chosen.order = 1;
  }
  return chosen;
}

/// What a caller can ask for beside the rows. Returns Job::list_size.
std::size_t define_observers(JobBuilder& builder, const SolveOptions& options,
                             const Machine& machine) {
  if (options.step && (options.pieces || options.max_step || options.first_step)) {
    throw InputError("dense output and limits on the step need adaptive steps");
  }
  builder.define("kWritesPieces", options.pieces);
  builder.define("kReportsEvents", options.report_events);
  builder.define("kEventsObserve", !options.stops.empty());
  std::vector<std::string> stops;
  stops.reserve(options.stops.size());
  for (const int firing : options.stops) stops.push_back(std::to_string(firing));
  if (!stops.empty()) builder.define_records("ode_stops", stops);

  const bool capped = options.max_step || options.first_step;
  builder.define("kHasStepCaps", capped);
  const std::string longest = options.max_step.value_or("0");
  const std::array caps{options.first_step.value_or(longest), longest};
  if (capped) builder.define_records("ode_step_caps", caps);

  const int list_size = options.listed_rows ? std::clamp(machine.data_records / 64, 1, 128) : 0;
  builder.define("kRowList", list_size);
  return list_size;
}

void define_tables(JobBuilder& builder, const Model& model) {
  std::vector<std::string> values;
  for (const NodeId node : model.table_values) {
    const std::optional<mpq_class> literal = literal_value(model.graph, node);
    if (!literal) builder.set("model_tables", node, values.size());
    values.push_back(literal.value_or(0).get_str());
  }
  if (!values.empty()) builder.define_records("model_tables", values);
}

void define_delays(JobBuilder& builder, const Model& model, const Machine& machine) {
  const std::vector<std::uint32_t>& delayed = model.delayed_states;
  if (delayed.empty()) return;
  builder.define("kDelayed", delayed.size());
  builder.define("kLags", model.lags.size());
  // The past gets half of the data memory, and more of the largest.
  const int records = std::max(machine.data_records / 2, machine.data_records - (1 << 16));
  const std::size_t pieces = static_cast<std::size_t>(records) / (delayed.size() + 1);
  builder.define("kPastBits", std::bit_width(std::max<std::size_t>(pieces, 2)) - 1);
  std::vector<std::string> slots(model.states.size(), "-1");
  for (std::size_t i = 0; i < delayed.size(); ++i) slots.at(delayed[i]) = std::to_string(i);
  builder.define_records("ode_past_slots", slots);
  std::size_t fixed = 0;
  for (const NodeId lag : model.lags) {
    if (model.graph.constant(lag)) builder.set("ode_lags", lag, fixed++);
  }
  builder.define("kFixedLags", fixed);
}

/// The order of the series, for a method with a fixed step.
void define_fixed_order(JobBuilder& builder, const SolveOptions& options, const Machine& machine) {
  constexpr int kUsualOrder = 4;
  constexpr int kMostPairs = 10;  // the Bernoulli numbers of methods/euler_maclaurin.cpp
  const int order = info(options.method).order.value_or(options.order.value_or(kUsualOrder));
  if (options.method != Method::euler_maclaurin)
    return builder.set_order(std::min(order, machine.length - 1));
  const int most = 2 * std::min(kMostPairs, (machine.length - 1) / 2) + 2;
  if (order % 2 != 0 || order < 2 || order > most) {
    throw InputError(
        fmt::format("--method euler-maclaurin takes an even order from 2 to {} on machine '{}'",
                    most, machine.name));
  }
  builder.define("kPairs", order / 2 - 1);
  builder.set_order(std::max(order - 2, 1));
}

/// With implicit steps, if the machine has room for them.
std::optional<Job> build_implicit(JobBuilder builder, const Model& model, const Machine& machine,
                                  const MethodInfo& method, const mpq_class& tolerance) {
  const bool demanded = method.method == Method::implicit;
  if (!define_implicit_tables(builder, model, machine, tolerance, demanded)) return std::nullopt;
  try {
    return builder.build(method.firmware);
  } catch (const InputError&) {
    return std::nullopt;  // any cause but the lack of room shows again without them
  }
}

Job build_adaptive(JobBuilder& builder, const Model& model, const Machine& machine,
                   const MethodInfo& method, const mpq_class& tolerance) {
  std::optional<Job> with = build_implicit(builder, model, machine, method, tolerance);
  const bool demanded = method.method == Method::implicit;
  if (with && (demanded || with->warnings.empty())) return std::move(*with);
  Job without = builder.build(method.firmware);
  if (demanded) {
    throw CapacityError(
        fmt::format(
            "--method implicit does not fit machine '{}' with this model; use a machine file with "
            "larger \"data_records\" and \"program_words\", and a \"length\" of 7 or more",
            machine.name),
        {});
  }
  // A warning tells of a safeguard that was given up, and none is given up for implicit steps.
  return with && !without.warnings.empty() ? std::move(*with) : std::move(without);
}

Job solve_job(const Model& model, const SolveOptions& options, const Machine& machine,
              std::vector<std::string> warnings) {
  check_combination(model, options);
  const MethodInfo& method = info(options.method);
  if (options.order && !method.order && options.method != Method::euler_maclaurin)
    check_order(*options.order, machine);
  const bool adapts = method.takes(MethodInfo::kTolerance);
  const bool euler = (options.scheme ? options.scheme : method.scheme) == Scheme::euler;
  const int longest_table = method.order.value_or(options.order.value_or(machine.length - 1)) + 1;

  JobBuilder builder(model, machine,
                     {.table_records = euler ? longest_table : 0,
                      .outputs = true,
                      .step_control = adapts && !options.step,
                      .locates_jumps = method.takes(MethodInfo::kEvents),
                      .resume = model.lags.empty()});
  builder.set("ode_to", model.to);
  const std::optional<NodeId> grid = options.step ? options.step : model.noise_step;
  if (grid) builder.set("ode_fixed_step", *grid);
  if (options.weight) builder.set("ode_weight", *options.weight);
  if (model.first_row) builder.set("ode_first_row", *model.first_row);
  // Switches can end a Taylor step early; the rows stay on the fixed steps all the same.
  const std::optional<NodeId> every = model.every || !adapts ? model.every : grid;
  if (every) builder.set("ode_every", *every);
  builder.define("kRowGrid", every || options.listed_rows);
  builder.define("kHasFirstRow", model.first_row && !options.listed_rows);
  const std::size_t list_size = define_observers(builder, options, machine);
  builder.define("kEulerScheme", euler);
  builder.define("kAdaptive", adapts && !options.step);

  builder.define("kSeed", options.seed.value_or(model.seed));
  builder.define("kNoiseGrid", model.noise_step.has_value());
  define_tables(builder, model);
  define_delays(builder, model, machine);

  mpq_class tolerance;
  if (adapts) {
    tolerance = define_tolerances(builder, model, options, machine, warnings);
  } else {
    define_fixed_order(builder, options, machine);
  }
  builder.define("kMaxSteps", std::min<std::int64_t>(options.max_steps.value_or(0), kMaxImmediate));
  check_events(model, !options.stops.empty(), warnings);
  for (const auto& [name, value] : method.constants) builder.define(std::string(name), value);

  const std::shared_ptr<WitnessJobs> witnesses =
      adapts && !options.step ? plan_witnesses(builder, model, options, machine, tolerance)
                              : nullptr;
  const bool implicit = method.takes(MethodInfo::kImplicit) && !options.step;
  Job job = implicit ? build_adaptive(builder, model, machine, method, tolerance)
            : options.method == Method::file ? builder.build(options.method_file)
                                             : builder.build(method.firmware);
  job.warnings.insert(job.warnings.begin(), warnings.begin(), warnings.end());
  job.columns = state_names(model);
  job.states = job.columns.size();
  job.list_size = list_size;
  job.witnesses = witnesses;
  job.columns.insert(job.columns.begin(), model.time_name);
  for (const Column& column : model.aux) job.columns.push_back(column.name);
  return job;
}

}  // namespace

Job prepare_solve(const Model& model, const SolveOptions& options, const Machine& machine) {
  std::vector<std::string> warnings;
  const SolveOptions chosen = model.noise_step ? for_noise(model, options, warnings) : options;
  return solve_job(model, chosen, machine, std::move(warnings));
}

Job prepare_taylor(const Model& model, const TaylorOptions& options, const Machine& machine) {
  check_order(options.order, machine);
  for (NodeId id = 0; id < model.graph.size(); ++id) {
    const Op op = model.graph[id].op;
    if (op == Op::lookup || op == Op::random || op == Op::past) {
      throw InputError("only `solve` takes a model with tables, noise or delays");
    }
  }
  const bool needs_steps = options.error_control || options.skew_time || options.show_work;
  const bool euler =
      options.scheme ? options.scheme == Scheme::euler : needs_steps || options.backward;
  if (needs_steps && !euler) throw InputError("--error-control needs --scheme euler");
  if (options.error_control && options.advance) {
    throw InputError("--error-control and --advance cannot be used together");
  }

  JobBuilder builder(model, machine, {.table_records = euler ? options.order + 4 : 0});
  if (options.advance) builder.set("ode_advance", *options.advance);
  builder.set_order(options.order);
  builder.define("kKeepsDerivatives", true);
  builder.define("kEulerScheme", euler);
  builder.define("kBackward", options.backward);
  builder.define("kErrorControl", options.error_control);
  builder.define("kAdvances", options.advance.has_value());
  builder.define("kSkewsTime", options.skew_time);
  builder.define("kShowsWork", options.show_work);

  Job job = builder.build("ode/derivatives.cpp");
  for (const std::string& name : state_names(model)) {
    job.columns.push_back(name);
    if (!options.error_control) continue;
    job.columns.push_back(name + "_raw");
    job.columns.push_back(name + "_error");
  }
  return job;
}

}  // namespace grossone
