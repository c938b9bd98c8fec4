// Threads a decoded program with direct calls, in x86-64 code. A handler that goes on to the next
// makes an indirect jump, which costs more than most handlers do on hosts that do not predict it.
// The code only calls handlers and follows branches: what an instruction means stays with them.
#pragma once

#include <span>
#include <vector>

#include "emu/fast/core.hpp"

namespace grossone::fast {

class Translator {
 public:
  Translator() = default;
  Translator(const Translator&) = delete;
  Translator& operator=(const Translator&) = delete;
  ~Translator();

  /// A handler for any of these ops, good until the next call. Null on other processors, and where
  /// the system gives no executable memory near the handlers.
  Handler translate(std::span<const Op> ops, std::span<const std::uint64_t> program);

 private:
  bool reserve(std::size_t size);

  std::uint8_t* memory_ = nullptr;
  std::size_t size_ = 0;
  /// Where each op's code starts.
  std::vector<const std::uint8_t*> entries_;
};

}  // namespace grossone::fast
