#include "host/tools/debug/location.hpp"

#include <fmt/core.h>

#include <charconv>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "host/base/text/numeral.hpp"
#include "host/device/asm/assembler.hpp"
#include "host/model/scope.hpp"

namespace grossone {
namespace {

template <class Integer>
std::optional<Integer> parse_integer(std::string_view text) {
  Integer value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

/// The N of "prefixNsuffix".
std::optional<std::uint32_t> number_in(std::string_view text, std::string_view prefix,
                                       std::string_view suffix = "") {
  if (!text.starts_with(prefix) || !text.ends_with(suffix)) return std::nullopt;
  return whole_number(text.substr(prefix.size(), text.size() - prefix.size() - suffix.size()));
}

}  // namespace

std::optional<std::uint32_t> whole_number(std::string_view text) {
  return parse_integer<std::uint32_t>(text);
}

Record given_record(Driver& driver, const std::string& text) {
  return parse_record(
      text, {.format = driver.format(), .length = static_cast<int>(driver.read(Register::length))});
}

std::int64_t given_integer(const std::string& text) {
  if (const std::optional<std::int64_t> value = parse_integer<std::int64_t>(text)) return *value;
  throw InputError(fmt::format("'{:.60}' is not a whole number of 64 bits", text));
}

Location::Location(Driver& driver, const Subject& subject, const std::string& name)
    : driver_(&driver), part_(VariablePart::find(driver, subject, name)) {
  if (part_) return;
  if (const auto found = subject.variables.find(model::lower_case(name));
      found != subject.variables.end()) {
    index_ = found->second;
    return;
  }
  std::optional<std::uint32_t> record = number_in(name, "mem[", "]");
  std::optional<std::uint32_t> word = number_in(name, "word[", "]");
  const std::size_t plus = name.find('+');
  const auto offset = plus == std::string::npos ? 0 : whole_number(name.substr(plus + 1));
  const auto& labels = subject.program.labels;
  if (const auto label = labels.find(name.substr(0, plus));
      !subject.is_cpp && label != labels.end() && label->second.section != Section::code &&
      offset) {
    (label->second.section == Section::records ? record : word) =
        label->second.address + std::min(*offset, UINT32_MAX / 2);
  }
  const std::string bare = name.substr(name.starts_with('%') ? 1 : 0);
  // In C++, x1 is more likely a variable that is out of reach.
  const bool may_be_register = !subject.is_cpp || bare != name;
  const auto r = may_be_register ? number_in(bare, "r") : std::nullopt;
  const auto x = may_be_register ? number_in(bare, "x") : std::nullopt;
  if (record && *record < driver.read(Register::data_records)) {
    index_ = kFirstMemorySlot + *record;
  } else if (word && *word < driver.read(Register::data_words)) {
    kind_ = Kind::word;
    index_ = *word;
  } else if (r && *r < driver.read(Register::registers)) {
    index_ = *r;
  } else if (x && *x < kIntegerRegisters) {
    kind_ = Kind::integer;
    index_ = *x;
  } else if (subject.is_cpp) {
    throw InputError(fmt::format("there is no variable '{:.60}' here", name));
  } else {
    throw InputError(fmt::format("'{:.60}' is no {}register, data label or address of this machine",
                                 name, subject.variables.empty() ? "" : "state, "));
  }
}

std::string Location::read() const {
  if (part_) return part_->read();
  if (kind_ == Kind::record) return record_text(driver_->format(), driver_->record(index_));
  return std::to_string(kind_ == Kind::word ? driver_->word(index_) : driver_->integer(index_));
}

void Location::write(const std::string& text) const {
  if (part_) return part_->write(text);
  if (kind_ != Kind::word && index_ == 0) throw InputError("r0 and x0 are always zero");
  if (kind_ == Kind::record) return driver_->set_record(index_, given_record(*driver_, text));
  if (kind_ == Kind::word) return driver_->set_word(index_, given_integer(text));
  driver_->set_integer(index_, given_integer(text));
}

}  // namespace grossone
