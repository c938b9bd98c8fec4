#include "host/tools/cli/solve_shared.hpp"

#include <fmt/format.h>

#include "host/base/text/source.hpp"
#include "host/solver/problem.hpp"

namespace grossone::cli {
std::vector<Option> model_options() {
  return {
      {"model", "FILE.ode", "The model; - reads standard input"},
      {.names = "-e,--equation",
       .value = "LINE",
       .help = "One line of a model, in place of a file",
       .repeatable = true},
      {.names = "--set",
       .value = "NAME=VALUE",
       .help = "Change a parameter, or a variable's initial value",
       .repeatable = true},
      {"--from", "A", "Where the initial values hold. Default: the file's t0, or 0"},
      {.names = "--scheme",
       .value = "SCHEME",
       .help = "How derivatives are found: infinitesimal Euler steps, or Picard iteration",
       .choices = {"euler", "picard"},
       .group = "Method"},
      outside_option().front(),
  };
}

SourceFile model_source(const Arguments& arguments, const std::string& positional) {
  const std::optional<std::string> path = arguments.text(positional);
  if (path.has_value() == arguments.has("--equation")) {
    throw InputError(
        path ? "give a model file or lines with -e, not both; --set changes a file's values"
             : "give a model: FILE.ode, or lines as in -e \"y'=-y\" -e \"y(0)=1\"");
  }
  const std::string name = path == "-" ? "stdin" : path.value_or("-e");
  const std::string bytes = path ? read_bytes(*path, kMaxOdeBytes)
                                 : fmt::to_string(fmt::join(arguments.all("--equation"), "\n"));
  return {name, decode_text(bytes, name)};
}

OdeFile read_model(const Arguments& arguments, OdeSettings settings,
                   const std::vector<std::string>& constants) {
  const SourceFile source = model_source(arguments);
  settings.set = arguments.all("--set");
  settings.allow_outside = arguments.has("--allow-outside");
  settings.from = arguments.text("--from");
  for (const std::string& option : constants) {
    if (const auto text = arguments.text(option)) settings.constants[option] = *text;
  }
  OdeFile file = read_ode(source.text, source.name, settings);
  print_warnings(file_warnings(file));
  return file;
}

std::optional<NodeId> constant_of(const OdeFile& file, const std::string& option) {
  const auto found = file.constants.find(option);
  return found == file.constants.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Scheme> chosen_scheme(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.text("--scheme");
  return name ? std::optional(parse_scheme(*name)) : std::nullopt;
}

Target chosen_target(const Arguments& arguments) {
  const Engine engine = chosen_engine(arguments);
  return arguments.has("--machine") ? Target::for_model(chosen_machine(arguments), engine)
                                    : Target::for_model(std::nullopt, engine);
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    std::fprintf(stderr, "grossone: warning: %s\n", warning.c_str());
  }
}

JobResult run_to_end(Session& session, const Job& job, JobHooks hooks, const RunOptions& limits) {
  interrupted();  // from here on, Ctrl-C ends the run and not the process
  try {
    hooks.on_warning = [](const std::string& warning) { print_warnings({warning}); };
    return run_job(session.driver(), job, hooks, limits);
  } catch (const RunError& error) {
    return {.failure = Failure{.cause = error.what()}};
  }
}

int conclude(const std::string& failure, const std::vector<std::function<void()>>& outputs) {
  std::vector<std::string> problems;
  if (!failure.empty()) problems.push_back(failure);
  for (const auto& complete : outputs) {
    try {
      complete();
    } catch (const RunError& error) {
      problems.emplace_back(error.what());
    }
  }
  std::clearerr(stdout);  // or a write error would be reported again at the exit
  for (const std::string& problem : problems)
    std::fprintf(stderr, "grossone: %s\n", problem.c_str());
  return problems.empty() ? 0 : 1;
}

}  // namespace grossone::cli
