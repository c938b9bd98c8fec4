// Digits on Verilator's ports, which are integers up to 64 bits and arrays of words beyond.
#pragma once

#include <verilated.h>

#include "emu/record.hpp"

namespace grossone::rtl {

inline Bits from_port(std::uint64_t port) { return port; }

inline Bits from_port(const VlWide<4>& port) {
  Bits digit = 0;
  for (std::size_t i = 0; i < 4; ++i) digit |= Bits{port.at(i)} << (32 * i);
  return digit;
}

template <class Word>
void to_port(Word& port, Bits digit) {
  port = static_cast<Word>(digit);
}

inline void to_port(VlWide<4>& port, Bits digit) {
  for (std::size_t i = 0; i < 4; ++i) port.at(i) = static_cast<std::uint32_t>(digit >> (32 * i));
}

}  // namespace grossone::rtl
