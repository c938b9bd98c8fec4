// Links a compiled model with a method from firmware/ode/.
#pragma once

#include "host/compiler/compiler.hpp"
#include "host/solver/solver.hpp"

namespace grossone {

class JobBuilder {
 public:
  /// `table_records` is the data memory that a difference table takes, if there are any.
  JobBuilder(const Model& model, const Machine& machine, int table_records);

  /// An assembly-time constant for the firmware.
  template <class Value>
  void define(std::string_view name, const Value& value) {
    if constexpr (std::is_same_v<Value, bool>) {
      head_.add("{} = {:d}", name, value);
    } else {
      head_.add("{} = {}", name, value);
    }
  }
  /// A record of the firmware's, which the device fills from a constant of the model.
  void set(std::string label, NodeId value);
  /// Compiles the aux columns and the events, which only `solve` has.
  void add_outputs_and_events();
  Job build(std::string_view method_file);

 private:
  enum class Vector : std::uint8_t { argument, slope, point, series };

  [[nodiscard]] compiler::Home home(Vector vector, std::size_t index) const;
  [[nodiscard]] compiler::Frame frame(int table_records) const;

  const Model& model_;
  const Machine& machine_;
  bool in_registers_;
  bool has_tables_;
  compiler::Compiler compiler_;
  compiler::Listing head_;
  compiler::Listing tables_;
  std::vector<compiler::Assignment> settings_;
  std::size_t aux_ = 0;
  std::size_t events_ = 0;
};

}  // namespace grossone
