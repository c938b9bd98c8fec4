// An axis's range and ticks.
#pragma once

#include <string>
#include <vector>

namespace grossone::plot {

/// Holds the span of any finite doubles, and tells neighbouring ones apart.
using Wide = long double;

class Scale {
 public:
  struct Tick {
    double position = 0;
    std::string label;
  };

  explicit Scale(bool log) : log_(log) {}

  [[nodiscard]] bool can_show(double value) const;
  void include(double value);
  /// After the last `include`. The margin is a share of the range, added at both ends.
  void settle(double margin);

  [[nodiscard]] Wide span() const { return high_ - low_; }
  /// Around its middle.
  void widen_to(Wide span);

  /// From 0 to 1.
  [[nodiscard]] double position(double value) const;
  /// About `wanted`, at round values.
  [[nodiscard]] std::vector<Tick> ticks(int wanted) const;

 private:
  [[nodiscard]] Wide warped(Wide value) const;
  [[nodiscard]] Tick tick(Wide value, std::string label) const;
  [[nodiscard]] std::vector<Tick> even_ticks(Wide low, Wide high, int wanted) const;
  [[nodiscard]] std::vector<Tick> decade_ticks(int wanted) const;

  bool log_;
  bool empty_ = true;
  /// Logarithms on a log axis.
  Wide low_ = 0;
  Wide high_ = 1;
};

}  // namespace grossone::plot
