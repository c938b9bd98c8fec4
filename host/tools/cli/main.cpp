#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstring>

#include "emu/error.hpp"
#include "host/base/text/error_message.hpp"
#include "host/base/text/file_guard.hpp"
#include "host/model/scope.hpp"
#include "host/tools/cli/command.hpp"
#include "host/tools/cli/heap.hpp"

namespace grossone::cli {
namespace {

std::string key_of(const Option& option) {
  return option.names.substr(option.names.rfind(',') + 1);
}

void declare(CLI::App& parser, const Option& option) {
  CLI::Option* added = option.value.empty()
                           ? parser.add_flag(option.names, option.help)
                           : parser.add_option(option.names, CLI::callback_t{}, option.help);
  if (!option.group.empty()) added->group(option.group);
  if (option.value.empty()) return;
  added->type_name(option.value)->required(option.required);
  if (!option.choices.empty()) added->type_name(fmt::to_string(fmt::join(option.choices, "|")));
  if (!option.repeatable) return;
  added->take_all();
  if (option.names.front() != '-') added->expected(1, -1)->allow_extra_args();
}

/// Only the commands among `words` get their options.
void declare_commands(CLI::App& app, const std::vector<std::string>& words) {
  app.name("grossone");
  app.description("grossone: an Infinity Computer, and ODE methods that run on it");
  app.set_version_flag("--version", "grossone " GROSSONE_VERSION);
  app.require_subcommand(0, 1);
  app.footer(
      "'grossone help COMMAND' gives a command's options and examples.\n"
      "Exit status: 0 done, 1 the run failed, 2 bad usage or input.");
  for (const auto& [name, command] : subcommands()) {
    CLI::App* parser = app.add_subcommand(name, command.summary);
    if (std::ranges::find(words, name) == words.end()) continue;
    parser->footer(command.examples);
    for (const Option& option : command.options) declare(*parser, option);
  }
}

const Subcommand& command_named(const std::string& name) {
  if (subcommands().contains(name)) return subcommands().at(name);
  std::vector<std::string> names;
  for (const auto& [known, command] : subcommands()) names.push_back(known);
  const std::string hint = model::suggestion(name, names);
  throw InputError(fmt::format("there is no command '{:.60}'{}", name,
                               hint.empty() ? "; 'grossone help' lists them" : hint));
}

/// Besides a slip, --tolerance suggests --tol, and --max-st suggests --max-steps.
std::string option_hint(const std::string& name, const std::vector<std::string>& names) {
  if (std::string hint = model::suggestion(name, names); !hint.empty()) return hint;
  std::string longest;
  for (const std::string& known : names) {
    if (known.size() > longest.size() && (known.starts_with(name) || name.starts_with(known))) {
      longest = known;
    }
  }
  return longest.empty() ? "" : fmt::format("; did you mean '{}'?", longest);
}

/// A misspelt name is the likely cause of whatever else the parser found wrong.
void refuse_unknown_names(const CLI::App& app) {
  const bool at_top = app.get_subcommands().empty();
  const CLI::App& parser = at_top ? app : *app.get_subcommands().front();
  std::vector<std::string> names;
  for (const CLI::Option* option : parser.get_options()) {
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
  }
  for (const std::string& word : parser.remaining()) {
    if (!word.starts_with("--") || word == "--") {
      if (at_top && !word.starts_with('-')) command_named(word);
      continue;
    }
    const std::string name = word.substr(0, word.find('='));
    const std::string hint = option_hint(name, names);
    throw InputError(fmt::format("{} has no option '{:.60}'{}", parser.get_name(), name,
                                 hint.empty() ? " (see --help)" : hint));
  }
}

void check_value(const Option& option, const std::string& value) {
  if (option.choices.empty() || std::ranges::count(option.choices, value) > 0) return;
  throw InputError(fmt::format("{} takes one of {}, not '{:.60}'{}", key_of(option),
                               fmt::join(option.choices, ", "), value,
                               model::suggestion(value, option.choices)));
}

int help(const Arguments& arguments) {
  CLI::App app;
  const std::optional<std::string> name = arguments.text("COMMAND");
  declare_commands(app, {name.value_or("")});
  std::cout << (name ? app.get_subcommand(command_named(*name).name)->help("grossone")
                     : app.help());
  return 0;
}

const Registration kHelp({.name = "help",
                          .summary = "List the commands, or the options of one",
                          .options = {{"COMMAND", "NAME", "The command to explain"}},
                          .run = help,
                          .examples = "Example: grossone help solve"});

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

int report(const char* message, int status) {
  std::fflush(stdout);
  std::fprintf(stderr, "grossone: %s\n", message);
  return status;
}

/// Whether an option counts as given: a flag may be switched off, as in --check=false.
bool is_given(const Option& option, const CLI::Option& parsed) try {
  return parsed.count() > 0 && (!option.value.empty() || parsed.as<bool>());
} catch (const CLI::ConversionError&) {
  throw InputError(fmt::format("{} takes true, false or no value, not '{:.60}'", key_of(option),
                               parsed.results().back()));
}

/// Runs the command with its files guarded. One that is refused leaves them all as they were.
int run_guarded(const Subcommand& command, const Arguments& arguments) {
  FileGuard files;
  for (const Option& option : command.options) {
    if (!option.is_output) continue;
    for (const std::string& path : arguments.all(key_of(option))) {
      FileGuard::claim(path, key_of(option));
      // A reader of the results that leaves early must not cost the files their content.
      std::signal(SIGPIPE, SIG_IGN);
    }
  }
  int status = 0;
  try {
    status = command.run(arguments);
  } catch (const InputError&) {
    throw;
  } catch (...) {
    try {
      files.keep_streams();  // the trace of a failed run is the one that is wanted most
    } catch (const RunError& error) {
      report(error.what(), 1);
    }
    throw;
  }
  files.keep_streams();
  return status;
}

Arguments arguments_of(const Subcommand& command, const CLI::App& parser) {
  std::map<std::string, std::vector<std::string>> values;
  for (const Option& option : command.options) {
    const CLI::Option* parsed = parser.get_option_no_throw(key_of(option));
    if (parsed == nullptr) continue;
    for (const std::string& value : parsed->results()) check_value(option, value);
    if (is_given(option, *parsed)) values[key_of(option)] = parsed->results();
  }
  return Arguments(std::move(values));
}

/// Declaring all options takes longer than a small run, so this declares those that the words may
/// name. Empty if they ask for help or hold a mistake, which takes the whole parser to explain.
std::optional<Arguments> parse_quickly(const Subcommand& command, std::vector<std::string> words) {
  CLI::App parser;
  for (const Option& option : command.options) {
    const std::string first = option.names.substr(0, option.names.find(','));
    const auto may_name = [&, key = key_of(option)](const std::string& word) {
      return word.starts_with(first) || word.starts_with(key);
    };
    if (option.required || !first.starts_with('-') || std::ranges::any_of(words, may_name))
      declare(parser, option);
  }
  words.pop_back();  // the command's name
  try {
    parser.parse(words);
  } catch (const CLI::ParseError&) {
    return std::nullopt;
  }
  return arguments_of(command, parser);
}

int dispatch(int argc, char** argv) {
  std::vector<std::string> words = shield_expressions(argc, argv);
  if (!words.empty() && subcommands().contains(words.back())) {
    const Subcommand& command = command_named(words.back());
    if (const auto arguments = parse_quickly(command, words))
      return run_guarded(command, *arguments);
  }
  CLI::App app;
  declare_commands(app, words);
  try {
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0 && !app.get_subcommands().empty()) return app.exit(error);
    refuse_unknown_names(app);
    if (error.get_exit_code() == 0) return app.exit(error);
    throw InputError(fmt::format("{} (see --help)", error.what()));
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return 2;
  }
  const CLI::App& parser = *app.get_subcommands().front();
  const Subcommand& command = command_named(parser.get_name());
  return run_guarded(command, arguments_of(command, parser));
}

}  // namespace
}  // namespace grossone::cli

int main(int argc, char** argv) {
  using namespace grossone;
  cli::prepare_heap();
  std::signal(SIGXFSZ, SIG_IGN);  // a file that is too large is an error, as a full disk is
  try {
    const int status = cli::dispatch(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw RunError(fmt::format("cannot write the output: {}", std::strerror(errno)));
    }
    return status;
  } catch (const InputError& error) {
    return cli::report(error.what(), 2);
  } catch (const std::exception& error) {
    return cli::report(message_of(error), 1);
  }
}
