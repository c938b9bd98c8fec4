// Calls, on both of their sides, and the functions of kernel.hpp that are instructions.
#include <fmt/core.h>

#include <utility>

#include "host/compiler/cpp/lowering.hpp"

namespace grossone::cpp {
namespace {

/// Any other function with a mnemonic's name is that instruction.
constexpr auto kSpellings =
    std::to_array<std::pair<std::string_view, Opcode>>({{"operator+", Opcode::add},
                                                        {"operator-", Opcode::sub},
                                                        {"operator*", Opcode::mul},
                                                        {"operator/", Opcode::div},
                                                        {"operator==", Opcode::beq},
                                                        {"operator!=", Opcode::bne},
                                                        {"operator<", Opcode::blt},
                                                        {"operator>=", Opcode::bge},
                                                        {"has_terms", Opcode::bterm},
                                                        {"set_degree", Opcode::degree},
                                                        {"inexact", Opcode::getflags},
                                                        {"set_inexact", Opcode::setflags},
                                                        {"give_up", Opcode::fail}});

std::optional<Opcode> opcode_of(const Function& function) {
  if (!function.is_builtin()) return std::nullopt;
  if (function.name == "operator-" && function.parameters.size() == 1) return Opcode::neg;
  if (function.name == "trunc" && function.parameters.size() == 1) return std::nullopt;
  for (const auto& [name, op] : kSpellings) {
    if (function.name == name) return op;
  }
  const InstructionInfo* row = find_instruction(function.name);
  return row == nullptr ? std::nullopt : std::optional(row->opcode);
}

}  // namespace

// What a reference names is read only once all arguments have been found.
List<Place> Body::arguments(const Expr& call) {
  List<Place> places;
  places.reserve(call.operands.size());
  const bool has_effects = std::ranges::any_of(call.operands, &Expr::has_effects);
  for (std::size_t i = 0; i < call.operands.size(); ++i) {
    const Expr& argument = *call.operands[i];
    const Qualified declared = call.function->parameters[i]->declared;
    const bool by_reference = declared.is_reference && argument.is_lvalue;
    const bool by_address =
        by_reference && unit_.passing(*call.function, declared) == Lowering::Passing::address;
    Place place = by_address ? place_of(argument) : lower(argument);
    if (!by_reference && !argument.type->is_aggregate())
      place = {.value = read(place, argument.type->bank())};
    places.push_back(has_effects && (place.in_memory || !by_reference) ? hold(place) : place);
  }
  return places;
}

const Expr* Body::formula_of(Function& function) {
  if (!function.is_kernel && (!function.is_constexpr || unit_.goal_ == ir::Goal::debugging))
    return nullptr;
  unit_.tree.complete(function);
  if (function.body == nullptr || function.body->parts.size() != 1 ||
      std::ranges::count(expanding_, &function) > 0)
    return nullptr;
  const auto is_copied = [](Qualified declared) {
    return declared.type->is_aggregate() && !declared.is_reference;
  };
  if (is_copied(function.result) ||
      std::ranges::any_of(function.parameters, is_copied, &Variable::declared))
    return nullptr;
  const Statement& only = *function.body->parts[0];
  return only.kind == Statement::Kind::result ? only.value : nullptr;
}

void Body::expand(const Expr& call, const std::function<void()>& lower_formula) {
  const List<Place> places = arguments(call);
  expanding_.push_back(call.function);
  for (std::size_t i = 0; i < places.size(); ++i) bind(*call.function->parameters[i], places[i]);
  lower_formula();
  expanding_.pop_back();
}

List<ir::Value> Body::pass(Place place, const Type* type, Lowering::Passing passing) {
  List<ir::Value> values;
  if (passing == Lowering::Passing::address) place = in_memory(place, type);
  for (const ir::Bank bank : ir::kBanks) {
    const std::int64_t count = type->size.at(bank);
    if (passing == Lowering::Passing::address && count > 0)
      values.push_back(place.address.at(bank));
    for (std::int64_t i = 0; passing == Lowering::Passing::cells && i < count; ++i) {
      values.push_back(read(offset(place, {i, i}), bank));
    }
  }
  return values;
}

// Adds the registers in which it arrives. The caller of this must let them arrive first.
Place Body::receive(List<ir::Reg>& regs, const Type* type, Lowering::Passing passing) {
  const bool by_address = passing == Lowering::Passing::address;
  Place place =
      by_address || !type->is_aggregate() ? Place{.in_memory = by_address} : new_local(type);
  for (const ir::Bank bank : ir::kBanks) {
    const std::int64_t count = type->size.at(bank);
    if (by_address && count > 0)
      place.address.at(bank) = {regs.emplace_back(out_.new_reg(ir::kInteger))};
    for (std::int64_t i = 0; !by_address && i < count; ++i) {
      place.value = {regs.emplace_back(out_.new_reg(bank))};
      if (place.in_memory) write(offset(place, {i, i}), bank, place.value);
    }
  }
  return place;
}

// A large struct is built in `result`, if that is given.
Place Body::call(const Expr& expr, std::optional<Place> result) {
  using enum Lowering::Passing;
  Function& callee = *expr.function;
  if (opcode_of(callee) || (callee.is_builtin() && callee.name == "exactly")) return builtin(expr);
  if (const Expr* formula = formula_of(callee)) {
    Place place;
    expand(expr, [&] {
      place = callee.result.is_reference || expr.type->kind == Type::Kind::none
                  ? place_of(*formula)
                  : Place{.value = value(*formula)};
    });
    return place;
  }
  const List<Place> places = arguments(expr);
  ir::Call site{unit_.function(callee, *expr.token)};
  const auto add = [&](const List<ir::Value>& values) {
    site.arguments.insert(site.arguments.end(), values.begin(), values.end());
  };
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Qualified declared = callee.parameters[i]->declared;
    add(pass(places[i], declared.type, unit_.passing(callee, declared)));
  }
  if (callee.is_builtin()) add({ir::number(-1)});  // a routine of math/ gets no memo
  const bool is_built_here =
      !callee.result.is_reference && unit_.passing(callee, callee.result) == address;
  if (is_built_here)
    add(pass(result ? *result : result.emplace(new_local(expr.type)), expr.type, address));
  const std::size_t number = out_.calls.size();
  const ir::Instruction at = out_.new_call(std::move(site), line_);
  emit(at.op, 0, 0, at.c);
  if (is_built_here) return result.value_or(Place{});
  return receive(out_.calls[number].results, expr.type,
                 callee.result.is_reference ? address : cells);
}

ir::Function Body::lower_function() {
  using enum Lowering::Passing;
  using Kind = ir::Function::Kind;
  Function& function = *source_;
  const Step step(*this, *function.token);
  out_.always_inline = function.always_inline;
  out_.kind = function.is_builtin()      ? Kind::library
              : !function.is_extern_c    ? Kind::inner
              : function.body == nullptr ? Kind::foreign
                                         : Kind::exported;
  for (const Variable* parameter : function.parameters) {
    const Qualified declared = parameter->declared;
    const Lowering::Passing passing = unit_.passing(function, declared);
    Place place = receive(out_.parameters, declared.type, passing);
    if (passing == address && !declared.is_reference) {
      const Place original = std::exchange(place, new_local(declared.type));
      copy(place, declared.type, original);
    }
    bind(*parameter, place);
  }
  if (function.is_builtin()) out_.parameters.push_back(out_.new_reg(ir::kInteger));

  const Type* type = function.result.type;
  const bool by_reference = function.result.is_reference;
  const bool is_built_there = !by_reference && unit_.passing(function, function.result) == address;
  if (is_built_there || by_reference || !type->is_aggregate()) {
    result_ = receive(is_built_there ? out_.parameters : out_.results, type,
                      is_built_there || by_reference ? address : cells);
  } else {
    result_ = new_local(type);
  }
  exit_ = new_block();
  const bool is_main = function.is_main;
  if (function.body != nullptr) {
    lower(*function.body);
    line_ = function.body->token->line;
    if (is_main) write(result_, ir::kInteger, {});
    if (!is_main && type->kind != Type::Kind::none) stop("a function has ended without its result");
  }
  start(exit_);
  if (type->is_aggregate() && !by_reference && !is_built_there) {
    for (const ir::Value& cell : pass(result_, type, cells)) out_.results.push_back(cell.reg);
  }
  if (is_main) {
    const std::array sides{new_block(), new_block()};
    branch(Opcode::ibeq, result_.value, {}, sides[1], sides[0]);
    start(sides[0]);
    stop("main has returned a status other than 0");
    start(sides[1]);
    out_.results.clear();
  }
  end(is_main ? Opcode::halt : Opcode::ret, 0, 0, ir::kNone);
  return std::move(out_);
}

void Body::fail(ir::Value code) {
  emit(Opcode::fail, 0, 0, code);
  if (current_ != ir::kNone) close();
}

void Body::stop(std::string_view message) {
  if (current_ == ir::kNone) return;
  emit(Opcode::unguard);
  fail(ir::number(module_.message_code(message)));
}

Place Body::builtin(const Expr& expr) {
  const Function& callee = *expr.function;
  const std::optional<Opcode> op = opcode_of(callee);
  if (!op) {
    const Expr& text = *expr.operands[0];
    if (text.kind != Expr::Kind::message) throw Fault{text.token, "this must be a text in quotes"};
    try {
      return {.value = compute(Opcode::ld, 0,
                               module_.literal(parse_record(text.text, module_.machine)))};
    } catch (const InputError& error) {
      throw Fault{text.token, fmt::format("this is no constant:\n{}", error.what())};
    }
  }
  if (info(*op).c == Operand::target) {
    return choose(expr, expr.type,
                  [](bool holds) { return Place{.value = ir::number(holds ? 1 : 0)}; });
  }
  const List<ir::Value> operands = operands_of(expr);
  if (callee.name == "give_up") emit(Opcode::unguard);
  return instruction(expr, *op, operands);
}

List<ir::Value> Body::operands_of(const Expr& call) {
  List<ir::Value> values;
  values.reserve(call.operands.size());
  for (const Place& place : arguments(call))
    values.push_back(read(place, call.operands[values.size()]->type->bank()));
  return values;
}

bool Body::builtin_condition(const Expr& expr, ir::BlockId yes, ir::BlockId no) {
  const std::optional<Opcode> op =
      expr.kind == Expr::Kind::call ? opcode_of(*expr.function) : std::nullopt;
  if (!op || info(*op).c != Operand::target) return false;
  const List<ir::Value> operands = operands_of(expr);
  end(*op, operands[0].reg, operands.size() > 1 ? operands[1].reg : 0, yes, no);
  return true;
}

// The function's parameters are the instruction's inputs, in the order of its fields.
Place Body::instruction(const Expr& expr, Opcode op, List<ir::Value> operands) {
  const InstructionInfo& row = info(op);
  if (row.three_address()) {
    emit_series(op, std::move(operands));
    return {};
  }
  auto next = operands.begin();
  ir::Reg a = row.a == Operand::r_in ? next++->reg : 0;
  if (row.writes_record() || row.writes_integer())
    a = out_.new_reg(row.writes_record() ? ir::kRecord : ir::kInteger);
  if (row.a == Operand::r_both) set(a, *next++);
  const ir::Reg b = row.b == Operand::none ? 0 : next++->reg;
  ir::Value c = row.c == Operand::none ? ir::Value{} : *next++;
  if (row.c == Operand::r_steps) {
    if (!next->is_number() || next->offset < 0 || next->offset > kMaxSteps) {
      throw Fault{expr.token,
                  fmt::format("the number of steps must be a constant from 0 to {}", kMaxSteps)};
    }
    c.offset = next->offset;
  }
  op == Opcode::fail ? fail(c) : emit(op, a, b, c);
  return {.value = {row.a == Operand::r_in ? 0 : a}};
}

}  // namespace grossone::cpp
