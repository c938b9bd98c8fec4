#include "host/compiler/cpp/lowering.hpp"

#include <fmt/core.h>

#include <numeric>

#include "host/compiler/backend/evaluate.hpp"

namespace grossone::cpp {
namespace {

/// A larger struct is passed by its address.
constexpr std::int64_t kMostPassedCells = 8;

}  // namespace

ir::FunctionId Lowering::function(Function& callee, const Token& use) {
  const auto [known, is_new] = functions_.emplace(&callee, ir::kNone);
  if (!is_new && known->second == ir::kNone) {
    throw outside_subset(use, "recursion",
                         fmt::format("'{}' is called while it runs, so write a loop", callee.name));
  }
  if (!is_new) return known->second;
  tree.complete(callee);
  if (callee.body == nullptr && !callee.is_extern_c && !callee.is_kernel) {
    throw Fault{&use, fmt::format("'{}' is declared, but not defined", callee.name)};
  }
  ir::Function lowered = Body(*this, *callee.token, &callee).lower_function();
  module_.functions.push_back(std::move(lowered));
  return functions_[&callee] = static_cast<ir::FunctionId>(module_.functions.size() - 1);
}

bool Lowering::writes_statics(Function& function, int depth) {
  if (const auto known = writers_.find(&function); known != writers_.end()) return known->second;
  writers_[&function] = true;  // for a circle of calls
  tree.complete(function);
  const auto writes = [&](Function* callee) {
    return depth == kStackDepth || writes_statics(*callee, depth + 1);
  };
  const bool found = function.body == nullptr || function.writes_statics ||
                     std::ranges::any_of(function.callees, writes);
  return writers_[&function] = found;
}

Lowering::Passing Lowering::passing(Function& owner, Qualified declared) {
  const Cells size = declared.type->size;
  if (size[0] + size[1] > kMostPassedCells) return Passing::address;
  if (!declared.is_reference || (owner.is_kernel && declared.is_const)) return Passing::cells;
  if (!declared.is_const || !declared.type->is_complete || owner.result.is_reference)
    return Passing::address;
  // A copy serves, if nothing can change the original meanwhile.
  const auto can_write = [](const Variable* other) {
    return other->declared.is_reference && !other->declared.is_const;
  };
  const bool is_safe = std::ranges::none_of(owner.parameters, can_write) && !writes_statics(owner);
  return is_safe && declared.type->element == nullptr ? Passing::cells : Passing::address;
}

Place Lowering::new_objects(const Type* type, ir::Object::Kind kind, const std::string& name) {
  Place place{.in_memory = true};
  for (const ir::Bank bank : ir::kBanks) {
    const Type* element = type;
    while (element->element != nullptr) element = element->element;
    if (element->size.at(bank) == 0) continue;
    const bool is_second = bank == ir::kInteger && element->size[ir::kRecord] > 0 && !name.empty();
    place.address.at(bank).object = module_.add({.kind = kind,
                                                 .bank = bank,
                                                 .size = type->size.at(bank),
                                                 .name = is_second ? name + "_words" : name});
  }
  return place;
}

ir::Function Lowering::initialiser(const Token& at, Place place, const Type* type,
                                   const Expr* value) {
  return Body(*this, at).lower_initialiser(place, type, value);
}

bool Lowering::evaluate(const ir::Function& initialiser, Place place) {
  List<ir::ObjectId> targets;
  for (const ir::Value& address : place.address) {
    if (address.object != 0) targets.push_back(address.object);
  }
  return ir::evaluate(module_, initialiser, targets, budget_);
}

Place Lowering::static_variable(const Variable& variable) {
  if (const auto known = statics_.find(&variable); known != statics_.end()) return known->second;
  using Kind = ir::Object::Kind;
  const Token& at = *variable.token;
  const Type* type = variable.declared.type;
  if (variable.is_constant && type->bank() == ir::kInteger && !variable.is_extern_c) {
    if (const auto number =
            variable.initial == nullptr ? 0 : Body(*this, at).folded(*variable.initial)) {
      watchables_.push_back({nullptr, &variable, {.value = ir::number(*number)}});
      return statics_[&variable] = watchables_.back().place;
    }
  }
  const Kind kind = !variable.is_defined   ? Kind::foreign
                    : variable.is_extern_c ? Kind::exported
                                           : Kind::variable;
  const Place place = statics_[&variable] =
      new_objects(type, kind, variable.is_hidden ? "" : std::string(at.text));
  if (variable.first_register != 0) {
    List<ir::Reg>& registers = module_.objects[place.address[ir::kRecord].object].registers;
    registers.resize(type->size[ir::kRecord]);
    std::iota(registers.begin(), registers.end(), variable.first_register);
  }
  if (!variable.is_hidden) watchables_.push_back({nullptr, &variable, place});
  if (variable.is_set_late) return place;
  if (variable.initial != nullptr) {
    ir::Function function = initialiser(at, place, type, variable.initial);
    if (!evaluate(function, place)) {
      if (variable.is_local || variable.is_constant) {
        throw Fault{
            &at, fmt::format("the value of '{}' cannot be found before the program runs", at.text)};
      }
      module_.functions.push_back(std::move(function));
      initialisers_[variable.number] = {&at, std::ssize(module_.functions) - 1};
      return place;
    }
  }
  for (const ir::Value& address : place.address) {
    if (address.object != 0 && variable.declared.is_const && kind == Kind::variable)
      module_.objects[address.object].kind = Kind::constant;
  }
  return place;
}

std::int64_t Lowering::constant(const Expr& value) {
  if (const auto number = Body(*this, *value.token).folded(value)) return *number;
  const Place place = new_objects(value.type, ir::Object::Kind::variable, "");
  if (!evaluate(initialiser(*value.token, place, value.type, &value), place)) {
    throw Fault{value.token, "this constant has no value: it fails, or takes too long"};
  }
  return module_.objects[place.address[ir::kInteger].object].words.at(0);
}

void Lowering::lower_tree() {
  for (const Variable* variable : tree.statics) static_variable(*variable);
  for (Function* entry : tree.entries) {
    const ir::FunctionId id = function(*entry, *entry->token);
    if (entry->is_main) module_.entry = id;
  }
}

ir::FunctionId Lowering::firmware_function(std::string_view name, SourceLine use) {
  if (Function* found = tree.find(name)) return function(*found, *found->token);
  throw ir::Refusal{use, "a program starts with #include <grossone/kernel.hpp>"};
}

void Lowering::call_initialisers() {
  if (initialisers_.empty()) return;
  if (module_.entry == ir::kNone) {
    throw Fault{initialisers_.begin()->second.first, "without `main`, nothing computes this value"};
  }
  ir::Function& entry = module_.functions[module_.entry];
  List<ir::Instruction> calls;
  for (const auto& [number, call] : initialisers_)
    calls.push_back(entry.new_call({call.second}, call.first->line));
  List<ir::Instruction>& code = entry.blocks[entry.layout.front()].code;
  code.insert(code.begin(), calls.begin(), calls.end());
}

}  // namespace grossone::cpp
