#include "host/model/unsupported.hpp"

#include <fmt/core.h>

namespace grossone::model {
namespace {

struct Feature {
  std::string_view word;
  std::string_view name;
};

constexpr Feature kFunctions[] = {
    {"poisson", "Poisson's random numbers"}, {"ishift", "assignments by index"},
    {"set", "assignments by index"},         {"hom_bcs", "boundary-value functions"},
    {"lgamma", "special functions"},         {"besselj", "special functions"},
    {"bessely", "special functions"},        {"besseli", "special functions"},
};

constexpr Feature kKeywords[] = {
    {"markov", "Markov chains"},          {"volterra", "integral equations"},
    {"solve", "algebraic equations"},     {"export", "exports to compiled code"},
    {"mksol", "the pH tools' solutions"},
};

}  // namespace

Fault unsupported(Place place, std::string_view features, std::string_view written) {
  return {place, fmt::format("{} are not supported ('{}')", features, written), true};
}

void refuse_construct(const Token& name, const Tokens& after) {
  const std::string key = lower_case(name.text);
  if (key == "int" && (after.peek().is("{") || after.peek().is("["))) {
    throw unsupported(name.place, "integral equations", name.text);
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
