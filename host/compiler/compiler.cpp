#include "host/compiler/compiler.hpp"

#include <utility>

#include "host/compiler/logic.hpp"
#include "host/compiler/lowering.hpp"
#include "host/compiler/operations.hpp"
#include "host/compiler/schedule.hpp"

namespace grossone::compiler {

/// Generates one routine from nodes of the lowered graph.
class Compiler::Routine {
 public:
  Routine(Compiler& owner, std::string_view name, std::span<const Assignment> results,
          const RoutineOptions& options)
      : owner_(owner),
        linkage_(owner.linkage_),
        graph_(owner.lowering_.graph()),
        out_(linkage_.write(name)),
        results_(results),
        options_(options),
        steps_(schedule(graph_, roots(results), options.hoist,
                        linkage_.module().machine.program_words)),
        values_(steps_.size()) {}

  void generate() {
    const SourceLine declared = out_.function().line;
    for (now_ = 0; now_ < steps_.size(); ++now_) {
      const int line = graph_[steps_[now_].node].line;
      out_.set_line(line > 0 ? SourceLine{owner_.frame_.file, line} : declared);
      step(steps_[now_]);
    }
    out_.set_line(declared);
    out_.leave();
    if (wide_ != ir::kNone && out_.start(wide_))
      out_.call(linkage_.module(), linkage_.routine(options_.wide_twin));
    linkage_.define(out_);
  }

 private:
  /// A value that lies in memory is loaded again after so many steps, and not held in a register.
  static constexpr std::size_t kReloadAfter = 12;

  struct Value {
    ir::Reg reg = 0;
    /// Of a given value: its address, and the last step that `reg` may serve.
    std::optional<ir::Value> home;
    ValueId until = 0;
  };
  struct Branch {
    ir::BlockId otherwise;
    ir::BlockId after;
    ir::Reg value;
  };

  static std::vector<NodeId> roots(std::span<const Assignment> results) {
    std::vector<NodeId> nodes;
    for (const Assignment& result : results) nodes.push_back(result.value);
    return nodes;
  }

  ir::Reg use(ValueId id) {
    Value& value = values_[id];
    if (!value.home) return value.reg;
    if (value.reg < first_valid_ || value.until < now_)
      value.reg = out_.compute(Opcode::ld, 0, *value.home).reg;
    value.until = now_ + kReloadAfter;
    return value.reg;
  }

  void step(const Step& step) {
    const Node& node = graph_[step.node];
    if (step.kind == Step::Kind::given) {
      if (node.op != Op::number || node.text != "0")
        values_[now_].home = owner_.home_of(step.node, options_.hoist);
      return;
    }
    const bool has_halves = step.kind == Step::Kind::compute && node.op == Op::half_power;
    std::vector<ir::Reg> inputs(has_halves ? 1 : step.inputs.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) inputs[i] = use(step.inputs[i]);
    ir::Reg& value = values_[now_].reg;
    switch (step.kind) {
      case Step::Kind::compute: value = compute(node, inputs); break;
      case Step::Kind::multiply_add:
        out_.set(value = out_.new_reg(ir::kRecord), {inputs[0]});
        out_.emit(Opcode::mac, value, inputs[1], {inputs[2]});
        break;
      case Step::Kind::result:
        out_.emit(Opcode::st, inputs[0], 0, results_[step.index].home);
        break;
      default: value = branch(step.kind, inputs[0]);
    }
  }

  ir::Reg compute(const Node& node, std::span<const ir::Reg> inputs) {
    const bool reports = node.op == Op::watch || node.op == Op::report;
    if (options_.report && (reports || node.op == Op::side)) {
      const std::string_view table = node.op == Op::watch ? "model_watches" : "model_switches";
      out_.emit(Opcode::st, inputs.back(), 0, linkage_.address(table, node.index));
    }
    if (node.op == Op::moderate) leave_if_huge(inputs[1]);
    if (reports || node.op == Op::moderate) return inputs[0];
    if (node.op == Op::side && options_.report && owner_.frame_.holds_sides) {
      const ir::Value side =
          out_.compute(Opcode::ld, 0, linkage_.address("model_sides", node.index));
      return linkage_.call(out_, "model_held_side", std::array{inputs[0], side.reg});
    }
    const bool has_memo = options_.memos && owner_.frame_.memos > 0 && takes_memo(node.op);
    if (has_memo) --owner_.frame_.memos;
    return write_operation(linkage_, out_, graph_, node, inputs,
                           has_memo ? owner_.extend(owner_.memos_, kRecordsPerMemo) : kNoMemo);
  }

  void leave_if_huge(ir::Reg exponent) {
    if (wide_ == ir::kNone) wide_ = out_.new_block();
    const ir::BlockId next = out_.new_block();
    out_.end(Opcode::ibne, linkage_.call(out_, "model_is_huge", {&exponent, 1}), 0, wide_, next);
    out_.start(next);
  }

  /// Returns the value of the `if`.
  ir::Reg branch(Step::Kind kind, ir::Reg input) {
    if (kind == Step::Kind::branch) {
      const ir::BlockId first = out_.new_block();
      branches_.push_back({out_.new_block(), out_.new_block(), out_.new_reg(ir::kRecord)});
      out_.end(Opcode::beq, input, 0, branches_.back().otherwise, first);
      out_.start(first);
      return 0;
    }
    const Branch open = branches_.back();
    out_.set(open.value, {input});
    out_.jump(open.after);
    out_.start(kind == Step::Kind::otherwise ? open.otherwise : open.after);
    if (kind == Step::Kind::join) branches_.pop_back();
    first_valid_ = static_cast<ir::Reg>(out_.function().banks.size());
    return open.value;
  }

  Compiler& owner_;
  Linkage& linkage_;
  const Graph& graph_;
  ir::Writer out_;
  std::span<const Assignment> results_;
  const RoutineOptions& options_;
  std::vector<Step> steps_;
  std::vector<Value> values_;
  ValueId now_ = 0;
  /// What was loaded into an earlier register may have been loaded on another path.
  ir::Reg first_valid_ = 1;
  std::vector<Branch> branches_;
  ir::BlockId wide_ = ir::kNone;
};

Compiler::Compiler(const Graph& graph, Linkage& linkage, Frame frame)
    : lowering_(graph),
      linkage_(linkage),
      frame_(std::move(frame)),
      pinned_(linkage.module().add({.size = 0})),
      hoisted_(linkage.module().add({.size = 0, .name = "model_constants"})),
      memos_(linkage.module().add({.size = 0, .name = "model_memos"})) {
  lower_logic(lowering_);
  lower_arithmetic(lowering_);
}

ir::Value Compiler::extend(ir::ObjectId id, int records) {
  std::int64_t& size = linkage_.module().objects[id].size;
  return {0, std::exchange(size, size + records), id};
}

ir::Value Compiler::home_of(NodeId id, bool may_pin) {
  const Node& node = lowering_.graph()[id];
  if (node.op == Op::state) return linkage_.address("argument", node.index);
  if (node.op == Op::slope) return linkage_.address("slope", node.index);
  if (node.op == Op::time) return linkage_.address("model_time");
  if (may_pin) {
    if (const auto known = constants_.find(id); known != constants_.end()) return known->second;
    if (!frame_.spare_registers.empty()) {
      linkage_.module().objects[pinned_].registers.push_back(frame_.spare_registers.back());
      frame_.spare_registers.pop_back();
      return constants_[id] = extend(pinned_, 1);
    }
  }
  if (node.op == Op::input) return linkage_.address("model_inputs", node.index);
  if (is_leaf(node.op)) return literal_address(linkage_.module(), node);
  return constants_[id] = extend(hoisted_, 1);
}

void Compiler::routine(std::string_view name, std::span<const Assignment> results,
                       const RoutineOptions& options) {
  std::vector<Assignment> lowered(results.begin(), results.end());
  for (Assignment& result : lowered) result.value = lowering_[result.value];
  Routine(*this, name, lowered, options).generate();
}

void Compiler::finish() {
  std::vector<Assignment> constants;
  for (const auto& [id, home] : constants_) constants.push_back({id, home});
  const RoutineOptions options;
  Routine(*this, "model_setup", constants, options).generate();
}

}  // namespace grossone::compiler
