#include "host/tools/plot/scale.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace grossone::plot {
namespace {

int decade_of(Wide value) { return static_cast<int>(std::floor(std::log10(value) + 1e-9L)); }

/// 1, 2 or 5 times a power of ten.
Wide round_step(Wide least) {
  const Wide unit = std::pow(10.0L, decade_of(least));
  for (const int factor : {1, 2, 5}) {
    if (factor * unit >= least) return factor * unit;
  }
  return 10 * unit;
}

/// With the digits down to the place 10^last: "0.25", "1500" or "2.5e-7".
std::string label_of(Wide value, int last, bool scientific) {
  if (value == 0) return "0";
  if (!scientific) return fmt::format("{:.{}f}", value, std::max(0, -last));
  const std::string text =
      fmt::format("{:.{}e}", value, std::max(0, decade_of(std::abs(value)) - last));
  const std::size_t mark = text.find('e');
  return fmt::format("{}e{}", text.substr(0, mark), std::stoi(text.substr(mark + 1)));
}

}  // namespace

bool Scale::can_show(double value) const { return std::isfinite(value) && (!log_ || value > 0); }

Wide Scale::warped(Wide value) const { return log_ ? std::log10(value) : value; }

void Scale::include(double value) {
  if (!can_show(value)) return;
  const Wide at = warped(value);
  low_ = empty_ ? at : std::min(low_, at);
  high_ = empty_ ? at : std::max(high_, at);
  empty_ = false;
}

void Scale::settle(double margin) {
  const Wide size = std::max({std::abs(low_), std::abs(high_), log_ ? 1.0L : 0.0L});
  Wide extra = margin * (high_ - low_);
  if (high_ - low_ <= size * 1e-14L) extra = log_ || size == 0 ? 1 : size / 10;  // a constant
  low_ -= extra;
  high_ += extra;
}

void Scale::widen_to(Wide span) {
  const Wide extra = (span - (high_ - low_)) / 2;
  low_ -= extra;
  high_ += extra;
}

double Scale::position(double value) const { return tick(value, "").position; }

Scale::Tick Scale::tick(Wide value, std::string label) const {
  return {static_cast<double>((warped(value) - low_) / (high_ - low_)), std::move(label)};
}

std::vector<Scale::Tick> Scale::ticks(int wanted) const {
  if (!log_) return even_ticks(low_, high_, wanted);
  if (high_ - low_ >= 1) return decade_ticks(wanted);
  return even_ticks(std::pow(10.0L, low_), std::pow(10.0L, high_), wanted);
}

std::vector<Scale::Tick> Scale::even_ticks(Wide low, Wide high, int wanted) const {
  constexpr Wide kSlack = 1e-6L;
  const Wide step = round_step((high - low) / (wanted + 2));
  const Wide size = std::max(std::abs(low), std::abs(high));
  std::vector<Tick> ticks;
  const auto last = std::llround(std::floor(high / step + kSlack));
  for (auto count = std::llround(std::ceil(low / step - kSlack)); count <= last; ++count) {
    const Wide value = static_cast<Wide>(count) * step;
    ticks.push_back(tick(value, label_of(value, decade_of(step), size >= 1e6L || size < 1e-3L)));
  }
  return ticks;
}

std::vector<Scale::Tick> Scale::decade_ticks(int wanted) const {
  const Wide span = high_ - low_;
  const int stride = static_cast<int>(std::lround(round_step(std::max(1.0L, span / (wanted + 2)))));
  const bool scientific = low_ < -4 || high_ >= 6;
  std::vector<Tick> ticks;
  for (auto decade = static_cast<int>(std::floor(low_)); decade <= high_ + 1e-9L; ++decade) {
    for (const int factor : {1, 2, 5}) {
      if (decade % stride != 0 || (factor > 1 && span > 2.5L)) continue;
      const Wide value = factor * std::pow(10.0L, decade);
      Tick next = tick(value, label_of(value, decade, scientific));
      if (next.position > -1e-9 && next.position < 1 + 1e-9) ticks.push_back(std::move(next));
    }
  }
  return ticks;
}

}  // namespace grossone::plot
