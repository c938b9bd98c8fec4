// calc and diff: the subcommands that take an expression.
#include <fmt/core.h>

#include <charconv>
#include <set>

#include "host/base/text/numeral.hpp"
#include "host/base/text/source.hpp"
#include "host/numbers/calc/differentiate.hpp"
#include "host/numbers/calc/remarks.hpp"
#include "host/numbers/calc/widening_calculator.hpp"
#include "host/numbers/nested/notation.hpp"
#include "host/tools/cli/prompt.hpp"
#include "host/tools/cli/session.hpp"
#include "host/tools/cli/solve_shared.hpp"
#include "host/tools/output/row_writer.hpp"

namespace grossone::cli {
namespace {

constexpr std::string_view kPromptHelp =
    "Type an expression or a comparison. G or ① is grossone: 1/(1 - G^-1), 2G^3 5G^-1, G^9 < 2^G\n"
    "NAME = EXPR sets a variable, and ans is the last value.\n"
    "Commands: vars, terms N (show only N terms), terms all, help, quit.\n";

/// How answers are shown.
struct Display {
  Format format = Format::binary64;
  OutputFormat style = OutputFormat::table;
  std::size_t terms = kMaxLength;
};

/// The name and the expression of "NAME = EXPR".
std::optional<std::pair<std::string, std::string>> split_assignment(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || text[equals + 1] == '=') return std::nullopt;
  const std::size_t first = text.find_first_not_of(" \t");
  const std::size_t end = text.find_first_of(" \t=<>!()+-*/^", first);
  if (end == first || text.find_first_not_of(" \t", end) != equals) return std::nullopt;
  return std::pair{text.substr(first, end - first), text.substr(equals + 1)};
}

calc::Definition definition(const std::string& text, const std::string& option) {
  const auto parts = split_assignment(text);
  if (!parts) throw InputError(fmt::format("{} takes NAME=EXPR, not '{:.60}'", option, text));
  return {parts->first, parts->second, option};
}

void let(calc::WideningCalculator& calculator, const calc::Definition& definition) {
  calculator.evaluate(definition.text, definition.source);
  calculator.name_last_answer(definition.name);
}

/// Of an undecided comparison: a power, or the scale of a nested horizon.
std::string horizon_text(const Answer& answer, const Display& display) {
  return answer.is_nested() ? nested::list_terms(answer, display.format).horizon->scale
                            : power_text(answer.value.horizon);
}

void print_answer(const Answer& answer, const Display& display) {
  const char* truth = answer.holds() ? "true" : "false";
  const bool json = display.style == OutputFormat::json;
  if (json) {
    const std::string members =
        !answer.is_comparison ? nested::value_json_members(answer, display.format, display.terms)
        : answer.is_lost      ? R"("truth": null, "horizon": null)"
        : answer.undecided()
            ? fmt::format(R"("truth": null, "horizon": "{}")", horizon_text(answer, display))
            : fmt::format(R"("truth": {})", truth);
    fmt::print("{{{}, \"inexact\": {}}}\n", members, answer.status.rounded);
  } else {
    const std::string value = nested::value_text(answer, display.format, display.terms);
    fmt::print("{}\n", !answer.is_comparison ? value
                       : answer.is_lost      ? std::string("undecided: ") + calc::kLostDifference
                       : answer.undecided()  ? "undecided: the sides differ by " + value
                                             : truth);
  }
  std::fflush(stdout);
  if (answer.status.rounded && !json) std::fputs("(inexact: some digits were rounded)\n", stderr);
  const Record shown = calc::shown_part(answer, display.format, display.terms);
  for (const std::string& remark : calc::remarks_on(answer, shown, display.format, display.terms)) {
    fmt::print(stderr, "({})\n", remark);
  }
}

/// The count in the command "terms N" or "terms all"; empty if the line is something else, such as
/// an expression with a variable of that name.
std::optional<std::size_t> terms_command(const std::string& line) {
  constexpr std::string_view kCommand = "terms ";
  const std::size_t start = line.find_first_not_of(' ', kCommand.size());
  if (!line.starts_with(kCommand) || start == std::string::npos) return std::nullopt;
  if (std::isalnum(static_cast<unsigned char>(line[start])) == 0) return std::nullopt;
  if (line.substr(start) == "all") return kMaxLength;
  std::size_t count = 0;
  const char* end = line.data() + line.size();
  if (std::from_chars(&line[start], end, count).ptr == end && count > 0) return count;
  throw InputError("terms takes a whole number from 1 up, or 'all'");
}

/// From a pipe, goes on after an error, and returns the status of the first.
int converse(calc::WideningCalculator& calculator, Display display, std::set<std::string>& told) {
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
    told.clear();
    try {
      if (*line == "help") {
        fmt::print("{}", kPromptHelp);
      } else if (*line == "vars") {
        for (const auto& [name, answer] : calculator.variables()) {
          fmt::print("{} = {}\n", name, nested::value_text(answer, display.format, display.terms));
        }
      } else if (const std::optional<std::size_t> count = terms_command(*line)) {
        display.terms = *count;
      } else if (split_assignment(*line)) {
        let(calculator, definition(*line, "the value"));
      } else if (!line->empty() && !line->starts_with('#')) {
        const Answer answer = calculator.evaluate(*line);
        if (!answer.is_comparison) calculator.name_last_answer("ans");
        print_answer(answer, display);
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

/// Runs `work` on the chosen device. --stats is written even if it fails.
template <class Work>
int with_session(const Arguments& arguments, Work work) {
  Session session(arguments);
  int status = 0;
  try {
    status = work(session);
  } catch (const RunError&) {
    session.finish();
    throw;
  }
  session.finish();
  return status;
}

std::vector<calc::Definition> definitions(const Arguments& arguments) {
  std::vector<calc::Definition> found;
  for (const std::string& text : arguments.all("--let")) found.push_back(definition(text, "--let"));
  return found;
}

calc::Site site_of(const Session& session, const Arguments& arguments) {
  return {session.machine(), session.run_options(), chosen_engine(arguments)};
}

int calculate(const Arguments& arguments) {
  return with_session(arguments, [&](Session& session) {
    const Display display{
        session.machine().format, chosen_format(arguments),
        static_cast<std::size_t>(arguments.integer("--terms", 1).value_or(kMaxLength))};
    calc::Site site = site_of(session, arguments);
    // Each answer has its own notices, but each only once.
    std::set<std::string> told;
    site.notify = [&](const std::string& notice) {
      if (told.insert(notice).second) print_warnings({notice});
    };
    calc::WideningCalculator calculator(session.driver(), site);
    for (const calc::Definition& variable : definitions(arguments)) let(calculator, variable);
    const std::optional<std::string> text = arguments.text("EXPR");
    if (!text) return converse(calculator, display, told);
    print_answer(calculator.evaluate(decode_text(*text, "expression")), display);
    return 0;
  });
}

/// As RowWriter writes digits, but each derivative is the text that `calc` gives.
void print_derivatives(const calc::ChainTable& table, const Display& display) {
  const bool json = display.style == OutputFormat::json;
  const bool csv = display.style == OutputFormat::csv;
  std::string text = json  ? R"({"version": 1, "columns": ["order", "derivative"], "rows": [)"
                     : csv ? "order,derivative\n"
                           : "order  derivative\n";
  std::vector<std::string> warnings = table.warnings;
  for (std::size_t j = 0; j < table.derivatives.size(); ++j) {
    const Answer& answer = table.derivatives[j];
    const std::string value = nested::value_text(answer, display.format);
    text += json  ? fmt::format(R"({}[{}, "{}"])", j > 0 ? ", " : "", j, value)
            : csv ? fmt::format("{},{}\n", j, value)
                  : fmt::format("{:>5}  {}\n", j, value);
    const Record shown = calc::shown_part(answer, display.format, display.terms);
    for (const std::string& remark : calc::remarks_on(answer, shown, display.format)) {
      warnings.push_back(fmt::format("order {}: {}", j, remark));
    }
  }
  fmt::print("{}{}", text, json ? "], \"failure\": null}\n" : "");
  std::fflush(stdout);
  print_warnings(warnings);
}

int diff(const Arguments& arguments) {
  return with_session(arguments, [&](Session& session) {
    const std::string text = decode_text(arguments.text("EXPR").value_or(""), "expression");
    std::vector<calc::Definition> variables = definitions(arguments);
    variables.push_back(definition(arguments.text("--at").value_or(""), "--at"));
    const auto order =
        static_cast<int>(arguments.integer("--order", 0, kMaxOrderOption).value_or(1));
    const calc::Site site = site_of(session, arguments);
    if (const auto table =
            calc::differentiate_with_grossone(session.driver(), site, text, variables, order)) {
      print_derivatives(*table, {session.machine().format, chosen_format(arguments)});
      return 0;
    }
    const calc::Table table = calc::differentiate(session.driver(), site, text, variables, order);
    RowWriter rows(stdout, chosen_format(arguments), session.machine().format,
                   {"order", "derivative"});
    for (std::size_t j = 0; j < table.rows.size(); ++j) {
      rows.write(static_cast<std::int64_t>(j), table.rows[j]);
    }
    rows.finish(table.failure);
    print_warnings(table.warnings);
    if (!table.failure.empty()) throw RunError(table.failure);
    return 0;
  });
}

const Option kLet{
    .names = "--let", .value = "NAME=EXPR", .help = "Set a variable", .repeatable = true};

const Registration kCalc({
    .name = "calc",
    .summary = "Evaluate an expression or a comparison with infinite and infinitesimal numbers",
    .options = std::vector<Option>{{"EXPR", "TEXT", "G or ① is grossone. Without one: a prompt"},
                                   {"--terms", "N",
                                    "Show only the first N terms, and a horizon for the rest"},
                                   kLet} +
               format_option() + device_options(),
    .run = calculate,
    .examples = "Examples:\n"
                "  grossone calc \"(sin(G^-1) - G^-1)*G^3\" --terms 3\n"
                "  grossone calc \"log(G) < G^9 < 2^G < G^G\"\n"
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
