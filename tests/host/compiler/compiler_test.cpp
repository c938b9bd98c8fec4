// Compiled expressions against the host's own IEEE arithmetic.
#include "host/compiler/compiler.hpp"

#include <fmt/core.h>

#include <cmath>
#include <random>

#include "host/base/text/numeral.hpp"
#include "host/compiler/cpp/compile.hpp"
#include "host/device/asm/disassembler.hpp"
#include "tests/support/harness.hpp"

namespace grossone::compiler {
namespace {

/// Sends the values of `nodes` at the time 0.75, from a routine that hoists its constants.
Program program_for(const Graph& graph, const std::vector<NodeId>& nodes, const Machine& machine) {
  const auto generate = [&](Linkage& linkage) {
    Frame frame;
    for (int index = 16; index < machine.registers; ++index) frame.spare_registers.push_back(index);
    std::vector<Assignment> results;
    for (const NodeId node : nodes)
      results.push_back({node, linkage.address("results", results.size())});
    Compiler compiler(graph, linkage, frame);
    compiler.routine("routine", results, {.hoist = true, .memos = true});
    compiler.finish();
  };
  const std::string text = fmt::format(R"(
    #include "ode/operations.hpp"
    using namespace grossone::kernel;
    extern "C" {{ Record model_time = 0.75, results[{}]; void model_setup(); void routine(); }}
    int main() {{ model_setup(); routine(); for (const Record& x : results) out(x); }})",
                                       nodes.size());
  return compile({"test.cpp", text}, machine, {.generate = generate});
}

std::vector<double> on_device(const Graph& graph, const std::vector<NodeId>& nodes, int registers) {
  Machine machine;
  machine.registers = registers;
  const test::Outcome outcome =
      test::run_assembly(disassemble(program_for(graph, nodes, machine)), Engine::fast, machine);
  EXPECT_EQ(outcome.stop.trap, Trap::none) << outcome.cause;
  std::vector<double> values;
  for (const Record& record : outcome.records) {
    values.push_back(to_double(machine.format, record.digit_at(0)));
  }
  return values;
}

/// Operations that are exact or correctly rounded on both sides.
double on_host(Op op, double a, double b, double c) {
  switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::negate: return -a;
    case Op::sqrt: return std::sqrt(a);
    case Op::floor: return std::floor(a);
    case Op::abs: return std::abs(a);
    case Op::min: return std::min(a, b);
    case Op::max: return std::max(a, b);
    case Op::less: return a < b ? 1 : 0;
    case Op::less_equal: return a <= b ? 1 : 0;
    case Op::not_equal: return a != b ? 1 : 0;
    case Op::logical_or: return a != 0 || b != 0 ? 1 : 0;
    case Op::logical_and: return a != 0 && b != 0 ? 1 : 0;
    default: return a != 0 ? b : c;
  }
}

TEST(Compiler, RandomGraphsSurviveSpillsCallsAndBranches) {
  constexpr std::array kOps{
      Op::add,    Op::add,       Op::subtract,   Op::multiply,   Op::multiply,    Op::divide,
      Op::negate, Op::sqrt,      Op::floor,      Op::abs,        Op::min,         Op::max,
      Op::less,   Op::not_equal, Op::less_equal, Op::logical_or, Op::logical_and, Op::select};
  for (unsigned seed = 0; seed < 150; ++seed) {
    std::mt19937 random(seed);
    Graph graph;
    std::vector<NodeId> nodes{graph.apply(Op::time), graph.number("0"), graph.number("1"),
                              graph.number("2.5")};
    std::vector<double> values{0.75, 0, 1, 2.5};
    while (nodes.size() < 120) {
      const Op op = kOps.at(random() % kOps.size());
      std::array<std::size_t, 3> picked{};
      std::array<NodeId, 3> inputs{};
      for (int i = 0; i < arity(op); ++i) {
        picked.at(i) = random() % 5 == 0 ? 0 : random() % nodes.size();
        inputs.at(i) = nodes[picked.at(i)];
      }
      const double value = on_host(op, values[picked[0]], values[picked[1]], values[picked[2]]);
      if (!(std::abs(value) < 1e20)) continue;
      nodes.push_back(graph.apply(op, inputs));
      values.push_back(value);
    }
    const auto kept = static_cast<std::ptrdiff_t>(5 + seed % 50);
    EXPECT_EQ(on_device(graph, {nodes.end() - kept, nodes.end()}, seed % 2 == 0 ? 16 : 20),
              std::vector(values.end() - kept, values.end()))
        << "seed " << seed;
  }
}

TEST(Compiler, SharesAndHoists) {
  Graph graph;
  const NodeId time = graph.apply(Op::time);
  const NodeId root = graph.apply(Op::sqrt, {graph.number("2")});
  const NodeId cube = graph.apply(Op::power, {time, graph.number("3")});
  const NodeId square = graph.apply(Op::power, {time, graph.number("2")});
  const Program program = program_for(
      graph, {graph.apply(Op::divide, {cube, root}), graph.apply(Op::divide, {square, root})}, {});
  std::string f;
  for (std::uint32_t pc = 0; pc < program.code.size(); ++pc) {
    if (program.routine_at(pc) == "routine") f += disassemble(program.code[pc]) + '\n';
  }
  EXPECT_THAT(f, testing::HasSubstr("div"));
  EXPECT_THAT(f, testing::Not(testing::HasSubstr("call")));
  EXPECT_THAT(f, testing::Not(testing::ContainsRegex("mul(.|\n)*mul(.|\n)*mul")));
}

TEST(Compiler, AChainOfBranchesDoesNotDouble) {
  Graph graph;
  const NodeId time = graph.apply(Op::time);
  NodeId value = time;
  for (int i = 0; i < 100; ++i) {
    const NodeId one = graph.number("1");
    value = graph.apply(
        Op::select, {graph.apply(Op::less, {time, graph.number(std::to_string(i))}),
                     graph.apply(Op::add, {value, one}), graph.apply(Op::subtract, {value, one})});
  }
  EXPECT_THAT(on_device(graph, {value}, 16), testing::ElementsAre(98.75));
}

}  // namespace
}  // namespace grossone::compiler
