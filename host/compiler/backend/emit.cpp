// Lays out code and data, and encodes the instructions.
#include <fmt/core.h>

#include <utility>

#include "host/compiler/backend/backend.hpp"
#include "host/compiler/backend/flow.hpp"
#include "host/compiler/backend/shorten.hpp"

namespace grossone::ir {
namespace {

std::optional<Opcode> opposite(Opcode branch) {
  if (branch == Opcode::bterm) return std::nullopt;
  // Each test lies beside its opposite.
  const int first = static_cast<int>(branch < Opcode::beq ? Opcode::ibeq : Opcode::beq);
  return static_cast<Opcode>(first + ((static_cast<int>(branch) - first) ^ 1));
}

/// Those between registers that hold the same value already, as a result does that is saved and
/// then passed on.
void drop_idle_copies(List<Instruction>& code) {
  List<Instruction> copies;
  auto kept = code.begin();
  for (const Instruction& at : code) {
    const std::optional<Reg> source = copied(at);
    const auto is_same = [&](const Instruction& earlier) {
      return earlier.op == at.op && ((earlier.a == at.a && copied(earlier) == source) ||
                                     (earlier.a == source && copied(earlier) == at.a));
    };
    if (source && (source == at.a || std::ranges::any_of(copies, is_same))) continue;
    *kept++ = at;
    const InstructionInfo& row = row_of(at.op);
    std::erase_if(copies, [&](const Instruction& earlier) {
      const bool is_written =
          earlier.op == Opcode::mov ? row.writes_record() : row.writes_integer();
      return at.op == Opcode::call || at.op == Opcode::halt ||
             (is_written && (earlier.a == at.a || copied(earlier) == at.a));
    });
    if (source) copies.push_back(at);
  }
  code.erase(kept, code.end());
}

class CodeWriter {
 public:
  CodeWriter(Module& module, Goal goal)
      : module_(module),
        goal_(goal),
        starts_(module.functions.size()),
        program_(out_.code.program) {
    program_ = {.format = module.machine.format,
                .length = module.machine.length,
                .messages = module.messages};
    out_.addresses.resize(module.objects.size());
  }

  Emitted run(std::span<const FunctionId> order) {
    for (const FunctionId id : order) {
      if (module_.functions[id].has_code()) write_function(id);
    }
    for (ObjectId id = 1; id < module_.objects.size(); ++id) {
      const Object& object = module_.objects[id];
      const bool is_shown =
          goal_ == Goal::debugging && !object.name.empty() && object.kind != Object::Kind::foreign;
      const bool is_wanted = object.kind == Object::Kind::exported && !object.is_optional;
      if ((is_wanted || is_shown) && object.registers.empty()) address_of(id);
    }
    if (module_.entry != kNone) out_.code.entry = starts_[module_.entry];
    return std::move(out_);
  }

 private:
  void label(const std::string& name, Label place, bool exported) {
    (exported ? out_.code.exports : out_.code.names).emplace_back(name, place);
  }

  std::uint32_t address_of(ObjectId id) {
    std::optional<std::uint32_t>& address = out_.addresses[id];
    if (address) return *address;
    Object& object = module_.objects[id];
    const auto append = [&](auto& memory, auto& cells) {
      const auto first = static_cast<std::uint32_t>(memory.size());
      memory.insert(memory.end(), std::move_iterator(cells.begin()),
                    std::move_iterator(cells.end()));
      memory.resize(first + object.size);
      return first;
    };
    address = object.bank == kRecord ? append(program_.records, object.records)
                                     : append(program_.words, object.words);
    if (!object.name.empty()) {
      label(object.name, {object.bank == kRecord ? Section::records : Section::words, *address},
            object.kind == Object::Kind::exported);
    }
    return *address;
  }

  [[nodiscard]] std::uint32_t here() const {
    return static_cast<std::uint32_t>(program_.code.size());
  }

  void write(const Instruction& at) {
    const Object& object = module_.objects[at.c.object];
    std::int64_t immediate = at.c.offset;
    if (object.kind == Object::Kind::foreign) {
      out_.code.imports.emplace_back(object.name, here());
    } else if (at.c.object != 0) {
      immediate += address_of(at.c.object);
    }
    const auto field = [](Reg reg) { return static_cast<std::uint8_t>(reg); };
    program_.code.push_back(encode({at.op, field(at.a), field(at.b), field(at.c.reg), immediate}));
    program_.lines.push_back(at.line);
  }

  /// With the block's address as its immediate, once that is known.
  void write(Instruction at, BlockId target) {
    links_.emplace_back(here(), target);
    at.c = {};
    write(at);
  }

  void write_call(const Function& function, const Instruction& at, Opcode op) {
    const FunctionId id = function.calls[at.c.offset].callee;
    const Function& callee = module_.functions[id];
    if (!callee.has_code()) out_.code.imports.emplace_back(callee.name, here());
    write({op, 0, 0, number(starts_[id]), at.line});
  }

  void write_series(const Function& function, const Instruction& at) {
    std::array<std::uint32_t, 3> series{};
    const List<Value>& given = function.calls[at.c.offset].arguments;
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (!given[i].is_number() || given[i].offset < 0 || given[i].offset > kMaxSeries) {
        throw Refusal{
            at.line,
            fmt::format("the address of a series must be a constant from 0 to {}", kMaxSeries)};
      }
      series.at(i) = static_cast<std::uint32_t>(given[i].offset);
    }
    program_.code.push_back(encode(three_address(at.op, {series[0], series[1], series[2]})));
    program_.lines.push_back(at.line);
  }

  void write_function(FunctionId id) {
    Function& function = module_.functions[id];
    for (const BlockId block : function.layout) drop_idle_copies(function.blocks[block].code);
    tidy_blocks(function);
    if (goal_ != Goal::debugging) preset_registers(function);
    if (goal_ == Goal::size) share_endings(function);
    // The core expects a branch forwards not to be taken, and a failure is rare.
    std::stable_partition(function.layout.begin() + 1, function.layout.end(), [&](BlockId block) {
      return function.blocks[block].code.back().op != Opcode::fail;
    });
    starts_[id] = here();
    label(function.name, {Section::code, here()}, function.kind == Function::Kind::exported);
    List<std::uint32_t> addresses(function.blocks.size());
    for (auto block = function.layout.begin(); block != function.layout.end(); ++block) {
      addresses[*block] = here();
      write_block(function, function.blocks[*block],
                  block + 1 == function.layout.end() ? kNone : block[1]);
    }
    for (const auto& [place, target] : std::exchange(links_, {})) {
      program_.code[place] |= std::uint64_t{addresses[target]} << (64 - kImmediateBits);
    }
  }

  static bool only_returns(const Function& function, BlockId id) {
    return function.blocks[id].code.front().op == Opcode::ret;
  }

  /// A trap's report and a profile name the callers, so only the firmware's own calls become jumps.
  [[nodiscard]] bool may_jump(const Function& function, const Instruction& call) const {
    const Function& callee = module_.functions[function.calls[call.c.offset].callee];
    return goal_ == Goal::size && callee.has_code() && !function.is_generated &&
           !callee.is_generated;
  }

  void write_block(const Function& function, const Block& block, BlockId following) {
    const Instruction& last = block.code.back();
    const bool returns = last.op == Opcode::ret ||
                         (last.op == Opcode::jump && only_returns(function, block.next[0]));
    for (const Instruction& at : std::span(block.code).first(block.code.size() - 1)) {
      if (at.op == Opcode::call && &at + 1 == &last && returns && may_jump(function, at)) {
        return write_call(function, at, Opcode::jump);
      }
      if (at.op == Opcode::call) {
        write_call(function, at, Opcode::call);
      } else if (has_list(at.op)) {
        write_series(function, at);
      } else if (at.op == Opcode::guard) {
        if (block.handler != kNone) write(at, block.handler);
      } else {
        write(at);
      }
    }
    if (block.next[0] == kNone) return write(last);
    auto [taken, otherwise] = block.next;
    if (last.op == Opcode::jump) {
      otherwise = taken;
    } else if (const std::optional<Opcode> inverse = opposite(last.op);
               inverse && taken == following) {
      write({*inverse, last.a, last.b, {}, last.line}, std::exchange(otherwise, taken));
    } else {
      write(last, taken);
    }
    if (otherwise == following) return;
    if (only_returns(function, otherwise)) return write({.op = Opcode::ret, .line = last.line});
    write({.op = Opcode::jump, .line = last.line}, otherwise);
  }

  Module& module_;
  Goal goal_;
  Emitted out_;
  List<std::uint32_t> starts_;
  Program& program_;
  List<std::pair<std::uint32_t, BlockId>> links_;
};

}  // namespace

Emitted emit(Module& module, std::span<const FunctionId> order, Goal goal) {
  return CodeWriter(module, goal).run(order);
}

}  // namespace grossone::ir
