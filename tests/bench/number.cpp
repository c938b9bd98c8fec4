// What an operation of Number costs, from the call to the result on the host.
#include "host/numbers/number/number.hpp"

#include <benchmark/benchmark.h>

#include <functional>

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
