// Links a compiled model with a method from firmware/ode/.
#pragma once

#include "host/solver/model_code.hpp"

namespace grossone {

class JobBuilder {
 public:
  JobBuilder(const Model& model, const Machine& machine, CodeRequest request);

  /// An assembly-time constant for the firmware.
  template <class Value>
  void define(std::string_view name, const Value& value) {
    if constexpr (std::is_same_v<Value, bool>) {
      head_.add("{} = {:d}", name, value);
    } else {
      head_.add("{} = {}", name, value);
    }
  }
  /// A table of the firmware's, from the assembler's expressions.
  void define_records(std::string_view label, std::span<const std::string> values);
  /// A record of the firmware's, which the device fills from a constant of the model.
  void set(std::string label, NodeId value);
  /// Throws CapacityError if the model does not fit the machine.
  Job build(std::string_view method_file);

 private:
  [[nodiscard]] Job link(std::string_view method_file) const;

  const Model& model_;
  const Machine& machine_;
  CodeRequest request_;
  compiler::Listing head_;
};

}  // namespace grossone
