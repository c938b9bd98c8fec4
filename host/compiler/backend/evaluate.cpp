#include "host/compiler/backend/evaluate.hpp"

#include <set>

#include "emu/record_unit.hpp"

namespace grossone::ir {
namespace {

/// An address is an object's number above these bits, and a place in it below them.
constexpr int kPlaceBits = 32;

struct Cell {
  std::int64_t word = 0;
  Record record;
};

struct NotConstant {};

class Evaluator {
 public:
  Evaluator(const Module& module, std::span<const ObjectId> targets, long& budget)
      : module_(module), writable_(targets.begin(), targets.end()), budget_(budget) {}

  List<Cell> call(const Function& function, List<Cell> arguments) {
    if (!function.has_code() || function.layout.empty()) throw NotConstant{};
    writable_.insert(function.locals.begin(), function.locals.end());
    List<Cell> regs(function.banks.size());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      regs[function.parameters[i]] = std::move(arguments[i]);
    }
    for (BlockId id = function.layout.front();;) {
      const Block& block = function.blocks[id];
      for (const Instruction& at : std::span(block.code).first(block.code.size() - 1)) {
        execute(function, at, regs);
      }
      const Instruction& last = block.code.back();
      budget_ -= std::ssize(block.code);
      if (last.op == Opcode::ret) break;
      if (budget_ < 0 || (last.op != Opcode::jump && row_of(last.op).unit != Unit::integer)) {
        throw NotConstant{};
      }
      const bool taken =
          last.op == Opcode::jump || is_taken(last.op, regs[last.a].word, regs[last.b].word);
      id = block.next[taken ? 0 : 1];
    }
    List<Cell> results;
    for (const Reg reg : function.results) results.push_back(regs[reg]);
    return results;
  }

  void store_in(ObjectId id, Object& object) const {
    const std::int64_t first = address_of({.object = id});
    for (auto at = memory_.lower_bound(first);
         at != memory_.end() && at->first < first + object.size; ++at) {
      const auto place = static_cast<std::size_t>(at->first - first);
      if (object.bank == kRecord) {
        object.records.resize(place);
        object.records.push_back(at->second.record);
      } else {
        object.words.resize(place);
        object.words.push_back(at->second.word);
      }
    }
  }

 private:
  static std::int64_t address_of(Value value) {
    return fold(Opcode::iadd, std::int64_t{value.object} << kPlaceBits, value.offset).value_or(0);
  }

  void execute(const Function& function, const Instruction& at, List<Cell>& regs) {
    const auto integer = [&](Value value) {
      return fold(Opcode::iadd, regs[value.reg].word, address_of(value)).value_or(0);
    };
    if (at.op == kStatement) return;
    if (at.op == Opcode::call) {
      const Call& site = function.calls[at.c.offset];
      List<Cell> arguments;
      for (const Value& value : site.arguments)
        arguments.push_back({integer(value), regs[value.reg].record});
      List<Cell> results = call(module_.functions[site.callee], std::move(arguments));
      for (std::size_t i = 0; i < results.size(); ++i)
        regs[site.results[i]] = std::move(results[i]);
    } else if (is_load(at.op) || is_store(at.op)) {
      access(at, integer(at.c), regs[at.a]);
    } else if (const auto word = fold(at.op, regs[at.b].word, integer(at.c))) {
      regs[at.a].word = *word;
    } else if (at.op == Opcode::real) {  // a constant may round, as a decimal does
      RecordUnit(module_.machine.format, 1).from_integer(regs[at.a].record, integer(at.c));
    } else if (at.op == Opcode::lead) {
      regs[at.a].word = regs[at.b].record.lead();
    } else if (auto record = fold(module_.machine, at.op, regs[at.b].record, regs[at.c.reg].record,
                                  integer(at.c))) {
      regs[at.a].record = std::move(*record);
    } else {
      throw NotConstant{};
    }
  }

  void access(const Instruction& at, std::int64_t address, Cell& cell) {
    const auto id = static_cast<ObjectId>(address >> kPlaceBits);
    const Value place{0, address - address_of({.object = id}), id};
    if (id >= module_.objects.size() || place.offset >= module_.objects[id].size)
      throw NotConstant{};
    if (writable_.contains(id)) {
      is_load(at.op) ? cell = memory_[address] : memory_[address] = cell;
    } else if (is_load(at.op) && module_.record_at(place) != nullptr) {
      cell = {module_.word_at(place).value_or(0), *module_.record_at(place)};
    } else {
      throw NotConstant{};
    }
  }

  const Module& module_;
  std::set<ObjectId> writable_;
  std::map<std::int64_t, Cell> memory_;
  long& budget_;
};

}  // namespace

bool evaluate(Module& module, const Function& function, std::span<const ObjectId> targets,
              long& budget) try {
  Evaluator evaluator(module, targets, budget);
  evaluator.call(function, {});
  for (const ObjectId id : targets) evaluator.store_in(id, module.objects[id]);
  return true;
} catch (const NotConstant&) {
  return false;
}

}  // namespace grossone::ir
