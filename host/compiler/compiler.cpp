#include "host/compiler/compiler.hpp"

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/compiler/allocator.hpp"
#include "host/compiler/logic.hpp"
#include "host/compiler/lowering.hpp"
#include "host/compiler/operations.hpp"

namespace grossone::compiler {

/// Generates one subroutine from nodes of the lowered graph.
class Compiler::Routine {
 public:
  Routine(Compiler& owner, std::span<const Assignment> results, const RoutineOptions& options)
      : owner_(owner),
        graph_(owner.lowering_.graph()),
        out_(owner.listing_),
        results_(results),
        options_(options),
        steps_(schedule(graph_, roots(results), options.hoist, owner.machine_.program_words)),
        allocator_(steps_, owner.frame_.last_temporary, out_) {}

  void generate(std::string_view name) {
    out_.current_line = 0;
    out_.add("\n{}:", name);
    for (ValueId now = 0; now < steps_.size(); ++now) {
      out_.current_line = graph_[steps_[now].node].line;
      step(now);
    }
    out_.current_line = 0;
    out_.add("  ret");
    owner_.spill_slots_ = std::max(owner_.spill_slots_, allocator_.slots_used());
  }

 private:
  struct Branch {
    int label;
    int slot;
  };

  static std::vector<NodeId> roots(std::span<const Assignment> results) {
    std::vector<NodeId> nodes;
    for (const Assignment& result : results) nodes.push_back(result.value);
    return nodes;
  }

  void step(ValueId now) {
    const Step& step = steps_[now];
    const Node& node = graph_[step.node];
    if (step.kind == Step::Kind::given) {
      return allocator_.place(now, owner_.home_of(step.node, options_.hoist));
    }
    if (step.kind == Step::Kind::compute && !library_routine(node.op).empty()) return call(now);

    std::vector<int> inputs;
    for (const ValueId input : step.inputs) inputs.push_back(allocator_.use(input));
    allocator_.release(now);
    switch (step.kind) {
      case Step::Kind::compute: return compute(now, inputs);
      case Step::Kind::multiply_add: return multiply_add(now, inputs);
      case Step::Kind::result: return out_.store(inputs[0], results_[step.index].home);
      default: return branch(now, inputs[0]);
    }
  }

  /// A value that is about to go to a register of the caller's is computed there.
  std::optional<int> final_register(ValueId now) const {
    if (now + 1 == steps_.size() || steps_[now + 1].kind != Step::Kind::result) return std::nullopt;
    const Home& home = results_[steps_[now + 1].index].home;
    return home.in_register() ? std::optional(home.index) : std::nullopt;
  }

  int destination(ValueId now) {
    const std::optional<int> index = final_register(now);
    if (!index) return allocator_.define(now);
    allocator_.place(now, {*index});
    return *index;
  }

  void compute(ValueId now, const std::vector<int>& inputs) {
    const Node& node = graph_[steps_[now].node];
    if (mnemonic(node.op).empty()) return pass_on(now, inputs);
    const int target = destination(now);
    if (node.op == Op::side && options_.report) {
      return out_.add("  model_side r{}, r{}, {}", target, inputs[0], node.index);
    }
    out_.add("  {} r{}, r{}{}", mnemonic(node.op), target, inputs[0],
             inputs.size() == 2 ? fmt::format(", r{}", inputs[1]) : "");
  }

  /// An operation that is there for its effect, and whose value is its first input.
  void pass_on(ValueId now, const std::vector<int>& inputs) {
    const Node& node = graph_[steps_[now].node];
    if (node.op == Op::moderate) {
      out_.add("  model_unless_moderate r{}, {}", inputs[1], options_.wide_twin);
    } else if (node.op == Op::require) {
      out_.add("  {}", requirement(node, inputs[0]));
    } else if (options_.report) {
      out_.add("  st r{}, {} + {}", inputs.back(),
               node.op == Op::watch ? "model_watches" : "model_switches", node.index);
    }
    if (allocator_.is_free(inputs[0])) return allocator_.define_in(now, inputs[0]);
    out_.store(inputs[0], {destination(now)});
  }

  void multiply_add(ValueId now, const std::vector<int>& inputs) {
    const int sum = inputs[0];
    if (allocator_.is_free(sum)) {
      allocator_.define_in(now, sum);
      return out_.add("  mac r{}, r{}, r{}", sum, inputs[1], inputs[2]);
    }
    // The sum lives on, so the copy that takes the product must not land on a factor.
    const int target = allocator_.define(now, inputs);
    out_.add("  mov r{}, r{}\n  mac r{}, r{}, r{}", target, sum, target, inputs[1], inputs[2]);
  }

  void call(ValueId now) {
    const Node& node = graph_[steps_[now].node];
    const std::string_view name = library_routine(node.op);
    // The solver's own `past` is compiled, and keeps no registers.
    const bool is_solvers = node.op == Op::past;
    if (!is_solvers) owner_.library_.insert(name);
    allocator_.prepare_call(now, is_solvers ? owner_.frame_.last_temporary : kLastLibraryRegister);
    if (node.op == Op::half_power) out_.add("  imov x2, {}", graph_[node.inputs[1]].text);
    const bool remembers =
        (function_of(node.op) != nullptr && shape_of(node.op) != Shape::choice) ||
        node.op == Op::half_power;
    if (remembers && options_.memos && owner_.memos_ < owner_.frame_.memos) {
      out_.add("  imov x1, model_memos + {}*MEMO_RECORDS", owner_.memos_++);
    } else if (remembers) {
      out_.add("  imov x1, -1");
    }
    out_.add("  call {}", name);
    allocator_.define_in(now, 1);
  }

  // The paths meet with every value in memory, the value of the `if` included.
  void branch(ValueId now, int input) {
    if (steps_[now].kind == Step::Kind::branch) {
      allocator_.flush();
      branches_.push_back({owner_.labels_++, allocator_.new_slot()});
      return out_.add("  beq r{}, r0, .else{}", input, branches_.back().label);
    }
    const auto [label, slot] = branches_.back();
    out_.add("  st r{}, {}", input, Allocator::slot_address(slot));
    allocator_.flush();
    if (steps_[now].kind == Step::Kind::otherwise) {
      return out_.add("  jump .end{0}\n.else{0}:", label);
    }
    out_.add(".end{}:", label);
    allocator_.place_in_slot(now, slot);
    branches_.pop_back();
  }

  Compiler& owner_;
  const Graph& graph_;
  Listing& out_;
  std::span<const Assignment> results_;
  RoutineOptions options_;
  std::vector<Step> steps_;
  Allocator allocator_;
  std::vector<Branch> branches_;
};

Compiler::Compiler(const Graph& graph, Machine machine, Frame frame)
    : lowering_(graph), machine_(std::move(machine)), frame_(std::move(frame)) {
  lower_logic(lowering_);
  lower_arithmetic(lowering_);
  listing_.add(".include \"compiled.s\"");
}

std::string Compiler::literal_text(const Node& node) const {
  if (node.op == Op::pi) return "pi";
  if (node.op == Op::number && !parse_digit(machine_.format, node.text)) {
    throw InputError(fmt::format("{}the number {:.40} is too large for {}",
                                 node.line > 0 ? fmt::format("line {}: ", node.line) : "",
                                 node.text, name_of(machine_.format)));
  }
  return node.text;
}

Home Compiler::home_of(NodeId id, bool may_pin) {
  const Node& node = lowering_.graph()[id];
  if (node.op == Op::state) return frame_.states.at(node.index);
  if (node.op == Op::slope) return frame_.slopes.at(node.index);
  if (node.op == Op::time) return frame_.time;
  if (node.op == Op::number && node.text == "0") return {0};
  if (may_pin) {
    if (const auto known = constants_.find(id); known != constants_.end()) return known->second;
    if (!frame_.spare_registers.empty()) {
      constants_[id] = {frame_.spare_registers.back()};
      frame_.spare_registers.pop_back();
      return constants_[id];
    }
  }
  if (node.op == Op::input) return Home::memory(fmt::format("model_inputs + {}", node.index));
  if (is_leaf(node.op)) return Home::memory("=" + literal_text(node));
  return constants_[id] = Home::memory(fmt::format("model_constants + {}", constants_in_memory_++));
}

void Compiler::routine(std::string_view name, std::span<const Assignment> results,
                       const RoutineOptions& options) {
  std::vector<Assignment> lowered(results.begin(), results.end());
  for (Assignment& result : lowered) result.value = lowering_[result.value];
  Routine(*this, lowered, options).generate(name);
}

Listing Compiler::finish() {
  std::vector<Assignment> constants;
  for (const auto& [id, home] : constants_) constants.push_back({id, home});
  Routine(*this, constants, {}).generate("model_setup");

  listing_.add("\nmodel_constants: .records {}", constants_in_memory_);
  listing_.add("model_spill: .records {}", spill_slots_);
  if (memos_ > 0) {
    listing_.add(".include \"math/memo.s\"\nmodel_memos: .records {}*MEMO_RECORDS", memos_);
  }
  for (const std::string_view name : library_) listing_.add(".include \"math/{}.s\"", name);
  return std::move(listing_);
}

}  // namespace grossone::compiler
