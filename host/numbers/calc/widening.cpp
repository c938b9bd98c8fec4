#include "host/numbers/calc/widening.hpp"

namespace grossone::calc {
namespace {

/// Its j-th power exceeds j! at every order, so no coefficient is smaller than its derivative.
constexpr int kLongStep = 32;

}  // namespace

Estimates widen_until_sound(Driver& driver, const Site& site, const Attempt& attempt) {
  const Format format = site.machine.format;
  const Site wide = site.widest();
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
  if (!is_widest) {
    site.notify_of_wider_digits();
    found = attempt(spare.driver(), wide, 1);
  }
  if (!found.status.underflow || loss_warnings(found, format).empty()) return found;
  try {
    Estimates rescaled = attempt(spare.driver(), wide, kLongStep);
    if (!loss_warnings(rescaled, format).empty()) return found;
    site.notify_of_wider_digits();
    return rescaled;
  } catch (const Trapped&) {
    return found;
  }
}

}  // namespace grossone::calc
