#include "host/numbers/nested/notation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/numbers/bounded/findings.hpp"
#include "host/numbers/nested/constants.hpp"

namespace grossone::nested {
namespace {

void add_to(std::string& sum, bool negative, const std::string& size) {
  if (!sum.empty()) sum += negative ? " - " : " + ";
  sum += sum.empty() && negative ? "-" + size : size;
}

/// G, log(G), log(log(G)) and so on.
std::string log_text(int logs) { return logs == 0 ? "G" : "log(" + log_text(logs - 1) + ")"; }

/// An exponent needs brackets if it has an operator outside its own.
std::string raised(const std::string& base, const std::string& exponent) {
  if (base.empty()) return "exp(" + exponent + ")";
  if (exponent == "1") return base;
  int depth = 0;
  for (const char letter : exponent) {
    depth += (letter == '(' ? 1 : 0) - (letter == ')' ? 1 : 0);
    if (depth == 0 && std::string_view("*/^+ ").find(letter) != std::string_view::npos) {
      return fmt::format("{}^({})", base, exponent);
    }
  }
  return base + "^" + exponent;
}

/// p, if the term is p*log(G) for a power that a record can hold.
std::optional<Power> power_in(const Term& term) {
  if (term.scale->logs != 1) return std::nullopt;
  const mpq_class units = term.digit.value * kPowerUnit;
  const mpz_class whole = nearest_integer(units);
  if (abs(whole) > kMaxPower || abs(units - whole) > 2 * term.digit.bound * kPowerUnit) {
    return std::nullopt;
  }
  return whole.get_si();
}

std::string power_scale(Power power) { return power == 0 ? "1" : raised("G", power_text(power)); }

/// base^(multiplier*scale); an empty base is that of exp.
struct Factor {
  std::string base;
  Constant multiplier;
  std::string scale;
};

std::string scale_text(const Scale& scale);

/// exp(c*t*log(G)) as G^(c*t), and likewise for the bases log(G), log(log(G)) and so on.
std::optional<Factor> with_infinite_base(const Term& term) {
  const Constant multiplier = plainest(term.digit);
  if (term.scale->logs > 0) return Factor{log_text(term.scale->logs - 1), multiplier, "1"};
  Scale rest = *term.scale;
  const auto logarithm = std::ranges::find_if(rest.exponent, [](const Term& part) {
    return part.scale->logs > 1 && part.digit.value + part.digit.bound >= 1;
  });
  if (logarithm == rest.exponent.end()) return std::nullopt;
  const std::string base = log_text(logarithm->scale->logs - 2);
  logarithm->digit.value -= 1;
  if (abs(logarithm->digit.value) <= logarithm->digit.bound) rest.exponent.erase(logarithm);
  return Factor{base, multiplier, scale_text(rest)};
}

Factor factor_of(const Term& term, Format format) {
  if (const std::optional<Power> power = power_in(term)) {
    return {"G", {.negative = *power < 0, .numerator = power_text(std::abs(*power))}, "1"};
  }
  const std::optional<Factor> infinite = with_infinite_base(term);
  if (infinite && infinite->multiplier.is_simple) return *infinite;
  const BaseForm form = plainest_base(term.digit, format);
  if (infinite && !form.is_simple) return *infinite;
  return {form.base, form.multiplier, scale_text(*term.scale)};
}

/// Factors with one base are joined: G^(G + 1).
std::string scale_text(const Scale& scale) {
  if (scale.logs >= 0) return log_text(scale.logs);
  std::vector<std::pair<std::string, std::string>> powers;
  for (const Term& term : scale.exponent) {
    const Factor factor = factor_of(term, scale.format);
    auto power =
        std::ranges::find_if(powers, [&](auto& entry) { return entry.first == factor.base; });
    if (power == powers.end()) power = powers.emplace(power, factor.base, "");
    add_to(power->second, factor.multiplier.negative, factor.multiplier.times(factor.scale));
  }
  std::string text;
  for (const auto& [base, exponent] : powers) {
    text += (text.empty() ? "" : "*") + raised(base, exponent);
  }
  return text.empty() ? "1" : text;
}

Listing list_record(const Record& record) {
  Listing listing;
  for (const auto& [digit, power] : record.terms) {
    listing.terms.push_back({digit, power_scale(power), power});
  }
  if (!record.exact()) listing.horizon = {0, power_scale(record.horizon), record.horizon};
  return listing;
}

std::string listing_text(const Listing& listing, Format format) {
  std::string text;
  for (const ListedTerm& term : listing.terms) {
    const Constant size{.numerator = digit_text(format, magnitude(format, term.digit))};
    add_to(text, is_negative(format, term.digit), size.times(term.scale));
  }
  if (listing.horizon) add_to(text, false, "O(" + listing.horizon->scale + ")");
  return text;
}

}  // namespace

std::optional<Power> power_of(const Scale& scale) {
  if (scale.exponent.size() > 1) return std::nullopt;
  return scale.exponent.empty() ? 0 : power_in(scale.exponent[0]);
}

Listing list_terms(const Answer& answer, Format format, std::size_t terms) {
  if (!answer.is_nested()) return list_record(calc::shown_part(answer, format, terms));
  Listing listing;
  for (const Term& term : answer.nested) {
    ListedTerm listed{.scale = scale_text(*term.scale), .power = power_of(*term.scale)};
    const Bits digit = nearest_digit(format, term.digit.value).value_or(0);
    if (is_zero(format, digit) || listing.terms.size() == terms) {
      listing.horizon = std::move(listed);
      break;
    }
    listed.digit = digit;
    listing.terms.push_back(std::move(listed));
  }
  return listing;
}

std::string value_text(const Answer& answer, Format format, std::size_t terms) {
  if (!answer.is_nested()) return record_text(format, calc::shown_part(answer, format, terms));
  return listing_text(list_terms(answer, format, terms), format);
}

std::string value_json_members(const Answer& answer, Format format, std::size_t terms) {
  if (!answer.is_nested()) {
    return record_json_members(format, calc::shown_part(answer, format, terms));
  }
  const Listing listing = list_terms(answer, format, terms);
  std::string list;
  for (const ListedTerm& term : listing.terms) {
    list += fmt::format(R"({}{{"digit": "{}", "scale": "{}"}})", list.empty() ? "" : ", ",
                        digit_text(format, term.digit), term.scale);
  }
  return fmt::format(R"("nested": "{}", "terms": [{}], "horizon": {})",
                     listing_text(listing, format), list,
                     listing.horizon ? '"' + listing.horizon->scale + '"' : "null");
}

}  // namespace grossone::nested
