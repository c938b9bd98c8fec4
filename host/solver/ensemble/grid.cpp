#include "host/solver/ensemble/grid.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/solver/ensemble/programs.hpp"

namespace grossone::ensemble {
namespace {

constexpr std::uint64_t kMostMembers = 1'000'000'000'000;

/// A request for an axis, whose values are still text.
struct Request {
  std::string text;
  std::string name;
  std::vector<std::string> values;
  std::uint64_t count = 0;
};

/// Splits at each `separator` outside brackets, and drops the spaces around the parts.
std::vector<std::string> parts_of(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  int depth = 0;
  for (const char letter : text) {
    depth += static_cast<int>(letter == '(') - static_cast<int>(letter == ')');
    if (letter == separator && depth == 0) {
      parts.emplace_back();
    } else if (letter != ' ' || !parts.back().empty()) {
      parts.back() += letter;
    }
  }
  for (std::string& part : parts) part.erase(part.find_last_not_of(' ') + 1);
  return parts;
}

Request parse_request(const std::string& text) {
  const std::vector<std::string> sides = parts_of(text, '=');
  const std::vector<std::string> range = parts_of(sides.back(), ':');
  Request request{text, sides[0], range.size() == 1 ? parts_of(range[0], ',') : range};
  if (sides.size() != 2 || request.name.empty() || (range.size() != 1 && range.size() != 3) ||
      std::ranges::count(request.values, "") > 0) {
    throw InputError(fmt::format(
        "--vary takes NAME=A:B:N for N values from A to B, or NAME=A,B,..., not '{}'", text));
  }
  request.count = request.values.size();
  if (range.size() == 1) return request;
  const mpq_class count = parse_decimal(range[2]).value_or(0);
  if (count.get_den() != 1 || count < 1 || count > kMostMembers) {
    throw InputError(fmt::format(
        "--vary {}: the last part is the number of values, a whole number from 1 to 1e12", text));
  }
  request.count = count.get_num().get_ui();
  request.values.resize(request.count == 1 ? 1 : 2);
  return request;
}

/// A decimal is kept exact, so that 0:1:11 has the 0.3 that a user would type. The device computes
/// anything else.
mpq_class value_of(const std::string& value, const Request& request, const ModelSource& source,
                   const Settings& settings, const Machine& machine) {
  if (const std::optional<mpq_class> decimal = parse_decimal(value)) {
    if (nearest_digit(machine.format, *decimal)) return *decimal;
  } else {
    const OdeFile file = source({.set = settings.set,
                                 .constants = {{"--vary", value}},
                                 .allow_outside = settings.allow_outside});
    const NodeId node = file.constants.at("--vary");
    const std::vector<Bits> digits = constant_values(file.model, {&node, 1}, machine);
    if (!digits.empty()) return digit_value(machine.format, digits[0]);
  }
  throw InputError(fmt::format("--vary {}: {} has no value in {}", request.text, value,
                               name_of(machine.format)));
}

}  // namespace

Bits Axis::at(std::uint64_t index, Format format) const {
  const mpq_class value = count == values.size()
                              ? values[index]
                              : values[0] + (values[1] - values[0]) * index / (count - 1);
  return nearest_digit(format, value).value_or(0);
}

std::uint64_t Grid::size() const {
  std::uint64_t members = 1;
  for (const Axis& axis : axes) {
    if (axis.count > kMostMembers / members) {
      throw InputError("--vary: the grid has more than 1e12 members");
    }
    members *= axis.count;
  }
  return members;
}

std::vector<std::uint64_t> Grid::places(std::uint64_t member) const {
  std::vector<std::uint64_t> result(axes.size());
  for (std::size_t i = axes.size(); i-- > 0; member /= axes[i].count) {
    result[i] = member % axes[i].count;
  }
  return result;
}

std::vector<Bits> Grid::values(std::uint64_t member) const {
  std::vector<Bits> result;
  for (const std::uint64_t place : places(member)) {
    result.push_back(axes[result.size()].at(place, format));
  }
  return result;
}

std::string Grid::label(std::uint64_t member) const {
  const std::vector<Bits> digits = values(member);
  std::string text;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    text +=
        fmt::format("{}{}={}", i == 0 ? "" : ", ", axes[i].column, digit_text(format, digits[i]));
  }
  return text;
}

std::vector<std::string> Plan::warnings() const { return programs->common().warnings(); }

std::vector<std::string> Plan::columns() const {
  const Job& job = programs->common().job;
  std::vector<std::string> names;
  for (const Axis& axis : grid.axes) names.push_back(axis.column);
  names.insert(names.end(), job.columns.begin(), job.columns.end());
  return names;
}

Problem Plan::problem_of(std::uint64_t member) const {
  const std::vector<Bits> digits = grid.values(member);
  Problem one = programs->of(digits)->problem;
  for (Input& input : one.model.inputs) {
    const auto axis = std::ranges::find(grid.axes, input.name, &Axis::input);
    if (axis == grid.axes.end()) continue;
    input.preset = input.is_flag ? "1" : digit_text(grid.format, digits[axis - grid.axes.begin()]);
  }
  return one;
}

Plan make_plan(const ModelSource& source, Settings settings, std::span<const std::string> vary,
               const Target& target) {
  const Machine& machine = target.machine;
  if (vary.empty()) throw InputError("an ensemble needs something to vary");
  std::vector<Request> requests;
  settings.open.clear();
  for (const std::string& item : vary) {
    requests.push_back(parse_request(item));
    settings.open.push_back(requests.back().name);
  }
  Plan plan{target, {machine.format}};
  for (const Request& request : requests) {
    Axis& axis = plan.grid.axes.emplace_back(Axis{.count = request.count});
    for (const std::string& value : request.values) {
      axis.values.push_back(value_of(value, request, source, settings, machine));
    }
  }
  static_cast<void>(plan.grid.size());
  plan.programs = std::make_shared<Programs>(source, std::move(settings), target, plan.grid);
  return plan;
}

}  // namespace grossone::ensemble
