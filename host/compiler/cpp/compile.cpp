#include "host/compiler/cpp/compile.hpp"

#include <fmt/core.h>

#include "host/compiler/cpp/annotate.hpp"
#include "host/compiler/cpp/lowering.hpp"
#include "host/compiler/cpp/parser.hpp"
#include "host/compiler/cpp/store.hpp"
#include "host/compiler/operations.hpp"

namespace grossone {
namespace cpp {
namespace {

/// The options' assembly, and the routines of math/ that the code calls.
SourceFile assembly_for(const ir::Module& module, const Linkable& code, SourceFile assembly) {
  if (assembly.name.empty()) assembly.name = "firmware/library";
  for (const ir::Function& function : module.functions) {
    const auto is_called = [&](const auto& import) { return import.first == function.name; };
    if (function.kind == ir::Function::Kind::library &&
        std::ranges::any_of(code.imports, is_called))
      assembly.text += fmt::format("\n.include \"math/{}.s\"\n", function.name);
  }
  return assembly;
}

/// From the lowering's tree on.
Program build(Lowering& lowering, ir::Module& module, const CompileOptions& options,
              ir::Goal goal) {
  std::erase_if(lowering.tree.entries,
                [&](const Function* entry) { return options.unneeded.contains(entry->name); });
  lowering.lower_tree();
  compiler::Linkage linkage(module, lowering.tree.files, [&](std::string_view name) {
    return lowering.firmware_function(name);
  });
  if (options.generate) {
    // The firmware names records for every model's sake, and a small machine has few to spare.
    for (ir::Object& object : module.objects)
      object.is_optional = object.bank == ir::kRecord && object.kind == ir::Object::Kind::exported;
    options.generate(linkage);
  }
  compiler::define_derived_functions(linkage);
  lowering.call_initialisers();
  // An `extern "C"` function with the name of a file in math/ is that routine.
  for (ir::Function& function : module.functions) {
    if (function.kind == ir::Function::Kind::foreign && compiler::is_library_routine(function.name))
      function.kind = ir::Function::Kind::library;
  }

  ir::Emitted emitted = ir::generate(module, goal);
  const List<Function*> functions = lowering.tree.functions();
  if (options.variables != nullptr)
    *options.variables = debug_variables(lowering.watchables(), functions, emitted);
  emitted.code.program.sources = std::move(lowering.tree.files);
  emitted.code.constants.assign(options.constants.begin(), options.constants.end());
  SourceFile assembly = assembly_for(module, emitted.code, options.assembly);
  Program program = link(std::move(emitted.code), std::move(assembly), module.machine);
  label_inlined_code(program, functions);
  return program;
}

Program parse_and_build(const Sources& sources, const Machine& machine,
                        const CompileOptions& options, ir::Goal goal) {
  const Arena arena;
  ir::Module module;
  module.machine = machine;
  Lowering lowering(module, goal);
  Parser parser(sources, machine, options,
                [&](const Expr& value) { return lowering.constant(value); });
  lowering.tree = parser.tree();
  parser.parse_unit(lowering.tree);
  const auto is_step = [&](const Function* function) {
    return function->name == "step" && function->opening != nullptr &&
           !sources.is_firmware(*function->token);
  };
  if (options.is_method && std::ranges::none_of(lowering.tree.functions(), is_step)) {
    throw Fault{&sources.tokens().back(),
                "a method must define `void step(Record t, Record h, Vector& y)`"};
  }
  if (options.assembly.text.empty() &&
      std::ranges::none_of(lowering.tree.entries, &Function::is_main))
    throw Fault{&sources.tokens().back(), "the program has no `int main()`"};
  return build(lowering, module, options, goal);
}

Program read_and_build(std::string_view bytes, const Machine& machine,
                       const CompileOptions& options, ir::Goal goal) {
  const Arena arena;
  ir::Module module;
  module.machine = machine;
  Lowering lowering(module, goal);
  const auto error = [&](SourceLine line, std::string_view message) {
    return InputError(
        fmt::format("{}:{}: {}", lowering.tree.files.at(line.file).name, line.line, message));
  };
  try {
    read_tree(
        bytes, options, [&](const Expr& value) { return lowering.constant(value); }, lowering.tree);
    return build(lowering, module, options, goal);
  } catch (const Fault& fault) {
    throw error(fault.token->line, fault.message);
  } catch (const ir::Refusal& refusal) {
    throw error(refusal.line, refusal.message);
  }
}

Program for_goal(const CompileOptions& options,
                 const std::function<Program(ir::Goal)>& build_for) try {
  return build_for(static_cast<ir::Goal>(options.goal));
} catch (const CapacityError&) {
  if (options.goal != CompileOptions::Goal::speed) throw;
  return build_for(ir::Goal::size);
}

}  // namespace
}  // namespace cpp

Program compile(SourceFile source, const Machine& machine, const CompileOptions& options) {
  const cpp::Sources sources(std::move(source), options.includes, options.is_method);
  try {
    return cpp::for_goal(options, [&](ir::Goal goal) {
      return cpp::parse_and_build(sources, machine, options, goal);
    });
  } catch (const cpp::Fault& fault) {
    throw sources.error(*fault.token, fault.message);
  } catch (const ir::Refusal& refusal) {
    throw sources.error(refusal.line, refusal.message);
  }
}

Program compile_firmware(std::string_view file, const Machine& machine,
                         const CompileOptions& options) {
  const std::string_view bytes = cpp::stored_tree(file);
  if (bytes.empty()) throw InputError(fmt::format("the firmware has no program '{}'", file));
  return cpp::for_goal(
      options, [&](ir::Goal goal) { return cpp::read_and_build(bytes, machine, options, goal); });
}

}  // namespace grossone
