#include "host/compiler/backend/allocate.hpp"

#include <numeric>
#include <utility>

#include "host/compiler/backend/flow.hpp"
#include "host/compiler/backend/passes.hpp"
#include "host/compiler/backend/residents.hpp"

namespace grossone::ir {
namespace {

/// Of each bank. Further parameters lie in the callee's frame.
constexpr int kMostInRegisters = 8;
/// What docs/assembly.md lets a routine of math/ overwrite: x1 to x11, and r1 to r9.
constexpr RegisterSet kLibraryRegisters{0xffe, 0x3fe};

/// What the functions of a module share.
struct Context {
  Module& module;
  RegisterSet usable;
  std::array<ObjectId, 2> frames;
  List<Convention> conventions;
};

/// The registers 1, 2, ... of each bank in turn.
List<Reg> standard_registers(const Function& function, std::span<const Reg> regs) {
  std::array<Reg, 2> last{};
  List<Reg> chosen;
  for (const Reg reg : regs) chosen.push_back(++last.at(function.banks[reg]));
  if (std::ranges::max(last) > kMostInRegisters) {
    throw Refusal{function.line, "an extern \"C\" function takes at most 8 records and 8 integers"};
  }
  return chosen;
}

class Allocator {
 public:
  Allocator(Context& context, Function& function)
      : context_(context), function_(function), regs_(function.banks.size()) {}

  Convention run() {
    bind_calls();
    bind_interface();
    Ranges ranges = coalesce();
    List<Reg> left = crowded_parameters();
    if (left.empty()) left = colour(ranges);
    while (!left.empty()) {
      spill(left, ranges);
      ranges = find_ranges(function_);
      left = colour(ranges);
    }
    for (const Reg reg : function_.parameters) {
      own_.parameters.push_back(regs_[reg].home.value_or(Value{regs_[reg].colour}));
    }
    for (const Reg reg : function_.results) own_.results.push_back(regs_[reg].colour);
    rename([&](Reg reg) { return regs_[reg].colour; });
    const RegisterSet residents = bind_residents(context_.module, function_);
    for (const Bank bank : kBanks) own_.overwritten.at(bank) |= residents.at(bank);
    return own_;
  }

 private:
  struct Info {
    /// The machine's register, or 0.
    Reg colour = 0;
    bool is_fixed = false;
    /// It lives for an instruction or two, and must have a register.
    bool is_brief = false;
    std::optional<Value> home;
  };

  Reg brief(Bank bank, Reg fixed = 0) {
    regs_.push_back({.colour = fixed, .is_fixed = fixed != 0, .is_brief = true});
    return function_.new_reg(bank);
  }

  template <class Name>
  void rename(Name name) {
    function_.each_instruction([&](Instruction& at) {
      for (Reg* reg : {&at.a, &at.b, &at.c.reg}) *reg = name(*reg);
    });
  }

  /// Copies arguments and results through registers that are fixed to the callee's.
  void bind_calls() {
    function_.rewrite([&](const Instruction& at, List<Instruction>& code) {
      if (at.op != Opcode::call) return code.push_back(at);
      Call& call = function_.calls[at.c.offset];
      const Function& callee = context_.module.functions[call.callee];
      const Convention& convention = context_.conventions[call.callee];
      List<Instruction> moves;
      for (std::size_t i = 0; i < call.arguments.size(); ++i) {
        const Bank bank = callee.banks[callee.parameters[i]];
        const Value home = convention.parameters[i];
        const Reg reg = brief(bank, home.reg);
        (home.reg == 0 ? code : moves).push_back(move(bank, reg, call.arguments[i], at.line));
        if (home.reg == 0) code.push_back({store_of(bank), reg, 0, home, at.line});
        call.arguments[i] = {home.reg == 0 ? 0 : reg};
      }
      code.insert(code.end(), moves.begin(), moves.end());
      code.push_back(at);
      for (std::size_t i = 0; i < call.results.size(); ++i) {
        const Bank bank = function_.banks[call.results[i]];
        const Reg reg = brief(bank, convention.results[i]);
        code.push_back(move(bank, std::exchange(call.results[i], reg), {reg}, at.line));
      }
      for (const Bank bank : kBanks) {
        own_.overwritten[bank] |= convention.overwritten[bank];
        own_.frame_end[bank] = std::max(own_.frame_end[bank], convention.frame_end[bank]);
      }
    });
  }

  /// Gives the results the standard registers, where the next call often wants them, and the
  /// parameters too if the function is exported.
  void bind_interface() {
    const auto own_registers = [&](List<Reg>& regs) {
      const List<Reg> fixed = standard_registers(function_, regs);
      const List<Reg> before = regs;
      for (std::size_t i = 0; i < regs.size(); ++i)
        regs[i] = brief(function_.banks[regs[i]], fixed[i]);
      return before;
    };
    const List<Reg> results = own_registers(function_.results);
    for (const BlockId id : function_.layout) {
      List<Instruction>& code = function_.blocks[id].code;
      for (std::size_t i = 0; code.back().op == Opcode::ret && i < results.size(); ++i) {
        code.insert(code.end() - 1, move(function_.banks[results[i]], function_.results[i],
                                         {results[i]}, code.back().line));
      }
    }
    if (function_.kind != Function::Kind::exported) return;
    const List<Reg> parameters = own_registers(function_.parameters);
    List<Instruction>& code = function_.blocks[function_.layout.front()].code;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      code.insert(code.begin(), move(function_.banks[parameters[i]], parameters[i],
                                     {function_.parameters[i]}, function_.line));
    }
  }

  /// Joins the two sides of a copy, unless one is written while the other is needed.
  Ranges coalesce() {
    Ranges ranges = find_ranges(function_);
    List<Reg> joined(regs_.size());
    std::iota(joined.begin(), joined.end(), 0);
    const auto root = [&](Reg reg) {
      while (joined[reg] != reg) reg = joined[reg] = joined[joined[reg]];
      return reg;
    };
    const auto overwrites = [&](Reg writer, Reg other) {
      return std::ranges::any_of(ranges.of[writer].writes, [&](const Range::Write& write) {
        const Reg source = root(write.source);
        return source != other && source != writer && ranges.of[other].covers(write.position);
      });
    };
    std::ranges::stable_sort(ranges.copies, std::greater{}, &Ranges::Copy::frequency);
    for (const Ranges::Copy& copy : ranges.copies) {
      const Reg to = root(copy.to);
      const Reg from = root(copy.from);
      if (to == from || regs_[to].is_brief || regs_[from].is_brief) continue;
      if (overwrites(to, from) || overwrites(from, to)) continue;
      ranges.of[from].absorb(ranges.of[to]);
      ranges.of[to].stretches.clear();
      joined[to] = from;
    }
    rename(root);
    for (Reg& reg : function_.parameters) reg = root(reg);
    for (Ranges::Copy& copy : ranges.copies)
      copy = {root(copy.to), root(copy.from), copy.frequency};
    for (Reg reg = 1; reg < regs_.size(); ++reg) {
      std::erase_if(ranges.of[reg].writes,
                    [&](const Range::Write& write) { return root(write.source) == reg; });
    }
    return ranges;
  }

  [[nodiscard]] List<Reg> crowded_parameters() const {
    std::array<int, 2> counts{};
    List<Reg> crowded;
    for (const Reg reg : function_.parameters) {
      if (++counts.at(function_.banks[reg]) > kMostInRegisters) crowded.push_back(reg);
    }
    return crowded;
  }

  /// Those that are used most densely choose first. Returns those that found no register.
  List<Reg> colour(const Ranges& ranges) {
    // For each of the machine's registers in turn, the positions at which it is taken.
    const auto row = [&](Bank bank, Reg colour) {
      return std::size_t{bank * kIntegerRegisters + colour} * ranges.end;
    };
    BitSet taken(row(kRecord, kMaxRecordRegisters));
    for (const Bank bank : kBanks) {
      for (const auto& [position, callee] : ranges.calls) {
        std::uint64_t lost =
            context_.conventions[callee].overwritten.at(bank) & context_.usable.at(bank);
        for (; lost != 0; lost &= lost - 1) taken.add(row(bank, std::countr_zero(lost)) + position);
      }
    }
    RegisterSet used{};
    const auto take = [&](Reg reg, Reg colour) {
      const Bank bank = function_.banks[reg];
      const auto& stretches = ranges.of[reg].stretches;
      if ((context_.usable.at(bank) >> colour & 1) == 0) return false;
      const std::size_t start = row(bank, colour);
      for (const auto [first, last] : stretches) {
        if (taken.has_any(start + first, start + last)) return false;
      }
      for (const auto [first, last] : stretches) taken.add(start + first, start + last);
      used.at(bank) |= std::uint64_t{1} << colour;
      regs_[reg].colour = colour;
      return true;
    };
    List<List<Reg>> partners(regs_.size());
    for (const Ranges::Copy& copy : ranges.copies) {
      if (copy.to == copy.from) continue;
      partners[copy.to].push_back(copy.from);
      partners[copy.from].push_back(copy.to);
    }
    const auto join_partner = [&](Reg reg) {
      return std::ranges::any_of(partners[reg],
                                 [&](Reg other) { return take(reg, regs_[other].colour); });
    };

    const List<std::optional<Instruction>> constants = find_constants();
    const List<Reg> shared =
        share_with_residents(context_.module, function_, ranges, context_.conventions);
    List<std::pair<double, Reg>> order;
    for (Reg reg = 1; reg < regs_.size(); ++reg) {
      const Range& range = ranges.of[reg];
      Info& info = regs_[reg];
      if (!info.is_fixed)
        info.colour = std::ranges::count(function_.results, reg) == 0 ? shared[reg] : 0;
      if (range.stretches.empty() || info.home || (!info.is_fixed && info.colour != 0)) continue;
      const double density = range.uses / range.length() / (constants[reg] ? 4 : 1);
      if (info.is_fixed) take(reg, info.colour);
      if (!info.is_fixed) order.emplace_back(-density, reg);
    }
    std::ranges::sort(order);
    List<Reg> left;
    // A partner's register saves a copy, so those that have one go ahead. But that must not crowd
    // out a register that cannot be spilled.
    if (!has_spilled_) {
      for (const auto& [density, reg] : order) join_partner(reg);
    }
    std::stable_partition(order.begin(), order.end(),
                          [&](const auto& entry) { return regs_[entry.second].is_brief; });
    for (const auto& [density, reg] : order) {
      if (regs_[reg].colour != 0 || join_partner(reg)) continue;
      std::uint64_t open = context_.usable.at(function_.banks[reg]);
      while (open != 0 && !take(reg, std::countr_zero(open))) open &= open - 1;
      if (regs_[reg].colour == 0) left.push_back(reg);
    }
    for (const Bank bank : kBanks) own_.overwritten.at(bank) |= left.empty() ? used.at(bank) : 0;
    return left;
  }

  /// For each register that only ever holds one constant, the instruction that sets it.
  List<std::optional<Instruction>> find_constants() {
    const List<int> writes = count_writes(function_);
    List<std::optional<Instruction>> constants(regs_.size());
    function_.each_instruction([&](const Instruction& at) {
      if (is_constant(context_.module, at) && writes[at.a] == 1) constants[at.a] = at;
    });
    return constants;
  }

  /// Gives each a cell of the frame. Those that are never needed at once share one.
  void give_homes(List<Reg> regs, const Ranges& ranges) {
    const auto first = [&](Reg reg) { return ranges.of[reg].stretches.front().first; };
    std::ranges::stable_sort(regs, {}, first);
    // The cells, by the last position at which they are needed.
    std::array<std::multimap<Position, std::int64_t>, 2> cells;
    for (const Reg reg : regs) {
      const Bank bank = function_.banks[reg];
      auto& taken = cells.at(bank);
      const bool is_free = !taken.empty() && taken.begin()->first < first(reg);
      const std::int64_t cell =
          is_free ? taken.extract(taken.begin()).mapped() : own_.frame_end.at(bank)++;
      taken.emplace(ranges.of[reg].stretches.back().last, cell);
      regs_[reg].home = {0, cell, context_.frames.at(bank)};
    }
  }

  /// Keeps these in the frame, and in a register only while neighbouring instructions use them.
  void spill(std::span<const Reg> victims, const Ranges& ranges) {
    List<std::optional<Instruction>> loads(regs_.size());
    const List<std::optional<Instruction>> constants = find_constants();
    List<Reg> stored;
    for (const Reg reg : victims) {
      if (regs_[reg].is_brief) {
        if (!has_spilled_) continue;
        throw Refusal{function_.line, "the machine has too few registers for this"};
      }
      loads[reg] = constants[reg];
      if (!constants[reg]) stored.push_back(reg);
    }
    give_homes(stored, ranges);
    for (const Reg reg : stored) {
      loads[reg] = {.op = load_of(function_.banks[reg]), .c = regs_[reg].home.value_or(Value{})};
    }
    has_spilled_ = true;
    const auto is_victim = [&](Reg reg) { return reg < loads.size() && loads[reg]; };
    // Victims and their stand-ins, of the instruction before and of this one.
    std::map<Reg, Reg> before;
    std::map<Reg, Reg> now;
    function_.rewrite([&](Instruction& at, List<Instruction>& code) {
      before = std::exchange(now, {});
      if (code.empty()) before.clear();
      if (is_constant(context_.module, at) && is_victim(at.a) && constants[at.a]) return;
      const Reg written =
          row_of(at.op).writes_record() || row_of(at.op).writes_integer() ? at.a : 0;
      function_.each_read(at, [&](Reg& reg) {
        if (!is_victim(reg)) return;
        Reg& stand_in = now[reg];
        if (stand_in == 0 && before.contains(reg)) stand_in = before[reg];
        if (stand_in == 0) {
          Instruction load = loads[reg].value_or(Instruction{});
          load.a = stand_in = brief(function_.banks[reg]);
          load.line = at.line;
          code.push_back(load);
        }
        reg = stand_in;
      });
      if (!is_victim(written)) return code.push_back(at);
      if (at.op != Opcode::mac) at.a = now[written] = brief(function_.banks[written]);
      code.push_back(at);
      code.push_back({store_of(function_.banks[written]), at.a, 0,
                      regs_[written].home.value_or(Value{}), at.line});
    });
  }

  Context& context_;
  Function& function_;
  List<Info> regs_;
  Convention own_;
  bool has_spilled_ = false;
};

}  // namespace

void allocate_registers(Module& module, std::span<const FunctionId> order, RegisterSet usable) {
  Context context{module,
                  usable,
                  {module.add({.bank = kInteger, .size = 0}), module.add({.size = 0})},
                  List<Convention>(module.functions.size())};
  // Assembly may call any exported function.
  Convention unknown{.overwritten = {kLibraryRegisters[kInteger], ~std::uint64_t{0}}};
  for (const FunctionId id : order) {
    Function& function = module.functions[id];
    Convention& convention = context.conventions[id];
    if (function.has_code()) {
      convention = Allocator(context, function).run();
    } else {
      convention = function.kind == Function::Kind::library
                       ? Convention{.overwritten = kLibraryRegisters}
                       : unknown;
      for (const Reg reg : standard_registers(function, function.parameters))
        convention.parameters.push_back({reg});
      convention.results = standard_registers(function, function.results);
    }
    for (const Bank bank : kBanks) {
      std::int64_t& size = module.objects[context.frames.at(bank)].size;
      size = std::max(size, convention.frame_end.at(bank));
      if (function.kind != Function::Kind::exported) continue;
      unknown.overwritten.at(bank) |= convention.overwritten.at(bank);
      unknown.frame_end.at(bank) = size;
    }
  }
}

}  // namespace grossone::ir
