#include "emu/fast/translator.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <map>

namespace grossone::fast {
namespace {

/// A `ret` tries this many call sites before it takes the indirect jump.
constexpr std::size_t kMostReturns = 8;
constexpr std::size_t kBytesPerOp = 48;
constexpr std::size_t kBytesPerBranch = 16;
constexpr std::size_t kFrameBytes = 128;

/// Where each instruction is likely to go, other than on to the next.
struct Successors {
  std::vector<std::size_t> likely;
  bool falls_through = true;
};

std::vector<Successors> successors_of(std::span<const std::uint64_t> program) {
  std::vector<Successors> all(program.size() + 1);
  std::map<std::size_t, std::vector<std::size_t>> returns;  // by routine
  std::vector<std::size_t> rets;
  for (std::size_t pc = 0; pc < program.size(); ++pc) {
    const Instruction instruction = decode(program[pc]).value_or(Instruction{});
    const Opcode opcode = instruction.opcode;
    const auto target = static_cast<std::size_t>(instruction.immediate);
    all[pc].falls_through =
        opcode != Opcode::jump && opcode != Opcode::call && opcode != Opcode::ret;
    if (opcode == Opcode::ret) {
      rets.push_back(pc);
    } else if ((!all[pc].falls_through || info(opcode).c == Operand::target) &&
               target < program.size()) {
      all[pc].likely = {target};
      if (opcode == Opcode::call && returns[target].size() < kMostReturns)
        returns[target].push_back(pc + 1);
    }
  }
  for (const std::size_t pc : rets) {
    const auto after = returns.upper_bound(pc);
    if (after != returns.begin()) all[pc].likely = std::prev(after)->second;
  }
  return all;
}

class Emitter {
 public:
  explicit Emitter(std::uint8_t* at) : at_(at) {}

  [[nodiscard]] std::uint8_t* here() const { return at_; }
  void bytes(std::initializer_list<std::uint8_t> code) { at_ = std::ranges::copy(code, at_).out; }
  template <class Value>
  void with(std::initializer_list<std::uint8_t> code, Value operand) {
    bytes(code);
    std::memcpy(at_, &operand, sizeof operand);
    at_ += sizeof operand;
  }
  /// A call or a jump.
  void to(std::initializer_list<std::uint8_t> code, const void* target) {
    const auto end = reinterpret_cast<std::intptr_t>(at_ + code.size() + 4);
    with(code, static_cast<std::int32_t>(reinterpret_cast<std::intptr_t>(target) - end));
  }

 private:
  std::uint8_t* at_;
};

}  // namespace

Translator::~Translator() {
  if (memory_ != nullptr) munmap(memory_, size_);
}

// A direct call reaches 2 GiB, so the memory must lie near the handlers.
bool Translator::reserve(std::size_t size) {
  if (size <= size_) return mprotect(memory_, size_, PROT_READ | PROT_WRITE) == 0;
  if (memory_ != nullptr) munmap(memory_, size_);
  memory_ = nullptr;
  size_ = 0;
  constexpr std::intptr_t kStride = 1 << 24;
  const std::intptr_t near = reinterpret_cast<std::intptr_t>(&refuse) & -kStride;
  for (std::intptr_t distance = kStride; distance < 64 * kStride; distance += kStride) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a wish for an address, never dereferenced
    void* wanted = reinterpret_cast<void*>(near - distance);
    void* given = mmap(wanted, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (given == MAP_FAILED) return false;
    if (std::abs(reinterpret_cast<std::intptr_t>(given) - near) < 64 * kStride) {
      memory_ = static_cast<std::uint8_t*>(given);
      size_ = size;
      return true;
    }
    munmap(given, size);
  }
  return false;
}

// rbx holds the core, r12 the instructions left, r13 the ops and r14 the entries. Each handler is
// told that one instruction is left, so it returns the next op in rax, and in rdx whether it
// refused.
Handler Translator::translate(std::span<const Op> ops, std::span<const std::uint64_t> program) {
#ifndef __x86_64__
  return nullptr;
#endif
  const std::vector<Successors> successors = successors_of(program);
  std::size_t size = kFrameBytes;
  for (const Successors& next : successors)
    size += kBytesPerOp + kBytesPerBranch * next.likely.size();
  if (!reserve(size)) return nullptr;
  entries_.resize(ops.size());

  Emitter code(memory_);
  code.bytes({0x53, 0x41, 0x54, 0x41, 0x55, 0x41, 0x56, 0x50});  // push rbx, r12, r13, r14, rax
  code.bytes({0x48, 0x89, 0xf3, 0x49, 0x89, 0xd4});              // mov rbx, rsi; mov r12, rdx
  code.with({0x49, 0xbd}, reinterpret_cast<std::uintptr_t>(ops.data()));       // mov r13
  code.with({0x49, 0xbe}, reinterpret_cast<std::uintptr_t>(entries_.data()));  // mov r14
  code.bytes({0x48, 0x89, 0xf8});                                              // mov rax, rdi
  const std::uint8_t* dispatch = code.here();
  code.bytes({0x8b, 0x48, offsetof(Op, pc), 0x41, 0xff, 0x24, 0xce});  // jmp [r14 + 8*rax->pc]
  const std::uint8_t* leave = code.here();
  code.bytes({0x4c, 0x89, 0xe2});                                      // mov rdx, r12
  code.bytes({0x59, 0x41, 0x5e, 0x41, 0x5d, 0x41, 0x5c, 0x5b, 0xc3});  // pop; ret

  const auto offset = [](std::size_t pc) { return static_cast<std::int32_t>(pc * sizeof(Op)); };
  std::vector<std::pair<std::uint8_t*, std::size_t>> branches;
  for (std::size_t pc = 0; pc < ops.size(); ++pc) {
    entries_[pc] = code.here();
    code.with({0x49, 0x8d, 0xbd}, offset(pc));  // lea rdi, [r13 + ...]
    code.with({0x48, 0x89, 0xde, 0xba}, 1);     // mov rsi, rbx; mov edx, 1
    code.to({0xe8}, reinterpret_cast<const void*>(ops[pc].run));
    code.to({0x85, 0xd2, 0x0f, 0x85}, leave);        // test edx, edx; jnz
    code.to({0x49, 0xff, 0xcc, 0x0f, 0x84}, leave);  // dec r12; jz
    for (const std::size_t target : successors[pc].likely) {
      code.with({0x49, 0x8d, 0x8d}, offset(target));  // lea rcx, [r13 + ...]
      code.bytes({0x48, 0x39, 0xc8});                 // cmp rax, rcx
      branches.emplace_back(code.here(), target);
      code.to({0x0f, 0x84}, leave);  // je, to be filled in
    }
    if (!successors[pc].falls_through) code.to({0xe9}, dispatch);
  }
  for (const auto& [place, target] : branches) Emitter(place).to({0x0f, 0x84}, entries_[target]);
  if (mprotect(memory_, size_, PROT_READ | PROT_EXEC) != 0) return nullptr;
  return reinterpret_cast<Handler>(memory_);
}

}  // namespace grossone::fast
