#include "emu/fast/dense_store.hpp"

#include <bit>
#include <cstring>
#include <new>

namespace grossone::fast {
namespace {

static_assert(std::endian::native == std::endian::little, "a digit is the first bytes of its Bits");

/// Buffers at each end of the pool that only masked loads reach.
constexpr std::size_t kMargin = 3;
/// The spare and the backup.
constexpr std::size_t kUnowned = 2;

constexpr std::size_t whole_vectors(std::size_t bytes) {
  return (bytes + kVectorBytes - 1) / kVectorBytes * kVectorBytes;
}

bool is_order(Power power) {
  return power % kPowerUnit == 0 && std::abs(power) <= kMaxOrder * kPowerUnit;
}

int order_of(Power power) { return static_cast<int>(-power / kPowerUnit); }

}  // namespace

DenseStore::DenseStore(const Machine& machine)
    : format_(machine.format),
      length_(machine.length),
      digit_bytes_(static_cast<std::size_t>(width(format_) / 8)),
      stride_(whole_vectors(digit_bytes_ * (static_cast<std::size_t>(length_) + 1))) {
  const std::size_t slots = kFirstMemorySlot + static_cast<std::size_t>(machine.data_records);
  slots_ = std::make_unique_for_overwrite<Slot[]>(slots);
  pool_.reset(static_cast<std::byte*>(
      std::aligned_alloc(kVectorBytes, (slots + kUnowned + 2 * kMargin) * stride_)));
  if (!pool_) throw std::bad_alloc();
  memory = &slots_[kFirstMemorySlot];
  clear();
}

std::byte* DenseStore::buffer(std::size_t index) const {
  return pool_.get() + (kMargin + index) * stride_;
}

void DenseStore::clear() {
  spare = buffer(0);
  backup = {kZero, buffer(1)};
  in_use_ = 0;
  reach(kFirstMemorySlot);
}

Slot& DenseStore::reach(std::uint32_t slot) {
  if (slot >= in_use_) {
    for (; in_use_ <= slot; ++in_use_) slots_[in_use_] = {kZero, buffer(kUnowned + in_use_)};
    memory_in_use = in_use_ - kFirstMemorySlot;
  }
  return slots_[slot];
}

void DenseStore::copy(Slot& to, const Slot& from) const {
  to.shape = from.shape;
  if (from.shape.sparse()) return;
  std::memcpy(to.digits, from.digits,
              whole_vectors(digit_bytes_ * static_cast<std::size_t>(from.shape.count())));
}

const Record& DenseStore::read(std::uint32_t slot, Record& scratch) const {
  const Shape shape = slot < in_use_ ? slots_[slot].shape : kZero;
  if (shape.sparse()) return sparse_[slot];
  scratch.clear(shape.exact() ? kNoHorizon : -shape.horizon() * kPowerUnit);
  for (int i = 0; i < shape.count(); ++i) {
    Bits digit = 0;
    std::memcpy(&digit, static_cast<const std::byte*>(slots_[slot].digits) + i * digit_bytes_,
                digit_bytes_);
    if (is_zero(format_, digit)) continue;
    scratch.terms.push_back({digit, -(shape.lead() + i) * kPowerUnit});
  }
  return scratch;
}

Shape DenseStore::shape_of(const Record& record) const {
  if (!record.exact() && !is_order(record.horizon)) return kSparse;
  const int horizon = record.exact() ? kExact : order_of(record.horizon);
  if (record.terms.empty()) return {horizon, 0, horizon};
  for (const Term& term : record.terms) {
    if (!is_order(term.power)) return kSparse;
  }
  const int lead = order_of(record.lead());
  const int count = order_of(record.terms.back().power) - lead + 1;
  return count <= length_ ? Shape{lead, count, horizon} : kSparse;
}

void DenseStore::write(std::uint32_t slot, const Record& record) {
  Slot& target = reach(slot);
  target.shape = shape_of(record);
  if (target.shape.sparse()) {
    if (slot >= sparse_.size()) sparse_.resize(slot + 1);
    sparse_[slot] = record;
    return;
  }
  auto* digits = static_cast<std::byte*>(target.digits);
  std::memset(digits, 0,
              whole_vectors(digit_bytes_ * static_cast<std::size_t>(target.shape.count())));
  for (const Term& term : record.terms) {
    std::memcpy(digits + (order_of(term.power) - target.shape.lead()) * digit_bytes_, &term.digit,
                digit_bytes_);
  }
}

}  // namespace grossone::fast
