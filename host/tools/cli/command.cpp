#include "host/tools/cli/command.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/base/text/rational.hpp"

namespace grossone::cli {
namespace {

std::map<std::string, Subcommand>& registry() {
  static std::map<std::string, Subcommand> commands;
  return commands;
}

}  // namespace

Option output_option(std::string names, std::string value, std::string help) {
  return {.names = std::move(names),
          .value = std::move(value),
          .help = std::move(help),
          .is_output = true};
}

std::vector<Option> grouped(const std::string& heading, std::vector<Option> options) {
  for (Option& option : options) {
    if (option.group.empty()) option.group = heading;
  }
  return options;
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  return values_.at(name).back();
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::optional<std::int64_t> Arguments::integer(const std::string& name, std::int64_t low,
                                               std::int64_t high) const {
  const std::optional<std::string> given = text(name);
  if (!given) return std::nullopt;
  const std::optional<mpq_class> value = parse_decimal(*given);
  if (value && value->get_den() == 1 && *value >= low && *value <= high) {
    return value->get_num().get_si();
  }
  throw InputError(fmt::format("{} takes a whole number from {}{}, not '{}'", name, low,
                               high == INT64_MAX ? " up" : fmt::format(" to {}", high), *given));
}

Registration::Registration(Subcommand command) {
  const std::string name = command.name;
  registry().emplace(name, std::move(command));
}

const std::map<std::string, Subcommand>& subcommands() { return registry(); }

std::vector<Option> operator+(std::vector<Option> first, const std::vector<Option>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace grossone::cli
