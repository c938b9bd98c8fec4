#include "host/solver/settings.hpp"

#include <fmt/format.h>

#include <cmath>

#include "emu/error.hpp"

namespace grossone {
namespace {

std::string shortest(std::floating_point auto value) {
  if (!std::isfinite(value)) throw InputError("a setting cannot be an infinity or a NaN");
  return fmt::format("{}", value);
}

}  // namespace

Setting::Setting(float value) : text_(shortest(value)) {}
Setting::Setting(double value) : text_(shortest(value)) {}
Setting::Setting(long double value) : text_(shortest(value)) {}

}  // namespace grossone
