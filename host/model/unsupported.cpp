#include "host/model/unsupported.hpp"

#include <fmt/core.h>

namespace grossone::model {
namespace {

struct Feature {
  std::string_view word;
  std::string_view name;
};

constexpr Feature kFunctions[] = {
    {"delay", "delays"},
    {"del_shft", "delays"},
    {"ran", "random functions"},
    {"normal", "random functions"},
    {"poisson", "random functions"},
    {"shift", "shifted variables"},
    {"ishift", "shifted variables"},
    {"set", "shifted variables"},
    {"hom_bcs", "boundary-value functions"},
    {"erf", "special functions"},
    {"erfc", "special functions"},
    {"lgamma", "special functions"},
    {"besselj", "special functions"},
    {"bessely", "special functions"},
    {"besseli", "special functions"},
};

/// By the start of the keyword, as in XPPAUT.
constexpr Feature kKeywords[] = {
    {"w", "noise terms"},
    {"m", "Markov chains"},
    {"t", "tables"},
    {"v", "integral equations"},
    {"so", "algebraic equations"},
    {"sp", "special arrays"},
    {"e", "exports to compiled code"},
    {"o", "option files"},
};

}  // namespace

Fault unsupported(Place place, std::string_view features, std::string_view written) {
  return {place, fmt::format("{} are not supported ('{}')", features, written)};
}

void refuse_construct(const Token& name, const Tokens& after) {
  const std::string key = lower_case(name.text);
  if (key == "int" && (after.peek().is("{") || after.peek().is("["))) {
    throw unsupported(name.place, "integral equations", name.text);
  }
  if (key == "sum" && lower_case(after.peek().text) == "of") {
    throw unsupported(name.place, "indexed sums", name.text);
  }
}

void refuse_function(const std::string& name, Place place) {
  const std::string key = lower_case(name);
  for (const Feature& feature : kFunctions) {
    if (key == feature.word) throw unsupported(place, feature.name, name);
  }
}

void refuse_keyword(const Token& keyword) {
  const std::string key = lower_case(keyword.text);
  for (const Feature& feature : kKeywords) {
    if (key.starts_with(feature.word)) throw unsupported(keyword.place, feature.name, keyword.text);
  }
}

}  // namespace grossone::model
