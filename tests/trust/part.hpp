// A small system with a known solution, in a time of its own that runs from 0 to kSpan. The
// generator gives it a real time and a scale, and may put another beside it.
#pragma once

#include <fmt/core.h>

#include "host/tools/verify/random.hpp"
#include "tests/trust/problem.hpp"
#include "tests/trust/real.hpp"

namespace grossone::trust {

inline constexpr int kSpan = 10;

using Curve = std::function<Real(const Real&)>;

inline Curve constant(double value) {
  return [value](const Real&) { return Real(value); };
}

/// In formulas, $s is the part's time and $x is its variable x. %x is the model's name for x, which
/// is %K times as large, and the model's time is %U times as long. %N is the part's number, and %W
/// the noise w in the part's time.
struct Variable {
  char name = 'y';
  std::string slope;
  double initial = 0;
  Curve exact;
  /// An error is relative to |exact| + size. With 0 the variable must keep its relative accuracy.
  Curve size = constant(1);
};

struct Event {
  /// The condition crosses zero only in this direction, so 0 would do as well.
  int direction = 0;
  std::string condition;
  char variable = 'y';
  std::string value;
};

struct Part {
  std::set<std::string> kinds;
  std::vector<Variable> variables;
  std::vector<Event> events;
  /// The relative error that follows from placing each switch or feature one unit of time off.
  double gain = 20;
  Ending ending = Ending::must_finish;
  /// No row may lie past this.
  double solvable_until = 2 * kSpan;
  /// Further statements.
  std::vector<std::string> lines;
  /// The `slope` of each is its formula. Where its exact value is not finite, it must be empty.
  std::vector<Variable> columns;
  /// Of each variable, by the parameter p.
  std::vector<Variable> sensitivities;
  /// As in Problem.
  std::string vary;
  bool warning_excuses = false;
};

/// Every number drawn is the binary64 nearest a short decimal. It prints as that decimal, so the
/// model's text and the closed form hold the same number.
class Draw : public verify::Random {
 public:
  using Random::Random;

  /// A multiple of 0.001; at times a whole number, which may fall on a row or on a step's end.
  double number(double low, double high);
  /// Two digits, from 10^low up to 10^high.
  double magnitude(int low, int high);
  std::string text(std::initializer_list<const char*> choices) { return pick(choices); }

  /// How far rounding may move an instant, in a part's time.
  double grain = 0;
  /// Whether the run starts at t = 0, where instants are as fine as one likes.
  bool from_zero = true;
};

double two_digits(const Real& value);
std::string replaced(std::string text, std::string_view from, std::string_view to);

// The families, in families/.
Part forced(Draw& draw);
Part small_state(Draw& draw);
Part noisy(Draw& draw);
Part singular_start(Draw& draw);
Part tank(Draw& draw);
Part sliding(Draw& draw);
Part with_events(Draw& draw);
Part unsolvable(Draw& draw);
Part white_noise(Draw& draw);
Part approached_threshold(Draw& draw);
Part lost_digits(Draw& draw);
Part conserved_sum(Draw& draw);
Part decay_chain(Draw& draw);
Part faint_pole(Draw& draw);
Part resting_root(Draw& draw);
Part piled_bounces(Draw& draw);
Part delicate_event(Draw& draw);
Part delayed(Draw& draw);
Part lacking_column(Draw& draw);
Part small_table_argument(Draw& draw);
Part ensemble_member(Draw& draw);
Part dry_tank_sensitivity(Draw& draw);

}  // namespace grossone::trust
