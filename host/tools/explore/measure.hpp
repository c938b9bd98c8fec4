// One run of a sweep, and the file that keeps it.
#pragma once

#include "emu/counters.hpp"
#include "host/tools/explore/sweep.hpp"

namespace grossone::explore {

inline constexpr int kMeasurementVersion = 1;

/// A record that a program has output, or an integer as a record.
struct Printed {
  Power horizon = kNoHorizon;
  /// Exact fractions, by their powers.
  std::map<Power, std::string> digits;

  bool operator==(const Printed&) const = default;
};

struct Measurement {
  /// Empty if the run reached its end.
  std::string failure;
  Counters counters{};
  std::uint64_t f_evaluations = 0;
  std::uint64_t steps = 0;
  /// The states at the end, as exact fractions.
  std::vector<std::string> states;
  /// The solver's, such as a tolerance that the digits cannot meet.
  std::vector<std::string> warnings;
  /// Of a model's reference: the largest size of each state near the end.
  std::vector<std::string> sizes;
  std::vector<Printed> outputs;

  bool operator==(const Measurement&) const = default;
};

/// A workload on a machine by a recipe.
struct Run {
  Machine machine;
  const Workload* workload = nullptr;
  Recipe recipe;
  Engine engine = Engine::cycle;
  std::uint64_t max_cycles = 0;
  /// With the rows and the columns that the model's file asks for, as `solve` runs it.
  bool with_rows = false;
  bool is_reference = false;

  /// A model's program. Throws InputError.
  [[nodiscard]] Job job() const;
  /// Of either kind of workload. Throws InputError.
  [[nodiscard]] Program program() const;
  /// A hash of all that decides the measurement, so a changed input is never served an old one.
  [[nodiscard]] std::string id() const;
  /// A failure is a measurement too.
  [[nodiscard]] Measurement measure() const;
};

Run run_of(const Sweep& sweep, const Point& point);
/// The same workload on `quad`; a model, at a tolerance well under any in the sweep.
Run reference_of(const Sweep& sweep, const Workload& workload);

std::string measurement_text(const Measurement& measurement);
/// Empty if the text is damaged, and the run must be made again.
std::optional<Measurement> parse_measurement(const std::string& text);

}  // namespace grossone::explore
