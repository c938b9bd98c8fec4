#include "host/tools/verify/shrink.hpp"

#include <algorithm>

#include "emu/isa.hpp"

namespace grossone::verify {
namespace {

/// Takes out code[from, to), and moves the addresses that point past it.
void remove_code(Program& program, std::int64_t from, std::int64_t to) {
  const std::int64_t size = std::ssize(program.code);
  const auto moved = [&](std::int64_t address) {
    return address <= from || address > size ? address : std::max(from, address - (to - from));
  };
  program.code.erase(program.code.begin() + from, program.code.begin() + to);
  program.entry = static_cast<std::uint32_t>(moved(program.entry));
  for (std::uint64_t& word : program.code) {
    std::optional<Instruction> instruction = decode(word);
    if (!instruction) continue;
    const Opcode opcode = instruction->opcode;
    if (info(opcode).c == Operand::target || opcode == Opcode::jump || opcode == Opcode::call ||
        opcode == Opcode::guard) {
      instruction->immediate = moved(instruction->immediate);
      word = encode(*instruction);
    }
  }
}

class Shrinker {
 public:
  Shrinker(Program program, const std::function<bool(const Program&)>& fails, int tries)
      : best_(std::move(program)), fails_(fails), tries_(tries) {}

  Program run() {
    for (Program before; before != best_;) {
      before = best_;
      in_halves([&] { return best_.code.size(); }, remove_code);
      in_halves([&] { return best_.records.size(); },
                [](Program& program, auto from, auto to) {
                  std::fill(program.records.begin() + from, program.records.begin() + to, Record{});
                });
      in_halves([&] { return best_.words.size(); },
                [](Program& program, auto from, auto to) {
                  std::fill(program.words.begin() + from, program.words.begin() + to, 0);
                });
      for (std::size_t i = 0; i < best_.records.size(); ++i) {
        in_halves([&] { return best_.records[i].terms.size(); },
                  [i](Program& program, auto from, auto to) {
                    std::vector<Term>& terms = program.records[i].terms;
                    terms.erase(terms.begin() + from, terms.begin() + to);
                  });
      }
    }
    // Memory is zero after a reset.
    while (!best_.records.empty() && best_.records.back().exact_zero()) best_.records.pop_back();
    while (!best_.words.empty() && best_.words.back() == 0) best_.words.pop_back();
    return best_;
  }

 private:
  /// Tries `simplify` on ever shorter stretches, from the end so that positions stay valid.
  template <class Size, class Simplify>
  void in_halves(Size size, Simplify simplify) {
    for (auto length = static_cast<std::int64_t>(size()); length > 0; length /= 2) {
      for (auto to = static_cast<std::int64_t>(size()); to > 0 && tries_ > 0; to -= length) {
        Program candidate = best_;
        simplify(candidate, std::max<std::int64_t>(0, to - length), to);
        if (candidate == best_ || candidate.entry >= candidate.code.size()) continue;
        --tries_;
        if (fails_(candidate)) best_ = std::move(candidate);
      }
    }
  }

  Program best_;
  const std::function<bool(const Program&)>& fails_;
  int tries_;
};

}  // namespace

Program shrink(Program program, const std::function<bool(const Program&)>& fails, int tries) {
  return Shrinker(std::move(program), fails, tries).run();
}

}  // namespace grossone::verify
