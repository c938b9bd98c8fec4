#include "host/solver/job_builder.hpp"

#include "emu/error.hpp"
#include "host/asm/assembler.hpp"

namespace grossone {
namespace {

using compiler::Assignment;
using compiler::Home;

constexpr std::array<std::string_view, 4> kVectorNames{"ARG", "SLOPE", "POINT", "SERIES"};
/// Below this, registers are the firmware's and f's temporaries.
constexpr int kFirstVectorRegister = 20;
/// What the firmware, the library's tables and a model's constants usually take.
constexpr int kReservedRecords = 256;
constexpr int kRecordsPerMemo = 4;

Home element(std::string_view label, std::size_t index) {
  return Home::memory(fmt::format("{} + {}", label, index));
}

}  // namespace

JobBuilder::JobBuilder(const Model& model, const Machine& machine, int table_records)
    : model_(model),
      machine_(machine),
      in_registers_(kFirstVectorRegister + std::ssize(kVectorNames) * std::ssize(model.states) <=
                    machine.registers),
      has_tables_(table_records > 0),
      compiler_(model.graph, machine, frame(table_records)) {
  if (model.states.size() == model.hidden_states) throw InputError("the model has no equations");
  std::vector<Assignment> slopes;
  std::vector<Assignment> initial;
  for (std::size_t i = 0; i < model.states.size(); ++i) {
    slopes.push_back({model.states[i].slope, home(Vector::slope, i)});
    initial.push_back({model.states[i].initial, home(Vector::point, i)});
  }
  compiler_.routine("f", slopes, {.hoist = true, .report_switches = true});
  compiler_.routine("model_initial", initial, {});
  set("ode_from", model.from);
}

Home JobBuilder::home(Vector vector, std::size_t index) const {
  const auto number = static_cast<std::size_t>(vector);
  if (!in_registers_) return element(kVectorNames.at(number), index);
  return {kFirstVectorRegister + static_cast<int>(number * model_.states.size() + index)};
}

compiler::Frame JobBuilder::frame(int table_records) const {
  const std::size_t size = model_.states.size();
  compiler::Frame frame{.last_temporary = std::min(machine_.registers, 40) - 1};
  for (std::size_t i = 0; i < size; ++i) frame.states.push_back(home(Vector::argument, i));
  int first_spare = frame.last_temporary + 1;
  if (in_registers_) {
    frame.last_temporary = kFirstVectorRegister - 1;
    first_spare = home(Vector::series, size).index;
  }
  for (int index = first_spare; index < machine_.registers; ++index) {
    frame.spare_registers.push_back(index);
  }
  // Memos only save time, so they get half of the memory that looks free.
  const int taken = kReservedRecords + static_cast<int>(size) * (table_records + 8);
  frame.memos = std::max(0, machine_.data_records - taken) / 2 / kRecordsPerMemo;
  return frame;
}

void JobBuilder::set(std::string label, NodeId value) {
  settings_.push_back({value, Home::memory(std::move(label))});
}

void JobBuilder::add_outputs_and_events() {
  aux_ = model_.aux.size();
  std::vector<Assignment> columns;
  for (const Column& column : model_.aux) {
    columns.push_back({column.value, element("model_columns", columns.size())});
  }
  if (aux_ > 0) compiler_.routine("model_aux", columns, {.hoist = true});

  events_ = model_.events.size();
  if (events_ == 0) return;
  std::vector<Assignment> conditions;
  for (const Event& event : model_.events) {
    std::vector<Assignment> changes;
    for (const Event::Assignment& change : event.assignments) {
      changes.push_back({change.value, home(Vector::point, change.state)});
    }
    compiler_.routine(fmt::format("model_event{}", conditions.size()), changes, {});
    conditions.push_back({event.condition, element("model_values", conditions.size())});
  }
  compiler_.routine("model_conditions", conditions, {.hoist = true, .report_switches = true});
  tables_.add("model_directions:");
  for (const Event& event : model_.events) tables_.add("  .record {}", event.direction);
  tables_.add("model_handlers:");
  for (std::size_t i = 0; i < events_; ++i) tables_.add("  .record model_event{}", i);
}

Job JobBuilder::build(std::string_view method_file) {
  compiler_.routine("model_settings", settings_, {});
  define("EQUATIONS", model_.states.size());
  define("COLUMNS", model_.states.size() - model_.hidden_states);
  define("AUX", aux_);
  define("EVENTS", events_);
  define("SWITCHES", compiler_.switch_lines().size());
  define("USES_TIME", compiler_.uses_time());
  define("IN_REGISTERS", in_registers_);
  for (std::size_t i = 0; in_registers_ && i < kVectorNames.size(); ++i) {
    define(kVectorNames.at(i), home(static_cast<Vector>(i), 0).index);
  }
  head_.add(".include \"{}\"", method_file);
  head_.append(compiler_.finish());
  head_.append(tables_);

  Job job{.time_name = model_.time_name,
          .source_name = model_.source_name,
          .source_lines = model_.source_lines,
          .model_lines = std::move(head_.source_lines)};
  try {
    job.program = assemble({"model.s", std::move(head_.text)}, machine_);
  } catch (const InputError& error) {
    // The one fault that generated code can have is its size; the place would mean nothing.
    const std::string_view text = error.what();
    const std::size_t start = text.find("needs more than");
    if (start == std::string_view::npos) throw;
    throw InputError(fmt::format(
        "the model {}: use a larger machine{}",
        text.substr(start, std::min(text.find('\n'), text.find(" (in the macro")) - start),
        has_tables_ ? ", or --scheme picard, which keeps no difference tables" : ""));
  }
  const std::vector<int>& lines = compiler_.switch_lines();
  for (std::int64_t i = 0; i < std::ssize(lines); ++i) {
    job.switch_lines[job.program.address_of("model_switches") + i] = lines[i];
  }
  for (std::int64_t i = 0; i < static_cast<std::int64_t>(events_); ++i) {
    job.switch_lines[job.program.address_of("ode_conditions") + i] = model_.events[i].line;
  }
  return job;
}

}  // namespace grossone
