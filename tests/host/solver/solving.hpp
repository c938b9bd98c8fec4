// Runs models given as text, and compares digits with closed forms.
#pragma once

#include "host/base/text/rational.hpp"
#include "host/model/ode_reader.hpp"
#include "host/solver/solver.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {

struct Solution {
  Format format = Format::binary64;
  std::vector<std::vector<Bits>> rows;
  std::vector<Record> work;
  std::vector<std::string> warnings;
  JobResult result;

  [[nodiscard]] mpq_class exact(std::size_t row, std::size_t column) const {
    return digit_value(format, rows.at(row).at(column));
  }
  [[nodiscard]] double at(std::size_t row, std::size_t column) const {
    return exact(row, column).get_d();
  }
  [[nodiscard]] double last(std::size_t column = 1) const { return at(rows.size() - 1, column); }
};

struct Where {
  Engine engine = Engine::fast;
  Machine machine;
};

inline Solution run(const Job& job, const Where& where) {
  const std::unique_ptr<Device> device = make_device(where.engine, where.machine);
  Driver driver(*device);
  Solution solution{.format = where.machine.format, .warnings = job.warnings};
  solution.result =
      run_job(driver, job,
              {.on_row = [&](auto row) { solution.rows.emplace_back(row.begin(), row.end()); },
               .on_work = [&](const Record& record) { solution.work.push_back(record); },
               .on_warning = [&](const std::string& text) { solution.warnings.push_back(text); }},
              {.max_instructions = 2'000'000'000});
  return solution;
}

/// The constants "step" and "weight" of `settings` go into the options.
inline Solution solve(const std::string& text, OdeSettings settings, SolveOptions options = {},
                      const Where& where = {}) {
  settings.rows_on_steps = settings.constants.contains("step");
  const OdeFile file = read_ode(text, "model.ode", settings);
  if (file.constants.contains("step")) options.step = file.constants.at("step");
  if (file.constants.contains("weight")) options.weight = file.constants.at("weight");
  return run(prepare_solve(file.model, options, where.machine), where);
}

inline Solution derivatives(const std::string& text, TaylorOptions options, const Where& where = {},
                            const std::string& advance = "") {
  OdeSettings settings;
  if (!advance.empty()) settings.constants["advance"] = advance;
  const OdeFile file = read_ode(text, "model.ode", settings);
  if (!advance.empty()) options.advance = file.constants.at("advance");
  return run(prepare_taylor(file.model, options, where.machine), where);
}

/// A closed form, through the assembler's exact rationals and MPFR, rounded to binary128.
inline mpq_class closed_form(const std::string& text) {
  return digit_value(Format::binary128, literal(text, named_machine("quad")).digit_at(0));
}

/// Relative to max(1, |expected|).
inline double error_of(const mpq_class& value, const mpq_class& expected) {
  return mpq_class(abs(value - expected) / std::max<mpq_class>(1, abs(expected))).get_d();
}

}  // namespace grossone::test
