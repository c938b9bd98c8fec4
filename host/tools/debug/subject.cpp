#include "host/tools/debug/subject.hpp"

#include "host/device/profile/profile.hpp"
#include "host/model/scope.hpp"

namespace grossone {

Subject model_subject(const Model& model, const Job& job) {
  SourceFile source{job.source_name};
  for (const std::string& line : job.source_lines) source.text.append(line).push_back('\n');
  Subject subject{.program = with_model_lines(job.program, source, job.model_lines),
                  .columns = job.columns};
  subject.variables[model::lower_case(job.time_name)] =
      kFirstMemorySlot + job.program.address_of("ode_time");
  std::uint32_t place = job.point_slot;
  for (const StateVariable& state : model.states)
    subject.variables[model::lower_case(state.name)] = place++;
  return subject;
}

}  // namespace grossone
