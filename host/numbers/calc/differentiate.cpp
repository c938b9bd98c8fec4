#include "host/numbers/calc/differentiate.hpp"

#include <algorithm>

#include "host/numbers/calc/calculator.hpp"

namespace grossone::calc {
namespace {

bool agree(const Estimates& left, const Estimates& right) {
  return std::ranges::equal(left.columns.at(0), right.columns.at(0),
                            [](const Estimate& a, const Estimate& b) {
                              return abs(a.value - b.value) <= 2 * (a.bound + b.bound);
                            });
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
      one_sided = left && agree(*left, right) ? ""
                                              : "these are derivatives from the right; on the left "
                                                "the function differs or is not defined";
      if (left) right.status |= left->status;
      return right;
    } catch (const Trapped&) {
      // A narrow digit may have failed for its own reasons.
      if (!left || where.machine.format != Format::binary128) throw;
      one_sided = "these are derivatives from the left; on the right the function has none";
      return *left;
    }
  };
  Table table = tabulate(widen_until_sound(driver, site, attempt), site.machine.format);
  if (!table.failure.empty()) throw RunError(table.failure);
  if (!one_sided.empty()) table.warnings.push_back(one_sided);
  return table;
}

}  // namespace grossone::calc
