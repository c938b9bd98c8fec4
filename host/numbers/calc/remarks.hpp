// What `calc` must say about the rounding in an answer.
#pragma once

#include "host/numbers/bounded/findings.hpp"

namespace grossone::calc {

/// A sentence for each way in which rounding has touched the part that is shown. Of a nested
/// value, that is the first `terms` terms.
std::vector<std::string> remarks_on(const Answer& answer, const Record& shown, Format format,
                                    std::size_t terms = kMaxLength);

}  // namespace grossone::calc
