// Where a run's time goes, by routine, by source line and by unit.
#pragma once

#include <map>

#include "host/device/asm/program.hpp"
#include "host/device/profile/call_stack.hpp"

namespace grossone {

inline constexpr int kProfileVersion = 1;

/// Time is in cycles, or in instructions on an engine that has no timing.
class Profile {
 public:
  struct Entry {
    std::string name;
    /// The text of a source line.
    std::string text;
    std::uint64_t self = 0;
    /// With the time of the calls that it makes. A recursive call counts once.
    std::uint64_t total = 0;
    std::uint64_t instructions = 0;
    /// How often it was the target of a `call`.
    std::uint64_t calls = 0;
  };

  explicit Profile(bool timed) : timed_(timed) {}

  /// Before each program's first retirement. Entries of the same name add up over programs.
  void begin(const Program& program);
  void add(const Retirement& retired);

  /// Those that ran, the largest `self` first.
  [[nodiscard]] std::vector<Entry> routines() const { return routines_.entries(now_); }
  [[nodiscard]] std::vector<Entry> lines() const { return lines_.entries(now_); }
  [[nodiscard]] std::vector<Entry> units() const;

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string json() const;

 private:
  /// One way of grouping addresses into entries.
  class Tally {
   public:
    void forget_addresses() { by_address_.clear(); }
    void add_address(const std::string& name, std::string_view text = "");
    void count(std::uint32_t pc, std::uint64_t time, bool called);
    void enter_call(std::uint32_t site, std::uint64_t now);
    void leave_call(std::uint32_t site, std::uint64_t now);
    [[nodiscard]] std::vector<Entry> entries(std::uint64_t now) const;

   private:
    struct Account {
      Entry entry;
      int open_calls = 0;
      std::uint64_t calling_since = 0;
    };
    Account& account(std::uint32_t pc);

    std::map<std::pair<std::string, std::string>, Account> accounts_;
    std::vector<Account*> by_address_;
  };

  void leave_call(std::uint32_t site);

  bool timed_;
  std::uint64_t now_ = 0;
  std::uint64_t last_cycle_ = 0;
  bool called_ = false;
  CallStack stack_;
  Tally routines_;
  Tally lines_;
  std::array<Entry, kUnitNames.size()> units_;
};

}  // namespace grossone
