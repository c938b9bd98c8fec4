#include "host/solver/job_builder.hpp"

#include <fmt/core.h>

#include "host/compiler/cpp/load.hpp"
#include "host/compiler/linkage.hpp"
#include "host/device/asm/capacity.hpp"
#include "host/model/tokens.hpp"
#include "host/solver/conserved_sums.hpp"

namespace grossone {
namespace {

/// What is given up, in this order, until the model fits.
struct Saving {
  bool CodeRequest::*feature;
  /// Empty if it only costs time, or ends a run that needs it.
  std::string_view consequence;
};
constexpr std::array kSavings{
    Saving{&CodeRequest::resume, ""},
    Saving{&CodeRequest::close_calls, "an event may fire where its condition only touches zero"},
    Saving{&CodeRequest::contacts, ""},
    Saving{&CodeRequest::column_limits, ""},
    Saving{&CodeRequest::noise, "rounding noise in f may shorten the steps"},
    Saving{&CodeRequest::wide_range, "an exponential that overflows inside f ends the run"},
    Saving{&CodeRequest::memos, ""}};

}  // namespace

JobBuilder::JobBuilder(const Model& model, const Machine& machine, CodeRequest request)
    : model_(model), machine_(machine), request_(std::move(request)) {
  if (model.states.size() == model.hidden_states) throw InputError("the model has no equations");
  set("ode_from", model.from);
  std::vector<std::string> presets;
  for (const Input& input : model.inputs) presets.push_back(input.preset);
  define_records("model_inputs", presets);
  // The firmware's samples of these sizes are not 0.
  for (const char* size : {"kRowList", "kDelayed", "kLags", "kFixedLags", "kStages"})
    define(size, 0);
  if (request_.step_control) define_conserved_sums(*this, model, machine);
}

void JobBuilder::define_records(std::string_view label, std::span<const std::string> values) {
  data_[std::string(label)] = parse_records(values, machine_);
}

void JobBuilder::set(std::string label, NodeId value, std::size_t index) {
  request_.settings.emplace_back(Home{std::move(label), index}, value);
}

Job JobBuilder::link(const Compile& compile_with) const {
  ModelCode code = compile_model(model_, machine_, request_);
  CompileOptions& options = code.options;
  options.constants.insert(constants_.begin(), constants_.end());
  options.constants["kOrder"] = request_.order;
  options.generate = [&, routines = std::move(options.generate)](compiler::Linkage& linkage) {
    for (const auto& [label, records] : data_) linkage.define(label, records);
    linkage.keep("ode_to");  // for reports of progress
    routines(linkage);
  };
  Program program = compile_with(options);
  const auto in_registers = options.registers.find("point");
  const std::uint32_t point_slot = in_registers != options.registers.end()
                                       ? static_cast<std::uint32_t>(in_registers->second)
                                       : kFirstMemorySlot + program.address_of("point");

  std::multimap<std::string, std::size_t> places;
  for (const Input& input : model_.inputs) {
    places.emplace(model::lower_case(input.name), places.size());
  }
  std::vector<std::string> source_places;
  for (int line = 1; line <= std::ssize(model_.source_lines); ++line) {
    source_places.push_back(model_.where(line));
  }
  return {.program = std::move(program),
          .time_name = model_.time_name,
          .source_name = model_.source_name,
          .source_lines = model_.source_lines,
          .source_places = std::move(source_places),
          .culprits = std::move(code.culprits),
          .inputs = model_.inputs,
          .input_places = std::move(places),
          .point_slot = point_slot};
}

Job JobBuilder::build(std::string_view program) {
  return fit([&](CompileOptions& options) {
    // A method is small, and is compiled as a user's would be.
    if (!program.starts_with("ode/methods/")) options.goal = CompileOptions::Goal::size;
    return compile_firmware(program, machine_, options);
  });
}

Job JobBuilder::build(const MethodFile& method) {
  return fit([&](CompileOptions& options) {
    options.includes = users_includes(method.allow_outside);
    options.is_method = true;
    return compile(method.source, machine_, options);
  });
}

Job JobBuilder::fit(const Compile& compile_with) {
  std::string warning;
  for (const auto* saving = kSavings.begin();; ++saving) {
    try {
      define("kCloseCalls", request_.close_calls);
      Job job = link(compile_with);
      if (!warning.empty()) job.warnings.push_back(warning);
      return job;
    } catch (const CapacityError& error) {
      // The place in generated code would mean nothing to the user.
      const std::string shortage = shortage_text(error.shortages(), machine_.name);
      if (saving == kSavings.end()) {
        const std::string_view other_way =
            request_.table_records > 0 ? ", or --scheme picard, which keeps no difference tables"
                                       : "";
        throw CapacityError(fmt::format("the model {}{}", shortage, other_way), error.shortages());
      }
      request_.*saving->feature = false;
      const bool matters = saving->feature == &CodeRequest::close_calls
                               ? request_.step_control && !model_.events.empty()
                               : saving->feature != &CodeRequest::noise || request_.step_control;
      if (matters && !saving->consequence.empty()) {
        warning = fmt::format("{}, since the code that would prevent it {}", saving->consequence,
                              shortage);
      }
    }
  }
}

}  // namespace grossone
