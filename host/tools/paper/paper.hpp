// The numbers of Ya. D. Sergeyev, "Solving ordinary differential equations on the Infinity Computer
// by working with infinitesimals numerically" (2013), computed again on the device.
#pragma once

#include "emu/device.hpp"

namespace grossone::paper {

enum class Agreement : std::uint8_t { agrees, misprint, differs };

struct Line {
  std::string section;
  std::string item;
  std::string computed;
  std::string published;
  Agreement verdict = Agreement::agrees;
  /// Why a misprint is one.
  std::string reason;
};

std::vector<Line> recompute(Engine engine);

/// Figure 1, as SVG.
std::string figure(Engine engine);

}  // namespace grossone::paper
