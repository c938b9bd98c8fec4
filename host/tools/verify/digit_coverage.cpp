#include "host/tools/verify/digit_coverage.hpp"

#include <algorithm>
#include <utility>

namespace grossone::verify {
namespace {

/// For each Operation.
constexpr std::array kOpcodes{Opcode::add,  Opcode::mul,  Opcode::div,
                              Opcode::real, Opcode::expo, Opcode::fix};

std::string route_name(Format format, const Route& route) {
  std::string name(name_of(format));
  name.append(" ").append(info(kOpcodes.at(static_cast<std::size_t>(route.operation))).name);
  const char* separator = " in sdot ";
  for (const int term : route.terms) {
    name.append(std::exchange(separator, "+")).append(std::to_string(term));
  }
  return name;
}

std::string bin_name(const std::string& route, const DigitCase& digit_case) {
  return route + ": " + shift_name(digit_case);
}

std::optional<Operands> operands_of(Operation operation, const Instruction& instruction,
                                    const Shadow& before, std::int64_t value) {
  if (operation == Operation::convert) {
    if (value == 0) return std::nullopt;
    return Operands{static_cast<std::uint64_t>(value)};
  }
  const Record& a = before.records.at(instruction.b);
  const Record& b = takes_two(operation) ? before.records.at(instruction.c) : a;
  if (a.terms.size() != 1 || b.terms.size() != 1 || !a.exact() || !b.exact() ||
      a.lead() != b.lead()) {
    return std::nullopt;
  }
  return Operands{a.terms[0].digit, b.terms[0].digit};
}

}  // namespace

std::set<std::string> route_names(const Machine& machine) {
  std::set<std::string> names;
  for (const Route& route : routes_of(machine)) names.insert(route_name(machine.format, route));
  return names;
}

std::set<std::string> digit_bins(const std::string& route) {
  std::set<std::string> bins;
  for (const Format format : {Format::binary32, Format::binary64, Format::binary128}) {
    for (const Operation operation : kOperations) {
      if (!route.starts_with(route_name(format, {operation}))) continue;
      for (const DigitCase& one : digit_cases(format, operation)) bins.insert(bin_name(route, one));
    }
  }
  return bins;
}

void DigitCoverage::sample(const Retirement& retired, const Shadow& before) {
  auto unread = std::exchange(unread_, std::nullopt);
  if (retired.cycle <= std::exchange(cycle_, retired.cycle)) {  // there was a reset
    series_.clear();
    unread.reset();
    degree_ = 0;
    inexact_ = false;
  }
  const bool flag_was_clear = !std::exchange(inexact_, retired.inexact);
  const std::optional<Instruction> instruction = decode(retired.word, machine_.registers);
  if (!instruction || retired.trap != Trap::none) return;

  const InstructionInfo& row = info(instruction->opcode);
  const std::int64_t value = before.value_of(*instruction);
  if (row.three_address()) {
    const Addresses series = addresses_of(*instruction);
    if (row.opcode == Opcode::sdot && flag_was_clear) {
      if (const std::optional<Sighting> found = in_dot(series)) unread_.emplace(series.d, *found);
    }
    series_.erase(series.d);
  } else if (row.opcode == Opcode::degree) {
    degree_ = value;
  } else if (row.opcode == Opcode::sput) {
    std::vector<Bits>& digits = series_[value];
    digits.clear();
    for (std::int64_t j = 0; j <= degree_; ++j) {
      digits.push_back(before.records.at(instruction->a).digit_at(-j * kPowerUnit));
    }
  } else if (row.opcode == Opcode::sdigit) {
    if (unread && unread->first == value) note(unread->second);
  } else if (const auto* at = std::ranges::find(kOpcodes, row.opcode); at != kOpcodes.end()) {
    const auto operation = static_cast<Operation>(at - kOpcodes.begin());
    const std::optional<Operands> operands = operands_of(operation, *instruction, before, value);
    if (operands && flag_was_clear) note({{operation}, *operands});
  }
}

std::optional<DigitCoverage::Sighting> DigitCoverage::in_dot(Addresses series) const {
  const auto a = series_.find(series.a);
  const auto b = series_.find(series.b);
  if (a == series_.end() || b == series_.end() || std::ssize(a->second) <= degree_ ||
      std::ssize(b->second) <= degree_) {
    return std::nullopt;
  }
  std::vector<int> terms;
  std::vector<Operands> products;
  for (int j = 0; j <= degree_; ++j) {
    const Operands product{a->second.at(j), b->second.at(degree_ - j)};
    if (product.a == 0 || product.b == 0) continue;
    terms.push_back(j);
    products.push_back(product);
  }
  if (terms.size() == 1) return Sighting{{Operation::multiply, terms}, products[0]};
  const Bits one = power_of_two(machine_.format, 0);
  if (terms.size() != 2 || products[0].b != one || products[1].b != one) return std::nullopt;
  return Sighting{{Operation::add, terms}, {products[0].a, products[1].a}};
}

void DigitCoverage::note(const Sighting& sighting) {
  const auto route = std::ranges::find(routes_, sighting.route);
  if (route == routes_.end()) return;
  for (const DigitCase& one : classify(machine_.format, route->operation, sighting.operands)) {
    seen_.emplace(route - routes_.begin(), one);
  }
}

std::set<std::string> DigitCoverage::hit() const {
  std::set<std::string> names;
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    const std::string route = route_name(machine_.format, routes_[i]);
    const std::vector<DigitCase>& cases = digit_cases(machine_.format, routes_[i].operation);
    for (auto first = cases.begin(); first != cases.end();) {
      const auto end = std::find_if(first, cases.end(), [&](const DigitCase& one) {
        return one.shift != first->shift || one.distance != first->distance;
      });
      if (std::all_of(first, end, [&](const DigitCase& one) { return seen_.contains({i, one}); })) {
        names.insert(bin_name(route, *first));
      }
      first = end;
    }
  }
  return names;
}

}  // namespace grossone::verify
