#include "tests/host/compiler/cpp/oracle.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/source.hpp"

namespace grossone::test {

std::vector<std::string> host_outputs(const std::vector<std::string>& programs,
                                      const std::string& machine) {
  const ScratchDir scratch;
  std::string all = "#include <grossone/kernel.hpp>\n";
  std::string calls;
  for (std::size_t i = 0; i < programs.size(); ++i) {
    std::string text = programs[i];
    text.replace(text.find("int main("), 3, "void");
    all += fmt::format("namespace program{} {{\n{}\n}}\n", i, text);
    calls += fmt::format("grossone::kernel_host::start(\"{}\"); program{}::main(); puts(\";\");\n",
                         machine, i);
  }
  all += "extern \"C\" int puts(const char*);\nint main() {\n" + calls + "}\n";
  const std::string library = binary_dir();
  // The library's own compiler links, since it knows which sanitizers the library needs.
  const std::vector<std::vector<std::string>> steps{
      {"g++", "-std=c++20", "-w", "-DGROSSONE_MACHINE=" + machine, "-I" + library + "/include",
       "-c", scratch.write("all.cpp", all), "-o", scratch.path("all.o")},
      {GROSSONE_CXX, GROSSONE_CXX_OPTION, scratch.path("all.o"), "-o", scratch.path("all"),
       "-L" + library, "-lgrossone", "-Wl,-rpath," + library},
      {scratch.path("all")}};
  Process ran;
  for (const std::vector<std::string>& step : steps) {
    if (ran.status == 0) ran = run_process(step);
  }
  if (ran.status != 0) {
    write_file(library + "/host-failure.cpp", all);
    throw RunError(
        fmt::format("{}/host-failure.cpp gives status {}: {:.3000}", library, ran.status, ran.err));
  }
  std::vector<std::string> outputs;
  for (std::size_t first = 0; first < ran.out.size(); first += outputs.back().size() + 2)
    outputs.push_back(ran.out.substr(first, ran.out.find(';', first) - first));
  return outputs;
}

Printed device_output(const Program& program, const Machine& machine, Engine engine) {
  const std::unique_ptr<Device> device = make_device(engine, machine);
  Driver driver(*device);
  driver.load(program);
  Printed printed;
  const Stop stop =
      driver.run({.max_instructions = 100'000'000, .on_output = [&](const Output& output) {
                    const Record* record = std::get_if<Record>(&output);
                    printed.text += record == nullptr
                                        ? std::to_string(std::get<std::int64_t>(output))
                                        : record_text(machine.format, *record);
                    printed.text += '\n';
                  }});
  if (stop.reason != Stop::Reason::halted) printed.text += cause_of(stop, program);
  printed.cycles = driver.counter(kCycleCounter);
  return printed;
}

std::string output_of(const std::string& text, const Machine& machine,
                      CompileOptions::Goal goal) try {
  return device_output(compile({"program.cpp", text}, machine, {.goal = goal}), machine).text;
} catch (const InputError& error) {
  return error.what();
}

std::string host_errors(const std::string& text) {
  const std::string include = binary_dir() / "include";
  return run_process({"g++", "-std=c++20", "-pedantic-errors", "-fsyntax-only", "-I" + include,
                      "-xc++", "-"},
                     text)
      .err;
}

std::string with_prelude(std::string_view text) {
  return fmt::format("#include <grossone/kernel.hpp>\nusing namespace grossone::kernel;\n{}", text);
}

}  // namespace grossone::test
