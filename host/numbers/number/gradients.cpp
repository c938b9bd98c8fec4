// The derivatives of functions of several variables.
#include "host/numbers/number/calculus.hpp"
#include "host/numbers/number/tape.hpp"

namespace grossone {
namespace {

using number::Tape;

/// One output as a function of one coordinate.
NumberFunction along(const VectorFunction& f, std::vector<Number> at, std::size_t output,
                     std::size_t coordinate) {
  return [&f, at = std::move(at), output, coordinate](const Number& x) {
    std::vector<Number> point = at;
    point[coordinate] = x;
    return f(point).at(output);
  };
}

/// The derivatives of one order by each coordinate alone, with all the care that `diff` takes.
NumberRows one_by_one(const VectorFunction& f, const std::vector<Number>& at, std::size_t outputs,
                      int order) {
  NumberRows rows(outputs);
  for (std::size_t i = 0; i < outputs; ++i) {
    for (std::size_t j = 0; j < at.size(); ++j) {
      rows[i].push_back(diff(along(f, at, i, j), at[j], order));
    }
  }
  return rows;
}

/// A function that has no value at the point itself still has one beside it.
std::size_t count_outputs(const VectorFunction& f, const std::vector<Number>& at) {
  std::size_t count = 0;
  const auto counting = [&](const std::vector<Number>& x) {
    count = f(x).size();
    return std::vector<Number>(1);
  };
  diff(along(counting, at, 0, 0), at[0], 0);
  return count;
}

VectorFunction as_vector(const FieldFunction& f) {
  return [&f](const std::vector<Number>& x) { return std::vector{f(x)}; };
}

void require_coordinates(const std::vector<Number>& at) {
  if (at.empty()) throw InputError("the point must have at least one coordinate");
}

}  // namespace

NumberRows jacobian(const VectorFunction& f, const std::vector<Number>& at) {
  require_coordinates(at);
  try {
    const Tape tape(f, at);
    if (tape.path() == 0) {
      std::vector<Tape::Partial> partials;
      for (std::size_t i = 0; i < tape.outputs(); ++i) {
        for (std::uint32_t j = 0; j < at.size(); ++j) partials.push_back({i, {j}});
      }
      const std::vector<Number> values = tape.values(partials, Side::both);
      NumberRows rows;
      for (auto row = values.begin(); row != values.end(); row += std::ssize(at)) {
        rows.emplace_back(row, row + std::ssize(at));
      }
      return rows;
    }
  } catch (const NumberError&) {  // NOLINT(bugprone-empty-catch)
    // The point may be a removable one, or lie on a branch whose sides agree.
  }
  return one_by_one(f, at, count_outputs(f, at), 1);
}

std::vector<Number> gradient(const FieldFunction& f, const std::vector<Number>& at) {
  return jacobian(as_vector(f), at).at(0);
}

NumberRows hessian(const FieldFunction& f, const std::vector<Number>& at) {
  require_coordinates(at);
  const VectorFunction wrapped = as_vector(f);
  const Tape tape(wrapped, at);
  if (tape.path() != 0) one_by_one(wrapped, at, 1, 2);  // throws if a loop has stopped too soon
  std::vector<Tape::Partial> partials;
  for (std::uint32_t i = 0; i < at.size(); ++i) {
    for (std::uint32_t j = 0; j <= i; ++j) partials.push_back({0, {i, j}});
  }
  const std::vector<Number> values = tape.values(partials, Side::both);
  NumberRows rows(at.size(), std::vector<Number>(at.size()));
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::vector<std::uint32_t>& by = partials[k].variables;
    rows[by[0]][by[1]] = rows[by[1]][by[0]] = values[k];
  }
  return rows;
}

}  // namespace grossone
