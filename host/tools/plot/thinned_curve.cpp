#include "host/tools/plot/thinned_curve.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace grossone::plot {

ThinnedCurve::Run ThinnedCurve::merged(Run run, const Run& next) {
  if (next[kLeft].point.x < run[kLeft].point.x) run[kLeft] = next[kLeft];
  if (next[kRight].point.x > run[kRight].point.x) run[kRight] = next[kRight];
  if (next[kLow].point.y < run[kLow].point.y) run[kLow] = next[kLow];
  if (next[kHigh].point.y > run[kHigh].point.y) run[kHigh] = next[kHigh];
  return run;
}

void ThinnedCurve::add(Point point) {
  if (std::isnan(point.x) || std::isnan(point.y)) return;  // an empty cell
  if (count_ == most_runs_ * run_length_) {
    for (std::size_t i = 0; i < most_runs_ / 2; ++i)
      runs_[i] = merged(runs_[2 * i], runs_[2 * i + 1]);
    runs_.resize(most_runs_ / 2);
    run_length_ *= 2;
  }
  Run single;
  single.fill({point, count_});
  if (count_ == runs_.size() * run_length_) {
    runs_.push_back(single);
  } else {
    runs_.back() = merged(runs_.back(), single);
  }
  last_ = point;
  ++count_;
}

std::vector<Point> ThinnedCurve::points() const {
  std::vector<Point> kept;
  std::uint64_t next = 0;
  for (Run run : runs_) {
    std::ranges::sort(run, {}, &Sample::index);
    for (const Sample& sample : run) {
      if (sample.index >= next) kept.push_back(sample.point);
      next = sample.index + 1;
    }
  }
  if (next < count_) kept.push_back(last_);
  return kept;
}

bool ThinnedCurve::coarse() const {
  if (run_length_ <= 2) return false;  // no point has been dropped
  const Run whole = std::accumulate(runs_.begin(), runs_.end(), runs_[0], merged);
  const auto width = [](const Run& run) { return run[kRight].point.x - run[kLeft].point.x; };
  const auto height = [](const Run& run) { return run[kHigh].point.y - run[kLow].point.y; };
  const auto wide = std::ranges::count_if(runs_, [&](const Run& run) {
    return width(run) > width(whole) / 10 && height(run) > height(whole) / 10;
  });
  return static_cast<std::size_t>(wide) > runs_.size() / 4;
}

}  // namespace grossone::plot
