// client [ENGINE]: records, a program, and an ODE whose f is a C++ lambda.
#include <array>
#include <grossone/grossone.hpp>
#include <iostream>

namespace {

void multiply(grossone::Engine engine) {
  const grossone::Machine machine = grossone::named_machine("default");
  const auto device = grossone::make_device(engine, machine);
  grossone::Driver driver(*device);
  driver.load(grossone::assemble({"square.s", "mul r2, r1, r1\nhalt"}, machine));
  driver.set_record(1, grossone::parse_record("5G - 10G^-1", machine));
  driver.run();
  std::cout << "square: " << grossone::record_text(machine.format, driver.record(2)) << '\n';
}

void oscillate(grossone::Engine engine) {
  const auto f = [](auto /*t*/, const auto& y) { return std::array{y[1], -y[0]}; };
  const grossone::Solver solver(grossone::Ode::from_function(f, {1, 0}),
                                {.to = "pi", .every = "pi/3"});
  solver.run(
      [](const grossone::Row& row) { std::cout << "cos(" << row[0] << ") = " << row[1] << '\n'; },
      engine);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const grossone::Engine engine = grossone::parse_engine(argc > 1 ? argv[1] : "fast");
    multiply(engine);
    oscillate(engine);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
