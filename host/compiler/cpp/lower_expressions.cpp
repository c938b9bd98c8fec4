// Expressions, other than calls.
#include <fmt/core.h>

#include "host/compiler/cpp/lowering.hpp"

namespace grossone::cpp {

Place Body::lower(const Expr& expr) {
  const Step step(*this, *expr.token);
  const List<const Expr*>& operands = expr.operands;
  switch (expr.kind) {
    case Expr::Kind::number: return {.value = ir::number(expr.value)};
    case Expr::Kind::message: return {.value = ir::number(module_.message_code(expr.text))};
    case Expr::Kind::decimal: return load(decimal_record(expr, module_.machine.format));
    case Expr::Kind::grossone:
      return load({{{power_of_two(module_.machine.format, 0), kPowerUnit}}});
    case Expr::Kind::property:
      return {.value = ir::number(properties_of(module_.machine).at(expr.value).second)};
    case Expr::Kind::length: return {.value = ir::number(expr.variable->initial->type->count)};
    case Expr::Kind::variable: return variable(expr);
    case Expr::Kind::member:
      return offset(lower(*operands[0]), operands[0]->type->members[expr.value].offset);
    case Expr::Kind::index: return element(expr);
    case Expr::Kind::conversion: return conversion(expr);
    case Expr::Kind::call: return call(expr);
    case Expr::Kind::arithmetic: {
      const auto [a, b] = operand_values(expr);
      const ir::Value result = arithmetic(expr.op, a, b);
      if (expr.type->is_wide) return {.value = result};
      if (expr.op == Opcode::ishl) return {.value = narrowed(result)};
      if (expr.is_constant && result.is_number() && narrowed(result) != result)
        throw Fault{expr.token, "this is too large for an int; make an operand a long"};
      return {.value = result};
    }
    case Expr::Kind::conditional:
      return choose(*operands[0], expr.type,
                    [&](bool first) { return lower(*operands[first ? 1 : 2]); });
    case Expr::Kind::assignment: {
      Place from = lower(*operands[1]);
      // A struct is read as it is assigned, and anything else before the target is found.
      if (!expr.type->is_aggregate() && expr.type->kind != Type::Kind::record)
        from = {.value = read(from, expr.type->bank())};
      if (operands[0]->has_effects && (from.in_memory || expr.type->bank() == ir::kInteger))
        from = hold(from);
      const Place to = place_of(*operands[0]);
      copy(to, expr.type, from);
      return to;
    }
    case Expr::Kind::let: declare(*expr.variable, operands[0]); return lower(*operands[1]);
    case Expr::Kind::sequence:
      lower(*operands[0]);
      return expr.type->is_aggregate() || expr.type->kind == Type::Kind::none
                 ? lower(*operands[1])
                 : Place{.value = value(*operands[1])};
    case Expr::Kind::list: {
      if (!expr.type->is_aggregate()) return {};
      const Place place = new_local(expr.type);
      initialise(place, expr.type, &expr);
      return place;
    }
    default:
      if (expr.type->kind == Type::Kind::decimal)
        return {.value = compute(Opcode::neg, value(*operands[0]).reg)};
      return choose(expr, expr.type,
                    [](bool holds) { return Place{.value = ir::number(holds ? 1 : 0)}; });
  }
}

Place Body::load(const Record& constant) {
  return {.value = constant.exact_zero() ? ir::Value{}
                                         : compute(Opcode::ld, 0, module_.literal(constant))};
}

Place Body::place_of(const Expr& expr) {
  if (!expr.is_lvalue ||
      (expr.kind != Expr::Kind::conditional && expr.kind != Expr::Kind::sequence))
    return lower(expr);
  const Step step(*this, *expr.token);
  if (expr.kind == Expr::Kind::sequence) {
    lower(*expr.operands[0]);
    return place_of(*expr.operands[1]);
  }
  return choose(
      *expr.operands[0], expr.type,
      [&](bool first) { return in_memory(place_of(*expr.operands[first ? 1 : 2]), expr.type); },
      true);
}

std::pair<ir::Value, ir::Value> Body::operand_values(const Expr& expr) {
  ir::Value first = value(*expr.operands[0]);
  if (expr.operands[1]->has_effects) first = hold(first);
  return {first, value(*expr.operands[1])};
}

ir::Value Body::zero_or_not(const Expr& expr) {
  if (expr.kind != Expr::Kind::arithmetic || expr.op != ir::kRemainder) return value(expr);
  const auto [a, b] = operand_values(expr);
  const bool is_mask = b.is_number() && b.offset > 0 && (b.offset & (b.offset - 1)) == 0;
  return is_mask ? arithmetic(Opcode::iand, a, ir::number(b.offset - 1))
                 : arithmetic(expr.op, a, b);
}

void Body::condition(const Expr& expr, ir::BlockId yes, ir::BlockId no) {
  const Step step(*this, *expr.token);
  const List<const Expr*>& operands = expr.operands;
  const bool is_equality =
      expr.kind == Expr::Kind::comparison && (expr.op == Opcode::ibeq || expr.op == Opcode::ibne);
  if (is_equality && operands[1]->kind == Expr::Kind::number && operands[1]->value == 0) {
    branch(expr.op, zero_or_not(*operands[0]), {}, yes, no);
  } else if (expr.kind == Expr::Kind::comparison) {
    const auto [a, b] = operand_values(expr);
    branch(expr.op, a, b, yes, no);
  } else if (expr.kind == Expr::Kind::negation) {
    condition(*operands[0], no, yes);
  } else if (expr.kind == Expr::Kind::conjunction || expr.kind == Expr::Kind::disjunction) {
    const ir::BlockId second = new_block();
    const bool needs_both = expr.kind == Expr::Kind::conjunction;
    condition(*operands[0], needs_both ? second : yes, needs_both ? no : second);
    if (start(second)) condition(*operands[1], yes, no);
  } else if (expr.kind == Expr::Kind::conversion) {
    branch(Opcode::ibne, zero_or_not(*operands[0]), {}, yes, no);
  } else if (const Expr* formula =
                 expr.kind == Expr::Kind::call ? formula_of(*expr.function) : nullptr) {
    expand(expr, [&] { condition(*formula, yes, no); });
  } else if (!builtin_condition(expr, yes, no)) {
    branch(Opcode::ibne, value(expr), {}, yes, no);
  }
}

Place Body::variable(const Expr& expr) {
  const Variable& named = *expr.variable;
  if (named.is_static) return unit_.static_variable(named);
  // A constant expression may use a constant of the function around it.
  if (!places_.contains(&named)) {
    if (!named.is_constant)
      throw Fault{expr.token, fmt::format("'{}' has no value here", expr.token->text)};
    declare(named, named.initial);
  }
  return places_.at(&named);
}

Place Body::element(const Expr& expr) {
  const Expr& array = *expr.operands[0];
  const Expr& index = *expr.operands[1];
  const Place whole = index.has_effects ? hold(lower(array)) : lower(array);
  const ir::Value place = value(index);
  const std::int64_t count = array.type->count;
  if (index.is_constant && place.is_number() && count >= 0 &&
      (place.offset < 0 || place.offset >= count)) {
    throw Fault{expr.token, fmt::format("'{}' has no element {}", array.type->name, place.offset)};
  }
  return offset(whole, expr.type->size, place);
}

ir::Value Body::narrowed(ir::Value value) {
  return arithmetic(Opcode::ishr, arithmetic(Opcode::ishl, value, ir::number(32)), ir::number(32));
}

Place Body::conversion(const Expr& expr) {
  const Expr& operand = *expr.operands[0];
  const Type* to = expr.type;
  if (to->kind == Type::Kind::none || to->is_aggregate()) {
    if (to->kind == Type::Kind::none || !operand.is_lvalue) return lower(operand);
    const Place place = new_local(to);
    copy(place, to, lower(operand));
    return place;
  }
  if (to->kind == Type::Kind::boolean && operand.type != to) {
    return choose(expr, to, [](bool holds) { return Place{.value = ir::number(holds ? 1 : 0)}; });
  }
  const ir::Value from = value(operand);
  if (to->bank() != operand.type->bank()) {
    return {.value = from == ir::Value{} ? from : compute(Opcode::real, 0, from)};
  }
  return {.value = operand.type->is_wide && !to->is_wide ? narrowed(from) : from};
}

Place Body::choose(const Expr& test, const Type* type, const std::function<Place(bool)>& arm,
                   bool by_address) {
  by_address = by_address || type->is_aggregate();
  const std::array sides{new_block(), new_block()};
  const ir::BlockId after = new_block();
  condition(test, sides[0], sides[1]);
  const auto settled = [&](Place place) {
    return by_address || type->kind == Type::Kind::none ? place
                                                        : Place{.value = read(place, type->bank())};
  };
  if (reached_[sides[0]] != reached_[sides[1]]) {
    const bool first = reached_[sides[0]] != 0;
    start(sides[first ? 0 : 1]);
    return settled(arm(first));
  }
  Place result{.in_memory = by_address};
  List<ir::Value*> parts;
  if (type->kind != Type::Kind::none)
    parts = result.in_memory ? List<ir::Value*>{&result.address[0], &result.address[1]}
                             : List<ir::Value*>{&result.value};
  for (ir::Value* part : parts)
    part->reg = out_.new_reg(result.in_memory ? ir::kInteger : type->bank());
  for (const ir::BlockId side : sides) {
    if (!start(side)) continue;
    const Place place = settled(arm(side == sides[0]));
    for (std::size_t i = 0; i < parts.size(); ++i)
      set(parts[i]->reg, result.in_memory ? place.address.at(i) : place.value);
    jump(after);
  }
  start(after);
  return result;
}

// `place` holds the initial value, or is what a reference names.
void Body::bind(const Variable& named, Place place) {
  const Type* type = named.declared.type;
  const bool is_watched =
      unit_.goal_ == ir::Goal::debugging && !named.is_hidden && expanding_.empty();
  if (named.declared.is_reference) {
    // An assignment's own name for its target may be a register.
    if (place.in_memory || !named.is_hidden) place = hold(place);
    if (is_watched) place = in_memory(place, type);
  } else if (!type->is_aggregate()) {
    const ir::Value initial = read(place, type->bank());
    if ((is_watched && !(named.is_constant && initial.is_number())) ||
        (named.writes > 0 && named.is_referenced)) {
      place = in_memory({.value = initial}, type);
    } else if (named.writes > 0) {
      set((place = {.value = {new_variable(type->bank())}}).value.reg, initial);
    } else {
      place = {.value = hold(initial)};
    }
  }
  places_[&named] = place;
  if (is_watched) watch(named, place);
}

void Body::watch(const Variable& named, Place place) {
  const bool is_indirect = place.in_memory && (place.address[0].reg | place.address[1].reg) != 0;
  for (const ir::Bank bank : ir::kBanks) {
    if (!is_indirect || named.declared.type->size.at(bank) == 0) continue;
    const ir::Value word{.object = out_.locals.emplace_back(module_.add({.bank = ir::kInteger}))};
    emit(Opcode::ist, in_register(place.address.at(bank)), 0, word);
    place.address.at(bank) = word;
  }
  unit_.watchables_.push_back({source_, &named, place, is_indirect});
}

void Body::declare(const Variable& named, const Expr* initial) {
  const Type* type = named.declared.type;
  if (named.is_static) return initialise(unit_.static_variable(named), type, initial);
  if (named.declared.is_reference) return bind(named, place_of(*initial));
  if (!type->is_aggregate()) return bind(named, initial == nullptr ? Place{} : lower(*initial));
  const Place place = new_local(type);
  initialise(place, type, initial);
  bind(named, place);
}

}  // namespace grossone::cpp
