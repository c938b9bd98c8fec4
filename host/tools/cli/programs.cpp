// asm, disasm and run: the subcommands that take a program.
#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <utility>

#include "host/base/text/file_guard.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/source.hpp"
#include "host/compiler/cpp/load.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/device/asm/image.hpp"
#include "host/tools/cli/session.hpp"

namespace grossone::cli {
namespace {

Program given_program(const Arguments& arguments, bool needs_code = true) {
  const std::string path = arguments.all("PROGRAM").front();
  Program program = load_program(path, chosen_machine(arguments), arguments.has("--allow-outside"));
  if (needs_code && program.code.empty()) {
    throw InputError(fmt::format("{} is empty: it holds no instruction", path));
  }
  return program;
}

int assemble_command(const Arguments& arguments) {
  namespace fs = std::filesystem;
  const std::string source = arguments.all("PROGRAM").front();
  const std::string target =
      arguments.text("--output")
          .value_or(source == "-" ? "-" : fs::path(source).replace_extension(".img").string());
  const Program program = given_program(arguments);
  const std::string image = image_bytes(program);
  if (target == "-") {
    if (isatty(STDOUT_FILENO) != 0) throw InputError("an image is binary: name a file with -o");
    std::fwrite(image.data(), 1, image.size(), stdout);
    return 0;
  }
  // An image's sources were not read, but they are the user's all the same.
  for (const SourceFile& file : program.sources) FileGuard::note_input(file.name);
  FileGuard::claim(target, "the image (-o)");
  write_file(target, image);
  fmt::print(stderr, "{}: {} instructions, {} records, {} words\n", target, program.code.size(),
             program.records.size(), program.words.size());
  return 0;
}

int disassemble_command(const Arguments& arguments) {
  fmt::print("{}", disassemble(given_program(arguments, false)));
  return 0;
}

std::string output_text(const Output& output, Format format, bool json) {
  const Record* record = std::get_if<Record>(&output);
  if (record == nullptr) return std::to_string(std::get<std::int64_t>(output));
  return json ? '{' + record_json_members(format, *record) + '}' : record_text(format, *record);
}

/// The entries of the output queue that carried it, as rtl/bench prints them.
std::string queue_text(const Output& output, Format format) {
  const Record* record = std::get_if<Record>(&output);
  if (record == nullptr) return fmt::format("integer {}", std::get<std::int64_t>(output));
  std::string text;
  for (const Term& term : record->terms) {
    text += fmt::format("term {} {:0{}x}\n", term.power, term.digit, width(format) / 4);
  }
  return text + fmt::format("end {}", record->horizon);
}

int run_command(const Arguments& arguments) {
  const bool raw = arguments.has("--raw");
  if (raw && arguments.has("--format")) throw InputError("give --raw or --format, not both");
  const Program program = given_program(arguments);
  Session session(arguments, chosen_machine(arguments, program));
  RunOptions options = session.run_options();
  const bool json = chosen_format(arguments) == OutputFormat::json;
  bool first = true;
  options.on_output = [&](const Output& output) {
    const std::string text =
        raw ? queue_text(output, program.format) : output_text(output, program.format, json);
    if (json) {
      fmt::print("{}\n  {}", std::exchange(first, false) ? "" : ",", text);
    } else {
      fmt::print("{}\n", text);
    }
  };
  session.driver().load(program);
  if (json) fmt::print("[");
  const Stop stop = session.driver().run(options);
  if (json) fmt::print("\n]\n");
  session.finish();
  if (stop.reason == Stop::Reason::halted) return 0;
  throw RunError(describe(stop, program) + backtrace(stop, program));
}

const Registration kAsm(
    {.name = "asm",
     .summary = "Compile or assemble a program into an image",
     .options = program_argument() + outside_option() + machine_option() +
                std::vector<Option>{
                    {"-o,--output", "FILE", "Default: PROGRAM with .img; - is standard output"}},
     .run = assemble_command,
     .examples = fmt::format("{}  grossone asm square.cpp -o square.img\n  grossone run square.img",
                             kExampleProgram)});

const Registration kDisasm({.name = "disasm",
                            .summary = "List a program as assembly",
                            .options = program_argument() + outside_option() + machine_option(),
                            .run = disassemble_command,
                            .examples = fmt::format("{}  grossone disasm square.cpp",
                                                    kExampleProgram)});

const Registration kRun(
    {.name = "run",
     .summary = "Run a program and print what it outputs",
     .options = program_argument() + outside_option() + format_option() +
                std::vector<Option>{
                    {"--raw", "",
                     "Print the entries of the output queue, with digits in hexadecimal"}} +
                device_options(),
     .run = run_command,
     .examples = fmt::format("{}  grossone run square.cpp --engine cycle --stats run.json",
                             kExampleProgram)});

}  // namespace
}  // namespace grossone::cli
