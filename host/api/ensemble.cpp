#include "host/api/ensemble.hpp"

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/solver/ensemble/runner.hpp"

namespace grossone {

Ensemble::Ensemble(const Ode& ode, const std::vector<std::string>& vary, const Settings& settings,
                   const Machine& machine) {
  validate(machine);
  plan_ = std::make_shared<const ensemble::Plan>(
      ensemble::make_plan(ode.source_, settings, vary, {machine}));
  columns_ = plan_->columns();
  warnings_ = plan_->warnings();
}

std::vector<std::uint64_t> Ensemble::shape() const {
  std::vector<std::uint64_t> counts;
  for (const ensemble::Axis& axis : plan_->grid.axes) counts.push_back(axis.count);
  return counts;
}

std::vector<double> Ensemble::values(std::uint64_t index) const {
  if (index >= plan_->grid.size()) throw InputError("the ensemble has no member with this index");
  std::vector<double> result;
  for (const Bits digit : plan_->grid.values(index)) {
    result.push_back(to_double(plan_->grid.format, digit));
  }
  return result;
}

std::vector<Member> Ensemble::run(const std::function<void(const Row&)>& on_row,
                                  const EnsembleOptions& options) const {
  if (options.threads < 0) throw InputError("the number of threads cannot be negative");
  std::vector<Member> failed;
  ensemble::Listener listener;
  if (on_row) {
    listener.on_row = [&](std::span<const Bits> row) { on_row({plan_->grid.format, row}); };
  }
  listener.on_member = [&](std::uint64_t index, const Outcome& outcome) {
    const JobResult& result = outcome.result;
    Member member{index, plan_->grid.label(index), result.failure_text(), outcome.warnings};
    member.work = {result.steps, result.f_evaluations, outcome.counters[kInstructionCounter],
                   outcome.counters[kCycleCounter]};
    if (options.on_member) options.on_member(member);
    if (!member.failure.empty()) failed.push_back(std::move(member));
  };
  listener.keep_going = [&](double done) {
    if (options.on_progress) options.on_progress(done);
    return true;
  };
  ensemble::run(*plan_, {options.engine, options.threads, parse_shard(options.shard)}, listener);
  return failed;
}

}  // namespace grossone
