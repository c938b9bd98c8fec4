// Where an engine keeps its record registers and data memory.
#pragma once

#include <vector>

#include "emu/machine.hpp"
#include "emu/register_map.hpp"

namespace grossone {

class RecordStore {
 public:
  RecordStore() = default;
  RecordStore(const RecordStore&) = delete;
  RecordStore& operator=(const RecordStore&) = delete;
  virtual ~RecordStore() = default;

  /// A store with a layout of its own unpacks the slot into `scratch` and returns that.
  virtual const Record& read(std::uint32_t slot, Record& scratch) const = 0;
  virtual void write(std::uint32_t slot, const Record& record) = 0;
  /// Makes every slot an exact zero.
  virtual void clear() = 0;
};

class PlainRecordStore final : public RecordStore {
 public:
  explicit PlainRecordStore(const Machine& machine)
      : slots_(kFirstMemorySlot + static_cast<std::size_t>(machine.data_records)) {}

  const Record& operator[](std::uint32_t slot) const { return slots_[slot]; }
  const Record& read(std::uint32_t slot, Record& /*scratch*/) const override {
    return slots_[slot];
  }
  void write(std::uint32_t slot, const Record& record) override { slots_[slot] = record; }
  void clear() override {
    for (Record& record : slots_) record.clear();
  }

 private:
  std::vector<Record> slots_;
};

}  // namespace grossone
