// How a subcommand declares itself. Only main.cpp sees the option parser, which is slow to compile.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace grossone::cli {

struct Option {
  /// "--to", or "-e,--equation"; with no dash, a positional argument.
  std::string names;
  /// What the help shows for the value; empty for a flag.
  std::string value;
  std::string help;
  bool repeatable = false;
  bool required = false;
  std::vector<std::string> choices;
  /// The value names a file that the command writes. It is claimed before the command runs.
  bool is_output = false;
  /// The heading in the help; empty for the general one.
  std::string group;
};

/// An option whose value names a file that the command writes.
Option output_option(std::string names, std::string value, std::string help);
/// Puts the options that have no heading yet under this one.
std::vector<Option> grouped(const std::string& heading, std::vector<Option> options);

/// The values given, by an option's last name. Conversions throw InputError.
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> values)
      : values_(std::move(values)) {}

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
  /// Also reads 1e6.
  [[nodiscard]] std::optional<std::int64_t> integer(const std::string& name, std::int64_t low,
                                                    std::int64_t high = INT64_MAX) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

struct Subcommand {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  /// Returns the exit status. An InputError gives 2 and a RunError 1.
  std::function<int(const Arguments&)> run;
  /// Shown under the options.
  std::string examples;
};

/// Each subcommand's file defines one of these at namespace scope.
struct Registration {
  explicit Registration(Subcommand command);
};

/// Sorted by name.
const std::map<std::string, Subcommand>& subcommands();

std::vector<Option> operator+(std::vector<Option> first, const std::vector<Option>& second);

}  // namespace grossone::cli
