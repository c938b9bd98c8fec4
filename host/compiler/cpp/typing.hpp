// The rules of C++ for types: each function checks its operands, and builds a node with the
// conversions that they need. Everything here throws Fault.
#pragma once

#include <functional>

#include "host/compiler/cpp/tree.hpp"

namespace grossone::cpp {

/// Of the operators in one expression, since each stage walks it by recursion.
inline constexpr int kMostExpressionDepth = 500;

/// Of brackets and statements, and of structs and arrays.
inline constexpr int kMostNesting = 200;

class Typing {
  Pile<Type> types_;

 public:
  const Type* none = new_type({Type::Kind::none, "void"});
  const Type* boolean = new_type({Type::Kind::boolean, "bool", {1, 0}});
  const Type* integer = new_type({Type::Kind::integer, "int", {1, 0}});
  const Type* wide = new_type({Type::Kind::integer, "long", {1, 0}, true});
  const Type* message = new_type({Type::Kind::message, "Message", {1, 0}});
  const Type* decimal = new_type({Type::Kind::decimal, "double", {0, 1}});
  Type* record = new_type({Type::Kind::record, "Record", {0, 1}});
  /// The one whose body is being read, or null.
  Function* function = nullptr;

  Type* new_type(Type type) { return &types_.emplace_back(std::move(type)); }
  const Type* array_of(const Token& at, const Type* element, std::int64_t count,
                       const Expr* length = nullptr);
  /// Refuses a type that has grown too large or too deep.
  static void check_size(const Token& at, const Type& type);
  Variable* new_variable(Variable variable) {
    variable.number = static_cast<int>(variables_.size());
    return &variables_.emplace_back(std::move(variable));
  }
  /// Derives what follows from its operands.
  const Expr* add(Expr expr);

  const Expr* number(const Token& at, std::int64_t value, const Type* type);
  const Expr* use(const Token& at, Variable* variable);
  const Expr* member(const Token& name, const Expr* object);
  const Expr* member(const Token& at, const Expr* object, std::size_t number);
  const Expr* index(const Token& at, const Expr* array, const Expr* place);
  const Expr* conditional(const Token& at, const Expr* test, const Expr* first, const Expr* second);
  /// `visible` are the functions of that name in scope. Those beside the arguments' types are
  /// added.
  const Expr* call(const Token& at, std::string_view name, List<Function*> visible,
                   List<const Expr*> arguments);

  // An operator on a Record, a struct or a scoped enum is a call, as `overloads` finds it.
  using Overloads = std::function<List<Function*>(const std::string&)>;
  Overloads overloads;
  const Expr* unary(const Token& at, const Expr* operand);
  const Expr* binary(const Token& at, std::string_view op, const Expr* a, const Expr* b);
  /// `op` is empty for a plain assignment.
  const Expr* assignment(const Token& at, std::string_view op, const Expr* target,
                         const Expr* value);
  const Expr* increment(const Token& at, const Expr* target, bool is_postfix);

  /// Of a variable or a member that is given none. Null if that is zero.
  const Expr* default_value(const Token& at, const Type* type);
  /// Implicitly.
  const Expr* convert(const Expr* value, const Type* type);
  const Expr* cast(const Token& at, const Expr* value, const Type* type);
  /// What initialises a variable, a parameter or a result.
  const Expr* bind(const Expr* value, Qualified declared);
  const Expr* test(const Expr* value) { return convert(value, boolean); }
  /// Refuses a list in braces, and a call that gives nothing.
  static const Type* type_of(const Expr* value);

 private:
  enum Rank : std::uint8_t { kExact, kConst, kPromotion, kConversion, kToRecord, kImpossible };
  [[nodiscard]] Rank rank(const Expr* value, const Type* type) const;
  [[nodiscard]] Rank rank(const Expr* value, Qualified parameter) const;
  [[nodiscard]] bool can_take(std::span<const Expr* const>& items, const Type* type) const;
  /// Null if none fits.
  Function* choose(const Token& at, std::span<Function* const> candidates,
                   std::span<const Expr* const> arguments) const;
  const Expr* call(const Token& at, Function* callee, List<const Expr*> arguments);
  const Expr* overloaded(const Token& at, std::string_view op, List<const Expr*> operands);
  const Expr* integer_operation(const Token& at, std::string_view op, const Expr* a, const Expr* b);
  const Expr* from_items(const Token& at, std::span<const Expr* const>& items, const Type* type);
  const Expr* from_list(const Expr* list, const Type* type);
  void note_use(const Expr* place, bool writes, bool is_reference);
  /// `body` gets a name for the value, which is computed once.
  const Expr* let(const Expr* value, bool is_reference,
                  const std::function<const Expr*(const Expr*)>& body);

  /// By their element, their count and the spelling of their length.
  std::map<std::tuple<const Type*, std::int64_t, std::string>, const Type*> arrays_;
  Pile<Variable> variables_;
  std::int64_t size_ = 0;
  Pile<Expr> expressions_;
};

}  // namespace grossone::cpp
