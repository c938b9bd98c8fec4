#include "host/compiler/linkage.hpp"

#include <fmt/core.h>

#include "host/device/asm/firmware.hpp"

namespace grossone::compiler {

bool is_library_routine(std::string_view name) {
  const std::string file = fmt::format("math/{}.s", name);
  return std::ranges::find(firmware_files(), file, &FirmwareFile::name) != firmware_files().end();
}

Linkage::Linkage(ir::Module& module, std::vector<SourceFile>& sources, Finder find)
    : module_(module), sources_(sources), find_(std::move(find)) {
  for (ir::FunctionId id = 0; id < std::ssize(module.functions); ++id) {
    const ir::Function& function = module.functions[id];
    if (function.kind == ir::Function::Kind::foreign) routines_.emplace(function.name, id);
  }
}

std::uint32_t Linkage::add_source(SourceFile file) {
  sources_.push_back(std::move(file));
  return static_cast<std::uint32_t>(sources_.size() - 1);
}

ir::ObjectId Linkage::object(std::string_view name) {
  if (const auto known = objects_.find(name); known != objects_.end()) return known->second;
  const auto found = std::ranges::find_if(module_.objects, [&](const ir::Object& object) {
    return object.kind >= ir::Object::Kind::exported && object.name == name;
  });
  return objects_[std::string(name)] =
             found != module_.objects.end()
                 ? static_cast<ir::ObjectId>(found - module_.objects.begin())
                 : module_.add({.kind = ir::Object::Kind::foreign, .name = std::string(name)});
}

ir::Value Linkage::address(std::string_view name, std::size_t index) {
  return {0, static_cast<std::int64_t>(index), object(name)};
}

void Linkage::define(std::string_view name, std::vector<Record> records) {
  ir::Object& defined = module_.objects[object(name)];
  defined.kind = ir::Object::Kind::exported;
  defined.size = std::ssize(records);
  defined.records = std::move(records);
}

ir::FunctionId Linkage::routine(std::string_view name) {
  const auto [entry, is_new] = routines_.emplace(name, std::ssize(module_.functions));
  if (is_new) {
    module_.functions.push_back(
        {.kind = ir::Function::Kind::foreign, .name = entry->first, .line = {0, 1}});
  }
  return entry->second;
}

ir::Writer Linkage::write(std::string_view name) {
  const SourceLine line = module_.functions[routine(name)].line;
  return ir::Writer({.name = std::string(name), .line = line, .is_generated = true});
}

void Linkage::define(ir::Writer& writer) {
  writer.set_line(writer.function().line);
  writer.leave();
  const ir::FunctionId id = routine(writer.function().name);
  module_.functions[id] = std::move(writer.function());
}

void Linkage::define_choice(std::string_view name, std::span<const std::string> routines) {
  ir::Writer out = write(name);
  choose(out, out.function().parameters.emplace_back(out.new_reg(ir::kInteger)), routines, 0);
  define(out);
}

void Linkage::choose(ir::Writer& out, ir::Reg number, std::span<const std::string> routines,
                     std::int64_t first) {
  if (routines.size() <= 1) {
    if (!routines.empty() && !routines[0].empty()) out.call(module_, routine(routines[0]));
    return out.leave();
  }
  const std::size_t half = routines.size() / 2;
  const std::int64_t middle = first + static_cast<std::int64_t>(half);
  const std::array sides{out.new_block(), out.new_block()};
  out.end(Opcode::iblt, number, out.compute(Opcode::iadd, 0, ir::number(middle)).reg, sides[0],
          sides[1]);
  out.start(sides[0]);
  choose(out, number, routines.first(half), first);
  out.start(sides[1]);
  choose(out, number, routines.subspan(half), middle);
}

ir::Reg Linkage::call(ir::Writer& out, std::string_view name, std::span<const ir::Reg> records,
                      std::initializer_list<ir::Value> integers) {
  const auto [callee, is_new] = callees_.try_emplace(
      {std::string(name), records.size() + integers.size()}, std::ssize(module_.functions));
  if (is_new && is_library_routine(name)) {
    ir::Function routine{.kind = ir::Function::Kind::library, .name = std::string(name)};
    for (std::size_t i = 0; i < records.size() + integers.size(); ++i)
      routine.parameters.push_back(
          routine.new_reg(i < records.size() ? ir::kRecord : ir::kInteger));
    routine.results.push_back(routine.new_reg(ir::kRecord));
    module_.functions.push_back(std::move(routine));
  } else if (is_new) {
    callee->second = find_(name);
  }
  List<ir::Value> arguments;
  for (const ir::Reg record : records) arguments.push_back({record});
  arguments.insert(arguments.end(), integers);
  return out.call(module_, callee->second, std::move(arguments));
}

}  // namespace grossone::compiler
