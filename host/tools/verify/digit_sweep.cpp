#include "host/tools/verify/digit_sweep.hpp"

#include <algorithm>

#include "emu/isa.hpp"
#include "host/tools/verify/digit_operands.hpp"

namespace grossone::verify {
namespace {

using Code = std::vector<Instruction>;

// The record registers, the integer registers and the series.
constexpr std::uint8_t kPair = 1, kA = 2, kB = 3, kLeft = 4, kRight = 5, kResult = 6;
constexpr std::uint8_t kCursor = 1, kValue = 2;
constexpr std::uint32_t kTerms = 0, kFactors = 1, kTotal = 2;

void append(Code& code, const Code& more) { code.insert(code.end(), more.begin(), more.end()); }

/// The last term that any route uses.
int highest_degree(const Machine& machine) { return std::min(kBlockTerms, machine.length - 1); }

/// Sums are of products with the ones in record 0.
Code prologue(const Machine& machine, Operation operation) {
  if (operation != Operation::add) return {};
  return {{Opcode::ld, kPair},
          {Opcode::degree, 0, 0, 0, highest_degree(machine)},
          {Opcode::sput, kPair, 0, 0, kFactors}};
}

/// The next case is a word, or a record with its operands at the powers 0 and -1.
Code fetch(Operation operation) {
  const Instruction next{Opcode::iadd, kCursor, kCursor, 0, 1};
  if (operation == Operation::convert) return {next, {Opcode::ild, kValue, 0, kCursor}};
  if (!takes_two(operation)) return {next, {Opcode::ld, kA, 0, kCursor}};
  return {next,
          {Opcode::ld, kPair, 0, kCursor},
          {Opcode::head, kA, kPair},
          {Opcode::digit, kB, kPair, 0, -kPowerUnit}};
}

/// The flag is cleared first, since it may be all that shows a lost bit.
Code code_of(const Route& route) {
  const Instruction clear{Opcode::setflags};
  if (route.terms.empty()) {
    switch (route.operation) {
      case Operation::add: return {clear, {Opcode::add, kResult, kA, kB}};
      case Operation::multiply: return {clear, {Opcode::mul, kResult, kA, kB}};
      case Operation::divide: return {clear, {Opcode::div, kResult, kA, kB}};
      case Operation::convert: return {clear, {Opcode::real, kResult, 0, kValue}};
      case Operation::exponent: return {{Opcode::expo, kValue, kA}};
      case Operation::whole: return {{Opcode::fix, kValue, kA}};
    }
  }
  // The operands change places, so that a unit meets each case in both orders.
  const int first = route.terms.front();
  const int last = route.terms.back();
  Code code{{Opcode::degree, 0, 0, 0, last}};
  if (first > 0) code.push_back({Opcode::shift, kLeft, kB, 0, -first * kPowerUnit});
  const std::uint8_t left = first > 0 ? kLeft : kB;
  if (route.operation == Operation::add) {
    append(code, {{Opcode::shift, kRight, kA, 0, -last * kPowerUnit},
                  {Opcode::add, kRight, left, kRight},
                  {Opcode::sput, kRight, 0, 0, kTerms}});
  } else {
    append(code, {{Opcode::sput, left, 0, 0, kTerms}, {Opcode::sput, kA, 0, 0, kFactors}});
  }
  append(code, {clear,
                three_address(Opcode::sdot, {kTotal, kTerms, kFactors}),
                {Opcode::sdigit, kResult, 0, 0, kTotal}});
  return code;
}

/// Loading a case takes longer than running it, so routes share a loop while there is room.
std::vector<Code> loops_of(const Machine& machine, Operation operation) {
  const auto room = machine.program_words - std::ssize(prologue(machine, operation)) - 1;
  std::vector<Code> loops;
  for (const Route& route : routes_of(machine)) {
    if (route.operation != operation) continue;
    const Code code = code_of(route);
    if (loops.empty() || std::ssize(loops.back()) + std::ssize(code) > room) {
      loops.push_back(fetch(operation));
    }
    append(loops.back(), code);
  }
  return loops;
}

Batch empty_batch(const Machine& machine, Operation operation, const Code& loop) {
  Code code = prologue(machine, operation);
  Batch batch{{.format = machine.format, .length = machine.length}, code.size()};
  const Instruction again{.opcode = Opcode::jump, .immediate = std::ssize(code)};
  append(code, loop);
  code.push_back(again);
  for (const Instruction& instruction : code) batch.program.code.push_back(encode(instruction));
  Record& ones = batch.program.records.emplace_back();
  for (int j = 0; operation == Operation::add && j <= highest_degree(machine); ++j) {
    ones.terms.push_back({power_of_two(machine.format, 0), -j * kPowerUnit});
  }
  batch.program.words.push_back(0);
  return batch;
}

void add_case(Program& program, Operation operation, Operands operands) {
  if (operation == Operation::convert) {
    program.words.push_back(static_cast<std::int64_t>(operands.a));
    return;
  }
  program.records.push_back({{{operands.a, 0}}});
  if (takes_two(operation)) program.records.back().terms.push_back({operands.b, -kPowerUnit});
}

}  // namespace

std::vector<Route> routes_of(const Machine& machine) {
  using enum Operation;
  std::vector<Route> routes{{add}, {multiply}, {divide}, {convert}, {exponent}, {whole}};
  for (int lane = 0; lane < std::min(machine.lanes, machine.length); ++lane) {
    routes.push_back({multiply, {lane}});
  }
  // A level of the tree has an adder for each pair in a beat, or one for the pairs in turn.
  for (int apart = 1; apart <= kBlockTerms; apart *= 2) {
    for (int j = 0; j < machine.lanes && j + apart < machine.length; j += 2 * apart) {
      routes.push_back({add, {j, j + apart}});
    }
  }
  return routes;
}

std::vector<Batch> digit_sweep(Random& random, const Machine& machine, std::uint64_t longest) {
  std::vector<Batch> batches;
  for (const Operation operation : kOperations) {
    for (const Code& loop : loops_of(machine, operation)) {
      const Batch empty = empty_batch(machine, operation, loop);
      const std::uint64_t round = loop.size() + 1;
      batches.push_back(empty);
      for (const DigitCase& wanted : digit_cases(machine.format, operation)) {
        const Batch& last = batches.back();
        if (last.instructions + round > longest ||
            std::ssize(last.program.records) == machine.data_records ||
            std::ssize(last.program.words) == machine.data_words) {
          batches.push_back(empty);
        }
        add_case(batches.back().program, operation,
                 operands_for(random, machine.format, operation, wanted));
        batches.back().instructions += round;
      }
    }
  }
  return batches;
}

}  // namespace grossone::verify
