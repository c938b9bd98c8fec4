#include "host/tools/verify/campaign.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "host/base/text/error_message.hpp"
#include "host/base/text/file_guard.hpp"
#include "host/base/text/source.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/device/driver/driver.hpp"
#include "host/tools/verify/coverage.hpp"
#include "host/tools/verify/digit_coverage.hpp"
#include "host/tools/verify/generator.hpp"
#include "host/tools/verify/scenarios.hpp"
#include "host/tools/verify/shrink.hpp"
#include "host/tools/verify/translation.hpp"

namespace grossone::verify {
namespace {

constexpr std::uint64_t kInstructionsPerProgram = 10'000;

std::string kind_of(std::uint64_t turn) {
  if (turn % 20 == 7) return "digits";
  if (turn % 10 == 2) return "firmware";
  return turn % 10 == 1 || turn % 10 == 6 ? "bus" : "random";
}

std::string shell_word(const std::string& text) {
  const auto* plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./=";
  if (text.find_first_not_of(plain) == std::string::npos) return text;
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

class Trial {
 public:
  Trial(const Campaign& campaign, std::uint64_t number, std::optional<Program> given)
      : campaign_(campaign),
        machine_(machine_for(campaign, number)),
        number_(number),
        turn_(number / campaign.machines.size()),
        random_(campaign.seed, number),
        program_(std::move(given)) {
    kind_ = program_ ? "random" : kind_of(turn_);
    // A cycle limit means nothing to the fast engine, so half of the bus traffic leaves it out.
    if (kind_ == "bus" && turn_ % 10 == 6) engines_.erase(engines_.begin());
    noise_seed_ = random_.bits() | 1U;
    Random for_program(random_.bits());
    if (kind_ == "random" && !program_) program_ = random_program(for_program, machine_);
    if (kind_ == "digits") batches_ = digit_sweep(for_program, machine_, kInstructionsPerProgram);
  }

  [[nodiscard]] Verdict run(const std::optional<Program>& program, std::uint64_t instructions,
                            const std::string& wave = "") const {
    Verdict verdict{number_, machine_.name, kind_};
    Coverage coverage(machine_);
    DigitCoverage digits(machine_);
    std::optional<Lockstep> device;
    try {
      device.emplace(machine_, engines_, DeviceOptions{wave, noise_seed_, campaign_.rtl_library});
      if (kind_ == "bus") {
        // The host writes registers here, which the shadow would not know.
        run_bus_traffic(*device, machine_, random_);
      } else {
        device->monitor([&](auto& retired, auto& before) {
          coverage.sample(retired, before);
          digits.sample(retired, before);
        });
        if (program) {
          if (turn_ % 4 == 3) reset_during_dot(*device, machine_);
          run_program(*device, *program, instructions, random_);
        } else if (kind_ == "digits") {
          run_batches(*device);
        } else {
          run_firmware(*device, machine_, random_);
        }
      }
      // Not beside a random program, whose failure would be shrunk and saved as the cause.
      if (!program && kind_ != "digits") check_translation(machine_, Random(noise_seed_));
    } catch (const RunError& error) {
      verdict.failure = error.what();
    }
    verdict.instructions = device ? device->instructions() : 0;
    verdict.cycles = device ? device->cycles() : 0;
    verdict.bins = coverage.hit();
    for (const std::string& bin : verdict.bins) {
      if (verdict.failure.empty() && !instruction_bins().contains(bin)) {
        verdict.failure = fmt::format("all engines did what should be impossible: {}", bin);
      }
    }
    verdict.bins.merge(digits.hit());
    return verdict;
  }

  [[nodiscard]] Verdict check() const {
    Verdict verdict = run(program_, kInstructionsPerProgram);
    if (verdict.failure.empty()) return verdict;
    std::string replay =
        fmt::format("grossone verify --seed {} --only {}", campaign_.seed, number_);
    if (!campaign_.machine_argument.empty()) {
      replay += " --machine " + shell_word(campaign_.machine_argument);
    }
    if (!campaign_.rtl_library.empty()) replay += " --rtl " + shell_word(campaign_.rtl_library);
    if (!campaign_.failure_folder.empty()) {
      try {
        save(verdict, replay);
      } catch (const std::exception& error) {
        verdict.failure += fmt::format("\n  not saved: {}", message_of(error));
      }
    }
    verdict.failure += "\n  replay: " + replay;
    return verdict;
  }

 private:
  void run_batches(Device& device) const {
    Driver driver(device);
    for (const Batch& batch : batches_) {
      driver.load(batch.program);
      driver.run({.max_instructions = batch.instructions});
    }
  }

  /// The batch in which the sweep stopped, if it fails as a program of its own too.
  [[nodiscard]] std::optional<Program> failing_batch(std::uint64_t agreed) const {
    for (const Batch& batch : batches_) {
      if (agreed < batch.instructions) {
        if (run(batch.program, batch.instructions).failure.empty()) break;
        return batch.program;
      }
      agreed -= batch.instructions;
    }
    return std::nullopt;
  }

  void save(Verdict& verdict, std::string& replay) const {
    std::filesystem::create_directories(campaign_.failure_folder);
    const std::string stem = std::filesystem::path(campaign_.failure_folder) /
                             fmt::format("seed-{}-program-{}", campaign_.seed, number_);
    std::optional<Program> program = program_ ? program_ : failing_batch(verdict.instructions);
    std::uint64_t needed = std::min(verdict.instructions + 1, kInstructionsPerProgram);
    if (program) {
      program = shrink(*program, [&](const Program& candidate) {
        const Verdict again = run(candidate, needed);
        if (!again.failure.empty()) needed = std::min(needed, again.instructions + 1);
        return !again.failure.empty();
      });
      verdict.failure = run(program, kInstructionsPerProgram).failure;
      // Never over the file that the user is replaying.
      std::string path = stem + ".s";
      const std::string text = disassemble(*program);
      for (int copy = 2; std::filesystem::exists(path) && FileGuard::read_own(path) != text;
           ++copy) {
        path = fmt::format("{}-{}.s", stem, copy);
      }
      if (!std::filesystem::exists(path)) write_file(path, text);
      verdict.failure +=
          fmt::format("\n  program: {} ({} instructions)", path, program->code.size());
      replay += " --replay " + shell_word(path);
    }
    FileGuard::check_not_input(stem + ".fst", "the waveform");
    const Draft wave(stem + ".fst");
    static_cast<void>(run(program, kInstructionsPerProgram, wave.path()));
    wave.commit_waveform();
    verdict.failure += fmt::format("\n  waveform: {}.fst", stem);
  }

  const Campaign& campaign_;
  const Machine& machine_;
  std::uint64_t number_;
  /// How many programs the machine has had before this one.
  std::uint64_t turn_;
  Random random_;
  std::optional<Program> program_;
  std::vector<Batch> batches_;
  std::string kind_;
  std::vector<Engine> engines_{Engine::fast, Engine::cycle, Engine::rtl};
  std::uint64_t noise_seed_ = 0;
};

}  // namespace

const Machine& machine_for(const Campaign& campaign, std::uint64_t number) {
  return campaign.machines[number % campaign.machines.size()];
}

Verdict check(const Campaign& campaign, std::uint64_t number, const std::optional<Program>& given) {
  return Trial(campaign, number, given).check();
}

}  // namespace grossone::verify
