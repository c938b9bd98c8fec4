// Names such as 5HT, Ca.i or k-1. XPPAUT has no rule for a name: in a formula it takes the longest
// one that the file declares.
#pragma once

#include "host/model/tokens.hpp"

namespace grossone::model {

/// Whether it starts with a digit, or holds punctuation.
bool is_odd_name(std::string_view name);

/// Those that the text of a model declares, wherever it does.
OddNames odd_names_in(std::string_view text);

}  // namespace grossone::model
