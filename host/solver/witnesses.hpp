// Other runs of a model, by which a run judges the growth of its errors. The run decides when to
// ask them and what their answers mean, in firmware/ode/errors/; the host only moves times and
// values.
#pragma once

#include <gmpxx.h>

#include <memory>

#include "host/solver/job_builder.hpp"

namespace grossone {

/// Lets an adaptive run ask, if it can be judged. Returns what Job::witnesses is to hold.
std::shared_ptr<WitnessJobs> plan_witnesses(JobBuilder& builder, const Model& model,
                                            const SolveOptions& options, const Machine& machine,
                                            const mpq_class& tolerance);

/// Those of one run. Each starts at its first question, on a fast device of its own.
class Witnesses {
 public:
  /// The driver has loaded the job.
  Witnesses(Driver& driver, const Job& job, const JobData& data, const JobHooks& hooks);
  ~Witnesses();

  /// Returns false unless the run has halted for a question.
  bool answer(const std::function<bool()>& keep_going);

 private:
  class Run;

  /// The states at the time that the run asks for; empty if that witness cannot get there.
  std::vector<mpq_class> ask(bool is_wider, const std::function<bool()>& keep_going);

  Driver& driver_;
  const Job& job_;
  const JobData& data_;
  const JobHooks& hooks_;
  std::array<std::unique_ptr<Run>, 2> runs_;
};

}  // namespace grossone
