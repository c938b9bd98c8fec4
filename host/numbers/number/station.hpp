// The device that computes a thread's numbers.
#pragma once

#include "host/numbers/nested/arithmetic.hpp"
#include "host/numbers/number/value.hpp"

namespace grossone::number {

enum class Operation : std::uint8_t {
#define OPERATION(name, ...) name,
#include "host/numbers/number/operations.def"
};

/// A device that is loaded with firmware/number/serve.s, and what its memory holds. Nested values
/// have a program of their own, and so a second device.
class Station {
 public:
  Station(Engine engine, const Machine& machine);

  [[nodiscard]] Engine engine() const { return engine_; }
  [[nodiscard]] const Machine& machine() const { return machine_; }
  [[nodiscard]] std::uint64_t counter(std::size_t index);

  /// An operation of one operand ignores `b`. Throws NumberError.
  Number apply(Operation operation, const Number& a, const Number& b);

  struct Firmware;

 private:
  /// What a pair of records in data memory holds.
  struct Cell {
    Key key{0, UINT64_MAX};
    calc::Status status;
    History history;
    bool is_ordinary = false;
  };

  struct NestedDevice {
    NestedDevice(Engine engine, const Machine& machine);

    std::unique_ptr<Device> device;
    Driver driver;
    nested::Arithmetic arithmetic;
  };

  [[nodiscard]] std::uint32_t cell_of(const Key& key) const;
  /// Sends the number unless the device has it, and leaves the cell `keep` alone.
  std::uint32_t place(const Number& number, std::uint32_t keep);
  void remember(std::uint32_t cell, const Key& key, const Value& value);
  /// False if no record can hold the result.
  bool execute(Operation operation, std::uint32_t request, Value& result);
  Number apply_nested(Operation operation, const Number& a, const Number& b);

  Engine engine_;
  Machine machine_;
  std::shared_ptr<const Firmware> firmware_;
  std::unique_ptr<Device> device_;
  Driver driver_;
  std::vector<Cell> cells_;
  /// The notes, the digits and the bounds.
  std::vector<Output> outputs_;
  /// Empty until it is needed.
  std::optional<NestedDevice> nested_;
};

/// Throws the failure as a NumberError, or as Undecided.
[[noreturn]] void raise(const calc::Trapped& trap);

/// The calling thread's, as its innermost NumberScope has chosen it.
Station& station_in_use();
/// Makes no device.
const Machine& machine_in_use();

/// While it lives, gathers what all of this thread's operations meet. A comparison has no result
/// in which to carry that.
class StatusWatch {
 public:
  StatusWatch();
  StatusWatch(const StatusWatch&) = delete;
  StatusWatch& operator=(const StatusWatch&) = delete;
  ~StatusWatch();

  static void report(const calc::Status& status);
  [[nodiscard]] calc::Status status() const { return status_; }

 private:
  StatusWatch* outer_;
  calc::Status status_;
};

}  // namespace grossone::number
