#include "host/numbers/calc/remarks.hpp"

#include <fmt/core.h>

#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/numbers/nested/notation.hpp"

namespace grossone::calc {
namespace {

std::string zeros_text(const Answer& answer, const std::vector<Power>& zeros, Format format) {
  const mpq_class bound = answer.estimate(format, zeros[0]).bound;
  return fmt::format("the digit at G^{} is {}, and was taken as zero{}", power_text(zeros[0]),
                     binary_exponent(bound) < min_exponent(format)
                         ? fmt::format("too small for {}", name_of(format))
                         : "within its rounding error of " + size_text(bound),
                     zeros.size() > 1 ? fmt::format(", like {} after it", zeros.size() - 1) : "");
}

std::string damage_text(const std::string& scale, const Estimate& first, std::size_t count,
                        Format format) {
  return fmt::format("the term at {} may have lost {} to {}{}", scale, loss_text(first, format),
                     loss_cause(first, format),
                     count > 1 ? fmt::format(", and {} after it have lost some", count - 1) : "");
}

std::string overflow_text(const std::string& scale, Format format) {
  return fmt::format("the terms end at {}, where the digits grow too large for {}", scale,
                     name_of(format));
}

void add_nested_remarks(std::vector<std::string>& remarks, const Answer& answer, Format format,
                        std::size_t terms) {
  const nested::Listing shown = nested::list_terms(answer, format, terms);
  std::vector<std::size_t> damaged;
  for (std::size_t i = 0; i < shown.terms.size(); ++i) {
    if (!answer.nested[i].digit.holds(enough_bits(format))) damaged.push_back(i);
  }
  if (!damaged.empty()) {
    remarks.push_back(damage_text(shown.terms[damaged[0]].scale, answer.nested[damaged[0]].digit,
                                  damaged.size(), format));
  }
  if (answer.overflows && shown.terms.size() + 1 == answer.nested.size()) {
    remarks.push_back(overflow_text(shown.horizon->scale, format));
  }
}

}  // namespace

std::vector<std::string> remarks_on(const Answer& answer, const Record& shown, Format format,
                                    std::size_t terms) {
  const auto [zeros, damaged] = examine(answer, format, shown.horizon);
  std::vector<std::string> remarks;
  if (!zeros.empty()) {
    remarks.push_back(zeros_text(answer, zeros, format));
  } else if (answer.status.assumed) {
    remarks.emplace_back("on the way, a digit within its rounding error was taken as zero");
  }
  if (!remarks.empty() && answer.status.absorbed && !answer.status.underflow) {
    remarks.back() += "; it may be a true digit, lost beside a far larger one";
  }
  if (!damaged.empty()) {
    remarks.push_back(damage_text("G^" + power_text(damaged[0]),
                                  answer.estimate(format, damaged[0]), damaged.size(), format));
  }
  if (answer.is_nested()) {
    add_nested_remarks(remarks, answer, format, terms);
  } else if (answer.overflows && shown.horizon == answer.value.horizon) {
    remarks.push_back(overflow_text("G^" + power_text(shown.horizon), format));
  }
  return remarks;
}

}  // namespace grossone::calc
