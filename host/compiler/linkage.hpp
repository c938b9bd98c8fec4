// What code that is generated from a graph sees of the program that it joins.
#pragma once

#include <functional>

#include "host/compiler/backend/writer.hpp"

namespace grossone::compiler {

/// Generated code shares the `extern "C"` names with the device C++: each side can define what the
/// other declares.
class Linkage {
 public:
  /// Compiles the function of the device C++ that has this name.
  using Finder = std::function<ir::FunctionId(std::string_view)>;

  /// Files that are added are numbered from the end of `sources`.
  Linkage(ir::Module& module, std::vector<SourceFile>& sources, Finder find);

  [[nodiscard]] ir::Module& module() { return module_; }
  /// Returns its number, for a SourceLine.
  std::uint32_t add_source(SourceFile file);

  /// Of a record in an array. The array may be defined later.
  ir::Value address(std::string_view name, std::size_t index = 0);
  void define(std::string_view name, std::vector<Record> records);
  /// Gives an array its label and its room, even if no code uses it.
  void keep(std::string_view name) { module_.objects[object(name)].is_optional = false; }

  /// A generated routine, which may be defined later.
  ir::FunctionId routine(std::string_view name);
  /// Starts to write that routine, at the line of its declaration.
  ir::Writer write(std::string_view name);
  /// Ends it.
  void define(ir::Writer& writer);
  /// Defines a routine that calls the one whose number it is given. An empty name stands for none.
  void define_choice(std::string_view name, std::span<const std::string> routines);

  /// Calls the routine of math/ with this name, or else the function of the device C++.
  ir::Reg call(ir::Writer& out, std::string_view name, std::span<const ir::Reg> records,
               std::initializer_list<ir::Value> integers = {});

 private:
  ir::ObjectId object(std::string_view name);
  void choose(ir::Writer& out, ir::Reg number, std::span<const std::string> routines,
              std::int64_t first);

  ir::Module& module_;
  std::vector<SourceFile>& sources_;
  Finder find_;
  std::map<std::string, ir::ObjectId, std::less<>> objects_;
  std::map<std::string, ir::FunctionId, std::less<>> routines_;
  /// By name and count of arguments.
  std::map<std::pair<std::string, std::size_t>, ir::FunctionId> callees_;
};

/// Whether firmware/math/ has a routine with this name.
bool is_library_routine(std::string_view name);

}  // namespace grossone::compiler
