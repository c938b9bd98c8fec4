// The transfers with which a noisy bus surrounds the host's own. They change nothing, so the other
// engines need not see them. A read among them must give what it gives alone.
#pragma once

#include <array>
#include <cstdio>
#include <functional>
#include <string_view>

#include "emu/register_map.hpp"
#include "emu/rtl/axi_master.hpp"

namespace grossone::rtl {

class CrossTraffic {
 public:
  /// `run` makes transfers, and fills in their answers.
  CrossTraffic(Noise& noise, std::function<void(Transfers&)> run)
      : noise_(noise), run_(std::move(run)) {
#define REGISTER(name, address, access, meaning) \
  writable_[address] = std::string_view(#access) != "read";
#include "emu/register_map.def"
  }

  /// Makes the host's transfer, now and then among others, and gives it back with its answer.
  Transfer make(const Transfer& own, bool writes) {
    return noise_.quiet() || noise_.below(8) != 0 ? alone(own, writes) : among_others(own, writes);
  }

 private:
  static constexpr std::uint32_t at(Register name) { return static_cast<std::uint32_t>(name); }

  Transfer alone(const Transfer& own, bool writes) {
    one_.reads.assign(writes ? 0 : 1, own);
    one_.writes.assign(writes ? 1 : 0, own);
    run_(one_);
    return (writes ? one_.writes : one_.reads).front();
  }
  Transfer read(std::uint32_t address) { return alone({address}, false); }

  Transfer among_others(const Transfer& own, bool writes) {
    const auto state = static_cast<RunState>(read(at(Register::state)).data);
    const auto sets = [&](Register name) { return writes && own.address == at(name); };
    const bool still =
        state != RunState::running && state != RunState::resetting && !sets(Register::control);
    const bool window_stays =
        state != RunState::resetting && !sets(Register::control) && !sets(Register::command);

    Transfers expected;
    for (auto left = noise_.below(4); left > 0; --left) {
      const std::uint32_t address = any_address(own);
      if (still || !follows_the_core(address)) expected.reads.push_back(read(address));
    }
    for (auto left = noise_.below(4); left > 0; --left) {
      const std::uint32_t address = any_address(own);
      const bool repeats = window_stays && in_window(address) && address != own.address;
      expected.writes.push_back(repeats ? read(address) : refused_write(address, own));
    }
    std::vector<Transfer>& queue = writes ? expected.writes : expected.reads;
    const std::size_t place = noise_.below(static_cast<std::uint32_t>(queue.size()) + 1);
    queue.insert(queue.begin() + static_cast<std::ptrdiff_t>(place), own);

    Transfers made = expected;
    run_(made);
    queue[place] = (writes ? made.writes : made.reads)[place];  // lockstep judges this one
    for (std::size_t i = 0; i < made.reads.size(); ++i) {
      // Nothing orders a read and the host's write, so it may see the register as that left it.
      const Transfer& got = made.reads[i];
      if (!writes || !same(got, read(got.address))) check("read", got, expected.reads[i]);
    }
    for (std::size_t i = 0; i < made.writes.size(); ++i) {
      check("write", made.writes[i], expected.writes[i]);
    }
    return queue[place];
  }

  /// A running core changes these. Any other changes at most once, by the host's write.
  static bool follows_the_core(std::uint32_t address) {
    return (address >= at(Register::state) && address <= at(Register::stack_depth)) ||
           address == at(Register::output_count);
  }
  /// These take a write even while the core runs.
  static bool in_window(std::uint32_t address) {
    return address % 4 == 0 && address >= at(Register::address) && address <= at(Register::digit3);
  }

  std::uint32_t any_address(const Transfer& own) {
    switch (noise_.below(8)) {
      case 0: return noise_.below(1U << kAddressBits);
      case 1: return own.address;
      case 2:
      case 3:
      case 4: return at(Register::address) + 4 * noise_.below(8);
      default: return 4 * noise_.below(32);
    }
  }

  /// Its data is often close to the host's own, which would do something if it were taken.
  Transfer refused_write(std::uint32_t address, const Transfer& own) {
    const std::uint32_t data = address == own.address ? own.data ^ 2U : noise_.word();
    return {address, data, writable_.at(address) ? noise_.below(0xf) : 0xf};
  }

  static bool same(const Transfer& a, const Transfer& b) {
    return a.ok == b.ok && (!a.ok || a.data == b.data);
  }
  static void check(const std::string& kind, const Transfer& got, const Transfer& expected) {
    if (same(got, expected)) return;
    throw RunError("among overlapping transfers, the RTL answered a " + kind + " of register " +
                   hex(got.address) + " with " + answer_text(got) + " in place of " +
                   answer_text(expected));
  }
  static std::string hex(std::uint32_t value) {
    std::array<char, 16> text{};
    std::snprintf(text.data(), text.size(), "0x%02x", value);
    return text.data();
  }
  static std::string answer_text(const Transfer& transfer) {
    return transfer.ok ? "OKAY (" + hex(transfer.data) + ")" : "SLVERR";
  }

  Noise& noise_;
  std::function<void(Transfers&)> run_;
  /// By byte address.
  std::array<bool, 1U << kAddressBits> writable_{};
  /// Kept, so that a quiet bus allocates nothing.
  Transfers one_;
};

}  // namespace grossone::rtl
