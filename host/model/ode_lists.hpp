// The lists of `par`, `init` and `@` lines. XPPAUT cuts them into words at spaces and commas, and
// reads only the leading number of each value, so published files hold all sorts of text there.
#pragma once

#include "host/model/tokens.hpp"

namespace grossone::model {

bool accept_separators(Tokens& tokens);
/// Whether another entry follows. Throws Fault if the last one has not ended.
bool list_goes_on(Tokens& tokens);

/// The text up to the next space or separator.
std::string take_word(Tokens& tokens);

/// Whether the next word is text such as a unit, and neither an entry nor a slip in one.
bool at_remark(Tokens& tokens);
/// Whether the next value is text such as -85x, and neither a formula nor a slip in its brackets.
bool at_text_value(Tokens& tokens);
/// What XPPAUT makes of the next value: a signed decimal.
std::string leading_number(const Tokens& tokens);

}  // namespace grossone::model
