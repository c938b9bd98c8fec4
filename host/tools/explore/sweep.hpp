// A sweep file: machines, workloads and methods to cross. docs/exploration.md describes it.
#pragma once

#include <gmpxx.h>

#include "emu/machine.hpp"
#include "host/solver/settings.hpp"
#include "host/solver/solver.hpp"

namespace grossone::explore {

inline constexpr int kSweepVersion = 1;

/// One way to solve a model. The strings are decimals or, for `step`, an expression.
struct Recipe {
  Method method = Method::taylor;
  std::optional<Scheme> scheme;
  std::optional<int> order;
  std::optional<std::string> tolerance;
  std::optional<std::string> absolute_tolerance;
  std::optional<std::string> step;
  /// So many equal steps over the interval.
  std::optional<std::int64_t> steps;
  /// For Method::file: its name in the sweep, and its path.
  std::string file;
  std::string path;

  [[nodiscard]] std::string method_name() const;
  /// What stays fixed along a work-precision curve, as in "taylor picard order 8".
  [[nodiscard]] std::string family() const;
  /// With the tolerance or the step.
  [[nodiscard]] std::string text() const;
};

struct Workload {
  std::string name;
  std::string path;
  /// A model's text, or a program file's bytes.
  std::string content;
  bool is_model = false;
  /// The paths of a model's tables.
  std::vector<std::string> named_files;
  /// A value that is smaller has its error measured against this.
  mpq_class least_size;
  /// Its part of the request; each recipe adds the rest.
  Settings settings;
  /// A program has one, which says nothing.
  std::vector<Recipe> recipes;
  /// Of the run that its errors are measured against.
  Method reference_method = Method::taylor;
};

/// Limits on the answer: "error", "area", or a figure of Cost. Each has a key max_NAME and a flag.
inline constexpr std::array<std::string_view, 6> kLimitNames{"error",       "area", "gates",
                                                             "memory_bits", "luts", "dsps"};
using Goal = std::map<std::string, double, std::less<>>;

/// Indices into a sweep.
struct Point {
  std::size_t machine = 0;
  std::size_t workload = 0;
  std::size_t recipe = 0;
};

struct Sweep {
  std::string title;
  std::vector<Machine> machines;
  std::vector<Workload> workloads;
  Goal goal;
  /// A point that needs more fails.
  std::uint64_t max_cycles = 2'000'000'000;
  /// Whether each machine is to get the smallest memories that hold the workloads.
  bool size_memories = false;
  std::vector<std::string> warnings;

  [[nodiscard]] std::vector<Point> points() const;
  [[nodiscard]] const Recipe& recipe(const Point& point) const {
    return workloads[point.workload].recipes[point.recipe];
  }
};

/// Reads the file and those that it names, which lie relative to it. `allow_outside` lets
/// any of them name files outside its own folder. Throws InputError.
Sweep load_sweep(const std::string& path, bool allow_outside = false);

}  // namespace grossone::explore
