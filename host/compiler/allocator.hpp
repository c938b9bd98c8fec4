// Keeps one routine's values in registers, and spills the one that is needed last.
#pragma once

#include <optional>

#include "host/compiler/listing.hpp"
#include "host/compiler/schedule.hpp"

namespace grossone::compiler {

/// The maths library may overwrite r1 up to this register.
inline constexpr int kLastLibraryRegister = 9;

/// Emits the loads, moves and stores that it needs. Steps are visited in order: `use` the inputs,
/// `release` them, then `define` the result.
class Allocator {
 public:
  /// It may use r1 to `last_register`; spills go to `model_spill`.
  Allocator(std::span<const Step> steps, int last_register, Listing& listing);

  /// The value is at `home` and stays there.
  void place(ValueId value, Home home);
  /// The register that holds the value; it is not given away before the next `release`.
  int use(ValueId value);
  /// Ends the uses of step `now`, and frees whatever is dead.
  void release(ValueId now);
  /// A register for the value, other than those in `avoid`.
  int define(ValueId value, std::span<const int> avoid = {});
  /// The value is in a register that is free, and is not the allocator's choice.
  void define_in(ValueId value, int index);
  /// Whether the allocator owns this register and nothing is in it.
  [[nodiscard]] bool is_free(int index) const;

  /// Puts the inputs of step `now` in r1 and r2, and takes all else from r1 to `last_lost`.
  void prepare_call(ValueId now, int last_lost);
  /// Leaves nothing in the registers, so that two paths can meet.
  void flush();
  int new_slot();
  void place_in_slot(ValueId value, int slot);
  static std::string slot_address(int slot);
  [[nodiscard]] int slots_used() const { return slots_; }

 private:
  struct Value {
    /// The steps that still read it, latest first.
    std::vector<ValueId> uses;
    int index = -1;
    std::optional<Home> home;
    int slot = -1;
  };
  struct Register {
    std::optional<ValueId> value;
    bool locked = false;
  };

  int take_register(std::span<const int> avoid = {});
  void evict(int index);
  void bind(ValueId value, int index);
  void copy_to(int target, ValueId value);

  std::span<const Step> steps_;
  Listing& listing_;
  std::vector<Value> values_;
  std::vector<Register> registers_;
  std::vector<int> free_slots_;
  int slots_ = 0;
};

}  // namespace grossone::compiler
