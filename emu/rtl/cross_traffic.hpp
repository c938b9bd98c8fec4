// The transfers with which a noisy bus surrounds the host's own. They change nothing, so the other
// engines need not see them, and their answers are known beforehand.
#pragma once

#include <array>
#include <cstdio>
#include <optional>

#include "emu/machine.hpp"
#include "emu/register_map.hpp"
#include "emu/rtl/axi_master.hpp"

namespace grossone::rtl {

class CrossTraffic {
 public:
  CrossTraffic(const Machine& machine, Noise& noise) : noise_(noise) {
#define REGISTER(name, address, access, meaning)                    \
  places_[address].readable = std::string_view(#access) != "write"; \
  places_[address].writable = std::string_view(#access) != "read";
#include "emu/register_map.def"
    at(Register::id).value = kDeviceId;
    at(Register::version).value = kMapVersion;
    at(Register::digit_bits).value = width(machine.format);
    at(Register::length).value = machine.length;
    at(Register::registers).value = machine.registers;
    at(Register::program_words).value = machine.program_words;
    at(Register::data_records).value = machine.data_records;
    at(Register::data_words).value = machine.data_words;
  }

  /// Makes the host's transfer through `run`, now and then among others, and checks their answers.
  /// `awake` is whether the core is known not to be in a reset, when it would refuse every write.
  template <class Run>
  Transfer surround(Transfer own, bool writes, bool awake, const Run& run) {
    Place& place = places_.at(own.address);
    const std::optional<std::uint32_t> old = place.value;
    if (writes) forget(own.address);

    all_.reads.clear();
    all_.writes.clear();
    if (noise_.below(8) == 0) {
      for (auto left = noise_.below(4); left > 0; --left) all_.reads.push_back(any_read());
      for (auto left = noise_.below(4); left > 0; --left) all_.writes.push_back(any_write(own));
      if (writes && old && in_window(own.address))
        all_.reads.push_back({own.address, *old, 0, true});
    }
    std::vector<Transfer>& queue = writes ? all_.writes : all_.reads;
    const std::size_t position = noise_.below(static_cast<std::uint32_t>(queue.size()) + 1);
    queue.insert(queue.begin() + static_cast<std::ptrdiff_t>(position), own);

    expected_ = all_;
    run(all_);
    own = (writes ? expected_.writes : expected_.reads)[position] = queue[position];
    // A read that overlaps a write to its register may come before it or after it.
    for (std::size_t i = 0; writes && own.ok && i < all_.reads.size(); ++i) {
      const Transfer& read = all_.reads[i];
      if (read.address == own.address && read.data == own.data) expected_.reads[i].data = own.data;
    }
    check("read", all_.reads, expected_.reads);
    check("write", all_.writes, expected_.writes);
    if (own.ok && in_window(own.address) && (writes || awake)) place.value = own.data;
    return own;
  }

 private:
  struct Place {
    bool readable = false;
    bool writable = false;
    std::optional<std::uint32_t> value;
  };

  Place& at(Register name) { return places_.at(static_cast<std::size_t>(name)); }

  /// These hold what was written, in every format, and only a command or a reset changes them.
  static bool in_window(std::uint32_t address) {
    return address % 4 == 0 && address >= static_cast<std::uint32_t>(Register::address) &&
           address <= static_cast<std::uint32_t>(Register::digit0);
  }

  void forget(std::uint32_t written) {
    const auto target = static_cast<Register>(written);
    const bool all = target == Register::command || target == Register::control;
    for (auto address = static_cast<std::uint32_t>(Register::address); in_window(address);
         address += 4) {
      if (all || address == written) places_.at(address).value.reset();
    }
  }

  std::uint32_t any_address() {
    switch (noise_.below(4)) {
      case 0: return noise_.below(1U << kAddressBits);
      case 1: return 4 * noise_.below(32);
      default: return static_cast<std::uint32_t>(Register::address) + 4 * noise_.below(5);
    }
  }

  /// Of a register whose value is known, or one that must be refused.
  Transfer any_read() {
    while (true) {
      const std::uint32_t address = any_address();
      const Place& place = places_.at(address);
      if (place.value) return {address, *place.value, 0, true};
      if (!place.readable && noise_.below(4) == 0) return {address};
    }
  }

  /// Of the value that a register has, or one that must be refused. A partial write is often
  /// close to the host's own, since that would do something if it were taken.
  Transfer any_write(const Transfer& own) {
    if (noise_.below(8) == 0) return {own.address, own.data ^ 2U, noise_.below(0xf)};
    const std::uint32_t address = any_address();
    const Place& place = places_.at(address);
    if (!place.writable) return {address, noise_.word()};
    if (place.value) return {address, *place.value, 0xf, true};
    return {address, noise_.word(), noise_.below(0xf)};
  }

  static void check(const char* kind, const std::vector<Transfer>& answers,
                    const std::vector<Transfer>& expected) {
    for (std::size_t i = 0; i < answers.size(); ++i) {
      const Transfer& got = answers[i];
      if (got.ok == expected[i].ok && (!got.ok || got.data == expected[i].data)) continue;
      throw RunError(std::string("among overlapping transfers, the RTL answered a ") + kind +
                     " of register " + hex(got.address) + " with " + answer_text(got) +
                     " in place of " + answer_text(expected[i]));
    }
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
  /// By byte address.
  std::array<Place, 1U << kAddressBits> places_{};
  Transfers all_;
  Transfers expected_;
};

}  // namespace grossone::rtl
