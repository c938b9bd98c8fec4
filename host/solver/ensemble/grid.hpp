// The values that an ensemble gives to parameters and initial values.
#pragma once

#include <gmpxx.h>

#include "host/device/driver/fit.hpp"
#include "host/solver/problem.hpp"

namespace grossone::ensemble {

/// One name, and its values.
struct Axis {
  /// As JobData::set knows it, and as a column shows it.
  std::string input;
  std::string column;
  std::uint64_t count = 0;
  /// Every value; or the first and the last, if the others lie evenly between them.
  std::vector<mpq_class> values;

  [[nodiscard]] Bits at(std::uint64_t index, Format format) const;
};

/// Each member has one value from each axis. They count from 0, and the last axis runs fastest.
struct Grid {
  Format format = Format::binary64;
  std::vector<Axis> axes;

  [[nodiscard]] std::uint64_t size() const;
  /// Its place on each axis.
  [[nodiscard]] std::vector<std::uint64_t> places(std::uint64_t member) const;
  [[nodiscard]] std::vector<Bits> values(std::uint64_t member) const;
  /// As "a=1, b=0.5".
  [[nodiscard]] std::string label(std::uint64_t member) const;
};

class Programs;

/// A grid, and the programs for its members.
struct Plan {
  Target target;
  Grid grid;
  std::shared_ptr<Programs> programs;

  /// What is said of the program that most members share.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// Those of the grid, then those of the job.
  [[nodiscard]] std::vector<std::string> columns() const;
  /// The problem of one member, for a second run.
  [[nodiscard]] Problem problem_of(std::uint64_t member) const;
};

/// Each of `vary` is "NAME=A:B:N" or "NAME=A,B,...". Throws InputError.
Plan make_plan(const ModelSource& source, Settings settings, std::span<const std::string> vary,
               const Target& target);

}  // namespace grossone::ensemble
