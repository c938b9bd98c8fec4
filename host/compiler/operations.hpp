// What the device does for each operation, on records.
#pragma once

#include <fmt/core.h>

#include "host/model/functions.hpp"

namespace grossone::compiler {

/// The instruction or the macro of firmware/compiled.s; empty for anything else.
constexpr std::string_view mnemonic(Op op) {
  switch (op) {
    case Op::negate: return "neg";
    case Op::add: return "add";
    case Op::subtract: return "sub";
    case Op::multiply: return "mul";
    case Op::divide: return "div";
    case Op::heav: return "model_heav";
    case Op::sign:
    case Op::side: return "model_sign";
    case Op::nonzero: return "model_nonzero";
    case Op::finite: return "model_finite";
    case Op::leading: return "model_leading";
    case Op::size: return "model_size";
    default: return {};
  }
}

/// The routine of firmware/math/; empty for anything else.
constexpr std::string_view library_routine(Op op) {
  switch (op) {
    case Op::half_power: return "pow_half";
    case Op::jitter: return "jitter";
    case Op::dominance: return "dominance";
    case Op::times_exp: return "times_exp";
    case Op::saturate_exp: return "saturate_exp";
    default:
      return function_of(op) == nullptr || !mnemonic(op).empty() ? "" : function_of(op)->routine;
  }
}

/// The check of an Op::require, whose input is in this record register.
inline std::string requirement(const Node& node, int input) {
  return fmt::format("model_require r{}, {}, \"{}\"", input, node.index, node.text);
}

}  // namespace grossone::compiler
