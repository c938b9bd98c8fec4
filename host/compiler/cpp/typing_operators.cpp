// Operators and calls.
#include <fmt/format.h>

#include "host/compiler/cpp/typing.hpp"

namespace grossone::cpp {
namespace {

struct IntegerOperator {
  std::string_view symbol;
  Opcode op;
  bool is_swapped = false;
};

constexpr auto kIntegerOperators = std::to_array<IntegerOperator>({{"+", Opcode::iadd},
                                                                   {"-", Opcode::isub},
                                                                   {"*", ir::kMultiply},
                                                                   {"/", ir::kDivide},
                                                                   {"%", ir::kRemainder},
                                                                   {"&", Opcode::iand},
                                                                   {"|", Opcode::ior},
                                                                   {"^", Opcode::ixor},
                                                                   {"<<", Opcode::ishl},
                                                                   {">>", Opcode::ishr},
                                                                   {"==", Opcode::ibeq},
                                                                   {"!=", Opcode::ibne},
                                                                   {"<", Opcode::iblt},
                                                                   {">=", Opcode::ibge},
                                                                   {">", Opcode::iblt, true},
                                                                   {"<=", Opcode::ibge, true}});

/// Counted in the tree, with the members that a list leaves out.
constexpr std::int64_t kMostOperands = 4'000'000;

bool can_overload(const Expr* value) {
  return value->type != nullptr && value->type->has_operators();
}

std::string types_text(std::span<const Expr* const> values) {
  std::vector<std::string> names;
  for (const Expr* value : values)
    names.push_back(value->type == nullptr ? "{...}" : value->type->name);
  return fmt::format("({})", fmt::join(names, ", "));
}

Fault no_operator(const Token& at, std::string_view op, const List<const Expr*>& operands) {
  return {&at, fmt::format("there is no operator {} for {}", op, types_text(operands))};
}

void add_associated(std::string_view name, std::span<const Expr* const> arguments,
                    List<Function*>& functions) {
  for (const Expr* argument : arguments) {
    const Scope* home = argument->type == nullptr ? nullptr : argument->type->home;
    if (home == nullptr || !home->symbols.contains(name)) continue;
    for (Function* function : home->symbols.at(name).functions) {
      if (std::ranges::count(functions, function) == 0) functions.push_back(function);
    }
  }
}

void note_index(const Expr* value, bool must_be_constant, Variable* array = nullptr) {
  if (Variable* part = value->variable; part != nullptr && part->is_local) {
    part->is_index = true;
    part->must_unroll = part->must_unroll || must_be_constant;
    if (array != nullptr && array->is_extern_c && std::ranges::count(part->indexed, array) == 0)
      part->indexed.push_back(array);
  }
  if (value->kind != Expr::Kind::arithmetic && value->kind != Expr::Kind::conversion &&
      value->kind != Expr::Kind::index)
    return;
  for (const Expr* operand : value->operands) note_index(operand, must_be_constant, array);
}

}  // namespace

const Expr* Typing::add(Expr expr) {
  expr.is_constant = expr.kind == Expr::Kind::variable ? expr.variable->is_constant
                     : expr.kind == Expr::Kind::call
                         ? expr.function->is_constexpr
                         : expr.kind != Expr::Kind::assignment && expr.kind != Expr::Kind::let;
  expr.has_effects = expr.kind == Expr::Kind::assignment ||
                     (expr.kind == Expr::Kind::call &&
                      (!expr.function->is_kernel || expr.function->result.is_reference));
  for (const Expr* operand : expr.operands) {
    if (operand == nullptr) continue;
    expr.is_constant = expr.is_constant && operand->is_constant;
    expr.has_effects = expr.has_effects || operand->has_effects;
    expr.depth = std::max(expr.depth, operand->depth + 1);
  }
  size_ += 1 + std::ssize(expr.operands);
  if (size_ > kMostOperands) {
    throw Fault{expr.token, fmt::format("a program has at most {} operands", kMostOperands)};
  }
  if (expr.depth > kMostExpressionDepth) {
    throw Fault{expr.token, fmt::format("an expression is at most {} operations deep; split it",
                                        kMostExpressionDepth)};
  }
  return &expressions_.emplace_back(std::move(expr));
}

const Expr* Typing::number(const Token& at, std::int64_t value, const Type* type) {
  return add({.token = &at, .type = type, .value = value});
}

const Expr* Typing::use(const Token& at, Variable* variable) {
  if (variable->declared.type == nullptr)
    throw outside_subset(at, "use of a member without its struct");
  return add({.kind = Expr::Kind::variable,
              .token = &at,
              .type = variable->declared.type,
              .variable = variable,
              .is_lvalue = true,
              .is_read_only = variable->declared.is_const});
}

const Expr* Typing::member(const Token& name, const Expr* object) {
  const List<Member>& members = type_of(object)->members;
  const auto found = std::ranges::find(members, name.text, &Member::name);
  if (found != members.end()) return member(name, object, found - members.begin());
  throw Fault{&name, fmt::format("'{}' has no member '{}'", object->type->name, name.text)};
}

const Expr* Typing::member(const Token& at, const Expr* object, std::size_t number) {
  const Qualified declared = object->type->members[number].declared;
  return add({.kind = Expr::Kind::member,
              .token = &at,
              .type = declared.type,
              .operands = {object},
              .value = static_cast<std::int64_t>(number),
              .is_lvalue = object->is_lvalue,
              .is_read_only = object->is_read_only || declared.is_const});
}

const Expr* Typing::index(const Token& at, const Expr* array, const Expr* place) {
  if (type_of(array)->element == nullptr)
    throw Fault{&at, fmt::format("'{}' is no array", array->type->name)};
  note_index(place, false, array->variable);
  return add({.kind = Expr::Kind::index,
              .token = &at,
              .type = array->type->element,
              .operands = {array, convert(place, wide)},
              .is_lvalue = array->is_lvalue,
              .is_read_only = array->is_read_only});
}

const Expr* Typing::conditional(const Token& at, const Expr* test, const Expr* first,
                                const Expr* second) {
  Expr result{.kind = Expr::Kind::conditional, .token = &at, .type = first->type};
  if (first->type == second->type && first->type != nullptr) {
    result.is_lvalue = first->is_lvalue && second->is_lvalue;
    result.is_read_only = first->is_read_only || second->is_read_only;
    // A struct is chosen by its address, so beside a temporary a variable is copied.
    for (const Expr** side : {&first, &second}) {
      if (!result.is_lvalue && (*side)->is_lvalue && result.type->is_aggregate())
        *side = cast(at, *side, result.type);
    }
  } else {
    const auto either = [&](const Type* type) {
      return type_of(first) == type || type_of(second) == type;
    };
    const bool is_wide = type_of(first)->is_wide || type_of(second)->is_wide;
    result.type = either(record) ? record : either(decimal) ? decimal : is_wide ? wide : integer;
    first = convert(first, result.type);
    second = convert(second, result.type);
  }
  result.operands = {this->test(test), first, second};
  return add(std::move(result));
}

Function* Typing::choose(const Token& at, std::span<Function* const> candidates,
                         std::span<const Expr* const> arguments) const {
  const std::size_t count = arguments.size();
  const auto rank_in = [&](const Function* candidate, std::size_t i) {
    return rank(arguments[i], candidate->parameters[i]->declared);
  };
  const auto is_viable = [&](const Function* candidate) {
    const List<Variable*>& parameters = candidate->parameters;
    bool fits = count == parameters.size() ||
                (count < parameters.size() && parameters[count]->initial != nullptr);
    for (std::size_t i = 0; fits && i < count; ++i) fits = rank_in(candidate, i) != kImpossible;
    return fits;
  };
  const auto beats = [&](const Function* a, const Function* b) {
    bool is_better = a == b;
    for (std::size_t i = 0; i < count; ++i) {
      if (rank_in(a, i) > rank_in(b, i)) return false;
      is_better = is_better || rank_in(a, i) < rank_in(b, i);
    }
    return is_better;
  };
  Function* best = nullptr;
  for (Function* candidate : candidates) {
    if (is_viable(candidate) && (best == nullptr || beats(candidate, best))) best = candidate;
  }
  const auto is_rival = [&](const Function* other) {
    return other != best && is_viable(other) && !beats(best, other);
  };
  if (best == nullptr || std::ranges::none_of(candidates, is_rival)) return best;
  throw Fault{&at, fmt::format("several functions '{}' fit {} equally well", best->name,
                               types_text(arguments))};
}

const Expr* Typing::call(const Token& at, std::string_view name, List<Function*> visible,
                         List<const Expr*> arguments) {
  add_associated(name, arguments, visible);
  Function* callee = choose(at, visible, arguments);
  // With one candidate, the argument that does not fit can be shown.
  if (visible.size() == 1 && visible[0]->parameters.size() == arguments.size()) callee = visible[0];
  if (callee != nullptr) return call(at, callee, std::move(arguments));
  throw Fault{&at,
              fmt::format("there is no function '{}' that takes {}", name, types_text(arguments))};
}

const Expr* Typing::call(const Token& at, Function* callee, List<const Expr*> arguments) {
  for (std::size_t i = 0; i < callee->parameters.size(); ++i) {
    const Variable& parameter = *callee->parameters[i];
    if (i == arguments.size()) {
      arguments.push_back(parameter.initial);
    } else if (callee->is_kernel && parameter.declared.is_const) {
      arguments[i] = convert(arguments[i], parameter.declared.type);  // it keeps no reference
    } else {
      arguments[i] = bind(arguments[i], parameter.declared);
    }
  }
  const bool may_be_series = callee->is_builtin() && callee->result.type == none;
  if (const InstructionInfo* row = may_be_series ? find_instruction(callee->name) : nullptr;
      row != nullptr && row->three_address()) {
    for (const Expr* argument : arguments) note_index(argument, true);
  }
  if (function != nullptr && !callee->is_kernel) function->callees.push_back(callee);
  if (callee->result.type == nullptr) throw outside_subset(at, "recursion");
  return add({.kind = Expr::Kind::call,
              .token = &at,
              .type = callee->result.type,
              .operands = std::move(arguments),
              .function = callee,
              .is_lvalue = callee->result.is_reference,
              .is_read_only = callee->result.is_const});
}

const Expr* Typing::overloaded(const Token& at, std::string_view op, List<const Expr*> operands) {
  if (std::ranges::none_of(operands, can_overload)) return nullptr;
  const std::string name = std::string("operator").append(op);
  List<Function*> candidates = overloads(name);
  add_associated(name, operands, candidates);
  // Among enums and numbers, nothing is converted to a Record for an operator's sake.
  if (std::ranges::none_of(
          operands, [](const Expr* x) { return x->type != nullptr && x->type->is_class(); })) {
    std::erase_if(candidates, [&](const Function* candidate) {
      return std::ranges::equal(operands, candidate->parameters,
                                [](const Expr* x, const Variable* parameter) {
                                  return !can_overload(x) || x->type != parameter->declared.type;
                                });
    });
  }
  Function* callee = choose(at, candidates, operands);
  return callee == nullptr ? nullptr : call(at, callee, std::move(operands));
}

const Expr* Typing::unary(const Token& at, const Expr* operand) {
  const std::string_view op = at.is("not") ? "!" : at.text;
  if (const Expr* found = overloaded(at, op, {operand})) return found;
  if (op == "!") operand = test(operand);
  if (op == "!" || (op == "-" && operand->type == decimal)) {
    return add(
        {.kind = Expr::Kind::negation, .token = &at, .type = operand->type, .operands = {operand}});
  }
  if (op == "+" && operand->type == decimal) return operand;
  if (!type_of(operand)->is_integral()) throw no_operator(at, op, {operand});
  return op == "~" ? integer_operation(at, "^", operand, number(at, -1, integer))
                   : integer_operation(at, op, number(at, 0, integer), operand);
}

const Expr* Typing::binary(const Token& at, std::string_view op, const Expr* a, const Expr* b) {
  if (op == ",") {
    return add({.kind = Expr::Kind::sequence,
                .token = &at,
                .type = b->type,
                .operands = {a, b},
                .is_lvalue = b->is_lvalue,
                .is_read_only = b->is_read_only});
  }
  if (op == "&&" || op == "||") {
    return add({.kind = op == "&&" ? Expr::Kind::conjunction : Expr::Kind::disjunction,
                .token = &at,
                .type = boolean,
                .operands = {test(a), test(b)}});
  }
  if (const Expr* found = overloaded(at, op, {a, b})) return found;
  if (const Expr* equal = op == "!=" ? overloaded(at, "==", {a, b}) : nullptr) {
    return add(
        {.kind = Expr::Kind::negation, .token = &at, .type = boolean, .operands = {test(equal)}});
  }
  return integer_operation(at, op, a, b);
}

const Expr* Typing::integer_operation(const Token& at, std::string_view op, const Expr* a,
                                      const Expr* b) {
  const IntegerOperator& row = *std::ranges::find(kIntegerOperators, op, &IntegerOperator::symbol);
  const bool compares = ir::row_of(row.op).c == Operand::target;
  const bool integral = type_of(a)->is_integral() && type_of(b)->is_integral();
  const bool compares_enums = compares && a->type == b->type && a->type->is_scoped;
  if (!integral && !compares_enums) {
    const auto is_number = [&](const Expr* x) {
      return type_of(x) == decimal || x->type->is_integral();
    };
    if (is_number(a) && is_number(b)) {
      throw outside_subset(at, "arithmetic in double",
                           "make an operand a Record, as in Record(1) / 3");
    }
    throw no_operator(at, op, {a, b});
  }
  const bool shifts = row.op == Opcode::ishl || row.op == Opcode::ishr;
  const Type* type = a->type->is_wide || (b->type->is_wide && !shifts) ? wide : integer;
  if (row.is_swapped) std::swap(a, b);
  return add({.kind = compares ? Expr::Kind::comparison : Expr::Kind::arithmetic,
              .token = &at,
              .type = compares ? boolean : type,
              .operands = {a, b},
              .op = row.op});
}

void Typing::note_use(const Expr* place, bool writes, bool is_reference) {
  if (place->kind == Expr::Kind::variable) {
    Variable& variable = *place->variable;
    variable.writes += static_cast<int>(writes);
    variable.is_referenced = variable.is_referenced || is_reference;
    if (writes && variable.is_static && function != nullptr) function->writes_statics = true;
  } else if (place->kind == Expr::Kind::conditional && place->is_lvalue) {
    // It chooses between their addresses.
    note_use(place->operands[1], writes, true);
    note_use(place->operands[2], writes, true);
  } else if (place->kind != Expr::Kind::call && place->is_lvalue) {
    // A `let` is a compound assignment, whose target is named by the inner one.
    const bool is_outer =
        place->kind == Expr::Kind::sequence ||
        (place->kind == Expr::Kind::let && !place->variable->declared.is_reference);
    note_use(place->operands[is_outer ? 1 : 0], writes, is_reference);
  }
}

const Expr* Typing::let(const Expr* value, bool is_reference,
                        const std::function<const Expr*(const Expr*)>& body) {
  const Token& at = *value->token;
  Variable* variable = new_variable({.token = &at,
                                     .declared = {type_of(value), false, is_reference},
                                     .is_local = true,
                                     .is_hidden = true});
  const Expr* inner = body(use(at, variable));
  return add({.kind = Expr::Kind::let,
              .token = &at,
              .type = inner->type,
              .operands = {value, inner},
              .variable = variable,
              .is_lvalue = inner->is_lvalue});
}

const Expr* Typing::assignment(const Token& at, std::string_view op, const Expr* target,
                               const Expr* value) {
  if (const Expr* found = op.empty() ? nullptr : overloaded(at, at.text, {target, value}))
    return found;

  if (!target->is_lvalue || target->is_read_only || target->type->has_const) {
    throw Fault{&at, target->is_lvalue ? "this is const, and cannot be changed"
                                       : "only a variable can be changed"};
  }
  // Only Records and integers get `+=` from `+`.
  const bool has_operator =
      target->type == record
          ? op.size() == 1 && std::string_view("+-*/").find(op) != std::string_view::npos
          : target->type->is_integral() || target->type == decimal;
  if (!op.empty() && !has_operator) throw no_operator(at, at.text, {target, value});
  // The target is found once, after the value.
  if (!op.empty() && (target->has_effects || value->has_effects)) {
    note_use(target, true, false);
    return let(value, false, [&](const Expr* operand) {
      return let(target, true,
                 [&](const Expr* place) { return assignment(at, op, place, operand); });
    });
  }
  if (!op.empty()) {
    value = target->type == record ? binary(at, op, target, convert(value, record))
                                   : integer_operation(at, op, target, value);
  }
  if (target->type->kind == Type::Kind::array)
    throw Fault{&at, "an array is assigned element by element"};
  note_use(target, true, false);
  return add({.kind = Expr::Kind::assignment,
              .token = &at,
              .type = target->type,
              .operands = {target, convert(value, target->type)},
              .is_lvalue = true});
}

const Expr* Typing::increment(const Token& at, const Expr* target, bool is_postfix) {
  if (type_of(target)->kind != Type::Kind::integer) {
    throw Fault{&at,
                fmt::format("{} takes an int or a long, not '{}'", at.text, target->type->name)};
  }
  const std::string_view op = at.text.substr(1);
  const Expr* one = number(at, 1, integer);
  const Expr* changed = assignment(at, op, target, one);
  return is_postfix ? binary(at, op == "+" ? "-" : "+", changed, one) : changed;
}

}  // namespace grossone::cpp
