#include "host/numbers/nested/transfer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "host/base/text/rational.hpp"

namespace grossone::nested {
namespace {

// As in firmware/nested/terms.hpp and scales.hpp.
constexpr std::uint32_t kTermRecords = 4;
constexpr std::size_t kScales = 160;

/// Exponents within exponents: 2^G has one level.
constexpr int kMaxLevels = 8;
/// Scales share their parts, so the text of a value can be far longer than its data.
constexpr std::size_t kMaxWrittenTerms = 20000;

/// A bounded number in the making.
struct Pair {
  Record digits;
  Record bounds;
};

class Writer {
 public:
  Writer(Driver& driver, const Program& program) : driver_(driver), program_(program) {}

  void write(const std::array<const Answer*, 2>& operands) {
    std::int64_t kinds = 0;
    const std::uint32_t slot = (static_cast<std::uint32_t>(program_.length) + 2) * kTermRecords;
    for (std::uint32_t i = 0; i < operands.size(); ++i) {
      if (operands[i]->is_nested()) {
        kinds |= 1 << i;
        put_sum(program_.address_of("nested_terms") + i * slot, operands[i]->nested);
      } else {
        put(program_.address_of("nested_operands") + 2 * i,
            {operands[i]->value, operands[i]->bounds});
      }
    }
    driver_.set_word(program_.address_of("nested_kinds"), kinds);
    driver_.set_word(program_.address_of("nested_input_count"), std::ssize(numbers_));
  }

 private:
  void put(std::uint32_t address, const Pair& pair) {
    driver_.set_record(kFirstMemorySlot + address, pair.digits);
    driver_.set_record(kFirstMemorySlot + address + 1, pair.bounds);
  }

  /// Adds the digit in the device's format, with that rounding in its bound. False if it is zero
  /// there.
  bool add(Pair& pair, const calc::Estimate& exact, Power power) const {
    const Format format = program_.format;
    const std::optional<Bits> digit = nearest_digit(format, exact.value);
    if (!digit) throw calc::Trapped(calc::too_large_text(format), {});
    if (is_zero(format, *digit)) return false;
    pair.digits.terms.push_back({*digit, power});
    const mpq_class error = exact.bound + abs(exact.value - digit_value(format, *digit));
    if (error == 0) return true;
    const Bits bound = nearest_digit(format, error).value_or(magnitude(format, *digit));
    pair.bounds.terms.push_back({std::max<Bits>(bound, 1), power});
    return true;
  }

  void put_sum(std::uint32_t address, const Sum& sum) {
    for (std::size_t i = 0; i < sum.size(); ++i) {
      Pair digit;
      const bool is_last = std::cmp_equal(i, program_.length) || !add(digit, sum[i].digit, 0);
      if (is_last) digit.digits.horizon = 0;
      put(address, digit);
      put(address + 2, exponent_of(*sum[i].scale));
      address += kTermRecords;
      if (is_last) break;
    }
    driver_.set_record(kFirstMemorySlot + address, {.horizon = kPowerUnit});
  }

  /// With the number of each term's scale as its power. The device puts them in their order.
  Pair exponent_of(const Scale& scale) {
    std::map<Power, const Term*, std::greater<>> by_number;
    for (const Term& term : scale.exponent) by_number[number_of(*term.scale)] = &term;
    Pair pair;
    for (const auto& [number, term] : by_number) {
      if (std::ssize(pair.digits.terms) < program_.length && add(pair, term->digit, number))
        continue;
      throw calc::Trapped("an exponent does not fit this machine's records", {});
    }
    return pair;
  }

  Power number_of(const Scale& scale) {
    if (scale.logs >= 0) return kLogs - scale.logs;
    if (!numbers_.contains(&scale)) {
      const Pair exponent = exponent_of(scale);
      const auto index = static_cast<std::uint32_t>(numbers_.size());
      if (kLogs + 1 + index == kScales) {
        throw calc::Trapped("the exponents hold more than 150 different scales", {});
      }
      put(program_.address_of("nested_inputs") + 2 * index, exponent);
      numbers_[&scale] = kLogs + 1 + index;
    }
    return numbers_.at(&scale);
  }

  Driver& driver_;
  const Program& program_;
  std::map<const Scale*, Power> numbers_;
};

class Reader {
 public:
  Reader(Driver& driver, const Program& program) : driver_(driver), program_(program) {}

  Answer read() {
    const std::int64_t first = driver_.word(program_.address_of("nested_result"));
    if (first < 0) {
      Pair plain = get(program_.address_of("nested_operands"));
      return {.value = std::move(plain.digits), .bounds = std::move(plain.bounds)};
    }
    for (int number = 0; number <= kLogs; ++number) {
      logs_[driver_.word(program_.address_of("nested_ranks") + number)] = kLogs - number;
    }
    Answer answer{.value = {.horizon = kMaxPower}};
    std::size_t written = 0;
    std::uint32_t address =
        program_.address_of("nested_terms") + static_cast<std::uint32_t>(first) * kTermRecords;
    for (;; address += kTermRecords) {
      const Pair digit = get(address);
      if (digit.digits.horizon > 0) break;
      const Found found = scale_of(get(address + 2), -1);
      written += found.written;
      answer.nested.push_back({estimate(digit, 0), found.scale});
    }
    if (written <= kMaxWrittenTerms) return answer;
    throw calc::Trapped(fmt::format("the value would take more than {} terms to write out, with "
                                    "those of its exponents",
                                    kMaxWrittenTerms),
                        {});
  }

 private:
  struct Found {
    std::shared_ptr<const Scale> scale;
    int levels = 0;
    std::size_t written = 1;
  };

  Pair get(std::uint32_t address) {
    return {driver_.record(kFirstMemorySlot + address),
            driver_.record(kFirstMemorySlot + address + 1)};
  }

  [[nodiscard]] calc::Estimate estimate(const Pair& pair, Power power) const {
    return {digit_value(program_.format, pair.digits.digit_at(power)),
            digit_value(program_.format, pair.bounds.digit_at(power))};
  }

  Found scale_of(const Pair& exponent, int logs) {
    Scale scale{.logs = logs, .format = program_.format};
    Found found;
    for (const grossone::Term& term : exponent.digits.terms) {
      const Found& part = ranked(term.power);
      scale.exponent.push_back({estimate(exponent, term.power), part.scale});
      if (part.scale->logs > 0) continue;
      found.levels = std::max(found.levels, part.levels + 1);
      found.written += part.written;
    }
    if (found.levels > kMaxLevels) {
      throw calc::Trapped(fmt::format("exponents are nested more than {} deep", kMaxLevels), {});
    }
    found.scale = std::make_shared<const Scale>(std::move(scale));
    return found;
  }

  const Found& ranked(Power rank) {
    if (!table_.contains(rank)) {
      const auto address =
          static_cast<std::uint32_t>(program_.address_of("nested_table") + 2 * rank);
      table_[rank] =
          scale_of(rank == 0 ? Pair{} : get(address), logs_.contains(rank) ? logs_.at(rank) : -1);
    }
    return table_.at(rank);
  }

  Driver& driver_;
  const Program& program_;
  std::map<Power, int> logs_;
  std::map<Power, Found> table_;
};

}  // namespace

void write_operands(Driver& driver, const Program& program, const Answer& a, const Answer& b) {
  Writer(driver, program).write({&a, &b});
}

Answer read_result(Driver& driver, const Program& program) {
  return Reader(driver, program).read();
}

}  // namespace grossone::nested
