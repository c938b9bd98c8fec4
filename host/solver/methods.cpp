#include "host/solver/methods.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "emu/error.hpp"
#include "host/compiler/cpp/load.hpp"
#include "host/model/scope.hpp"

namespace grossone {
namespace {

const std::vector<MethodInfo>& methods() {
  using enum MethodInfo::Takes;
  using enum Scheme;
  constexpr std::optional<Scheme> none;
  const auto own = [](int order) { return order == 0 ? std::nullopt : std::optional(order); };
  static const std::vector<MethodInfo> rows{
#define PAIRS(...) __VA_ARGS__
#define METHOD(identifier, name, firmware, constants, order, scheme, takes, help) \
  {Method::identifier, name, firmware, {PAIRS constants}, own(order), scheme, takes, help},
#include "host/solver/methods.def"
#undef METHOD
#undef PAIRS
  };
  return rows;
}

std::string one_of(const std::vector<std::string>& names) {
  if (names.size() == 1) return names[0];
  return fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

}  // namespace

const MethodInfo& info(Method method) {
  return *std::ranges::find(methods(), method, &MethodInfo::method);
}

std::string methods_that_take(MethodInfo::Takes option) {
  std::vector<std::string> names;
  for (const MethodInfo& row : methods()) {
    if (row.takes(option)) names.emplace_back(row.name);
  }
  return one_of(names);
}

Method parse_method(std::string_view name) {
  if (is_device_cpp(name)) return Method::file;
  const auto found = std::ranges::find(methods(), name, &MethodInfo::name);
  if (found != methods().end()) return found->method;
  const std::vector<std::string> names(kMethodNames.begin(), kMethodNames.end());
  throw InputError(fmt::format("there is no method '{}': use {}{}", name, one_of(names),
                               model::suggestion(std::string(name), names)));
}

Scheme parse_scheme(std::string_view name) {
  if (name == "euler") return Scheme::euler;
  if (name == "picard") return Scheme::picard;
  throw InputError(fmt::format("there is no scheme '{}': use euler or picard", name));
}

}  // namespace grossone
