#include "host/debug/debugger.hpp"

#include <fmt/core.h>

#include <charconv>
#include <iterator>
#include <sstream>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "host/asm/disassembler.hpp"
#include "host/driver/trace.hpp"
#include "host/text/numeral.hpp"

namespace grossone {
namespace {

constexpr std::string_view kHelp =
    "step [N]       run N instructions        break [PLACE]  set a breakpoint, or list them\n"
    "next [N]       the same, over calls      delete [PLACE] remove one, or all\n"
    "continue       run to a breakpoint       print WHAT...  r3, x5, mem[7], word[2], LABEL[+N]\n"
    "registers      those that are not zero   where          the calls in progress\n"
    "list           the source around here    restart, help, quit\n"
    "A PLACE is a label, an address, or FILE:LINE. A command may be cut to its first letter.\n";

std::optional<std::uint32_t> whole_number(std::string_view text) {
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

/// The N of "prefixNsuffix".
std::optional<std::uint32_t> number_in(std::string_view text, std::string_view prefix,
                                       std::string_view suffix = "") {
  if (!text.starts_with(prefix) || !text.ends_with(suffix)) return std::nullopt;
  return whole_number(text.substr(prefix.size(), text.size() - prefix.size() - suffix.size()));
}

}  // namespace

Debugger::Debugger(Driver& driver, Program program, RunOptions limits, std::FILE* out)
    : driver_(driver), program_(std::move(program)), limits_(std::move(limits)), out_(out) {
  limits_.on_output = [this](const Output& output) {
    const Record* record = std::get_if<Record>(&output);
    fmt::print(out_, "output: {}\n",
               record != nullptr ? record_text(program_.format, *record)
                                 : std::to_string(std::get<std::int64_t>(output)));
  };
  execute("restart");
}

std::uint32_t Debugger::code_address(const std::string& place) const {
  if (const auto address = whole_number(place); address && *address < program_.code.size()) {
    return *address;
  }
  const auto label = program_.labels.find(place);
  if (label != program_.labels.end() && label->second.section == Section::code) {
    return label->second.address;
  }
  for (std::uint32_t pc = 0; pc < program_.lines.size(); ++pc) {
    const std::string found = program_.place_of(pc);
    if (found == place || found.ends_with("/" + place)) return pc;
  }
  throw InputError(fmt::format("there is no instruction at '{:.60}'", place));
}

std::string Debugger::source_line(std::uint32_t pc, int offset) const {
  if (pc >= program_.lines.size()) return "";
  std::istringstream text(program_.sources.at(program_.lines[pc].file).text);
  std::string line;
  for (int left = program_.lines[pc].line + offset; left > 0; --left) {
    if (!std::getline(text, line)) return "";
  }
  return line;
}

void Debugger::show(std::uint32_t pc, const char* mark) {
  std::string text =
      fmt::format("{} {:>5}  {:<26}", mark, pc,
                  pc < program_.code.size() ? disassemble(program_.code[pc]) : "(the end)");
  if (const std::string line = source_line(pc); !line.empty()) {
    text += fmt::format(" {}: {}", program_.place_of(pc),
                        line.substr(std::min(line.find_first_not_of(" \t"), line.size())));
  }
  fmt::print(out_, "{}\n", text);
}

// Breakpoints are found by stepping, since a patched program would have other counters.
void Debugger::advance(std::uint64_t instructions, bool over_calls) {
  if (ended_) throw InputError("the program has trapped; 'restart' runs it again");
  const std::uint32_t depth = driver_.read(Register::stack_depth);
  const bool freely = instructions == UINT64_MAX && breakpoints_.empty();
  RunOptions options = limits_;
  if (!freely) options.max_instructions = 1;
  Stop stop;
  for (std::uint64_t done = 0, ran = 1; done < instructions; ++ran) {
    stop = driver_.run(options);
    if (!over_calls || stop.calls.size() <= depth) ++done;
    if (stop.reason == Stop::Reason::budget && !freely && ran < limits_.max_instructions) {
      if (limits_.keep_going && !limits_.keep_going()) stop.reason = Stop::Reason::interrupted;
      if (stop.reason == Stop::Reason::budget && !breakpoints_.contains(stop.pc)) continue;
    }
    if (stop.reason != Stop::Reason::budget || !breakpoints_.contains(stop.pc)) {
      fmt::print(out_, "{}\n",
                 stop.reason == Stop::Reason::halted ? "halted" : describe(stop, program_));
    } else {
      fmt::print(out_, "breakpoint\n");
    }
    ended_ = stop.reason == Stop::Reason::trapped;
    if (stop.reason != Stop::Reason::halted) show(stop.pc, "=>");
    return;
  }
  if (const std::string result = result_text(program_.format, last_); result != "-") {
    fmt::print(out_, "{} gave {}\n", disassemble(last_.word), result);
  }
  show(stop.pc, "=>");
}

void Debugger::print(const std::string& name) {
  std::optional<std::uint32_t> record = number_in(name, "mem[", "]");
  std::optional<std::uint32_t> word = number_in(name, "word[", "]");
  const std::size_t plus = name.find('+');
  const auto offset = plus == std::string::npos ? 0 : whole_number(name.substr(plus + 1));
  if (const auto label = program_.labels.find(name.substr(0, plus));
      label != program_.labels.end() && label->second.section != Section::code && offset) {
    (label->second.section == Section::records ? record : word) =
        label->second.address + std::min(*offset, UINT32_MAX / 2);
  }
  const auto r = number_in(name, "r");
  const auto x = number_in(name, "x");
  std::string value;
  if (record && *record < driver_.read(Register::data_records)) {
    value = record_text(program_.format, driver_.record(kFirstMemorySlot + *record));
  } else if (word && *word < driver_.read(Register::data_words)) {
    value = std::to_string(driver_.word(*word));
  } else if (r && *r < driver_.read(Register::registers)) {
    value = record_text(program_.format, driver_.record(*r));
  } else if (x && *x < kIntegerRegisters) {
    value = std::to_string(driver_.integer(*x));
  } else {
    throw InputError(
        fmt::format("'{:.60}' is no register, data label or address of this machine", name));
  }
  fmt::print(out_, "{} = {}\n", name, value);
}

void Debugger::print_registers() {
  for (std::uint32_t i = 1; i < driver_.read(Register::registers); ++i) {
    if (!driver_.record(i).exact_zero()) print(fmt::format("r{}", i));
  }
  for (std::uint32_t i = 1; i < kIntegerRegisters; ++i) {
    if (driver_.integer(i) != 0) print(fmt::format("x{}", i));
  }
  const std::uint64_t cycles = driver_.counter(kCycleCounter);
  fmt::print(
      out_, "{}, {} instructions{}\n", driver_.read(Register::flags) != 0 ? "inexact" : "exact",
      driver_.counter(kInstructionCounter), cycles != 0 ? fmt::format(", {} cycles", cycles) : "");
}

void Debugger::list() {
  const std::uint32_t pc = driver_.read(Register::pc);
  if (pc >= program_.lines.size()) return show(pc, "=>");
  const int line = program_.lines[pc].line;
  for (int offset = std::max(-4, 1 - line); offset <= 4; ++offset) {
    fmt::print(out_, "{} {:>5}  {}\n", offset == 0 ? "=>" : "  ", line + offset,
               source_line(pc, offset));
  }
}

void Debugger::execute(const std::string& line) {
  std::istringstream stream(line);
  std::string command;
  if (!(stream >> command)) return;
  const std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
  const auto is = [&](std::string_view name) { return name.starts_with(command); };

  if (is("step") || is("next")) {
    const std::uint32_t count = words.empty() ? 1 : whole_number(words[0]).value_or(0);
    if (count == 0) throw InputError("the count must be a whole number from 1");
    advance(count, is("next"));
  } else if (is("continue")) {
    advance(UINT64_MAX, false);
  } else if (is("break")) {
    for (const std::string& place : words) breakpoints_.insert(code_address(place));
    for (const std::uint32_t pc : breakpoints_) show(pc, " *");
  } else if (is("delete")) {
    if (words.empty()) breakpoints_.clear();
    for (const std::string& place : words) breakpoints_.erase(code_address(place));
  } else if (is("print")) {
    if (words.empty()) throw InputError("print what? For example: print r1 x2 mem[0]");
    for (const std::string& name : words) print(name);
  } else if (is("registers")) {
    print_registers();
  } else if (is("where")) {
    show(driver_.read(Register::pc), "=>");
    const std::vector<std::uint32_t> calls = driver_.calls();
    for (auto site = calls.rbegin(); site != calls.rend(); ++site) show(*site, "in");
  } else if (is("list")) {
    list();
  } else if (is("restart")) {
    driver_.load(program_);
    ended_ = false;
    show(program_.entry, "=>");
  } else if (is("help")) {
    fmt::print(out_, "{}", kHelp);
  } else {
    throw InputError(fmt::format("there is no command '{:.60}'; try 'help'", command));
  }
}

}  // namespace grossone
