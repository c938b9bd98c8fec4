// The device that computes a thread's numbers.
#pragma once

#include "host/numbers/evaluator/evaluator.hpp"
#include "host/numbers/number/value.hpp"

namespace grossone::number {

/// The evaluator of one engine and machine, and which values its cells hold.
class Station {
 public:
  Station(Engine engine, const Machine& machine);

  [[nodiscard]] const calc::Site& site() const { return site_; }
  [[nodiscard]] const Machine& machine() const { return site_.machine; }
  [[nodiscard]] std::uint64_t counter(std::size_t index) { return evaluator_.counter(index); }

  /// An operation of one input ignores `b`. Throws NumberError.
  Number apply(Op op, const Number& a, const Number& b);

 private:
  struct Cell {
    Key key{0, UINT64_MAX};
    calc::Status status;
    History history;
    bool is_ordinary = false;
  };

  [[nodiscard]] std::uint32_t cell_of(const Key& key) const;
  /// Sends the number unless the device has it, and leaves the cell `keep` alone.
  std::uint32_t place(const Number& number, std::uint32_t keep);
  void remember(std::uint32_t cell, const Key& key, const Value& value);
  Number apply_plain(Op op, const Number& a, const Number& b);
  Number apply_nested(Op op, const Number& a, const Number& b);

  calc::Site site_;
  calc::Evaluator evaluator_;
  std::vector<Cell> cells_;
};

/// No record holds this power of G.
class UnheldPower : public NumberError {
 public:
  using NumberError::NumberError;
};

/// Throws the failure as a NumberError, or as one of its kinds.
[[noreturn]] void raise(const calc::Trapped& trap);

/// Sets who is told when any thread's numbers move to another engine. Call it before they compute.
void on_notice(void (*listener)(const std::string&));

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
