// The man page and the shell completion, from the same declarations as --help.
#include <fmt/format.h>

#include "host/tools/cli/command.hpp"

namespace grossone::cli {
namespace {

std::string roff(std::string_view text) {
  std::string out = "\\&";
  for (const char c : text) {
    out += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\n' ? "\n\\&" : std::string(1, c);
  }
  return out;
}

int manual(const Arguments& /*arguments*/) {
  fmt::print(".\\\" -*- coding: UTF-8 -*-\n.TH GROSSONE 1 \"\" \"grossone " GROSSONE_VERSION
             "\"\n"
             ".SH NAME\ngrossone \\- an Infinity Computer, and ODE methods that run on it\n"
             ".SH SYNOPSIS\n.B grossone\n.I command\n.RI [ options ]\n.SH COMMANDS\n");
  for (const auto& [name, command] : subcommands()) {
    fmt::print(".SS {}\n{}.\n", name, roff(command.summary));
    for (const Option& option : command.options) {
      fmt::print(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}{}\n", roff(option.names), roff(option.value),
                 roff(option.help),
                 option.choices.empty()
                     ? ""
                     : roff(fmt::format(" ({})", fmt::join(option.choices, ", "))));
    }
    fmt::print(".PP\n.nf\n{}\n.fi\n", roff(command.examples));
  }
  fmt::print(".SH EXIT STATUS\n0 done; 1 the run failed; 2 bad usage or input.\n");
  return 0;
}

int completion(const Arguments& /*arguments*/) {
  std::string names;
  std::string cases;
  for (const auto& [name, command] : subcommands()) {
    names += name + " ";
    std::string flags = "--help";
    for (const Option& option : command.options) {
      if (!option.names.starts_with('-')) continue;
      const std::string flag = option.names.substr(option.names.rfind(',') + 1);
      flags += " " + flag;
      if (option.choices.empty()) continue;
      cases += fmt::format("    \"{} {} \"*) words='{}' ;;\n", name, flag,
                           fmt::join(option.choices, " "));
    }
    cases += fmt::format("    \"{} \"*\" -\"*) words='{}' ;;\n", name, flags);
  }
  fmt::print(R"(# Completion of grossone for bash, and for zsh after bashcompinit.
_grossone() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}} $word" in
    *" --machine "*) words='small default quad fpga' ;;
{}  esac
  ((COMP_CWORD > 1)) || words='{}--help --version'
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _grossone grossone
)",
             cases, names);
  return 0;
}

const Registration kManual({.name = "manual",
                            .summary = "Print the man page",
                            .run = manual,
                            .examples = "Example: grossone manual | man -l -"});

const Registration kCompletion({.name = "completion",
                                .summary = "Print a completion script for bash",
                                .run = completion,
                                .examples = "Example: source <(grossone completion)"});

}  // namespace
}  // namespace grossone::cli
