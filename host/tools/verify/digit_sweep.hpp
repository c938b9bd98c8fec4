// Programs that take every boundary case of the digit units through every unit of a machine.
#pragma once

#include "emu/machine.hpp"
#include "host/device/asm/program.hpp"
#include "host/tools/verify/digit_cases.hpp"
#include "host/tools/verify/random.hpp"

namespace grossone::verify {

/// A way to one digit unit: the operation's record instruction, or some terms of an `sdot`.
struct Route {
  Operation operation = Operation::add;
  /// The product to be formed, or the two to be added. All others are zero.
  std::vector<int> terms;
  bool operator==(const Route&) const = default;
};

/// The record instructions, each lane's multiplier and each adder of the series unit's tree.
std::vector<Route> routes_of(const Machine& machine);

/// A loop with one case in each round, and how many instructions it takes to go through them.
struct Batch {
  Program program;
  std::uint64_t instructions = 0;
};

/// Each batch fits the machine, and takes at most `longest` instructions.
std::vector<Batch> digit_sweep(Random& random, const Machine& machine, std::uint64_t longest);

}  // namespace grossone::verify
