#include "host/api/traced.hpp"

#include <fmt/core.h>

#include <cmath>

#include "emu/error.hpp"

namespace grossone {

Traced::Traced(double value) : text_(fmt::format("({})", value)) {
  if (!std::isfinite(value)) throw InputError("a model cannot hold an infinity or a NaN");
}

Traced Traced::apply(const char* form, const Traced& a, const Traced& b, const Traced& c) {
  std::shared_ptr<Tape> tape;
  for (const Traced* operand : {&a, &b, &c}) {
    if (operand->tape_ == nullptr) continue;
    if (tape != nullptr && tape != operand->tape_)
      throw InputError("a value is from another trace");
    tape = operand->tape_;
  }
  const std::string text = fmt::format(fmt::runtime(form), a.text_, b.text_, c.text_);
  if (tape == nullptr) return exactly(text);
  std::string name = fmt::format("q{}", tape->operations++);
  tape->text += fmt::format("{} = {}\n", name, text);
  return {tape, std::move(name)};
}

}  // namespace grossone
