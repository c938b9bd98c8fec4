#include "host/device/asm/emitter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace grossone::assembly {
namespace {

std::string key_of(const Record& record) {
  std::string key;
  const auto append = [&](const auto& value) {
    const auto bytes = std::bit_cast<std::array<char, sizeof(value)>>(value);
    key.append(bytes.begin(), bytes.end());
  };
  append(record.horizon);
  for (const Term& term : record.terms) {
    append(term.digit);
    append(term.power);
  }
  return key;
}

}  // namespace

Emitter::Emitter(const Machine& machine, Symbols& symbols, long& budget)
    : machine_(machine),
      grown_(machine),
      symbols_(symbols),
      budget_(budget),
      program_{.format = machine.format, .length = machine.length} {}

void Emitter::adopt(Linkable& compiled) {
  compiled_ = &compiled;
  Program& program = compiled.program;
  reserve(Section::code, std::ssize(program.code), {});
  reserve(Section::records, std::ssize(program.records), {});
  reserve(Section::words, std::ssize(program.words), {});
  program_ = std::move(program);
  for (const auto& [name, value] : compiled.constants)
    symbols_.define({.kind = Token::Kind::name, .text = name}, "", Constant(value));
  for (const auto& [name, place] : compiled.exports) {
    symbols_.define({.kind = Token::Kind::name, .text = name}, "",
                    Constant(std::int64_t{place.address}));
    program_.labels[name] = place;
  }
}

void Emitter::resolve_compiled(const Linkable& compiled) {
  for (const auto& [name, pc] : compiled.imports) {
    const auto found = program_.labels.find(name);
    if (found == program_.labels.end()) {
      throw InputError(
          fmt::format("{}: '{}' is declared, but not defined", program_.place_of(pc), name));
    }
    program_.code[pc] += std::uint64_t{found->second.address} << (64 - kImmediateBits);
  }
  // So that a listing can be assembled again.
  const auto is_taken = [&](const std::string& name) {
    const Token token{.kind = Token::Kind::name, .text = name};
    return program_.labels.contains(name) || symbols_.find(token, "") != nullptr ||
           symbols_.find_register(token) || name == "start" || name == "G" || name == "pi";
  };
  for (const auto& [given, place] : compiled.names) {
    const std::string stem = given.substr(0, given.find_first_of("+-*/%&|^<>=!~"));
    std::string name = stem;
    for (int count = 2; is_taken(name); ++count) name = fmt::format("{}_{}", stem, count);
    program_.labels[name] = place;
  }
  program_.entry = compiled.entry.value_or(program_.entry);
}

void Emitter::label(const Token& name) {
  if (!name.text.starts_with('.') && !name.text.starts_with('@')) scope_ = name.text;
  open_labels_.emplace_back(name, scope_);
}

void Emitter::outgrow(std::string_view key, int Machine::*knob, std::int64_t size,
                      const Token& blamed) {
  if (shortages_.empty()) overflow_ = blamed;
  auto shortage = std::ranges::find(shortages_, key, &Shortage::knob);
  if (shortage == shortages_.end()) {
    shortage = shortages_.insert(shortage, {std::string(key), machine_.*knob});
  }
  shortage->used = size;
  const int before = grown_.*knob;
  if (size <= before) return;
  grown_.*knob = static_cast<int>(std::bit_ceil(std::min<std::uint64_t>(size, 1 << 30)));
  try {
    validate(grown_);
  } catch (const InputError& error) {
    shortage->needed.reset();
    throw Fault{blamed, error.what()};
  }
  shortage->needed = grown_.*knob;
  if (knob == &Machine::program_words) budget_ += kStepsPerWord * (grown_.*knob - before);
}

std::size_t Emitter::reserve(Section section, std::int64_t count, const Token& blamed) {
  const auto grow = [&](auto& items, std::string_view key, int Machine::*knob) {
    const std::int64_t used = std::ssize(items);
    if (count < 0) throw Fault{blamed, "a size cannot be negative"};
    if (count > machine_.*knob - used) {
      outgrow(key, knob, used + std::min<std::int64_t>(count, INT32_MAX), blamed);
    }
    items.resize(static_cast<std::size_t>(used + count));
    return static_cast<std::size_t>(used);
  };
  std::size_t address = 0;
  switch (section) {
    case Section::code:
      address = grow(program_.code, "program_words", &Machine::program_words);
      break;
    case Section::records:
      address = grow(program_.records, "data_records", &Machine::data_records);
      break;
    case Section::words: address = grow(program_.words, "data_words", &Machine::data_words);
  }
  for (const auto& [name, scope] : open_labels_) {
    symbols_.define(name, scope, Constant(static_cast<std::int64_t>(address)));
    if (name.text.starts_with('@')) continue;
    program_.labels[Symbols::qualified(name, scope)] = {section,
                                                        static_cast<std::uint32_t>(address)};
  }
  open_labels_.clear();
  return address;
}

void Emitter::statement(const Token& name, Cursor operands, SourceLine where) {
  if (name.is(".records") || name.is(".words")) {
    const std::int64_t count = evaluator().integer(operands);
    operands.expect_end();
    reserve(name.is(".words") ? Section::words : Section::records, count, name);
    return;
  }
  if (name.is(".message")) {
    program_.messages.emplace_back(operands.expect(Token::Kind::string, "a text in quotes").text);
    return operands.expect_end();
  }
  Section section = Section::code;
  if (name.is(".record")) {
    section = Section::records;
  } else if (name.is(".word")) {
    section = Section::words;
  } else if (name.is(".code") || name.is("imov") || find_instruction(name.text) != nullptr) {
    program_.lines.push_back(where);
  } else {
    throw Fault{name, fmt::format("'{}' is no instruction, directive or macro", name.text)};
  }
  // Register names can be given again further down, so they are fixed here.
  Line tokens(operands.rest().begin(), operands.rest().end());
  for (Token& token : tokens) symbols_.bind_alias(token);
  pending_.push_back({name, std::move(tokens), scope_, reserve(section, 1, name)});
}

Program Emitter::finish() {
  reserve(Section::code, 0, {});
  for (const Pending& item : pending_) {
    Cursor cursor(item.operands);
    if (item.name.is(".record")) {
      program_.records[item.address] = evaluator(item.scope).record(cursor, machine_);
    } else if (item.name.is(".word")) {
      program_.words[item.address] = evaluator(item.scope).integer(cursor);
    } else if (item.name.is(".code")) {
      program_.code[item.address] =
          static_cast<std::uint64_t>(evaluator(item.scope).integer(cursor));
    } else {
      encode_instruction(item);
      continue;
    }
    cursor.expect_end();
  }
  const auto start = program_.labels.find("start");
  if (start != program_.labels.end() && start->second.section == Section::code) {
    program_.entry = start->second.address;
  }
  if (compiled_ != nullptr) resolve_compiled(*compiled_);
  return std::move(program_);
}

void Emitter::encode_instruction(const Pending& item) {
  InstructionInfo row =
      item.name.is("imov") ? info(Opcode::iadd) : *find_instruction(item.name.text);
  if (item.name.is("imov")) row.b = Operand::none;

  Cursor cursor(item.operands);
  Instruction instruction{.opcode = row.opcode};
  bool first = true;
  const auto present = [&](Operand kind) {
    if (kind != Operand::none && !std::exchange(first, false)) cursor.expect(",");
    return kind != Operand::none;
  };
  if (row.three_address()) {
    const auto address = [&](Operand kind) {
      return present(kind) ? series_address(cursor, item.scope) : 0;
    };
    instruction = three_address(row.opcode, {address(row.a), address(row.b), address(row.c)});
  } else {
    if (present(row.a)) instruction.a = register_field(row.a, cursor, item.scope);
    if (present(row.b)) instruction.b = register_field(row.b, cursor, item.scope);
    if (present(row.c)) last_operand(row.c, instruction, cursor, item.scope);
  }
  cursor.expect_end();
  program_.code[item.address] = encode(instruction);
}

std::optional<RegisterName> Emitter::accept_register(Cursor& cursor, std::string_view scope) const {
  const Token& token = cursor.peek();
  std::optional<RegisterName> name = symbols_.find_register(token);
  std::int64_t index = name ? name->index : 0;
  if (name) {
    cursor.take();
  } else if ((token.is("r") || token.is("x")) && cursor.peek(1).is("(")) {
    name = {cursor.take().text[0], 0};
    cursor.take();
    index = evaluator(scope).integer(cursor);
    cursor.expect(")");
  } else {
    return std::nullopt;
  }
  const int count = name->bank == 'r' ? machine_.registers : kIntegerRegisters;
  if (index < 0 || index >= count) {
    const bool helps = name->bank == 'r' && index >= count && index < kMaxRecordRegisters;
    throw Fault{
        token,
        fmt::format(
            "machine '{0}' has the registers {1}0 to {1}{2}{3}", machine_.name, name->bank,
            count - 1,
            helps ? fmt::format("; use a machine file with \"registers\": {}", index + 1) : "")};
  }
  name->index = static_cast<int>(index);
  return name;
}

std::uint8_t Emitter::register_field(Operand kind, Cursor& cursor, std::string_view scope) const {
  const Token& token = cursor.peek();
  const bool integer = kind == Operand::x_in || kind == Operand::x_out || kind == Operand::value;
  const std::optional<RegisterName> name = accept_register(cursor, scope);
  if (!name || (name->bank == 'x') != integer) {
    throw Fault{token, integer ? "expected an integer register" : "expected a record register"};
  }
  if (name->index == 0 &&
      (kind == Operand::r_out || kind == Operand::r_both || kind == Operand::x_out)) {
    throw Fault{token, fmt::format("{}0 is always zero and cannot be written", name->bank)};
  }
  return static_cast<std::uint8_t>(name->index);
}

void Emitter::last_operand(Operand kind, Instruction& instruction, Cursor& cursor,
                           std::string_view scope) {
  Cursor ahead = cursor;
  if (kind == Operand::r_in || kind == Operand::r_steps ||
      (kind == Operand::value && accept_register(ahead, scope))) {
    instruction.c = register_field(kind, cursor, scope);
    if (kind == Operand::r_in || (kind == Operand::value && cursor.at_end())) return;
    if (kind == Operand::r_steps) {
      cursor.expect(",");
    } else if (!cursor.peek().is("-")) {
      cursor.expect("+");
    }
  }
  const Token& token = cursor.peek();
  instruction.immediate = immediate(cursor, scope);
  const std::int64_t low = kind == Operand::r_steps ? 0 : -kMaxImmediate - 1;
  const std::int64_t high = kind == Operand::r_steps ? kMaxSteps : kMaxImmediate;
  if (instruction.immediate < low || instruction.immediate > high) {
    throw Fault{token, fmt::format("this operand must be from {} to {}", low, high)};
  }
}

std::uint32_t Emitter::series_address(Cursor& cursor, std::string_view scope) const {
  const Token& token = cursor.peek();
  const std::int64_t address = evaluator(scope).integer(cursor);
  if (address < 0 || address > kMaxSeries) {
    throw Fault{token, fmt::format("the address of a series must be from 0 to {}", kMaxSeries)};
  }
  return static_cast<std::uint32_t>(address);
}

/// A number; or for `=record` its address in data memory, and for `"text"` its message code.
std::int64_t Emitter::immediate(Cursor& cursor, std::string_view scope) {
  const Token& token = cursor.peek();
  if (token.kind == Token::Kind::string) {
    std::vector<std::string>& messages = program_.messages;
    const auto index = std::ranges::find(messages, cursor.take().text) - messages.begin();
    if (index == std::ssize(messages)) messages.emplace_back(token.text);
    return Program::kFirstMessage + index;
  }
  if (!cursor.accept("=")) return evaluator(scope).integer(cursor);
  const Record record = evaluator(scope).record(cursor, machine_);
  const auto [place, added] = literals_.emplace(key_of(record), program_.records.size());
  if (added) program_.records[reserve(Section::records, 1, token)] = record;
  return static_cast<std::int64_t>(place->second);
}

}  // namespace grossone::assembly
