#include "host/solver/outcome.hpp"

#include <cmath>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"

namespace grossone {
namespace {

Outcome run_span(Driver& driver, const Job& job, const JobData& data, const RunOptions& limits,
                 const RowTaker& take) {
  Outcome outcome;
  double progress = 0;
  JobHooks hooks{.on_row =
                     [&](std::span<const Bits> row) {
                       outcome.rows.insert(outcome.rows.end(), row.begin(), row.end());
                       if (take) take(outcome.rows, progress);
                     },
                 .on_warning = [&](const std::string& text) { outcome.warnings.push_back(text); },
                 .on_event =
                     [&](std::size_t event, std::span<const Bits> row) {
                       outcome.events.push_back(event);
                       outcome.event_rows.insert(outcome.event_rows.end(), row.begin(), row.end());
                     },
                 .on_piece =
                     [&](std::span<const Record> piece) {
                       outcome.pieces.emplace_back(piece.begin(), piece.end());
                     }};
  if (take) {
    hooks.on_progress = [&](const Progress& now) {
      const auto value = [&](Bits digit) { return to_double(job.program.format, digit); };
      const double part = (value(now.time) - value(now.from)) / (value(now.to) - value(now.from));
      progress = part > 0 ? std::min(part, 1.0) : 0;
      take(outcome.rows, progress);
    };
  }
  try {
    outcome.result = run_job(driver, job, hooks, limits, data);
  } catch (const InputError& error) {
    outcome.result.failure = {Failure::Kind::setting, error.what()};
  }
  outcome.counters = driver.counters();
  return outcome;
}

/// The device needs an end, so the run is tried on ever longer spans.
Outcome run_endless(Driver& driver, const Job& job, JobData data, const RunOptions& limits) {
  const Format format = job.program.format;
  const std::vector<Bits> times = data.times;
  const mpq_class start =
      digit_value(format, data.inputs.at(job.input_places.find(kStartInput)->second));
  const mpq_class longest = scaled(1, std::min(max_exponent(format), 1024) - 24);
  Outcome outcome;
  for (mpq_class length = std::max<mpq_class>(1, abs(start)); length < longest; length *= 16) {
    const Bits end = nearest_digit(format, start + data.endless * length).value_or(0);
    data.set(job, kEndInput, end);
    data.times.assign(
        times.begin(), std::ranges::find_if(times, [&](Bits time) {
          return data.endless * cmp(digit_value(format, time), digit_value(format, end)) > 0;
        }));
    outcome = run_span(driver, job, data, limits, {});
    if (outcome.result.stopped || outcome.result.failure) return outcome;
  }
  outcome.result.failure = {Failure::Kind::endless, "no terminal event ever ends this run"};
  return outcome;
}

}  // namespace

Outcome run_and_keep(Driver& driver, const Job& job, const JobData& data, const RunOptions& limits,
                     const RowTaker& take) {
  return data.endless == 0 ? run_span(driver, job, data, limits, take)
                           : run_endless(driver, job, data, limits);
}

}  // namespace grossone
