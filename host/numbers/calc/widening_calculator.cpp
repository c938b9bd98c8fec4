#include "host/numbers/calc/widening_calculator.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/numbers/nested/notation.hpp"

namespace grossone::calc {
namespace {

constexpr Format kWide = Format::binary128;

/// Whether wider digits have nothing to add: each digit holds, and none was taken as zero.
bool is_sound(const Answer& answer, Format format) {
  for (const nested::Term& term : answer.nested) {
    if (!term.digit.holds(sound_bits(format))) return false;
  }
  return !answer.status.assumed && std::ranges::all_of(answer.bounds.terms, [&](const Term& bound) {
    return answer.estimate(format, bound.power).holds(sound_bits(format));
  });
}

/// The scales of the terms, and the horizon. The least error in an infinite exponent changes these.
std::vector<std::string> shape_of(const Answer& answer, Format format) {
  const nested::Listing listing = nested::list_terms(answer, format);
  std::vector<std::string> shape{listing.horizon ? listing.horizon->scale : ""};
  for (const nested::ListedTerm& term : listing.terms) shape.push_back(term.scale);
  return shape;
}

}  // namespace

WideningCalculator::WideningCalculator(Driver& driver, const Site& site) : own_(driver, site) {
  if (site.machine.format == kWide) return;
  Site wide = site.widest();
  wide.machine.length = site.machine.length;
  twin_.emplace(spare_.emplace(wide.machine).driver(), wide);
}

Answer WideningCalculator::evaluate(std::string_view text, const std::string& source,
                                    const Derivation& derivation) {
  const auto work = [&](Calculator& on) { return on.evaluate(text, source, derivation); };
  return last_ = twin_ ? choose(work) : work(own_);
}

void WideningCalculator::name_last_answer(const std::string& name) {
  own_.assign(name, last_);
  if (twin_) twin_->assign(name, last_wide_);
}

Answer WideningCalculator::choose(const std::function<Answer(Calculator&)>& work) {
  const Format format = own_.machine().format;
  std::optional<Answer> own;
  try {
    own = work(own_);
  } catch (const Trapped&) {
    own.reset();  // it may have overflowed on the way, or taken a small divisor for zero
  }
  try {
    last_wide_ = work(*twin_);
  } catch (const Trapped&) {
    if (!own || own->status.assumed || own->status.nested) throw;
    last_wide_ = converted(*own, format, twin_->machine());
    return *own;
  }
  if (own && is_sound(*own, format) && own->is_lost == last_wide_.is_lost &&
      own->holds() == last_wide_.holds() &&
      (!last_wide_.status.nested || shape_of(*own, format) == shape_of(last_wide_, kWide))) {
    return *own;
  }

  own_.site().notify_of_wider_digits();
  Answer answer = converted(last_wide_, kWide, own_.machine());
  if (answer.is_nested() && answer.nested[0].is_horizon() && !last_wide_.nested[0].is_horizon()) {
    throw RunError(answer.overflows
                       ? too_large_text(format)
                       : fmt::format("the first digit is too small for {}", name_of(format)));
  }
  if (!answer.value.terms.empty() || answer.value.horizon == last_wide_.value.horizon)
    return answer;
  throw RunError(answer.overflows ? too_large_text(format)
                                  : "every digit of the answer is lost to rounding");
}

}  // namespace grossone::calc
