// Links a compiled model with a method from firmware/ode/.
#pragma once

#include "host/solver/model_code.hpp"

namespace grossone {

class JobBuilder {
 public:
  JobBuilder(const Model& model, const Machine& machine, CodeRequest request);

  /// Replaces a constant of the firmware's.
  template <std::integral Value>
  void define(std::string name, Value value) {
    constants_[std::move(name)] = static_cast<std::int64_t>(value);
  }
  void set_order(int order) { request_.order = order; }
  void define_record(std::string_view label, const std::string& value) {
    define_records(label, {&value, 1});
  }
  /// A table of the firmware's, from the assembler's expressions.
  void define_records(std::string_view label, std::span<const std::string> values);
  /// Adds a record to such a table.
  void append(const std::string& label, Record record) {
    data_[label].push_back(std::move(record));
  }
  /// A record of the firmware's, which the device fills from a constant of the model.
  void set(std::string label, NodeId value, std::size_t index = 0);
  /// With a program of firmware/ode/, or with the user's method. These throw CapacityError if the
  /// model does not fit the machine.
  Job build(std::string_view program);
  Job build(const MethodFile& method);

 private:
  using Compile = std::function<Program(CompileOptions&)>;
  Job fit(const Compile& compile_with);
  [[nodiscard]] Job link(const Compile& compile_with) const;

  const Model& model_;
  const Machine& machine_;
  CodeRequest request_;
  decltype(CompileOptions::constants) constants_;
  std::map<std::string, std::vector<Record>> data_;
};

}  // namespace grossone
