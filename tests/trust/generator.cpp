// Puts one or two parts on a common time axis, each at a scale of its own.
#include "tests/trust/generator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "tests/trust/part.hpp"

namespace grossone::trust {
namespace {

/// The relative error allowed where the rounding of the time plays no part.
constexpr double kTolerance = 1e-10;
constexpr int kRowSpacing = 2;

struct Family {
  Part (*make)(Draw&);
  int turns = 1;
  bool runs_backwards = true;
  /// It uses the whole model's noise, parameters, columns or warnings. Two families are alone for
  /// another reason: beside a second system the solver can miss a faint pole, or stall on a chain.
  bool is_alone = false;
};

/// `forced` has by far the most shapes, and so gets the most turns.
constexpr auto kFamilies = std::to_array<Family>({{forced, 8},
                                                  {small_state, 2},
                                                  {noisy},
                                                  {tank, 2},
                                                  {singular_start},
                                                  {sliding, 3},
                                                  {with_events, 2},
                                                  {unsolvable},
                                                  {white_noise, 1, false, true},
                                                  {approached_threshold},
                                                  {lost_digits, 1, true, true},
                                                  {conserved_sum},
                                                  {decay_chain, 1, true, true},
                                                  {faint_pole, 1, true, true},
                                                  {resting_root},
                                                  {piled_bounces, 1, false},
                                                  {delicate_event, 1, false, true},
                                                  {delayed, 1, false},
                                                  {lacking_column, 1, true, true},
                                                  {small_table_argument},
                                                  {ensemble_member, 1, false, true},
                                                  {dry_tank_sensitivity, 1, true, true}});

Part draw_part(Draw& draw, bool backwards, bool alone) {
  std::vector<Part (*)(Draw&)> choices;
  for (const Family& family : kFamilies) {
    if ((backwards && !family.runs_backwards) || (!alone && family.is_alone)) continue;
    choices.insert(choices.end(), family.turns, family.make);
  }
  return draw.pick(choices)(draw);
}

double power_of_ten(std::int64_t exponent) { return std::stod(fmt::format("1e{}", exponent)); }

/// t = start ± unit·s
struct Axis {
  double start = 0;
  double unit = 1;
  bool backwards = false;

  [[nodiscard]] double time(double s) const {
    return start + two_digits(backwards ? -s * unit : s * unit);
  }
  [[nodiscard]] Real own_time(double t) const { return abs(Real(t) - start) / unit; }

  [[nodiscard]] std::string own_time_text() const {
    std::string text = backwards ? "(-t)" : "t";
    if (start != 0) text = backwards ? fmt::format("({}-t)", start) : fmt::format("(t-{})", start);
    return unit == 1 ? text : fmt::format("({}/{})", text, unit);
  }
  [[nodiscard]] std::string slope_text(std::string slope) const {
    if (unit != 1) slope = fmt::format("({})/{}", slope, unit);
    return backwards ? fmt::format("-({})", slope) : slope;
  }
};

Axis draw_axis(Draw& draw, std::set<std::string>& kinds) {
  Axis axis;
  if (draw.percent(20)) {
    kinds.insert("+ late start");
    axis.start = static_cast<double>(draw.one_of({100, 86'400, 2'460'000, 1'700'000'000}));
    axis.unit = power_of_ten(draw.one_of({0, 0, 1, 3}));
  } else if (draw.percent(25)) {
    kinds.insert("+ scaled time");
    axis.unit = power_of_ten(draw.between(-15, 15));
  }
  axis.backwards = draw.percent(15);
  if (axis.backwards) kinds.insert("+ backwards");
  draw.from_zero = axis.start == 0;
  draw.grain = 8 * std::numeric_limits<double>::epsilon() * (axis.start / axis.unit + kSpan);
  return axis;
}

struct ScaledPart {
  Part part;
  double scale = 1;
};

void write_part(const ScaledPart& scaled, int number, const Axis& axis,
                std::vector<std::string>& lines) {
  const auto expanded = [&](std::string text) {
    for (const Variable& variable : scaled.part.variables) {
      const std::string name = fmt::format("{}{}", variable.name, number);
      text = replaced(text, std::string{'$', variable.name},
                      scaled.scale == 1 ? name : fmt::format("({}/{})", name, scaled.scale));
      text = replaced(text, std::string{'%', variable.name}, name);
    }
    text = replaced(text, "%W", "(w*sqrt(%U))");
    text = replaced(text, "%U", fmt::format("{}", axis.unit));
    text = replaced(text, "%K", fmt::format("{}", scaled.scale));
    text = replaced(text, "%N", std::to_string(number));
    return replaced(text, "$s", axis.own_time_text());
  };
  const auto in_units = [&](const std::string& text) {
    return scaled.scale == 1 ? expanded(text)
                             : fmt::format("{}*({})", scaled.scale, expanded(text));
  };
  for (const Variable& variable : scaled.part.variables) {
    lines.push_back(
        fmt::format("{}{}'={}", variable.name, number, axis.slope_text(in_units(variable.slope))));
    if (variable.initial == 0) continue;
    lines.push_back(
        fmt::format("init {}{}={:.12g}", variable.name, number, scaled.scale * variable.initial));
  }
  for (const Event& event : scaled.part.events) {
    lines.push_back(fmt::format("global {} {} {{{}{}={}}}", axis.backwards ? 0 : event.direction,
                                expanded(event.condition), event.variable, number,
                                in_units(event.value)));
  }
  for (const std::string& line : scaled.part.lines) lines.push_back(expanded(line));
  for (const Variable& column : scaled.part.columns) {
    lines.push_back(fmt::format("aux {}={}", column.name, in_units(column.slope)));
  }
}

/// Holds the exact values a moment before and after too, since a row may fall on a reset.
Band band_of(const Variable& variable, const ScaledPart& scaled, const Real& s, double grain) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  Band band{kInfinity, -kInfinity};
  if (s > scaled.part.solvable_until) return band;
  if (!std::isfinite(variable.exact(s).rounded())) return {NAN, NAN};
  const double drift = grain * scaled.part.gain;
  for (const Real& moment : {max(s - drift, 0), s, s + drift}) {
    const Real value = variable.exact(moment);
    const Real margin = (kTolerance + drift) * (abs(value) + variable.size(moment));
    band.low = std::min(band.low, ((value - margin) * scaled.scale).rounded());
    band.high = std::max(band.high, ((value + margin) * scaled.scale).rounded());
  }
  return band;
}

}  // namespace

Problem generate(std::uint64_t seed, std::uint64_t index) {
  Draw draw(seed, index);
  Problem problem{.name = fmt::format("seed {}, problem {}", seed, index),
                  .rows = kSpan / kRowSpacing + 1};
  const Axis axis = draw_axis(draw, problem.kinds);
  problem.settings = {.from = fmt::format("{}", axis.start),
                      .to = fmt::format("{}", axis.time(kSpan)),
                      .every = fmt::format("{}", two_digits(kRowSpacing * axis.unit))};

  std::vector<ScaledPart> parts(draw.percent(20) ? 2 : 1);
  if (parts.size() > 1) problem.kinds.insert("+ two systems");
  int number = 0;
  for (ScaledPart& scaled : parts) {
    scaled.part = draw_part(draw, axis.backwards, parts.size() == 1);
    if (draw.percent(30)) {
      problem.kinds.insert("+ scaled state");
      scaled.scale = power_of_ten(draw.between(-30, 30));
    }
    problem.kinds.insert(scaled.part.kinds.begin(), scaled.part.kinds.end());
    problem.ending = std::max(problem.ending, scaled.part.ending);
    problem.vary = scaled.part.vary;
    problem.warning_excuses = scaled.part.warning_excuses;
    if (!scaled.part.sensitivities.empty()) problem.settings.sensitivity = {"p"};
    write_part(scaled, ++number, axis, problem.lines);
  }

  problem.expected = [parts, axis, grain = draw.grain](double time) {
    std::vector<Band> bands;
    for (const ScaledPart& scaled : parts) {
      const Part& part = scaled.part;
      for (const auto* list : {&part.variables, &part.columns, &part.sensitivities}) {
        for (const Variable& variable : *list) {
          bands.push_back(band_of(variable, scaled, axis.own_time(time), grain));
        }
      }
    }
    return bands;
  };
  return problem;
}

}  // namespace grossone::trust
