#include "host/tools/debug/subject.hpp"

#include "host/device/asm/assembler.hpp"
#include "host/device/profile/profile.hpp"
#include "host/model/scope.hpp"

namespace grossone {
namespace {

/// The solution is the vector POINT of firmware/ode/frame.s, in registers or in memory. A program
/// keeps no constants, so the assembler is asked for this one.
std::uint32_t place_of_solution(const Program& program, Machine machine) {
  SourceFile source = program.sources.at(0);
  source.text += "\ndebug_point: .word POINT\n.word IN_REGISTERS\n";
  if (std::ssize(program.words) + 2 > machine.data_words) machine.data_words *= 2;
  const Program probe = assemble(std::move(source), machine);
  const std::uint32_t answer = probe.address_of("debug_point");
  return static_cast<std::uint32_t>(probe.words.at(answer)) +
         (probe.words.at(answer + 1) != 0 ? 0 : kFirstMemorySlot);
}

}  // namespace

Subject model_subject(const Model& model, const Job& job, const Machine& machine) {
  SourceFile source{job.source_name};
  for (const std::string& line : job.source_lines) source.text.append(line).push_back('\n');
  Subject subject{.program = with_model_lines(job.program, source, job.model_lines),
                  .columns = job.columns};
  subject.variables[model::lower_case(job.time_name)] =
      kFirstMemorySlot + job.program.address_of("ode_time");
  std::uint32_t place = place_of_solution(job.program, machine);
  for (const StateVariable& state : model.states)
    subject.variables[model::lower_case(state.name)] = place++;
  return subject;
}

}  // namespace grossone
