#include "host/numbers/calc/widening.hpp"

namespace grossone::calc {
namespace {

/// Its j-th power exceeds j! at every order, so no coefficient is smaller than its derivative.
constexpr int kLongStep = 32;

}  // namespace

Site widest_site(const Site& site) {
  Site wide{named_machine("quad"), site.limits};
  wide.limits.max_cycles = UINT64_MAX;
  return wide;
}

Estimates widen_until_sound(Driver& driver, const Site& site, const Attempt& attempt) {
  const Format format = site.machine.format;
  const Site wide = widest_site(site);
  const bool is_widest =
      format == wide.machine.format && site.machine.length == wide.machine.length;
  Estimates found;
  try {
    found = attempt(driver, site, 1);
    if (is_sound(found, format)) return found;
  } catch (const Trapped&) {
    if (is_widest) throw;
  }
  SpareDevice spare(wide.machine);
  if (!is_widest) found = attempt(spare.driver(), wide, 1);
  if (!found.status.underflow || loss_warnings(found, format).empty()) return found;
  try {
    Estimates rescaled = attempt(spare.driver(), wide, kLongStep);
    return loss_warnings(rescaled, format).empty() ? rescaled : found;
  } catch (const Trapped&) {
    return found;
  }
}

}  // namespace grossone::calc
