#include "host/solver/piece_evaluator.hpp"

#include <algorithm>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/compiler/cpp/compile.hpp"

namespace grossone {

PieceEvaluator::PieceEvaluator(Engine engine, const Machine& machine, std::size_t states)
    : batch_(std::clamp(machine.data_records / 4, 1, 256)),
      program_(compile_firmware("ode/evaluate_piece.cpp", machine,
                                {.goal = CompileOptions::Goal::size,
                                 .constants = {{"kColumns", states}, {"kMostTimes", batch_}}})),
      device_(make_device(engine, machine)),
      driver_(*device_) {
  driver_.load(program_);
}

std::vector<Bits> PieceEvaluator::at(std::span<const Record> piece, std::span<const Bits> times) {
  const std::uint32_t first_record = kFirstMemorySlot + program_.address_of("piece");
  const std::uint32_t first_time = kFirstMemorySlot + program_.address_of("times");
  for (std::uint32_t i = 0; i < piece.size(); ++i) driver_.set_record(first_record + i, piece[i]);

  std::vector<Bits> values;
  const RunOptions options{.on_output = [&](const Output& output) {
    values.push_back(std::get<Record>(output).digit_at(0));
  }};
  while (!times.empty()) {
    const std::size_t count = std::min(times.size(), batch_);
    for (std::uint32_t i = 0; i < count; ++i) {
      driver_.set_record(first_time + i, finite_record(program_.format, times[i]));
    }
    driver_.set_word(program_.address_of("time_count"), static_cast<std::int64_t>(count));
    times = times.subspan(count);
    const Stop stop = driver_.run(options);
    if (stop.reason == Stop::Reason::halted) continue;
    driver_.load(program_);
    throw RunError("the solution cannot be extended so far: " + cause_of(stop, program_));
  }
  return values;
}

}  // namespace grossone
