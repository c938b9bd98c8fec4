#include "host/compiler/cpp/compile.hpp"

#include <fmt/core.h>

#include "host/compiler/cpp/annotate.hpp"
#include "host/compiler/cpp/lowering.hpp"
#include "host/compiler/cpp/parser.hpp"
#include "host/compiler/cpp/routines.hpp"
#include "host/device/asm/firmware.hpp"

namespace grossone {
namespace cpp {
namespace {

Function* find_main(Parser& parser) {
  for (Function& function : parser.functions()) {
    if (function.name != "main" || function.scope->parent != nullptr) continue;
    if (function.parameters.empty() && function.result.type->name == "int") return &function;
    throw Fault{function.token, "a program starts at `int main()`, which has no parameters"};
  }
  return nullptr;
}

Program build(const Sources& sources, const Machine& machine, const CompileOptions& options,
              ir::Goal goal) {
  ir::Module module;
  module.machine = machine;
  Lowering lowering(module, goal);
  Parser parser(sources, machine, options,
                [&](const Expr& value) { return lowering.constant(value); });
  lowering.complete = [&](Function& function) { parser.complete(function); };
  lowering.runtime = [&](std::string_view name) -> Function& {
    for (Function& function : parser.functions()) {
      if (function.is_kernel && function.name == name) return function;
    }
    throw Fault{&sources.tokens().front(), "a program starts with #include <grossone/kernel.hpp>"};
  };
  parser.parse_unit();

  for (const Variable* variable : parser.statics()) lowering.static_variable(*variable);
  for (Function& function : parser.functions()) {
    if (function.is_extern_c && function.opening != nullptr)
      lowering.function(function, *function.token);
  }
  Function* main = find_main(parser);
  if (main == nullptr && options.assembly.text.empty())
    throw Fault{&sources.tokens().back(), "the program has no `int main()`"};
  lowering.finish(main);
  // An `extern "C"` function with the name of a file in math/ is that routine.
  for (ir::Function& function : module.functions) {
    if (function.kind == ir::Function::Kind::foreign &&
        std::ranges::count(firmware_files(), "math/" + function.name + ".s", &FirmwareFile::name) >
            0)
      function.kind = ir::Function::Kind::library;
  }

  ir::Emitted emitted = ir::generate(module, goal, options.reserved);
  if (options.variables != nullptr)
    *options.variables = debug_variables(lowering.watchables(), parser.functions(), emitted);
  emitted.code.program.sources.assign(sources.files().begin(), sources.files().end());
  SourceFile assembly = options.assembly;
  if (assembly.name.empty()) assembly.name = "firmware/library";
  for (const ir::Function& function : module.functions) {
    const auto is_called = [&](const auto& import) { return import.first == function.name; };
    if (function.kind != ir::Function::Kind::library ||
        std::ranges::none_of(emitted.code.imports, is_called))
      continue;
    assembly.text += routine_source(function.name);
  }
  Program program = link(std::move(emitted.code), std::move(assembly), machine);
  label_inlined_code(program, parser.functions());
  return program;
}

}  // namespace
}  // namespace cpp

Program compile(SourceFile source, const Machine& machine, const CompileOptions& options) {
  const cpp::Sources sources(std::move(source), options.includes);
  try {
    try {
      return cpp::build(sources, machine, options, static_cast<ir::Goal>(options.goal));
    } catch (const CapacityError&) {
      if (options.goal != CompileOptions::Goal::speed) throw;
      return cpp::build(sources, machine, options, ir::Goal::size);
    }
  } catch (const cpp::Fault& fault) {
    throw sources.error(*fault.token, fault.message);
  } catch (const ir::Refusal& refusal) {
    throw sources.error(refusal.line, refusal.message);
  }
}

}  // namespace grossone
