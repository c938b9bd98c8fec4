#include "emu/cycle/merger.hpp"

namespace grossone::cycle {
namespace {

/// A term that leaves the lanes is written, then addressed, and only then can be issued again.
constexpr int kScratchDelay = 2;
/// Below every power of a row.
constexpr Power kEnded = INT64_MIN;

}  // namespace

Merger::Merger(const sc_core::sc_module_name& name, const Machine& machine, DigitUnit& digits,
               Timeline& timeline)
    : sc_module(name), machine_(machine), digits_(digits), timeline_(timeline) {}

void Merger::begin(std::span<const Term> sum, Power horizon, int lanes) {
  sum_ = sum;
  horizon_ = horizon;
  lanes_ = lanes;
  latency_ = lane_latency(machine_, lanes);
  from_scratch_ = false;
}

Trap Merger::run(const Pass& pass, std::vector<Term>& finished) {
  return lanes_ == 1 ? run_on<1>(pass, finished) : run_on<kMaxLanes>(pass, finished);
}

// With one lane, the commonest case, the loops over lanes compile away.
template <int kLanes>
Trap Merger::run_on(const Pass& pass, std::vector<Term>& finished) {
  const std::size_t lanes = kLanes == 1 ? 1 : static_cast<std::size_t>(lanes_);
  const Format format = machine_.format;
  const Bits magnitudes = sign_bit(format) - 1;
  const Bits infinity = power_of_two(format, max_exponent(format) + 1);
  const std::size_t target = from_scratch_ ? 1 - bank_ : 0;
  const Power floor = horizon_;
  Timeline time = timeline_;

  std::array<std::size_t, kLanes> index{};
  std::array<Power, kLanes> next{};
  std::array<int, kLanes> count{};
  const auto next_power = [&](std::size_t lane) {
    return index[lane] < pass.row.size() ? pass.row[index[lane]].power + pass.factors[lane].power
                                         : kEnded;
  };
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    next[lane] = lane < pass.factors.size() ? next_power(lane) : kEnded;
    count[lane] = static_cast<int>(finished.size());
  }

  std::size_t live = lanes;  // the lanes before the first that has cut the sum off
  std::size_t written = 0;
  for (std::size_t i = pass.skip_lead ? 1 : 0;; ++time.step) {
    const bool has_sum = i < sum_.size();
    if (from_scratch_) {
      time.wait_until(has_sum ? exits_[bank_][i] + kScratchDelay : closed_at_ + 1,
                      time.stall_lanes);
    }
    Power power = has_sum ? sum_[i].power : kEnded;
    for (std::size_t lane = 0; lane < lanes; ++lane) power = std::max(power, next[lane]);
    if (power <= floor) break;

    bool occupied = has_sum && sum_[i].power == power;
    Bits digit = occupied ? sum_[i++].digit : 0;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const bool was_inexact = digits_.inexact();
      if (next[lane] == power) {
        if (lane < live) {
          const Bits row_digit = pass.row[index[lane]].digit;
          const Bits product = digits_.multiply(pass.factors[lane].digit, row_digit);
          digit = occupied ? digits_.add(digit, product) : product;
        }
        ++time.products;
        time.sums += occupied ? 1 : 0;
        occupied = true;
        ++index[lane];
        next[lane] = next_power(lane);
      }
      if (lane >= live || (digit & magnitudes) == 0) continue;
      if (count[lane]++ == machine_.length) {
        digits_.set_inexact(was_inexact);
        horizon_ = std::max(horizon_, power);
        live = lane;
      } else if ((digit & magnitudes) >= infinity) {
        timeline_.step = time.step + latency_;
        return Trap::digit_overflow;
      }
    }

    if (live < lanes || (digit & magnitudes) == 0) continue;
    if (power > pass.final_above) {
      finished.push_back({digit, power});
    } else {
      exits_[target][written] = time.step + latency_;
      scratch_[target][written++] = {digit, power};
    }
  }

  timeline_ = time;
  closed_at_ = time.step + latency_;
  from_scratch_ = true;
  bank_ = target;
  sum_ = std::span(scratch_[target]).first(written);
  return Trap::none;
}

}  // namespace grossone::cycle
