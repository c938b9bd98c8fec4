// What the device does for each operation of a graph, on records.
#pragma once

#include "host/compiler/linkage.hpp"
#include "host/model/graph.hpp"

namespace grossone::compiler {

/// The address that gives a routine of math/ no memo.
inline constexpr ir::Value kNoMemo = ir::number(-1);

/// The address of a number, of pi or of an Op::record. Throws InputError if the digit format cannot
/// hold it.
ir::Value literal_address(ir::Module& module, const Node& node);

/// Whether its routine can keep its last result in a memo.
bool takes_memo(Op op);

/// Writes the code for a node with inputs, whose values are in `inputs`. An Op::half_power needs
/// only the first.
ir::Reg write_operation(Linkage& linkage, ir::Writer& out, const Graph& graph, const Node& node,
                        std::span<const ir::Reg> inputs, ir::Value memo = kNoMemo);

/// Defines the functions of kernel.hpp that the program calls and that are formulas.
void define_derived_functions(Linkage& linkage);

}  // namespace grossone::compiler
