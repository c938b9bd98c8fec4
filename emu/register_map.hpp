// What a host sees of the device: 32-bit registers at byte addresses.
#pragma once

#include <cstdint>

namespace grossone {

inline constexpr std::uint32_t kDeviceId = 0x47524f53;  // "GROS"
inline constexpr std::uint32_t kMapVersion = 1;
inline constexpr int kAddressBits = 8;

enum class Register : std::uint32_t {
#define REGISTER(name, address, access, meaning) name = (address),
#include "emu/register_map.def"
};

enum class Command : std::uint32_t {
#define COMMAND(name, code, meaning) name = (code),
#include "emu/register_map.def"
};

enum class Control : std::uint32_t { start = 1, pause = 2, reset = 3 };

enum class RunState : std::uint32_t { ready, running, halted, trapped, paused, resetting };

/// What `pop_output` found. A record is queued as its terms, then an `end` with its horizon.
enum class OutputKind : std::uint32_t { empty, integer, term, end };

/// Records are addressed by slot: the registers from 0, and data memory from here.
inline constexpr std::uint32_t kFirstMemorySlot = 64;

}  // namespace grossone
