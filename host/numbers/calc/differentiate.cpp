#include "host/numbers/calc/differentiate.hpp"

#include <algorithm>

#include "host/numbers/calc/widening_calculator.hpp"
#include "host/numbers/nested/notation.hpp"

namespace grossone::calc {
namespace {

constexpr const char* kFromTheRight =
    "these are derivatives from the right; on the left the function differs or is not defined";

bool agree(const Estimates& left, const Estimates& right) {
  return std::ranges::equal(left.columns.at(0), right.columns.at(0),
                            [](const Estimate& a, const Estimate& b) {
                              return abs(a.value - b.value) <= 2 * (a.bound + b.bound);
                            });
}

bool names_grossone(Calculator reader, const std::string& function,
                    const std::vector<Definition>& definitions) {
  for (const Definition& definition : definitions) {
    if (reader.names_grossone(definition.text, definition.source)) return true;
    reader.assign(definition.name, {});
  }
  return reader.names_grossone(function, "expression");
}

}  // namespace

Table differentiate(Driver& driver, const Site& site, const std::string& function,
                    const std::vector<Definition>& definitions, int order) {
  std::string one_sided;
  const Attempt attempt = [&](Driver& device, const Site& where, int step) {
    Calculator calculator(device, where);
    for (const Definition& definition : definitions) {
      calculator.assign(definition.name, calculator.evaluate(definition.text, definition.source));
    }
    const auto from = [&](int side) {
      return calculator.derivatives(function, definitions.back().name, order, side * step);
    };
    std::optional<Estimates> left;
    try {
      left = from(-1);
    } catch (const Trapped&) {
      left.reset();  // the function ends here
    }
    try {
      Estimates right = from(1);
      one_sided = left && agree(*left, right) ? "" : kFromTheRight;
      if (left) right.status |= left->status;
      return right;
    } catch (const Trapped&) {
      // A narrow digit may have failed for its own reasons.
      if (!left || where.machine.format != Format::binary128) throw;
      one_sided = "these are derivatives from the left; on the right the function has none";
      return *left;
    }
  };
  const Estimates found = widen_until_sound(driver, site, attempt);
  Table table = tabulate(found, site.machine.format);
  if (!table.failure.empty()) throw RunError(table.failure);
  table = without_lost_rows(std::move(table), found, site.machine.format);
  if (!one_sided.empty()) table.warnings.push_back(one_sided);
  return table;
}

std::optional<ChainTable> differentiate_with_grossone(Driver& driver, const Site& site,
                                                      const std::string& function,
                                                      const std::vector<Definition>& definitions,
                                                      int order) {
  if (!names_grossone(Calculator(driver, site), function, definitions)) return std::nullopt;
  WideningCalculator calculator(driver, site);
  for (const Definition& definition : definitions) {
    calculator.evaluate(definition.text, definition.source);
    calculator.name_last_answer(definition.name);
  }
  if (order >= site.machine.length) {
    throw InputError("the order must be at most " + std::to_string(site.machine.length - 1));
  }
  ChainTable table;
  for (int j = 0; j <= order; ++j) {
    const auto from = [&](int side) {
      return calculator.evaluate(function, "expression", {definitions.back().name, j, side});
    };
    const Answer& right = table.derivatives.emplace_back(from(1));
    const auto text = [&](const Answer& x) { return nested::value_text(x, site.machine.format); };
    if (j > 0 && table.warnings.empty() && text(from(-1)) != text(right)) {
      table.warnings.emplace_back(kFromTheRight);
    }
  }
  return table;
}

}  // namespace grossone::calc
