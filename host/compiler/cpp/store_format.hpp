// What is stored of each node of a tree. The writer and the reader both follow these lists.
//
// Types, variables and functions are numbered, and a table gives the place of each. Everything else
// stands where it is used. The bytes end with the Directory.
#pragma once

#include "host/compiler/cpp/tree.hpp"

namespace grossone::cpp::store {

/// A place, a size, or a number from 1; 0 stands for null.
using Word = std::uint32_t;

struct Directory {
  /// Of the types, the variables and the functions, the places of their tables.
  std::array<Word, 3> tables{};
  std::array<Word, 3> counts{};
  Word files = 0;
  Word roots = 0;
};

template <class Node>
inline constexpr std::size_t kTableOf = std::is_same_v<Node, Type>       ? 0
                                        : std::is_same_v<Node, Variable> ? 1
                                                                         : 2;

template <class Node>
concept Numbered =
    std::is_same_v<Node, Type> || std::is_same_v<Node, Variable> || std::is_same_v<Node, Function>;

void fields(auto& io, Qualified& x) { io(x.type, x.is_const, x.is_reference); }

void fields(auto& io, Member& x) { io(x.name, x.declared, x.initial); }

void fields(auto& io, Type& x) {
  io(x.kind, x.name, x.size[0], x.size[1], x.is_wide, x.is_scoped, x.is_complete, x.element,
     x.count, x.length, x.members);
}

void fields(auto& io, Variable& x) {
  io(x.token, x.number, x.is_static, x.is_local, x.is_set_late, x.is_constant, x.is_extern_c,
     x.is_defined, x.is_hidden, x.writes, x.is_referenced, x.is_index, x.must_unroll, x.declared,
     x.initial, x.indexed);
}

void fields(auto& io, Expr& x) {
  io(x.kind, x.op, x.is_lvalue, x.is_constant, x.has_effects, x.depth, x.token, x.type);
  using enum Expr::Kind;
  if (x.kind == number || x.kind == decimal || x.kind == property || x.kind == member) io(x.value);
  if (x.kind == message) io(x.text);
  if (x.kind == variable || x.kind == let || x.kind == length) io(x.variable);
  if (x.kind == call) io(x.function);
  if (x.kind > variable) io(x.operands);
}

void fields(auto& io, Statement& x) {
  io(x.kind, x.token, x.value, x.step, x.parts, x.variable, x.number, x.tokens);
}

/// The name comes first, for a search. The body follows these.
void fields(auto& io, Function& x) {
  io(x.name, x.token, x.opening, x.is_constexpr, x.always_inline, x.is_extern_c, x.is_kernel,
     x.is_main, x.writes_statics, x.result, x.parameters);
}

}  // namespace grossone::cpp::store
