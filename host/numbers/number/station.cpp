#include "host/numbers/number/station.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "host/device/asm/assembler.hpp"
#include "host/device/asm/capacity.hpp"
#include "host/numbers/calc/widening_calculator.hpp"

namespace grossone::number {

struct Station::Firmware {
  Machine machine;
  /// The machine itself, or one with larger memories if the program does not fit.
  Machine host;
  Program program;
  /// A power of two.
  std::uint32_t cells = 0;
  std::uint32_t first_slot = 0;
  std::vector<std::uint32_t> entries;
};

namespace {

// As firmware/number/serve.s has them.
constexpr int kCellBits = 10;
enum Note : std::uint8_t {
  rounded,
  assumed,
  absorbed,
  underflow,
  refused,
  swallowed,
  trapped,
  capped
};

/// Bounds are followed faithfully through a chain of this many operations, and then capped.
constexpr int kFaithfulDepth = 32;

struct Routine {
  std::string_view name;
  std::string_view file;
  int operands;
  Op nested;
};

constexpr std::array kRoutines{
#define OPERATION(name, routine, file, operands, op) Routine{routine, file, operands, Op::op},
#include "host/numbers/number/operations.def"
};

Station::Firmware build_firmware(const Machine& machine, const Machine& host) {
  Station::Firmware firmware{.machine = machine, .host = host};
  firmware.cells = std::clamp(host.data_records / 8, 8, 1 << kCellBits);
  std::string text =
      fmt::format("NUMBER_CELLS = {}\nNUMBER_CAP = {}\n.include \"number/serve.s\"\n",
                  firmware.cells, calc::enough_bits(machine.format));
  for (const Routine& routine : kRoutines) {
    text += fmt::format(".include \"{0}\"\nenter_{1}:\nnumber_entry {1}, {2}\n", routine.file,
                        routine.name, routine.operands);
  }
  firmware.program = assemble({"number", text}, host);
  firmware.first_slot = kFirstMemorySlot + firmware.program.address_of("number_cells");
  for (const Routine& routine : kRoutines) {
    firmware.entries.push_back(firmware.program.address_of(fmt::format("enter_{}", routine.name)));
  }
  return firmware;
}

/// Assembled once for all threads.
std::shared_ptr<const Station::Firmware> firmware_for(const Machine& machine) {
  // Never destroyed, since a number may be used while the program ends.
  static auto& mutex = *new std::mutex;
  static auto& known = *new std::vector<std::shared_ptr<const Station::Firmware>>;
  const std::scoped_lock lock(mutex);
  for (const auto& firmware : known) {
    if (firmware->machine == machine) return firmware;
  }
  validate(machine);
  Station::Firmware firmware;
  try {
    firmware = build_firmware(machine, machine);
  } catch (const CapacityError&) {
    firmware = build_firmware(machine, {.format = machine.format, .length = machine.length});
  }
  return known.emplace_back(std::make_shared<const Station::Firmware>(std::move(firmware)));
}

/// Apart from every literal's.
Key key_of(const Value& value) { return {value.serial.get(), UINT64_MAX}; }

History joined(const History& a, const History& b) {
  return {.depth = std::min(std::max(a.depth, b.depth) + 1, kFaithfulDepth + 1),
          .capped = a.capped || b.capped,
          .coarse = a.coarse || b.coarse,
          .oscillates = a.oscillates || b.oscillates,
          .variable = std::max(a.variable, b.variable)};
}

const Routine& routine_of(Operation operation) {
  return kRoutines.at(static_cast<std::size_t>(operation));
}

bool holds_nested(const Number& number) {
  return Access::held(number) != nullptr && Access::held(number)->answer.is_nested();
}

}  // namespace

void raise(const calc::Trapped& trap) {
  const std::string message = trap.what();
  const auto says = [&](const char* words) { return message.find(words) != std::string::npos; };
  if (says("a horizon")) throw Undecided(message);
  if (says("is not real") || says("is not defined") || says("need a number from")) {
    throw NumberError(message, Trap::domain);
  }
  throw NumberError(message,
                    says("divisor that is not zero") ? Trap::division_by_zero : trap.trap());
}

Station::Station(Engine engine, const Machine& machine)
    : engine_(engine),
      machine_(machine),
      firmware_(firmware_for(machine)),
      device_(make_device(firmware_->host == machine ? engine : Engine::fast, firmware_->host)),
      driver_(*device_),
      cells_(firmware_->cells) {
  driver_.load(firmware_->program);
}

Station::NestedDevice::NestedDevice(Engine engine, const Machine& machine)
    : device(make_device(engine, machine)), driver(*device), arithmetic(driver, machine) {}

std::uint64_t Station::counter(std::size_t index) {
  return driver_.counter(index) + (nested_ ? nested_->arithmetic.counter(index) : 0);
}

// Literals have a quarter of the cells to themselves, so that results do not drive them out.
std::uint32_t Station::cell_of(const Key& key) const {
  const std::uint32_t quarter = firmware_->cells / 4;
  if (key.second == UINT64_MAX)
    return quarter + static_cast<std::uint32_t>(key.first) % (3 * quarter);
  constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
  return ((key.first + key.second) * kGolden >> 32) * quarter >> 32;
}

void Station::remember(std::uint32_t cell, const Key& key, const Value& value) {
  cells_[cell] = {key, value.answer.status, value.history, value.is_ordinary()};
}

std::uint32_t Station::place(const Number& number, std::uint32_t keep) {
  const Value* held = Access::held(number);
  const auto key = held != nullptr ? key_of(*held) : Access::literal_key(number);
  std::uint32_t cell = cell_of(key);
  if (cells_[cell].key == key) return cell;
  if (cell == keep) cell ^= 1U;
  const auto send = [&](const Value& value) {
    cells_[cell] = {};
    driver_.set_record(firmware_->first_slot + 2 * cell, value.answer.value);
    driver_.set_record(firmware_->first_slot + 2 * cell + 1, value.answer.bounds);
    remember(cell, key, value);
  };
  if (held != nullptr && held->fits(machine_)) {
    send(*held);
  } else {
    send(Access::converted(number, machine_));
  }
  return cell;
}

Number Station::apply(Operation operation, const Number& a, const Number& b) {
  if (holds_nested(a) || holds_nested(b)) return apply_nested(operation, a, b);
  const std::uint32_t first = place(a, UINT32_MAX);
  const std::uint32_t second = routine_of(operation).operands == 2 ? place(b, first) : first;
  Value result{.format = machine_.format,
               .history = joined(cells_[first].history, cells_[second].history)};
  for (const std::uint32_t cell : {first, second}) {
    const Cell& operand = cells_[cell];
    require_own_operand(operand.history, operand.is_ordinary, result.history.variable);
    result.answer.status |= operand.status;
  }
  // A derivative or a limit needs true bounds, to say how many of its digits hold.
  const bool cap = result.history.depth > kFaithfulDepth && result.history.variable == 0;
  const std::uint32_t options = (cap ? 2 : 0) | (result.answer.status.swallowed ? 1 : 0);
  const std::uint32_t target = cell_of(key_of(result));
  cells_[target] = {};
  if (!execute(operation,
               first | second << kCellBits | target << 2 * kCellBits | options << 3 * kCellBits,
               result)) {
    return apply_nested(operation, a, b);
  }
  if (result.answer.bounds.terms.empty()) result.history.depth = 0;
  remember(target, key_of(result), result);
  return Access::make(std::move(result));
}

bool Station::execute(Operation operation, std::uint32_t request, Value& result) {
  constexpr std::uint32_t kRequestRegister = 16;
  driver_.set_integer(kRequestRegister, request);
  const std::size_t count =
      driver_.call(firmware_->entries[static_cast<std::size_t>(operation)], outputs_);
  if (count == 0) throw RunError("the device gave no answer");
  const std::int64_t notes = std::get<std::int64_t>(outputs_[0]);
  const auto noted = [&](Note note) { return (notes >> note & 1) != 0; };
  calc::Status& status = result.answer.status;
  status |= {.rounded = noted(rounded),
             .assumed = noted(assumed),
             .absorbed = noted(absorbed) || noted(underflow),
             .underflow = noted(underflow),
             .refused = noted(refused),
             .swallowed = noted(swallowed)};
  if (noted(trapped)) {
    const Stop stop{.reason = Stop::Reason::trapped,
                    .trap = static_cast<Trap>(driver_.read(Register::trap_cause)),
                    .trap_value = driver_.read(Register::trap_value)};
    const calc::Trapped trap(cause_of(stop, firmware_->program), status, stop.trap);
    if (trap.needs_nesting()) return false;
    StatusWatch::report(status);
    raise(calc::with_advice(trap));
  }
  StatusWatch::report(status);
  result.history.capped = result.history.capped || noted(capped);
  result.answer.value = std::get<Record>(outputs_.at(1));
  result.answer.bounds = std::get<Record>(outputs_.at(2));
  return true;
}

Number Station::apply_nested(Operation operation, const Number& a, const Number& b) {
  if (operation == Operation::log1p) return apply(Operation::log, apply(Operation::add, 1, a), {});
  const Value first = Access::converted(a, machine_);
  const Value second = Access::converted(b, machine_);
  Value result{.format = machine_.format, .history = joined(first.history, second.history)};
  for (const Value* operand : {&first, &second}) {
    require_own_operand(operand->history, operand->is_ordinary(), result.history.variable);
  }
  nested::Arithmetic& arithmetic =
      (nested_ ? *nested_ : nested_.emplace(engine_, machine_)).arithmetic;
  try {
    result.answer =
        operation == Operation::compare
            ? arithmetic.compare(first.answer, second.answer).sign
            : arithmetic.apply(routine_of(operation).nested, first.answer, second.answer);
  } catch (const calc::Trapped& trap) {
    StatusWatch::report(trap.status());
    raise(trap);
  }
  StatusWatch::report(result.answer.status);
  return Access::make(std::move(result));
}

}  // namespace grossone::number
