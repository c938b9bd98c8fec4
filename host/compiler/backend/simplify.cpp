// One walk through a function, which rewrites each instruction with what is known at that point.
//
// What is known of a register that is written once holds wherever it is read. All else is kept
// only along a run of blocks, each of which is entered from the one before it alone.
#include "host/compiler/backend/flow.hpp"
#include "host/compiler/backend/passes.hpp"

namespace grossone::ir {
namespace {

class Simplifier {
 public:
  Simplifier(Module& module, Function& function)
      : module_(module),
        function_(function),
        writes_(count_writes(function)),
        facts_(writes_.size()) {}

  /// Returns whether a branch or a jump now goes elsewhere.
  bool run() {
    const List<int> entries = count_entries(function_);
    const Block* before = nullptr;
    for (const BlockId id : function_.layout) {
      if (before == nullptr || entries[id] != 1 || std::ranges::count(before->next, id) == 0) {
        ++run_;
        at_hand_.clear();
      }
      Block& block = function_.blocks[id];
      for (Instruction& at : block.code) {
        substitute(at);
        rewrite(at);
        learn(at);
      }
      settle_branch(id);
      before = &block;
    }
    for (const auto& [id, next] : shortcuts_) function_.blocks[id].next[0] = next;
    return has_settled_ || !shortcuts_.empty();
  }

 private:
  struct Fact {
    /// Counts the writes that the walk has passed.
    int version = 0;
    /// The register equals this, while `value.reg` keeps the version `since`.
    std::optional<Value> value;
    int since = 0;
    /// A record's value, if it is a constant.
    const Record* constant = nullptr;
    /// The run of blocks in which that holds, or 0 for all.
    int run = 0;
  };
  /// `a` holds what this instruction would give.
  using AtHand = Instruction;
  static constexpr std::size_t kMostAtHand = 48;

  [[nodiscard]] bool holds(const Fact& fact) const { return fact.run == 0 || fact.run == run_; }

  [[nodiscard]] Value equal_to(Reg reg) const {
    const Fact& fact = facts_[reg];
    const bool valid = fact.value && holds(fact) && facts_[fact.value->reg].version == fact.since;
    return valid ? *fact.value : Value{reg};
  }

  /// Also through a register that shares another's constant.
  [[nodiscard]] Value known(Reg reg) const {
    const Value value = equal_to(reg);
    return sum(equal_to(value.reg), {0, value.offset, value.object}).value_or(value);
  }

  [[nodiscard]] const Record* constant(Reg reg) const {
    static const Record zero;
    return reg == 0 ? &zero : holds(facts_[reg]) ? facts_[reg].constant : nullptr;
  }

  void substitute(Instruction& at) {
    const auto whole = [&](Reg& reg) {
      if (equal_to(reg).is_register()) reg = equal_to(reg).reg;
    };
    function_.each_value(at, [&](Value& value) {
      value = sum(known(value.reg), {0, value.offset, value.object}).value_or(value);
    });
    const InstructionInfo& row = row_of(at.op);
    if (row.a == Operand::r_in || row.a == Operand::x_in) whole(at.a);
    whole(at.b);
  }

  void rewrite(Instruction& at) {
    const InstructionInfo& row = row_of(at.op);
    if (row.unit == Unit::integer && row.writes_integer()) rewrite_integer(at);
    if (row.writes_record() && at.op != Opcode::mov && at.op != Opcode::mac) rewrite_record(at);
    if (at.op == Opcode::ild) {
      if (const auto word = module_.word_at(at.c))
        at = move(kInteger, at.a, number(*word), at.line);
    }
    if (at.op == Opcode::lead && constant(at.b) != nullptr) {
      at = move(kInteger, at.a, number(constant(at.b)->lead()), at.line);
    }
    if (!is_repeatable(at)) return;
    for (const AtHand& earlier : at_hand_) {
      if (earlier.op != at.op || earlier.b != at.b || earlier.c != at.c) continue;
      at = move(function_.banks[at.a], at.a, {earlier.a}, at.line);
      return;
    }
  }

  void rewrite_integer(Instruction& at) {
    const Value b = known(at.b);
    const Value c = at.c;
    std::optional<Value> result;
    if (at.op == Opcode::iadd) {
      result = sum(b, c);
      // Of two registers, the second can carry the constants of both.
      if (const auto rest = sum({0, b.offset, b.object}, c); !result && rest) {
        at.b = b.reg;
        at.c = *rest;
      }
    } else if (c.is_number() && at.op == Opcode::isub) {
      result = sum(b, number(fold(Opcode::isub, 0, c.offset).value_or(0)));
    } else if (b.is_number() && c.is_number()) {
      if (const auto folded = fold(at.op, b.offset, c.offset)) result = number(*folded);
    } else if (b.is_number() && c.is_register() && (at.op == kMultiply || at.op == Opcode::iand)) {
      at.b = c.reg;
      at.c = b;
    }
    if (result) at = move(kInteger, at.a, *result, at.line);
  }

  void rewrite_record(Instruction& at) {
    const bool has_value = row_of(at.op).c == Operand::value;
    const Record* b = constant(at.b);
    const Record* c = has_value ? (at.c.is_number() ? b : nullptr) : constant(at.c.reg);
    if (b != nullptr && c != nullptr && at.op != Opcode::ld) {
      if (const auto result = fold(module_.machine, at.op, *b, *c, at.c.offset)) {
        at = result->exact_zero()
                 ? move(kRecord, at.a, {}, at.line)
                 : Instruction{Opcode::ld, at.a, 0, module_.literal(*result), at.line};
        return;
      }
    }
    const auto is_one_term = [](const Record* x) {
      return x != nullptr && x->exact() && x->terms.size() == 1;
    };
    // Each digit of such a product is one rounded product, whichever factor gives the rows.
    if (at.op == Opcode::mul && is_one_term(c)) {
      std::swap(at.b, at.c.reg);
      b = c;
    }
    if (at.op == Opcode::mul && is_one_term(b)) return multiply_by(at, at.c.reg, b->terms[0], 1);
    if (at.op == Opcode::div && is_one_term(c)) return multiply_by(at, at.b, c->terms[0], -1);
    if (at.op == Opcode::add && at.b == 0) at = move(kRecord, at.a, at.c, at.line);
    if ((at.op == Opcode::add || at.op == Opcode::sub) && at.c.reg == 0) at.op = Opcode::mov;
  }

  /// x * term^way, where a cheaper instruction gives the same bits.
  void multiply_by(Instruction& at, Reg x, Term term, int way) const {
    const Format format = module_.machine.format;
    const long exponent = biased_exponent(format, term.digit) - max_exponent(format);
    if (std::abs(exponent) >= -min_exponent(format)) return;
    if (term.digit != power_of_two(format, static_cast<int>(exponent))) return;
    if (exponent == 0) at = {Opcode::shift, at.a, x, number(way * term.power), at.line};
    if (term.power == 0) at = {Opcode::scale, at.a, x, number(way * exponent), at.line};
    if (exponent == 0 && term.power == 0) at = move(kRecord, at.a, {x}, at.line);
  }

  /// Whether it gives the same again, as long as its operands and the memory stay as they are.
  [[nodiscard]] bool is_repeatable(const Instruction& at) const {
    // A variable that is set to a constant stays known as one.
    if (at.op == Opcode::iadd && at.b == 0)
      return at.c.reg == 0 && !copied(at) && writes_[at.a] == 1;
    const InstructionInfo& row = row_of(at.op);
    return (row.a == Operand::r_out || row.a == Operand::x_out) && row.unit != Unit::sequencer &&
           row.unit != Unit::series && at.op != Opcode::mov;
  }

  static bool may_overlap(Value a, Value b) {
    if (a.object != b.object) return a.object == 0 || b.object == 0;
    return a.reg != b.reg || a.offset == b.offset;
  }

  void learn(Instruction& at) {
    if (at.op == Opcode::call || at.op == Opcode::halt || at.op == Opcode::setflags ||
        at.op == kStatement) {
      at_hand_.clear();
    }
    if (is_store(at.op)) {
      const Opcode load = load_of(at.op == Opcode::st ? kRecord : kInteger);
      std::erase_if(at_hand_,
                    [&](const AtHand& e) { return e.op == load && may_overlap(e.c, at.c); });
      keep({load, at.a, 0, at.c});
    }
    const bool is_move = at.op == Opcode::mov || (at.op == Opcode::iadd && at.b == 0);
    const Value source = at.op == Opcode::mov ? Value{at.b} : at.c;
    const Record* record = at.op == Opcode::ld    ? module_.record_at(at.c)
                           : at.op == Opcode::mov ? constant(at.b)
                                                  : nullptr;
    function_.each_write(at, [&](Reg reg) {
      const bool once = writes_[reg] == 1;
      Fact fact{.version = facts_[reg].version + 1, .constant = record, .run = once ? 0 : run_};
      // A variable is not replaced by the value that it was given, or both would stay alive.
      if (is_move && source.reg != reg && (once || source.reg == 0)) {
        fact.value = source;
        fact.since = facts_[source.reg].version;
        if (writes_[source.reg] > 1) fact.run = run_;
      }
      facts_[reg] = fact;
      if (once) return;
      std::erase_if(at_hand_,
                    [&](const AtHand& e) { return e.a == reg || e.b == reg || e.c.reg == reg; });
    });
    if (is_repeatable(at) && at.a != at.b && at.a != at.c.reg) keep(at);
  }

  void keep(const AtHand& entry) {
    if (at_hand_.size() == kMostAtHand) at_hand_.erase(at_hand_.begin());
    at_hand_.push_back(entry);
  }

  /// Where the block's last instruction goes, if it is a branch on integers that are known here.
  [[nodiscard]] BlockId outcome(const Block& block) const {
    const Instruction& last = block.code.back();
    if (row_of(last.op).unit != Unit::integer || block.next[1] == kNone) return kNone;
    const Value a = known(last.a);
    const Value b = known(last.b);
    if (!a.is_number() || !b.is_number()) return kNone;
    return block.next[is_taken(last.op, a.offset, b.offset) ? 0 : 1];
  }

  void settle_branch(BlockId id) {
    Block& block = function_.blocks[id];
    if (const BlockId next = outcome(block); next != kNone) {
      block.code.back() = {.op = Opcode::jump, .line = block.code.back().line};
      block.next = {next, kNone};
      has_settled_ = true;
    }
    if (block.code.back().op != Opcode::jump) return;
    const Block& test = function_.blocks[block.next[0]];
    const BlockId next = test.code.size() == 1 ? outcome(test) : kNone;
    if (next != kNone) shortcuts_.emplace_back(id, next);
  }

  Module& module_;
  Function& function_;
  List<int> writes_;
  List<Fact> facts_;
  List<AtHand> at_hand_;
  int run_ = 0;
  bool has_settled_ = false;
  /// Jumps to a test whose outcome is known. They change after the walk, which relies on the
  /// entries.
  List<std::pair<BlockId, BlockId>> shortcuts_;
};

/// Drops the pure instructions whose registers nothing reads. Liveness finds the rest, later.
void drop_unread(Function& function) {
  List<int> reads(function.banks.size());
  function.each_instruction(
      [&](Instruction& at) { function.each_read(at, [&](Reg reg) { ++reads[reg]; }); });
  for (auto id = function.layout.rbegin(); id != function.layout.rend(); ++id) {
    List<Instruction>& code = function.blocks[*id].code;
    auto kept = code.rbegin();
    for (auto at = code.rbegin(); at != code.rend(); ++at) {
      if (is_pure(at->op) && (reads[at->a] == 0 || copied(*at) == at->a)) {
        function.each_read(*at, [&](Reg reg) { --reads[reg]; });
      } else if (kept++ != at) {
        kept[-1] = *at;
      }
    }
    code.erase(code.begin(), kept.base());
  }
}

}  // namespace

bool simplify(Module& module, Function& function, bool is_tidy) {
  if (!is_tidy) tidy_blocks(function);
  const bool has_new_paths = Simplifier(module, function).run();
  if (has_new_paths) tidy_blocks(function);
  drop_unread(function);
  return has_new_paths;
}

bool promote_locals(const Module& module, Function& function) {
  std::map<ObjectId, List<Reg>> cells;
  for (const ObjectId id : function.locals) {
    if (!module.objects[id].shared) cells[id];
  }
  function.each_instruction([&](Instruction& at) {
    function.each_value(at, [&](const Value& value) {
      const bool inside = value.offset >= 0 && value.offset < module.objects[value.object].size;
      if (value.reg != 0 || !inside || !(is_load(at.op) || is_store(at.op)))
        cells.erase(value.object);
    });
  });
  function.each_instruction([&](Instruction& at) {
    const auto found = cells.find(at.c.object);
    if (found == cells.end()) return;
    const Object& object = module.objects[at.c.object];
    found->second.resize(object.size);
    Reg& cell = found->second[at.c.offset];
    if (cell == 0) cell = function.new_reg(object.bank);
    at = is_load(at.op) ? move(object.bank, at.a, {cell}, at.line)
                        : move(object.bank, cell, {at.a}, at.line);
  });
  std::erase_if(function.locals, [&](ObjectId id) { return cells.contains(id); });
  return std::ranges::any_of(cells, [](const auto& entry) { return !entry.second.empty(); });
}

}  // namespace grossone::ir
