#include <fmt/core.h>

#include "host/base/text/source.hpp"
#include "host/compiler/cpp/load.hpp"
#include "host/device/asm/image.hpp"
#include "host/model/scope.hpp"
#include "host/solver/problem.hpp"
#include "host/tools/cli/prompt.hpp"
#include "host/tools/cli/session.hpp"
#include "host/tools/cli/solve_request.hpp"
#include "host/tools/cli/solve_shared.hpp"
#include "host/tools/debug/debugger.hpp"

namespace grossone::cli {
namespace {

/// Those of `solve`, without its positional argument and the one that a program takes too.
std::vector<Option> options_for_models() {
  std::vector<Option> options = request_options();
  std::erase_if(options, [](const Option& option) {
    return !option.names.starts_with('-') || option.names == "--allow-outside";
  });
  for (Option& option : options) option.group = "For a model, as in solve";
  return options;
}

/// Code for debugging is larger, and has fewer constants. If only the usual code can be built, that
/// is better than nothing.
Subject program_subject(const std::string& path, const Machine& machine, bool allow_outside) {
  if (!is_device_cpp(path)) return {load_program(path, machine, allow_outside)};
  Subject subject{.is_cpp = true};
  const CompileOptions options{.goal = CompileOptions::Goal::debugging,
                               .includes = users_includes(allow_outside),
                               .variables = &subject.cpp_variables};
  try {
    subject.program = compile({path, read_text(path)}, machine, options);
  } catch (const InputError& error) {
    subject = {load_program(path, machine, allow_outside)};
    print_warnings({fmt::format(
        "steps are instructions, and variables cannot be shown, since code for debugging fails: {}",
        error.what())});
  }
  return subject;
}

/// With the machine to run it on.
std::pair<Subject, Machine> chosen_subject(const Arguments& arguments) {
  const std::string path = arguments.text("PROGRAM").value_or("");
  if (path == "-") throw InputError("standard input is for commands here: name the program's file");
  if (arguments.has("--equation") || model::lower_case(path).ends_with(".ode")) {
    const SourceFile source = model_source(arguments, "PROGRAM");
    const Problem problem = read_problem(source.text, source.name, chosen_settings(arguments));
    print_warnings(problem.warnings);
    const Target target = chosen_target(arguments);
    const Job job = prepare_solve(problem.model, problem.options, target.room());
    const Machine machine = place(target, job.program).machine;
    print_warnings(job.warnings);
    return {model_subject(problem.model, job), machine};
  }
  if (!arguments.has("PROGRAM"))
    throw InputError("give a program, a model FILE.ode, or lines with -e");
  for (const Option& option : options_for_models()) {
    if (!arguments.has(option.names)) continue;
    throw InputError(option.names + " is for a model, and a model's file ends in .ode");
  }
  const Subject subject =
      program_subject(path, chosen_machine(arguments), arguments.has("--allow-outside"));
  return {subject, chosen_machine(arguments, subject.program)};
}

int debug(const Arguments& arguments) {
  const auto [subject, machine] = chosen_subject(arguments);
  Session session(arguments, machine);
  Debugger debugger(session.driver(), subject, session.run_options(), stdout);
  session.watch([&](const Retirement& retired) { debugger.note(retired); });

  Prompt prompt("debug", "(debug) ");
  int status = 0;
  while (const std::optional<std::string> line = prompt.read()) {
    if (*line == "quit" || *line == "q") break;
    try {
      debugger.execute(*line);
    } catch (const InputError& error) {
      std::fflush(stdout);
      std::fprintf(stderr, "grossone: %s\n", error.what());
      if (!prompt.interactive()) status = 2;
    }
  }
  session.finish();
  return status;
}

const Registration kDebug({
    .name = "debug",
    .summary = "Step through a program or a model; look at, change and watch its values",
    .options = std::vector<Option>{{"PROGRAM", "FILE",
                                    "C++ (FILE.cpp), assembly, an image, or a model FILE.ode"}} +
               outside_option() + options_for_models() + device_options(),
    .run = debug,
    .examples =
        "Commands come from the terminal or a pipe; 'help' lists them.\n\n" +
        std::string(kExampleProgram) +
        "  printf '%s\\n' 'break 5' continue 'set x = G - 2' 'print x' next | grossone debug "
        "square.cpp\n"
        "  printf '%s\\n' 'watch t' continue 'print y' | grossone debug -e \"y' = 1 - y\" --every "
        "1",
});

}  // namespace
}  // namespace grossone::cli
