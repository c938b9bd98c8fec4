#include "host/numbers/bounded/findings.hpp"

namespace grossone::calc {

Findings examine(const Answer& answer, Format format, Power horizon) {
  Findings findings;
  for (const Term& bound : answer.bounds.terms) {
    if (bound.power <= horizon) break;
    const Estimate estimate = answer.estimate(format, bound.power);
    if (estimate.value == 0) {
      findings.zeros.push_back(bound.power);
    } else if (!estimate.holds(enough_bits(format))) {
      findings.damaged.push_back(bound.power);
    }
  }
  return findings;
}

Record shown_part(const Answer& answer, Format format, std::size_t terms) {
  Record shown = answer.value;
  if (shown.terms.size() > terms) shown.horizon = shown.terms[terms].power;
  const auto [zeros, damaged] = examine(answer, format, shown.horizon);
  for (const Power zero : zeros) {
    if (!damaged.empty() && zero < damaged[0]) shown.horizon = std::max(shown.horizon, zero);
  }
  std::erase_if(shown.terms, [&](const Term& term) { return term.power <= shown.horizon; });
  return shown;
}

}  // namespace grossone::calc
