// Values as text, plain or nested, in the notation that people write and `calc` reads back.
#pragma once

#include "host/numbers/bounded/answer.hpp"

namespace grossone::nested {

struct ListedTerm {
  Bits digit = 0;
  /// What the digit multiplies: "2^G*G^-1", "G^2" or "1".
  std::string scale;
  /// p, if the scale is G^p for a power that a record can hold.
  std::optional<Power> power;
};

struct Listing {
  std::vector<ListedTerm> terms;
  /// Its digit is 0.
  std::optional<ListedTerm> horizon;
};

/// p, if the scale is G^p for a power that a record can hold.
std::optional<Power> power_of(const Scale& scale);

/// At most `terms` terms, with a horizon for the rest.
Listing list_terms(const Answer& answer, Format format, std::size_t terms = kMaxLength);

/// As "3*2^G - G*log(G) + O(1)". A plain value is written as record_text writes it.
std::string value_text(const Answer& answer, Format format, std::size_t terms = kMaxLength);

/// The members of a JSON object: record_json_members for a plain value, and otherwise
/// "nested": "3*2^G", "terms": [{"digit": "3", "scale": "2^G"}], "horizon": null
std::string value_json_members(const Answer& answer, Format format, std::size_t terms = kMaxLength);

}  // namespace grossone::nested
