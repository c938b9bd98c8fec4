#include "host/device/asm/disassembler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "emu/isa.hpp"
#include "host/base/text/numeral.hpp"
#include "host/device/asm/source_lines.hpp"

namespace grossone {
namespace {

std::string operand_text(Operand kind, int field, std::int64_t immediate, std::string_view name) {
  std::string number = name.empty() ? fmt::to_string(immediate) : std::string(name);
  switch (kind) {
    case Operand::x_in:
    case Operand::x_out: return fmt::format("x{}", field);
    case Operand::r_steps: return fmt::format("r{}, {}", field, immediate);
    case Operand::target: return number;
    case Operand::value:
      if (field == 0) return number;
      if (immediate == 0) return fmt::format("x{}", field);
      return fmt::format("x{} {} {}", field, immediate < 0 ? '-' : '+', std::abs(immediate));
    default: return fmt::format("r{}", field);
  }
}

/// `name` stands for the immediate, if it is not empty.
std::string instruction_text(const Instruction& instruction, std::string_view name) {
  const InstructionInfo& row = info(instruction.opcode);
  if (row.three_address()) {
    const Addresses series = addresses_of(instruction);
    return fmt::format("{} {}, {}{}", row.name, series.d, series.a,
                       row.c == Operand::series ? fmt::format(", {}", series.b) : "");
  }
  std::vector<std::string> operands;
  for (const auto& [kind, field] :
       {std::pair{row.a, instruction.a}, {row.b, instruction.b}, {row.c, instruction.c}}) {
    if (kind != Operand::none) {
      operands.push_back(operand_text(kind, field, instruction.immediate, name));
    }
  }
  if (operands.empty()) return std::string(row.name);
  return fmt::format("{} {}", row.name, fmt::join(operands, ", "));
}

class Listing {
 public:
  explicit Listing(const Program& program) : program_(program) {
    for (const auto& [name, label] : program.labels) {
      // A local label from before the first plain one would join whichever now precedes it.
      std::string shown = name;
      while (shown.starts_with('.') || (shown != name && program.labels.contains(shown))) {
        shown.insert(shown.begin(), '_');
      }
      if (name != "start") labels_.emplace(Place{label.section, label.address}, shown);
    }
    labels_.emplace(Place{Section::code, program.entry}, "start");
    // Assembly has no way to write these in a text.
    for (std::string& message : messages_) {
      std::ranges::replace(message, '"', '\'');
      std::ranges::replace(message, '\n', ' ');
    }
  }

  std::string text() {
    text_ = fmt::format("; for {} digits and records of {} terms\n", name_of(program_.format),
                        program_.length);
    for (const std::string& message : messages_)
      text_ += fmt::format("  .message \"{}\"\n", message);
    data(Section::records, program_.records, ".record",
         [&](const Record& record) { return record_text(program_.format, record); });
    data(Section::words, program_.words, ".word",
         [](std::int64_t word) { return fmt::to_string(word); });
    for (std::uint32_t pc = 0; pc < program_.code.size(); ++pc) {
      write_labels({Section::code, pc});
      write_cpp_line(pc);
      const std::uint64_t word = program_.code[pc];
      const std::optional<Instruction> instruction = decode(word);
      text_ += fmt::format(
          "  {:<40} ; {} {}\n",
          instruction ? instruction_text(*instruction, name_for(*instruction)) : disassemble(word),
          pc, program_.place_of(pc));
    }
    write_labels({Section::code, std::ssize(program_.code)});
    return text_;
  }

 private:
  using Place = std::pair<Section, std::int64_t>;

  void write_labels(Place place) {
    const auto [first, last] = labels_.equal_range(place);
    for (auto label = first; label != last; ++label) text_ += label->second + ":\n";
  }

  /// Once for a run of its instructions. A line of assembly would say nothing new.
  void write_cpp_line(std::uint32_t pc) {
    const std::vector<SourceLine>& lines = program_.lines;
    if (pc >= lines.size() || (pc > 0 && lines[pc] == lines[pc - 1])) return;
    if (includes_kernel_ && !is_included_firmware(program_, pc))
      text_ += fmt::format("  ; {:.200}\n", source_.text_at(pc));
  }

  /// Runs of zeros become one `.records N` or `.words N`.
  template <class Item, class Text>
  void data(Section section, const std::vector<Item>& items, std::string_view directive,
            Text show) {
    for (std::size_t at = 0; at < items.size();) {
      write_labels({section, at});
      std::size_t end = at;
      while (end < items.size() && items[end] == Item{} &&
             (end == at || !labels_.contains({section, end}))) {
        ++end;
      }
      text_ += end == at ? fmt::format("  {} {}\n", directive, show(items[at]))
                         : fmt::format("  {}s {}\n", directive, end - at);
      at = std::max(end, at + 1);
    }
  }

  std::string name_for(const Instruction& instruction) {
    const std::int64_t value = instruction.immediate;
    if (instruction.c != 0) return {};
    Section section = Section::code;
    std::size_t size = program_.code.size();
    switch (instruction.opcode) {
      case Opcode::fail:
        // A text stands for the first message that has it.
        if (const std::int64_t index = value - Program::kFirstMessage;
            index >= 0 && index < std::ssize(messages_) &&
            std::ranges::find(messages_, messages_[index]) == messages_.begin() + index) {
          return '"' + messages_[index] + '"';
        }
        return {};
      case Opcode::sput:
      case Opcode::sget:
      case Opcode::sdigit:
      case Opcode::ld:
      case Opcode::st: section = Section::records, size = program_.records.size(); break;
      case Opcode::ild:
      case Opcode::ist: section = Section::words, size = program_.words.size(); break;
      case Opcode::jump:
      case Opcode::call:
      case Opcode::guard: break;
      default:
        if (info(instruction.opcode).c != Operand::target) return {};
    }
    const auto label = labels_.find({section, value});
    return label == labels_.end() || std::cmp_greater_equal(value, size) ? "" : label->second;
  }

  const Program& program_;
  std::multimap<Place, std::string> labels_;
  std::vector<std::string> messages_ = program_.messages;
  SourceLines source_{program_};
  bool includes_kernel_ =
      std::ranges::count(program_.sources, "firmware/kernel.hpp", &SourceFile::name) > 0;
  std::string text_;
};

}  // namespace

std::string disassemble(std::uint64_t word) {
  const std::optional<Instruction> instruction = decode(word);
  return instruction ? instruction_text(*instruction, {}) : fmt::format(".code {:#018x}", word);
}

std::string disassemble(const Program& program) { return Listing(program).text(); }

}  // namespace grossone
