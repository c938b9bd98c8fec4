#include "host/device/profile/profile.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/text/json.hpp"
#include "host/device/asm/source_lines.hpp"

namespace grossone {
namespace {

using Entries = std::vector<Profile::Entry>;

Entries ranked(Entries entries) {
  std::erase_if(entries, [](const Profile::Entry& entry) { return entry.instructions == 0; });
  std::ranges::stable_sort(entries, std::greater{}, &Profile::Entry::self);
  return entries;
}

std::string table(std::string_view heading, const Entries& entries, std::uint64_t whole) {
  constexpr std::string_view kRow = "{:>13} {:>6} {:>13} {:>6} {:>13} {:>9}  {}\n";
  const auto share = [&](std::uint64_t part) {
    return fmt::format("{:.1f}", 100 * static_cast<double>(part) /
                                     static_cast<double>(std::max<std::uint64_t>(whole, 1)));
  };
  std::string out =
      "\n" + fmt::format(kRow, "self", "%", "total", "%", "instructions", "calls", heading);
  for (const Profile::Entry& entry : entries) {
    out += fmt::format(
        kRow, entry.self, share(entry.self), entry.total, share(entry.total), entry.instructions,
        entry.calls == 0 ? "" : std::to_string(entry.calls),
        entry.text.empty() ? entry.name : fmt::format("{:<26} {:.100}", entry.name, entry.text));
  }
  return out;
}

Json list(const Entries& entries) {
  Json items = Json::array();
  for (const Profile::Entry& entry : entries) {
    items.push_back({{"name", entry.name},
                     {"self", entry.self},
                     {"total", entry.total},
                     {"instructions", entry.instructions},
                     {"calls", entry.calls}});
    if (!entry.text.empty()) items.back()["text"] = entry.text;
  }
  return items;
}

}  // namespace

void Profile::Tally::add_address(const std::string& name, std::string_view text) {
  Account& found = accounts_[{name, std::string(text)}];
  found.entry.name = name;
  found.entry.text = text;
  by_address_.push_back(&found);
}

Profile::Tally::Account& Profile::Tally::account(std::uint32_t pc) {
  return *by_address_.at(std::min<std::size_t>(pc, by_address_.size() - 1));
}

void Profile::Tally::count(std::uint32_t pc, std::uint64_t time, bool called) {
  Account& found = account(pc);
  found.entry.self += time;
  if (found.open_calls == 0) found.entry.total += time;
  ++found.entry.instructions;
  if (called) ++found.entry.calls;
}

void Profile::Tally::enter_call(std::uint32_t site, std::uint64_t now) {
  Account& found = account(site);
  if (found.open_calls++ == 0) found.calling_since = now;
}

void Profile::Tally::leave_call(std::uint32_t site, std::uint64_t now) {
  Account& found = account(site);
  if (--found.open_calls == 0) found.entry.total += now - found.calling_since;
}

Entries Profile::Tally::entries(std::uint64_t now) const {
  Entries all;
  for (const auto& [key, found] : accounts_) {
    all.push_back(found.entry);
    if (found.open_calls > 0) all.back().total += now - found.calling_since;
  }
  return ranked(std::move(all));
}

void Profile::leave_call(std::uint32_t site) {
  routines_.leave_call(site, now_);
  lines_.leave_call(site, now_);
}

void Profile::begin(const Program& program) {
  for (const std::uint32_t site : stack_.sites()) leave_call(site);
  stack_ = {};
  last_cycle_ = 0;
  called_ = false;

  routines_.forget_addresses();
  for (const std::string& name : routine_names(program)) routines_.add_address(name);

  lines_.forget_addresses();
  const SourceLines source(program);
  for (std::uint32_t pc = 0; pc < program.lines.size(); ++pc) {
    lines_.add_address(program.place_of(pc), source.text_at(pc));
  }
  lines_.add_address("(no source)");
}

void Profile::add(const Retirement& retired) {
  const std::uint64_t time = timed_ ? retired.cycle - last_cycle_ : 1;
  last_cycle_ = retired.cycle;
  now_ += time;
  routines_.count(retired.pc, time, called_);
  lines_.count(retired.pc, time, called_);

  const InstructionInfo* instruction = instruction_of(retired);
  Entry& unit = units_.at(
      static_cast<std::size_t>(instruction != nullptr ? instruction->unit : Unit::sequencer));
  unit.total = unit.self += time;
  ++unit.instructions;

  called_ = stack_.follow(retired, instruction, [this](std::uint32_t site) { leave_call(site); });
  if (called_) {
    routines_.enter_call(retired.pc, now_);
    lines_.enter_call(retired.pc, now_);
  }
}

Entries Profile::units() const {
  Entries all(units_.begin(), units_.end());
  for (std::size_t i = 0; i < all.size(); ++i) all[i].name = kUnitNames.at(i);
  return ranked(std::move(all));
}

std::string Profile::text() const {
  return fmt::format(
             "{} {}. 'self' leaves out the calls that an entry makes; 'total' holds them.\n", now_,
             timed_ ? "cycles" : "instructions (--engine cycle counts cycles)") +
         table("unit", units(), now_) + table("routine", routines(), now_) +
         table("line", lines(), now_);
}

std::string Profile::json() const {
  return json_text({{"version", kProfileVersion},
                    {"measure", timed_ ? "cycles" : "instructions"},
                    {"total", now_},
                    {"units", list(units())},
                    {"routines", list(routines())},
                    {"lines", list(lines())}});
}

}  // namespace grossone
