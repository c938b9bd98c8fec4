#include "host/compiler/allocator.hpp"

namespace grossone::compiler {

Allocator::Allocator(std::span<const Step> steps, int last_register, Listing& listing)
    : steps_(steps), listing_(listing), values_(steps.size()), registers_(last_register + 1) {
  for (ValueId step = steps.size(); step-- > 0;) {
    for (const ValueId input : steps[step].inputs) values_[input].uses.push_back(step);
  }
}

std::string Allocator::slot_address(int slot) { return fmt::format("model_spill + {}", slot); }

int Allocator::new_slot() {
  if (free_slots_.empty()) return slots_++;
  const int slot = free_slots_.back();
  free_slots_.pop_back();
  return slot;
}

void Allocator::place(ValueId value, Home home) {
  values_[value].index = home.index;
  values_[value].home = std::move(home);
}

void Allocator::place_in_slot(ValueId value, int slot) {
  place(value, Home::memory(slot_address(slot)));
  values_[value].slot = slot;
}

bool Allocator::is_free(int index) const {
  return index > 0 && index < std::ssize(registers_) && !registers_[index].value;
}

void Allocator::bind(ValueId value, int index) {
  values_[value].index = index;
  registers_[index].value = value;
}

void Allocator::evict(int index) {
  const ValueId id = *registers_[index].value;
  if (!values_[id].home) {
    place_in_slot(id, new_slot());
    listing_.store(index, *values_[id].home);
  }
  values_[id].index = -1;
  registers_[index] = {};
}

// High registers first: they survive calls.
int Allocator::take_register(std::span<const int> avoid) {
  int victim = 0;
  ValueId latest = 0;
  for (int index = static_cast<int>(registers_.size()) - 1; index > 0; --index) {
    const Register& candidate = registers_[index];
    if (std::ranges::count(avoid, index) > 0) continue;
    if (!candidate.value) return index;
    const ValueId next_use = values_[*candidate.value].uses.back();
    if (candidate.locked || next_use < latest) continue;
    victim = index;
    latest = next_use;
  }
  evict(victim);
  return victim;
}

int Allocator::use(ValueId value) {
  if (values_[value].index < 0) {
    const int index = take_register();
    copy_to(index, value);
    bind(value, index);
  }
  const int index = values_[value].index;
  if (index < std::ssize(registers_)) registers_[index].locked = true;
  return index;
}

void Allocator::release(ValueId now) {
  for (const ValueId input : steps_[now].inputs) {
    Value& value = values_[input];
    value.uses.pop_back();
    if (value.index > 0 && value.index < std::ssize(registers_)) {
      registers_[value.index].locked = false;
      if (value.uses.empty()) registers_[value.index].value.reset();
    }
    if (value.uses.empty() && value.slot >= 0) free_slots_.push_back(value.slot);
  }
}

int Allocator::define(ValueId value, std::span<const int> avoid) {
  const int index = take_register(avoid);
  define_in(value, index);
  return index;
}

void Allocator::define_in(ValueId value, int index) {
  if (!values_[value].uses.empty()) bind(value, index);
}

void Allocator::copy_to(int target, ValueId value) {
  if (values_[value].index >= 0) {
    listing_.store(values_[value].index, {target});
  } else {
    listing_.add("  ld r{}, {}", target, values_[value].home->address);
  }
}

void Allocator::prepare_call(ValueId now, int last_lost) {
  for (int index = 1; index <= last_lost; ++index) {
    const std::optional<ValueId> value = registers_[index].value;
    if (!value || values_[*value].uses.front() == now) continue;
    int refuge = static_cast<int>(registers_.size()) - 1;
    while (refuge > last_lost && !is_free(refuge)) --refuge;
    if (refuge == last_lost || values_[*value].home) {
      evict(index);
    } else {
      copy_to(refuge, *value);
      registers_[index] = {};
      bind(*value, refuge);
    }
  }
  const std::vector<ValueId>& inputs = steps_[now].inputs;
  if (inputs.size() == 2 && values_[inputs[1]].index == 1) {
    const bool crossed = values_[inputs[0]].index == 2;
    if (crossed) copy_to(3, inputs[0]);
    copy_to(2, inputs[1]);
    crossed ? listing_.store(3, {1}) : copy_to(1, inputs[0]);
  } else {
    for (std::size_t i = 0; i < inputs.size(); ++i) copy_to(static_cast<int>(i) + 1, inputs[i]);
  }
  release(now);
}

void Allocator::flush() {
  for (int index = 1; index < std::ssize(registers_); ++index) {
    if (registers_[index].value) evict(index);
  }
}

}  // namespace grossone::compiler
