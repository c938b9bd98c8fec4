// What an operation of Number costs, from the call to the result on the host.
#include "host/numbers/number/number.hpp"

#include <benchmark/benchmark.h>

#include <array>
#include <cmath>
#include <functional>
#include <random>
#include <span>

#include "host/numbers/number/linalg.hpp"

namespace grossone::bench {
namespace {

/// Two terms, whose products and sums are exact or all round.
Number short_number(bool rounded, int i) {
  return rounded ? (1.1 + 0.37 * i) + (0.3 + 0.01 * i) / G : (3 + i) + (2 * i + 1) / G;
}

/// With few operands the device still has them. With many, each must be sent again.
template <class Operation>
void time_number(benchmark::State& state, Operation operation, bool rounded, int operands) {
  std::vector<Number> numbers;
  numbers.reserve(operands);
  for (int i = 0; i < operands; ++i) numbers.push_back(short_number(rounded, i));
  std::size_t next = 0;
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(operation(numbers[next], numbers[next + 1]));
    next = next + 2 == numbers.size() ? 0 : next + 2;
  }
}

template <class Operation>
bool add_number_benchmarks(const std::string& name, Operation operation) {
  const auto add = [&](const char* kind, bool rounded, int operands) {
    benchmark::RegisterBenchmark(("number/" + name + kind).c_str(), time_number<Operation>,
                                 operation, rounded, operands);
  };
  add("/exact", false, 8);
  add("/rounded", true, 8);
  add("/sent", true, 4096);
  return true;
}

const Number kDivisor = 0.7;

const Number& sparse() {
  static const Number value = sqrt(G) + 0.3;
  return value;
}

const Number& tower() {
  static const Number value = pow(2, G) + log(G);
  return value;
}

/// Three digits at consecutive powers, as one would write them by hand.
using Triple = std::array<double, 3>;
constexpr std::size_t kEquations = 40;

std::vector<std::vector<Triple>> random_triples() {
  std::mt19937 random(1);
  std::uniform_real_distribution digit(-1.0, 1.0);
  std::vector rows(kEquations, std::vector<Triple>(kEquations));
  for (std::vector<Triple>& row : rows) {
    for (Triple& x : row) x = {digit(random), digit(random), digit(random)};
  }
  return rows;
}

void eliminate_by_hand(std::vector<std::vector<Triple>>& a) {
  for (std::size_t k = 0; k < kEquations; ++k) {
    std::swap(a[k], *std::ranges::max_element(std::span(a).subspan(k), {},
                                              [&](auto& row) { return std::abs(row[k][0]); }));
    for (std::size_t i = k + 1; i < kEquations; ++i) {
      const Triple& pivot = a[k][k];
      Triple factor = a[i][k];
      factor[0] /= pivot[0];
      factor[1] = (factor[1] - factor[0] * pivot[1]) / pivot[0];
      factor[2] = (factor[2] - factor[0] * pivot[2] - factor[1] * pivot[1]) / pivot[0];
      for (std::size_t j = k + 1; j < kEquations; ++j) {
        const Triple& x = a[k][j];
        a[i][j][0] -= factor[0] * x[0];
        a[i][j][1] -= factor[0] * x[1] + factor[1] * x[0];
        a[i][j][2] -= factor[0] * x[2] + factor[1] * x[1] + factor[2] * x[0];
      }
    }
  }
}

void time_hand_elimination(benchmark::State& state) {
  const std::vector<std::vector<Triple>> given = random_triples();
  for ([[maybe_unused]] auto round : state) {
    std::vector<std::vector<Triple>> a = given;
    eliminate_by_hand(a);
    benchmark::DoNotOptimize(a);
  }
}
BENCHMARK(time_hand_elimination)->Name("number/elimination/struct");

void time_linalg_elimination(benchmark::State& state) {
  const NumberScope scope({.terms = 3});
  NumberRows a;
  for (const std::vector<Triple>& row : random_triples()) {
    a.emplace_back();
    for (const Triple& x : row) a.back().push_back(x[0] + (x[1] + x[2] / G) / G);
  }
  benchmark::DoNotOptimize(linalg::det(a));  // which compiles the program
  for ([[maybe_unused]] auto round : state) benchmark::DoNotOptimize(linalg::det(a));
}
BENCHMARK(time_linalg_elimination)->Name("number/elimination/linalg");

const bool kNumberBenchmarks =
    add_number_benchmarks("add", std::plus<>()) && add_number_benchmarks("sub", std::minus<>()) &&
    add_number_benchmarks("mul", std::multiplies<>()) &&
    add_number_benchmarks("less", std::less<>()) &&
    add_number_benchmarks("div", [](const Number& a, const Number&) { return a / kDivisor; }) &&
    add_number_benchmarks("series", std::divides<>()) &&
    add_number_benchmarks("sparse", [](const Number& a, const Number&) { return a * sparse(); }) &&
    add_number_benchmarks("nested", [](const Number& a, const Number&) { return a * tower(); }) &&
    add_number_benchmarks("exp", [](const Number& a, const Number&) { return exp(a / 4096); });

}  // namespace
}  // namespace grossone::bench
