#include "host/device/asm/source_lines.hpp"

#include <algorithm>

namespace grossone {
namespace {

/// "f" of "f_2", with the separator '_'. Any other text stays whole.
std::string_view without_number(std::string_view text, char separator) {
  const std::size_t end = text.find_last_not_of("0123456789");
  const bool has_number =
      end != std::string_view::npos && end + 1 < text.size() && text[end] == separator;
  return has_number ? text.substr(0, end) : text;
}

}  // namespace

SourceLines::SourceLines(const Program& program) : program_(program) {
  for (const SourceFile& source : program.sources) {
    std::vector<std::string_view>& lines = files_.emplace_back();
    for (std::string_view rest = source.text; !rest.empty();) {
      lines.push_back(rest.substr(0, rest.find('\n')));
      rest.remove_prefix(std::min(lines.back().size() + 1, rest.size()));
    }
  }
}

std::string_view SourceLines::text(SourceLine line) const {
  const std::vector<std::string_view>& lines = files_.at(line.file);
  return line.line >= 1 && line.line <= std::ssize(lines) ? lines[line.line - 1] : "";
}

std::string_view SourceLines::text_at(std::uint32_t pc) const {
  const std::string_view line = pc < program_.lines.size() ? text(program_.lines[pc]) : "";
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

bool is_included_firmware(const Program& program, std::uint32_t pc) {
  const std::uint32_t file = pc < program.lines.size() ? program.lines[pc].file : 0;
  return file != 0 && program.sources.at(file).name.starts_with("firmware/");
}

std::vector<std::string> routine_names(const Program& program) {
  std::vector<std::string> names(program.code.size());
  for (const auto& [whole, label] : program.labels) {
    const std::string_view name = without_number(whole, '.');
    if (label.section != Section::code || name.find('.') != std::string_view::npos) continue;
    if (label.address < names.size() && names[label.address].empty()) names[label.address] = name;
  }
  for (std::size_t pc = 0; pc < names.size(); ++pc) {
    if (names[pc].empty()) names[pc] = pc == 0 ? "(no label)" : names[pc - 1];
  }
  names.emplace_back("(outside the program)");
  return names;
}

bool is_label_of(std::string_view label, std::string_view function) {
  return label == function || without_number(label, '_') == function;
}

}  // namespace grossone
