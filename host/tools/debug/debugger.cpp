#include "host/tools/debug/debugger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <sstream>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "host/base/text/numeral.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/device/driver/trace.hpp"
#include "host/tools/debug/places.hpp"

namespace grossone {
namespace {

constexpr std::string_view kHelp =
    R"(step [N]       run N steps               break [PLACE]     set a breakpoint, or list them
next [N]       the same, over calls      watch [WHAT]      stop when it changes, or list them
continue       run to the next stop      delete [EITHER]   remove one, or all
print WHAT...  show values               set WHAT = VALUE  change one
registers      those that are not zero   where             the calls in progress
list           the source around here    restart, help, quit
In C++, a step is a line. A PLACE is a function, LINE or FILE:LINE. WHAT is a variable or a part of
one, such as s.y[2]; print alone shows the function's variables.
Otherwise a step is an instruction. A PLACE is a label, an address, or FILE:LINE. WHAT is r3, x5,
mem[7], word[2], LABEL[+N], or a model's state.
A command may be cut short: s is step and se is set, w is where and wa watch.
)";

}  // namespace

Debugger::Debugger(Driver& driver, Subject subject, RunOptions limits, std::FILE* out)
    : driver_(driver), subject_(std::move(subject)), limits_(std::move(limits)), out_(out) {
  limits_.on_output = [this](const Output& output) { show_output(output); };
  restart();
}

void Debugger::show(std::uint32_t pc, const char* mark) {
  const bool is_inside = pc < program_.code.size();
  std::string text = subject_.is_cpp && is_inside
                         ? fmt::format("{} {:<12}", mark, routines_[pc])
                         : fmt::format("{} {:>5}  {:<26}", mark, pc,
                                       is_inside ? disassemble(program_.code[pc]) : "(the end)");
  if (const std::string_view line = lines_.text_at(pc); !line.empty())
    text += fmt::format(" {}: {}", program_.place_of(pc), line);
  fmt::print(out_, "{}\n", text);
}

std::uint32_t Debugger::present_pc() const {
  return subject_.is_cpp ? present_frames(driver_, program_).front() : driver_.read(Register::pc);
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
void Debugger::advance(std::uint64_t steps, bool over_calls) {
  if (ended_ == Stop::Reason::trapped)
    throw InputError("the program has trapped; 'restart' runs it again");
  if (ended_) return fmt::print(out_, "the program has halted; 'restart' runs it again\n");
  for (auto& [name, watched] : watches_) watched.value = watched.location.read();
  const std::uint32_t depth = driver_.read(Register::stack_depth);
  const bool freely = steps == UINT64_MAX && breakpoints_.empty() && watches_.empty();
  RunOptions options = limits_;
  if (!freely) options.max_instructions = 1;
  Stop stop;
  for (std::uint64_t done = 0, ran = 1; done < steps; ++ran) {
    const std::uint32_t before = driver_.read(Register::pc);
    stop = driver_.run(options);
    if (ends_step(subject_, stop.pc) && (!over_calls || stop.calls.size() <= depth)) ++done;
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
    if (stop.reason != Stop::Reason::halted) show(present_pc(), "=>");
    return;
  }
  if (const std::string result = result_text(program_.format, last_);
      result != "-" && !subject_.is_cpp) {
    fmt::print(out_, "{} gave {}\n", disassemble(last_.word), result);
  }
  show(stop.pc, "=>");
}

void Debugger::print(std::vector<std::string> names) {
  if (names.empty() && subject_.is_cpp) names = local_names(driver_, subject_);
  if (names.empty()) {
    throw InputError(subject_.is_cpp ? "this function has no variables here"
                                     : "print what? For example: print r1 x2 mem[0]");
  }
  for (const std::string& name : names) print_value(name);
}

void Debugger::print_value(const std::string& name) {
  fmt::print(out_, "{} = {}\n", name, Location(driver_, subject_, name).read());
}

void Debugger::set(const std::string& assignment) {
  const std::size_t end = assignment.find_first_of(" =");
  const std::size_t value = assignment.find_first_not_of(" =", end);
  if (value == std::string::npos)
    throw InputError("set takes a name and a value, as in: set r1 = 2*G + 1");
  const std::string name = assignment.substr(0, end);
  Location(driver_, subject_, name).write(assignment.substr(value));
  print_value(name);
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
    for (const std::uint32_t pc : code_addresses(subject_, name)) breakpoints_.erase(pc);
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
    print_value(subject_.is_cpp || subject_.variables.contains(name) ? '%' + name : name);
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

void Debugger::where() {
  std::vector<std::uint32_t> frames = driver_.calls();
  frames.push_back(driver_.read(Register::pc));
  std::ranges::reverse(frames);
  if (subject_.is_cpp) frames = present_frames(driver_, program_);
  for (std::size_t i = 0; i < frames.size(); ++i) show(frames[i], i == 0 ? "=>" : "in");
}

void Debugger::list() {
  const std::uint32_t pc = present_pc();
  if (pc >= program_.lines.size()) return show(pc, "=>");
  const auto [file, line] = program_.lines[pc];
  for (int offset = std::max(-4, 1 - line); offset <= 4; ++offset) {
    fmt::print(out_, "{} {:>5}  {}\n", offset == 0 ? "=>" : "  ", line + offset,
               lines_.text({file, line + offset}));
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
      for (const std::uint32_t pc : code_addresses(subject_, place)) breakpoints_.insert(pc);
    }
    std::set<std::string> shown;
    for (const std::uint32_t pc : breakpoints_) {
      if (!subject_.is_cpp || shown.insert(program_.place_of(pc)).second) show(pc, " *");
    }
  } else if (is("delete")) {
    remove(words);
  } else if (is("print")) {
    print(words);
  } else if (is("registers")) {
    print_registers();
  } else if (is("where")) {
    where();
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
