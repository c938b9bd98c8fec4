#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <cstring>

#include "emu/error.hpp"
#include "host/cli/command.hpp"
#include "host/cli/output_files.hpp"

namespace grossone::cli {
namespace {

std::string key_of(const Option& option) {
  return option.names.substr(option.names.rfind(',') + 1);
}

void declare(CLI::App& parser, const Option& option) {
  if (option.value.empty()) {
    parser.add_flag(option.names, option.help);
    return;
  }
  CLI::Option* added = parser.add_option(option.names, CLI::callback_t{}, option.help);
  added->type_name(option.value)->required(option.required);
  if (!option.choices.empty()) added->check(CLI::IsMember(option.choices));
  if (!option.repeatable) return;
  added->take_all();
  if (option.names.front() != '-') added->expected(1, -1)->allow_extra_args();
}

/// An expression such as "-G^2" or "-(1+x)" is an argument, though it starts like an option.
std::vector<std::string> shield_expressions(int argc, char** argv) {
  std::vector<std::string> words(argv + 1, argv + argc);
  if (!words.empty() && (words[0] == "calc" || words[0] == "diff")) {
    for (std::string& word : words) {
      if (word.size() > 1 && word[0] == '-' && word[1] != '-' && word != "-h" &&
          std::isdigit(static_cast<unsigned char>(word[1])) == 0) {
        word.insert(0, " ");
      }
    }
  }
  std::reverse(words.begin(), words.end());  // the order that CLI11 takes
  return words;
}

int dispatch(int argc, char** argv) {
  CLI::App app("grossone: an Infinity Computer, and ODE methods that run on it", "grossone");
  app.set_version_flag("--version", "grossone " GROSSONE_VERSION);
  app.require_subcommand(0, 1);
  app.footer("Exit status: 0 done, 1 the run failed, 2 bad usage or input.");
  for (const auto& [name, command] : subcommands()) {
    CLI::App* parser = app.add_subcommand(name, command.summary);
    parser->footer(command.examples);
    for (const Option& option : command.options) declare(*parser, option);
  }
  try {
    app.parse(shield_expressions(argc, argv));
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    throw InputError(fmt::format("{} (see --help)", error.what()));
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return 2;
  }
  const CLI::App& parser = *app.get_subcommands().front();
  const Subcommand& command = subcommands().at(parser.get_name());
  std::map<std::string, std::vector<std::string>> values;
  for (const Option& option : command.options) {
    const CLI::Option* parsed = parser.get_option(key_of(option));
    if (parsed->count() > 0) values[key_of(option)] = parsed->results();
  }
  const Arguments arguments(std::move(values));
  check_output_files(arguments);
  return command.run(arguments);
}

int report(const char* message, int status) {
  std::fflush(stdout);
  std::fprintf(stderr, "grossone: %s\n", message);
  return status;
}

}  // namespace
}  // namespace grossone::cli

int main(int argc, char** argv) {
  using namespace grossone;
  try {
    const int status = cli::dispatch(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw RunError(fmt::format("cannot write the output: {}", std::strerror(errno)));
    }
    return status;
  } catch (const InputError& error) {
    return cli::report(error.what(), 2);
  } catch (const std::exception& error) {
    return cli::report(error.what(), 1);
  }
}
