// Types, conversions and initial values.
#include <fmt/core.h>

#include "host/compiler/cpp/typing.hpp"

namespace grossone::cpp {
namespace {

/// No machine has more records.
constexpr std::int64_t kMostCells = std::int64_t{1} << 18;
constexpr std::size_t kMostMembers = 1000;

Fault too_large(const Token& at) {
  return {&at, fmt::format("an array or a struct holds at most {} values", kMostCells)};
}

/// The same for two expressions that compute the same from the same names.
std::string spelling(const Expr* value) {
  if (value == nullptr) return {};
  std::string text = fmt::format(
      "({} {} {} {} {}", static_cast<int>(value->kind), static_cast<int>(value->op), value->value,
      static_cast<const void*>(value->variable), static_cast<const void*>(value->function));
  for (const Expr* operand : value->operands) text += spelling(operand);
  return text + ')';
}

bool is_bare_list(const Expr* value) { return value->type == nullptr; }

/// Whether the item is only the first of those that fill this part.
bool lacks_braces(const Expr* item, const Type* part) {
  return part->is_aggregate() && !is_bare_list(item) && item->type != part &&
         std::ranges::max(part->size) > 0;
}

}  // namespace

const Type* Typing::array_of(const Token& at, const Type* element, std::int64_t count,
                             const Expr* length) {
  if (element == none || !element->is_complete) {
    throw Fault{&at, fmt::format("there is no array of '{}'", element->name)};
  }
  if (length != nullptr && length->kind == Expr::Kind::number) length = nullptr;
  const Type*& type = arrays_[{element, count, spelling(length)}];
  if (type != nullptr) return type;

  std::string name = element->name;
  name.insert(std::min(name.find('['), name.size()), count < 0 ? "[]" : fmt::format("[{}]", count));
  if (count > kMostCells) throw too_large(at);
  const std::int64_t times = count < 0 ? 1 : count;
  type = new_type({.kind = Type::Kind::array,
                   .name = name,
                   .size = {times * element->size[0], times * element->size[1]},
                   .is_complete = count >= 0,
                   .has_const = element->has_const,
                   .element = element,
                   .count = count,
                   .length = length,
                   .depth = element->depth + 1,
                   .home = element->home});
  check_size(at, *type);
  return type;
}

void Typing::check_size(const Token& at, const Type& type) {
  if (std::ranges::max(type.size) > kMostCells) throw too_large(at);
  if (type.members.size() > kMostMembers)
    throw Fault{&at, fmt::format("a struct has at most {} members", kMostMembers)};
  if (type.depth > kMostNesting)
    throw Fault{&at, fmt::format("structs and arrays nest at most {} deep", kMostNesting)};
}

const Type* Typing::type_of(const Expr* value) {
  if (is_bare_list(value)) throw Fault{value->token, "a list in braces needs its type here"};
  if (value->type->kind == Type::Kind::none) throw Fault{value->token, "this gives no value"};
  return value->type;
}

Typing::Rank Typing::rank(const Expr* value, const Type* type) const {
  const Type* from = value->type;
  if (is_bare_list(value)) {
    std::span<const Expr* const> items = value->operands;
    if (items.size() == 1 && items[0]->type == type) return kExact;
    if (type->is_aggregate())
      return can_take(items, type) && items.empty() ? kToRecord : kImpossible;
    if (items.empty()) return type == record ? kToRecord : kExact;
    return value->operands.size() == 1 ? rank(value->operands[0], type) : kImpossible;
  }
  if (from == type) return kExact;
  if (type == record) return from->is_integral() || from == decimal ? kToRecord : kImpossible;
  // C++ would rather cut a double to an integer than make a Record of it. `convert` refuses that.
  if (!from->is_integral() && from != decimal) return kImpossible;
  if (type->kind == Type::Kind::integer && from->kind != Type::Kind::integer && from != decimal &&
      type->is_wide == from->is_wide) {
    return kPromotion;
  }
  return type->kind == Type::Kind::integer || type == boolean || type == decimal ? kConversion
                                                                                 : kImpossible;
}

// As from_items, but it builds nothing and refuses nothing.
bool Typing::can_take(std::span<const Expr* const>& items, const Type* type) const {
  const std::int64_t parts = type->element == nullptr ? std::ssize(type->members) : type->count;
  for (std::int64_t i = 0; i != parts && !items.empty(); ++i) {
    const Expr* item = items.front();
    const Type* part = type->element != nullptr ? type->element : type->members[i].declared.type;
    if (item->kind == Expr::Kind::designated) {
      if (type->element != nullptr) return false;
      if (item->text != type->members[i].name) continue;
      item = item->operands[0];
    } else if (lacks_braces(item, part)) {
      if (!can_take(items, part)) return false;
      continue;
    }
    if (rank(item, part) == kImpossible) return false;
    items = items.subspan(1);
  }
  return true;
}

Typing::Rank Typing::rank(const Expr* value, Qualified parameter) const {
  const Type* type = parameter.type;
  if (!parameter.is_reference) return rank(value, type);
  const bool same = value->type == type || (type->count < 0 && !is_bare_list(value) &&
                                            value->type->element == type->element);
  const bool can_change = same && value->is_lvalue && !value->is_read_only;
  if (!parameter.is_const) return can_change ? kExact : kImpossible;
  return same ? (can_change && type->is_aggregate() ? kConst : kExact) : rank(value, type);
}

const Expr* Typing::convert(const Expr* value, const Type* type) {
  if (value->kind == Expr::Kind::designated) {
    throw Fault{value->token, fmt::format("'{}' has no member '{}' here", type->name, value->text)};
  }
  if (is_bare_list(value)) return from_list(value, type);
  if (type_of(value) == type && type->kind != Type::Kind::array) return value;
  if (value->type == decimal && type->is_integral()) {
    throw outside_subset(*value->token, "conversion of a double to an integer",
                         "write Record(0.5) where a Record is meant");
  }
  if (rank(value, type) != kImpossible && !type->is_aggregate()) {
    return add(
        {.kind = Expr::Kind::conversion, .token = value->token, .type = type, .operands = {value}});
  }
  std::string_view advice;
  if (value->type == record)
    advice = type == boolean ? "; compare it with 0" : "; fix(x) gives its whole part";
  if (value->type == type) advice = "; an array is copied element by element, or inside a struct";
  throw Fault{value->token, fmt::format("this is '{}', where '{}' is needed{}", value->type->name,
                                        type->name, advice)};
}

const Expr* Typing::cast(const Token& at, const Expr* value, const Type* type) {
  const auto is_whole = [](const Type* t) {
    return t->is_integral() || t->kind == Type::Kind::enumeration;
  };
  const bool by_force =
      !is_bare_list(value) && (type == none || (is_whole(value->type) && is_whole(type)));
  const Expr* converted = by_force ? value : convert(value, type);
  return add({.kind = Expr::Kind::conversion, .token = &at, .type = type, .operands = {converted}});
}

const Expr* Typing::bind(const Expr* value, Qualified declared) {
  if (!declared.is_reference) return convert(value, declared.type);
  if (rank(value, declared) <= kConst && !is_bare_list(value)) {
    note_use(value, !declared.is_const, true);
    return value;
  }
  if (declared.is_const && declared.type->is_complete) return convert(value, declared.type);
  throw Fault{value->token,
              fmt::format("this must be a variable of type '{}'{}", declared.type->name,
                          declared.is_const ? "" : " that can be changed")};
}

// Takes the items that one value of this type needs. Inner braces may be left out.
const Expr* Typing::from_items(const Token& at, std::span<const Expr* const>& items,
                               const Type* type) {
  const auto next = [&](const Type* part) {
    const Expr* item = items.front();
    if (lacks_braces(item, part)) return from_items(at, items, part);
    items = items.subspan(1);
    return convert(item, part);
  };
  Expr list{.kind = Expr::Kind::list, .token = &at, .type = type};
  for (const Member& part : type->members) {
    const Expr* given = part.initial;
    if (!items.empty() && items.front()->kind != Expr::Kind::designated) {
      given = next(part.declared.type);
    } else if (!items.empty() && items.front()->text == part.name) {
      given = convert(items.front()->operands[0], part.declared.type);
      items = items.subspan(1);
    }
    list.operands.push_back(given);
  }
  if (type->kind == Type::Kind::array) {
    while (!items.empty() && std::ssize(list.operands) != type->count)
      list.operands.push_back(next(type->element));
    if (type->count < 0) list.type = array_of(at, type->element, std::ssize(list.operands));
    list.operands.push_back(default_value(at, type->element));
  }
  return add(std::move(list));
}

const Expr* Typing::default_value(const Token& at, const Type* type) {
  std::span<const Expr* const> items;
  const Expr* list = type->is_aggregate() ? from_items(at, items, type) : nullptr;
  return list != nullptr && std::ranges::count(list->operands, nullptr) < std::ssize(list->operands)
             ? list
             : nullptr;
}

const Expr* Typing::from_list(const Expr* list, const Type* type) {
  std::span<const Expr* const> items = list->operands;
  const Expr* value = nullptr;
  const bool is_copy = items.size() == 1 && items[0]->type == type;
  if (items.empty() || (type->is_aggregate() && !is_copy)) {
    value = from_items(*list->token, items, type);
  } else {
    value = convert(items.front(), type);
    items = items.subspan(1);
  }
  if (items.empty()) return value;
  if (items.front()->kind == Expr::Kind::designated) {
    throw Fault{items.front()->token, fmt::format("'{}' has no member '{}' after those before it",
                                                  type->name, items.front()->text)};
  }
  throw Fault{items.front()->token, fmt::format("there are too many values for '{}'", type->name)};
}

}  // namespace grossone::cpp
