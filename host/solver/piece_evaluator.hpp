// Dense output: the solution at any time, from the polynomials that a run has left.
#pragma once

#include <span>

#include "host/device/driver/driver.hpp"

namespace grossone {

class PieceEvaluator {
 public:
  PieceEvaluator(Engine engine, const Machine& machine, std::size_t states);

  /// The states at the first time, then at the second, and so on. `piece` is what
  /// JobHooks::on_piece gave. Throws RunError if a value overflows.
  std::vector<Bits> at(std::span<const Record> piece, std::span<const Bits> times);

 private:
  std::size_t batch_;
  Program program_;
  std::unique_ptr<Device> device_;
  Driver driver_;
};

}  // namespace grossone
