#include "tests/support/harness.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/base/text/numeral.hpp"
#include "host/base/text/source.hpp"
#include "host/device/asm/assembler.hpp"
#include "host/device/driver/machine_file.hpp"

namespace grossone {

void PrintTo(const Record& record, std::ostream* out) {
  *out << '{';
  for (const Term& term : record.terms) {
    // A record does not know its format; the width of a normal digit tells.
    Format format = term.digit >> 32 == 0 ? Format::binary32 : Format::binary64;
    if (term.digit >> 64 != 0) format = Format::binary128;
    *out << fmt::format(" {} ({:#x}) G^{}", digit_text(format, term.digit), term.digit,
                        power_text(term.power));
  }
  if (!record.exact()) *out << " O(G^" << power_text(record.horizon) << ')';
  *out << " }";
}

void PrintTo(Engine engine, std::ostream* out) { *out << name_of(engine); }
void PrintTo(Trap trap, std::ostream* out) { *out << info(trap).name; }

}  // namespace grossone

namespace grossone::test {

std::vector<Engine> engines() {
  const char* wanted = std::getenv("GROSSONE_TEST_ENGINES");
  std::vector<Engine> chosen;
  for (const Engine engine : {Engine::fast, Engine::cycle, Engine::rtl}) {
    if (wanted == nullptr || std::string(wanted).find(name_of(engine)) != std::string::npos) {
      chosen.push_back(engine);
    }
  }
  return chosen;
}

Record literal(const std::string& text, const Machine& machine) {
  return parse_record(text, machine);
}

Outcome run_assembly(const std::string& text, Engine engine, const Machine& machine) {
  const Program program = assemble({"test.s", text}, machine);
  const std::unique_ptr<Device> device = make_device(engine, machine);
  Driver driver(*device);
  driver.load(program);
  Outcome outcome;
  const auto collect = [&](const Output& output) {
    if (const Record* record = std::get_if<Record>(&output)) {
      outcome.records.push_back(*record);
    } else {
      outcome.integers.push_back(std::get<std::int64_t>(output));
    }
  };
  outcome.stop = driver.run({.max_instructions = 100'000'000, .on_output = collect});
  outcome.cause = cause_of(outcome.stop, program);
  outcome.inexact = driver.read(Register::flags) != 0;
  return outcome;
}

Process run_process(const std::vector<std::string>& words, const std::string& input) {
  const ScratchDir scratch;
  const std::string in = scratch.write("in", input);
  const std::string out = scratch.write("out", "");
  const std::string err = scratch.write("err", "");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, in.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY, 0);
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = const_cast<char*>(words[i].c_str());
  pid_t child = 0;
  const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw RunError("cannot start " + words[0]);
  int status = 0;
  waitpid(child, &status, 0);
  constexpr std::size_t kLimit = std::size_t{1} << 30;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_bytes(out, kLimit),
          read_bytes(err, kLimit)};
}

Process run_grossone(std::vector<std::string> arguments, const std::string& input) {
  arguments.insert(arguments.begin(), binary_dir() / "grossone");
  return run_process(arguments, input);
}

std::filesystem::path source_dir() { return GROSSONE_SOURCE_DIR; }
std::filesystem::path binary_dir() { return GROSSONE_BINARY_DIR; }

std::filesystem::path outside_data_dir() {
  const char* given = std::getenv("GROSSONE_TEST_DATA");
  return given != nullptr ? given : source_dir().parent_path() / "shared" / "data";
}

ScratchDir::ScratchDir() {
  std::string name = std::filesystem::temp_directory_path() / "grossone-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw RunError("cannot make a temporary folder");
  root_ = name;
}

ScratchDir::~ScratchDir() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string ScratchDir::write(const std::string& name, const std::string& content) const {
  write_file(path(name), content);
  return path(name);
}

}  // namespace grossone::test
