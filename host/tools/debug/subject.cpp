#include "host/tools/debug/subject.hpp"

#include "host/model/scope.hpp"

namespace grossone {

Subject model_subject(const Model& model, const Job& job) {
  Subject subject{.program = job.program, .columns = job.columns};
  subject.variables[model::lower_case(job.time_name)] =
      kFirstMemorySlot + job.program.address_of("ode_time");
  std::uint32_t place = job.point_slot;
  for (const StateVariable& state : model.states)
    subject.variables[model::lower_case(state.name)] = place++;
  return subject;
}

}  // namespace grossone
