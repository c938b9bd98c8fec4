#include "host/tools/debug/debugger.hpp"

#include <fmt/format.h>

#include <iterator>
#include <sstream>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "host/base/text/numeral.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/device/driver/trace.hpp"

namespace grossone {
namespace {

constexpr std::string_view kHelp =
    "step [N]       run N instructions        break [PLACE]     set a breakpoint, or list them\n"
    "next [N]       the same, over calls      watch [WHAT]      stop when it changes, or list "
    "them\n"
    "continue       run to the next stop      delete [EITHER]   remove one, or all\n"
    "print WHAT...  show values               set WHAT = VALUE  change one\n"
    "registers      those that are not zero   where             the calls in progress\n"
    "list           the source around here    restart, help, quit\n"
    "A PLACE is a label, an address, or FILE:LINE. WHAT is r3, x5, mem[7], word[2], LABEL[+N], or "
    "a\n"
    "model's state. A command may be cut short: s is step and se is set, w is where and wa "
    "watch.\n";

}  // namespace

Debugger::Debugger(Driver& driver, Subject subject, RunOptions limits, std::FILE* out)
    : driver_(driver), subject_(std::move(subject)), limits_(std::move(limits)), out_(out) {
  limits_.on_output = [this](const Output& output) { show_output(output); };
  restart();
}

std::vector<std::uint32_t> Debugger::code_addresses(const std::string& place) const {
  if (const auto address = whole_number(place); address && *address < program_.code.size()) {
    return {*address};
  }
  const auto label = program_.labels.find(place);
  if (label != program_.labels.end() && label->second.section == Section::code) {
    return {label->second.address};
  }
  // A model's line has code in several routines: its constants are set up once, outside f.
  std::vector<std::uint32_t> addresses;
  std::set<std::string> routines;
  for (std::uint32_t pc = 0; pc < program_.lines.size(); ++pc) {
    const std::string found = program_.place_of(pc);
    if (found != place && !found.ends_with("/" + place)) continue;
    if (routines.insert(program_.routine_at(pc)).second) addresses.push_back(pc);
  }
  if (addresses.empty())
    throw InputError(fmt::format("there is no instruction at '{:.60}'", place));
  return addresses;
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

void Debugger::show_output(const Output& output) {
  const Record* record = std::get_if<Record>(&output);
  const std::string text = record != nullptr ? record_text(program_.format, *record)
                                             : std::to_string(std::get<std::int64_t>(output));
  if (record == nullptr || subject_.columns.empty()) return fmt::print(out_, "output: {}\n", text);
  row_.push_back(subject_.columns[row_.size()] + " = " + text);
  if (row_.size() < subject_.columns.size()) return;
  fmt::print(out_, "row: {}\n", fmt::join(row_, ", "));
  row_.clear();
}

bool Debugger::show_changes() {
  bool changed = false;
  for (auto& [name, watched] : watches_) {
    std::string now = watched.location.read();
    if (now == watched.value) continue;
    fmt::print(out_, "{} changed from {} to {}\n", name, watched.value, now);
    watched.value = std::move(now);
    changed = true;
  }
  return changed;
}

// Breakpoints and changes are found by stepping, since a patched program would have other counters.
void Debugger::advance(std::uint64_t instructions, bool over_calls) {
  if (ended_ == Stop::Reason::trapped)
    throw InputError("the program has trapped; 'restart' runs it again");
  if (ended_) return fmt::print(out_, "the program has halted; 'restart' runs it again\n");
  for (auto& [name, watched] : watches_) watched.value = watched.location.read();
  const std::uint32_t depth = driver_.read(Register::stack_depth);
  const bool freely = instructions == UINT64_MAX && breakpoints_.empty() && watches_.empty();
  RunOptions options = limits_;
  if (!freely) options.max_instructions = 1;
  Stop stop;
  for (std::uint64_t done = 0, ran = 1; done < instructions; ++ran) {
    const std::uint32_t before = driver_.read(Register::pc);
    stop = driver_.run(options);
    if (!over_calls || stop.calls.size() <= depth) ++done;
    if (show_changes()) {
      show(before, "by");
      return show(stop.pc, "=>");
    }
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
    if (stop.reason == Stop::Reason::halted || stop.reason == Stop::Reason::trapped)
      ended_ = stop.reason;
    if (stop.reason != Stop::Reason::halted) show(stop.pc, "=>");
    return;
  }
  if (const std::string result = result_text(program_.format, last_); result != "-") {
    fmt::print(out_, "{} gave {}\n", disassemble(last_.word), result);
  }
  show(stop.pc, "=>");
}

void Debugger::print(const std::string& name) {
  fmt::print(out_, "{} = {}\n", name, Location(driver_, subject_, name).read());
}

void Debugger::set(const std::string& assignment) {
  const std::size_t end = assignment.find_first_of(" =");
  const std::size_t value = assignment.find_first_not_of(" =", end);
  if (value == std::string::npos)
    throw InputError("set takes a name and a value, as in: set r1 = 2*G + 1");
  const std::string name = assignment.substr(0, end);
  Location(driver_, subject_, name).write(assignment.substr(value));
  print(name);
}

void Debugger::watch(const std::vector<std::string>& names) {
  for (const std::string& name : names)
    watches_.emplace(name, Watch{Location(driver_, subject_, name)});
  for (const auto& [name, watched] : watches_) {
    fmt::print(out_, "watching {} = {}\n", name, watched.location.read());
  }
}

void Debugger::remove(const std::vector<std::string>& names) {
  if (names.empty()) {
    breakpoints_.clear();
    watches_.clear();
  }
  for (const std::string& name : names) {
    if (watches_.erase(name) > 0) continue;
    for (const std::uint32_t pc : code_addresses(name)) breakpoints_.erase(pc);
  }
}

void Debugger::restart() {
  driver_.load(program_);
  ended_.reset();
  row_.clear();
  show(program_.entry, "=>");
}

void Debugger::print_registers() {
  const auto print_register = [&](char file, std::uint32_t index) {
    const std::string name = fmt::format("{}{}", file, index);
    print(subject_.variables.contains(name) ? '%' + name : name);
  };
  for (std::uint32_t i = 1; i < driver_.read(Register::registers); ++i) {
    if (!driver_.record(i).exact_zero()) print_register('r', i);
  }
  for (std::uint32_t i = 1; i < kIntegerRegisters; ++i) {
    if (driver_.integer(i) != 0) print_register('x', i);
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
    for (const std::string& place : words) {
      for (const std::uint32_t pc : code_addresses(place)) breakpoints_.insert(pc);
    }
    for (const std::uint32_t pc : breakpoints_) show(pc, " *");
  } else if (is("delete")) {
    remove(words);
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
    restart();
  } else if (is("set")) {
    set(fmt::to_string(fmt::join(words, " ")));
  } else if (is("watch")) {
    watch(words);
  } else if (is("help")) {
    fmt::print(out_, "{}", kHelp);
  } else {
    throw InputError(fmt::format("there is no command '{:.60}'; try 'help'", command));
  }
}

}  // namespace grossone
