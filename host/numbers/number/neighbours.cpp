#include "host/numbers/number/neighbours.hpp"

#include <fmt/core.h>

#include <cmath>

#include "host/numbers/number/calculus.hpp"
#include "host/numbers/number/station.hpp"

namespace grossone::number {
namespace {

/// The neighbours lie at these multiples of a step.
constexpr std::array kNeighbours{-1, -2, 1, 2};
/// The steps, as shares of the point. The long one is above any tolerance, and the short one is
/// within the function's own scale.
constexpr std::array kShares{0x1p-7, 0x1p-14};
/// A value is contradicted if it misses by so many times what the neighbours are unsure of.
constexpr int kMargin = 8;

using Samples = std::array<Number, kNeighbours.size()>;

Number size_of(const Number& x) { return abs(x.leading_term()); }

/// What the samples of a smooth function say of its value in their midst, if that is not `own`.
std::optional<Number> contradiction(const Number& own, const Samples& samples) {
  const auto& [left, far_left, right, far_right] = samples;
  const Number near = (left + right) / 2;
  const Number far = (far_left + far_right) / 2;
  Number middle = near + (near - far) / 3;
  const Number unsure = size_of(near - far) + size_of(2 * (right - left) - (far_right - far_left));
  const Number gap = own - middle;
  const double noise = std::ldexp(1.0, -precision(machine_in_use().format) / 3);
  const Number allowed = kMargin * (unsure + size_of(gap.error_bound())) + noise * size_of(middle);
  if (compare(size_of(gap), allowed) != Order::greater) return std::nullopt;
  return middle;
}

/// Empty if a side takes the point's own branches throughout, or lies outside the domain.
std::vector<Expansion> neighbours_of(const Expansion& own, const Number& at, const Number& step,
                                     const std::function<Expansion(const Number&)>& expand) {
  std::vector<Expansion> found;
  try {
    for (const int place : kNeighbours) {
      found.push_back(expand(at + place * step));
      const bool ends_side = found.size() % 2 == 0;
      if (ends_side && found.back().path == own.path && found.end()[-2].path == own.path) return {};
    }
  } catch (const std::exception&) {
    return {};
  }
  return found;
}

/// By how much a neighbour's Taylor polynomial misses the value at the point.
Number miss(const Expansion& own, const Expansion& neighbour, const Number& offset) {
  Number sum;
  for (std::size_t j = neighbour.derivatives.size(); j-- > 0;) {
    sum = neighbour.derivatives[j] - sum * offset / (j + 1);
  }
  return size_of(sum - own.derivatives[0]);
}

/// Whether they lie on one curve with the point, and not on other pieces of the function: the
/// nearer one on each side misses it by less.
bool lead_to_point(const Expansion& own, const std::vector<Expansion>& around, const Number& step) {
  const Number noise =
      std::ldexp(1.0, -2 * precision(machine_in_use().format) / 3) * size_of(own.derivatives[0]);
  return std::ranges::all_of(std::array{0, 2}, [&](std::size_t i) {
    const Number far = miss(own, around[i + 1], kNeighbours.at(i + 1) * step);
    return compare(miss(own, around[i], kNeighbours.at(i) * step), 0.6 * far + noise) !=
           Order::greater;
  });
}

/// What the neighbours make of the derivative of order j, if they contradict it.
std::optional<Number> other_derivative(const Expansion& own, const std::vector<Expansion>& around,
                                       const Number& step, std::size_t j) {
  Samples theirs;
  Samples secants;
  for (std::size_t i = 0; i < theirs.size(); ++i) {
    const std::vector<Number>& there = around[i].derivatives;
    theirs.at(i) = there[j];
    if (j > 0) secants.at(i) = (there[j - 1] - own.derivatives[j - 1]) / (kNeighbours.at(i) * step);
  }
  const std::optional<Number> other = contradiction(own.derivatives[j], theirs);
  // A search by halves has the derivative 0 everywhere, and only its values tell.
  return other || j == 0 ? other : contradiction(own.derivatives[j], secants);
}

}  // namespace

void check_with_neighbours(const Expansion& own, std::size_t first, const Number& at,
                           const std::function<Expansion(const Number&)>& expand) try {
  if (own.path == 0 || first >= own.derivatives.size()) return;
  for (const double share : kShares) {
    const Number step = share * (at.leading_term().is_zero() ? 1 : size_of(at));
    const std::vector<Expansion> around = neighbours_of(own, at, step, expand);
    if (around.empty() || (first > 0 && !lead_to_point(own, around, step))) continue;
    for (std::size_t j = first; j < own.derivatives.size(); ++j) {
      const std::optional<Number> other = other_derivative(own, around, step, j);
      if (!other) continue;
      throw AccuracyError(
          fmt::format("the function's values near the point give about {} for {}, and its branches "
                      "at the point give {}; a loop that stops when its finite digit has converged "
                      "needs more rounds for the others",
                      other->leading_term().text(),
                      j == 0 ? "the limit" : fmt::format("the derivative of order {}", j),
                      own.derivatives[j].leading_term().text()),
          {});
    }
  }
} catch (const NumberError&) {  // NOLINT(bugprone-empty-catch)
  // The check's own differences have left the digit's range, which says nothing of the function.
}

}  // namespace grossone::number
