// calc and diff: the subcommands that take an expression.
#include <fmt/core.h>

#include "host/calc/calculator.hpp"
#include "host/cli/prompt.hpp"
#include "host/cli/session.hpp"
#include "host/cli/solve_shared.hpp"
#include "host/output/row_writer.hpp"
#include "host/text/numeral.hpp"
#include "host/text/source.hpp"

namespace grossone::cli {
namespace {

constexpr std::string_view kPromptHelp =
    "Type an expression or a comparison. G or ① is grossone: 1/(1 - G^-1), 2G^3 5G^-1, sqrt(G) < "
    "G\n"
    "NAME = EXPR sets a variable, and ans is the last value. Commands: vars, help, quit.\n";

/// The name and the expression of "NAME = EXPR".
std::optional<std::pair<std::string, std::string>> split_assignment(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || text[equals + 1] == '=') return std::nullopt;
  const std::size_t first = text.find_first_not_of(" \t");
  const std::size_t end = text.find_first_of(" \t=<>!()+-*/^", first);
  if (end == first || text.find_first_not_of(" \t", end) != equals) return std::nullopt;
  return std::pair{text.substr(first, end - first), text.substr(equals + 1)};
}

/// Returns the name.
std::string let(Calculator& calculator, const std::string& text, const std::string& option) {
  const auto parts = split_assignment(text);
  if (!parts) throw InputError(fmt::format("{} takes NAME=EXPR, not '{:.60}'", option, text));
  calculator.assign(parts->first, calculator.evaluate(parts->second, option));
  return parts->first;
}

void print_answer(const Answer& answer, Format format, OutputFormat style) {
  const std::string horizon = power_text(answer.value.horizon);
  const char* truth = answer.holds() ? "true" : "false";
  if (style == OutputFormat::json) {
    const std::string members = !answer.is_comparison ? record_json_members(format, answer.value)
                                : answer.undecided()
                                    ? fmt::format(R"("truth": null, "horizon": "{}")", horizon)
                                    : fmt::format(R"("truth": {})", truth);
    return fmt::print("{{{}, \"inexact\": {}}}\n", members, answer.inexact);
  }
  const std::string value = record_text(format, answer.value);
  fmt::print("{}\n", !answer.is_comparison ? value
                     : answer.undecided()  ? "undecided: the sides differ by " + value
                                           : truth);
  std::fflush(stdout);
  if (answer.inexact) std::fputs("(inexact: some digits were rounded)\n", stderr);
}

/// From a pipe, goes on after an error, and returns the status of the first.
int converse(Calculator& calculator, Format format, OutputFormat style) {
  Prompt prompt("calc", "> ");
  if (prompt.interactive()) fmt::print(stderr, "{}", kPromptHelp);
  int status = 0;
  const auto complain = [&](const std::exception& error, int failure) {
    std::fflush(stdout);
    std::fprintf(stderr, "grossone: %s\n", error.what());
    if (status == 0 && !prompt.interactive()) status = failure;
  };
  while (const std::optional<std::string> line = prompt.read()) {
    if (*line == "quit" || *line == "exit") break;
    try {
      if (*line == "help") {
        fmt::print("{}", kPromptHelp);
      } else if (*line == "vars") {
        for (const auto& [name, answer] : calculator.variables()) {
          fmt::print("{} = {}\n", name, record_text(format, answer.value));
        }
      } else if (split_assignment(*line)) {
        let(calculator, *line, "the value");
      } else if (!line->empty() && !line->starts_with('#')) {
        const Answer answer = calculator.evaluate(*line);
        if (!answer.is_comparison) calculator.assign("ans", answer);
        print_answer(answer, format, style);
      }
    } catch (const InputError& error) {
      complain(error, 2);
    } catch (const RunError& error) {
      complain(error, 1);
    }
    if (!prompt.interactive() && interrupted()) return 1;
  }
  return status;
}

/// Runs `work` on a calculator that knows the --let variables. --stats is written even if it fails.
template <class Work>
int with_calculator(const Arguments& arguments, Work work) {
  Session session(arguments);
  Calculator calculator(session.driver(), session.machine(), session.run_options());
  int status = 0;
  try {
    for (const std::string& text : arguments.all("--let")) let(calculator, text, "--let");
    status = work(calculator, session.machine().format);
  } catch (const RunError&) {
    session.finish();
    throw;
  }
  session.finish();
  return status;
}

int calc(const Arguments& arguments) {
  return with_calculator(arguments, [&](Calculator& calculator, Format format) {
    const std::optional<std::string> text = arguments.text("EXPR");
    if (!text) return converse(calculator, format, chosen_format(arguments));
    print_answer(calculator.evaluate(decode_text(*text, "expression")), format,
                 chosen_format(arguments));
    return 0;
  });
}

int diff(const Arguments& arguments) {
  return with_calculator(arguments, [&](Calculator& calculator, Format format) {
    const std::string text = decode_text(arguments.text("EXPR").value_or(""), "expression");
    const std::string variable = let(calculator, arguments.text("--at").value_or(""), "--at");
    const auto order =
        static_cast<int>(arguments.integer("--order", 0, kMaxOrderOption).value_or(1));
    std::vector<Bits> from_left;
    try {
      from_left = calculator.derivatives(text, variable, order, Side::left);
    } catch (const RunError&) {
      from_left.clear();  // the function ends here
    }
    const std::vector<Bits> derivatives = calculator.derivatives(text, variable, order);
    RowWriter rows(stdout, chosen_format(arguments), format, {"order", "derivative"});
    for (std::size_t j = 0; j < derivatives.size(); ++j) {
      rows.write(static_cast<std::int64_t>(j), {&derivatives[j], 1});
    }
    rows.finish();
    if (from_left != derivatives) {
      print_warnings(
          {"these are derivatives from the right; on the left the function differs or is not "
           "defined"});
    }
    return 0;
  });
}

const Option kLet{
    .names = "--let", .value = "NAME=EXPR", .help = "Set a variable", .repeatable = true};

const Registration kCalc({
    .name = "calc",
    .summary = "Evaluate an expression or a comparison with infinite and infinitesimal numbers",
    .options = std::vector<Option>{{"EXPR", "TEXT", "G or ① is grossone. Without one: a prompt"},
                                   kLet} +
               format_option() + device_options(),
    .run = calc,
    .examples = "Examples:\n"
                "  grossone calc \"(sin(G^-1) - G^-1)*G^3\"\n"
                "  grossone calc --let \"a=14.3G^56.2 5.4G^0\" \"a/G < a - 1\"",
});

const Registration kDiff({
    .name = "diff",
    .summary = "Find a function's derivatives from one evaluation at x + 1/G",
    .options =
        std::vector<Option>{
            {.names = "EXPR", .value = "TEXT", .help = "The function", .required = true},
            {.names = "--at",
             .value = "x=VALUE",
             .help = "The variable and the point",
             .required = true},
            {"--order", "K", "The highest derivative. Default: 1"},
            kLet} +
        format_option() + device_options(),
    .run = diff,
    .examples = "Example: grossone diff \"(x+1)/(x-1)\" --at x=3 --order 4",
});

}  // namespace
}  // namespace grossone::cli
