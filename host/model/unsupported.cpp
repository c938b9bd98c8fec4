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

constexpr Feature kKeywords[] = {
    {"wiener", "noise terms"},
    {"markov", "Markov chains"},
    {"table", "tables"},
    {"volterra", "integral equations"},
    {"solve", "algebraic equations"},
    {"special", "special arrays"},
    {"export", "exports to compiled code"},
    {"mksol", "the pH tools' solutions"},
    {"options", "option files"},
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
    if (feature.word.starts_with(key.substr(0, 3))) {
      throw unsupported(keyword.place, feature.name, keyword.text);
    }
  }
}

}  // namespace grossone::model
