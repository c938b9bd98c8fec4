#include "host/device/driver/machine_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "emu/knobs.hpp"
#include "host/base/text/file_version.hpp"
#include "host/base/text/source.hpp"

namespace grossone {
namespace {

constexpr std::array<std::string_view, 3> kEngines{"fast", "cycle", "rtl"};

std::string text_of(const std::string& key, const Json& value) {
  if (!value.is_string()) throw InputError(fmt::format("'{}' must be a string", key));
  return value;
}

Format parse_format(std::string_view name) {
  for (const Format format : {Format::binary32, Format::binary64, Format::binary128}) {
    if (name == name_of(format)) return format;
  }
  throw InputError(fmt::format("'digit' is '{}': use binary32, binary64 or binary128", name));
}

void set_knob(Machine& machine, const std::string& key, const Json& value) {
  const auto* knob = std::ranges::find(kKnobTable, key, &KnobInfo::name);
  if (knob == kKnobTable.end()) {
    std::string known = "version, name, base";
    for (const KnobInfo& other : kKnobTable) known += fmt::format(", {}", other.name);
    throw InputError(fmt::format("unknown key '{}'; the keys are {}", key, known));
  }
  const double number = value.is_number() ? value.get<double>() : -1;
  if (number < 0 || number > INT32_MAX || number != static_cast<int>(number)) {
    throw InputError(fmt::format("'{}' must be a whole number, not {}", key, value.dump()));
  }
  knob->set(machine, static_cast<int>(number));
}

Machine machine_from(const Json& json, std::string_view name) {
  if (!json.is_object()) throw InputError("a machine is a JSON object");
  require_version(json, kMachineFileVersion);
  Machine machine =
      json.contains("base") ? named_machine(text_of("base", json["base"])) : Machine{};
  machine.name = std::filesystem::path(name).stem();
  for (const auto& [key, value] : json.items()) {
    if (key == "name") {
      machine.name = text_of(key, value);
    } else if (key == "digit") {
      machine.format = parse_format(text_of(key, value));
    } else if (key != "version" && key != "base") {
      set_knob(machine, key, value);
    }
  }
  validate(machine);
  return machine;
}

}  // namespace

Machine parse_machine(std::string_view text, std::string_view name) {
  const Json json = parse_json(text, name);
  try {
    return machine_from(json, name);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

std::string machine_text(const Machine& machine) {
  Json json{
      {"version", kMachineFileVersion}, {"name", machine.name}, {"digit", name_of(machine.format)}};
  for (const KnobInfo& knob : kKnobTable) {
    if (knob.field != nullptr) json[std::string(knob.name)] = knob.get(machine);
  }
  return json_text(json);
}

Machine load_machine(const std::string& name_or_path) {
  if (name_or_path.find_first_of("./") == std::string::npos) return named_machine(name_or_path);
  return parse_machine(read_text(name_or_path), name_or_path);
}

Engine parse_engine(std::string_view name) {
  const auto* found = std::ranges::find(kEngines, name);
  if (found == kEngines.end()) {
    throw InputError(fmt::format("there is no engine '{}': use fast, cycle or rtl", name));
  }
  return static_cast<Engine>(found - kEngines.begin());
}

std::string_view name_of(Engine engine) { return kEngines.at(static_cast<std::size_t>(engine)); }

}  // namespace grossone
