// A program once its names are resolved and its types are checked.
#pragma once

#include <functional>

#include "host/compiler/backend/ir.hpp"
#include "host/compiler/cpp/tokens.hpp"

namespace grossone::cpp {

struct Expr;
struct Function;
struct Scope;
struct Type;

/// A count of cells for each bank: a struct lies partly in word memory, and partly in data memory.
using Cells = std::array<std::int64_t, 2>;

struct Qualified {
  const Type* type = nullptr;
  bool is_const = false;
  bool is_reference = false;
};

struct Member {
  std::string_view name;
  Qualified declared;
  Cells offset{};
  /// Null for zero.
  const Expr* initial = nullptr;
};

struct Type {
  enum class Kind : std::uint8_t {
    none,
    boolean,
    integer,
    enumeration,
    message,
    decimal,  ///< `double`: a Record that no arithmetic may touch
    record,
    array,
    structure,
  };
  Kind kind = Kind::none;
  std::string name;
  Cells size{};
  /// An integer of 64 bits. The machine has no other, but `int` is cut to 32 where C++ says so.
  bool is_wide = false;
  bool is_scoped = false;
  bool is_complete = true;
  /// Some part of it is const, so it cannot be assigned.
  bool has_const = false;
  const Type* element = nullptr;
  /// Negative if an array's length is not known.
  std::int64_t count = 0;
  /// What gives that length, in a tree that is to be stored.
  const Expr* length = nullptr;
  List<Member> members;
  /// The structs and arrays that lie one inside the other in it.
  int depth = 0;
  /// The namespace that declares it; and the names inside it.
  const Scope* home = nullptr;
  Scope* inner = nullptr;

  [[nodiscard]] bool is_aggregate() const { return kind >= Kind::array; }
  [[nodiscard]] bool is_integral() const {
    return kind >= Kind::boolean && kind <= Kind::enumeration && !is_scoped;
  }
  [[nodiscard]] bool is_class() const { return kind == Kind::record || kind == Kind::structure; }
  /// Whether a program may define operators for it.
  [[nodiscard]] bool has_operators() const { return is_class() || kind == Kind::enumeration; }
  /// Of a scalar.
  [[nodiscard]] ir::Bank bank() const { return kind >= Kind::decimal ? ir::kRecord : ir::kInteger; }
};

struct Variable {
  const Token* token = nullptr;
  /// Counts the variables as they are declared.
  int number = 0;
  /// The last token of its block, if that lies inside another.
  const Token* last = nullptr;
  Qualified declared;
  /// Null for zero. Of a parameter, its default.
  const Expr* initial = nullptr;
  /// It lives as long as the program.
  bool is_static = false;
  bool is_local = false;
  /// A static variable that gets its value when the program first passes its declaration.
  bool is_set_late = false;
  /// Its value may stand where C++ asks for a constant.
  bool is_constant = false;
  bool is_extern_c = false;
  bool is_defined = true;
  /// If it lies in the machine's registers, the first of them.
  int first_register = 0;
  /// A name for an operand, which the parser has made up.
  bool is_hidden = false;

  /// The places that may change it, whether a reference is bound to it, and whether it is part of
  /// an index.
  int writes = 0;
  bool is_referenced = false;
  bool is_index = false;
  /// It is part of the address of a series, which must be a constant.
  bool must_unroll = false;
  /// The `extern "C"` arrays that it indexes. An index into registers must be a constant too.
  List<Variable*> indexed;
};

struct Expr {
  enum class Kind : std::uint8_t {
    number,   ///< `value`
    decimal,  ///< `value` has the bits of a double
    grossone,
    property,     ///< number `value` of the machine's
    length,       ///< of the array that initialises `variable`
    message,      ///< `text`
    variable,     ///< `variable`
    member,       ///< number `value` of the operand
    index,        ///< the array and the index
    arithmetic,   ///< `op` on two integers
    comparison,   ///< `op` is a branch on two integers
    negation,     ///< of a bool, or of a double
    conjunction,  ///< &&
    disjunction,  ///< ||
    conditional,  ///< ?:
    assignment,   ///< the target and the value
    let,          ///< `variable` is the first operand, within the second
    sequence,     ///< the comma
    call,         ///< `function`
    conversion,
    /// A value for each member, or for the first elements and then for all the rest. Null is zero,
    /// and so is a scalar without operands. Without a type, it is still as it was written.
    list,
    designated,  ///< in such a list: .`text` = the operand
  };
  Kind kind = Kind::number;
  const Token* token = nullptr;
  const Type* type = nullptr;
  List<const Expr*> operands;
  Opcode op = Opcode::nop;
  std::int64_t value = 0;
  std::string text;
  Variable* variable = nullptr;
  Function* function = nullptr;

  bool is_lvalue = false;
  bool is_read_only = false;
  bool is_constant = false;
  /// It may assign, or call a function of the program's.
  bool has_effects = false;
  int depth = 0;
};

struct Statement {
  enum class Kind : std::uint8_t {
    block,        ///< `parts`
    expression,   ///< `value`
    declaration,  ///< `variable`
    choice,       ///< if `value`, the first part, or else the second
    loop,         ///< while `value` (null is true), the part and then `step`
    do_loop,      ///< the same, with the test last
    selection,    ///< switch on `value` among `parts`
    label,        ///< one of those parts: case `number`, or the default
    leave,        ///< break
    again,        ///< continue
    result,       ///< return `value`
    attempt,      ///< try the first part; catch in the second, perhaps with `variable`
  };
  Kind kind = Kind::block;
  const Token* token = nullptr;
  const Expr* value = nullptr;
  const Expr* step = nullptr;
  List<const Statement*> parts;
  /// Of a loop, the counter that it declares.
  Variable* variable = nullptr;
  std::optional<std::int64_t> number;
  /// Of a loop: how long its body is.
  std::size_t tokens = 0;
};

struct Function {
  const Token* token = nullptr;
  std::string name;
  Qualified result;
  List<Variable*> parameters;
  Scope* scope = nullptr;
  /// The firmware's bodies are parsed when they are first needed, from this `{`.
  const Token* opening = nullptr;
  const Statement* body = nullptr;
  /// Its result is declared `auto`.
  bool is_deduced = false;
  bool is_constexpr = false;
  bool always_inline = false;
  bool is_extern_c = false;
  bool is_kernel = false;
  bool is_main = false;
  bool writes_statics = false;
  List<Function*> callees;

  /// An instruction, or a routine of math/.
  [[nodiscard]] bool is_builtin() const { return is_kernel && opening == nullptr; }
};

/// A whole program, from the parser or from a store.
struct Tree {
  std::vector<SourceFile> files;
  /// The variables and the functions that must exist even if nothing uses them, in their order.
  List<Variable*> statics;
  List<Function*> entries;
  /// Reads a body that has been put off.
  std::function<void(Function&)> complete;
  /// The firmware's function with this name, or null.
  std::function<Function*(std::string_view)> find;
  /// All that have been read so far.
  std::function<List<Function*>()> functions;
};

/// The value of a constant expression of integers.
using Evaluate = std::function<std::int64_t(const Expr&)>;

/// The names of namespace `machine`, and their values.
std::array<std::pair<std::string_view, int>, 5> properties_of(const Machine& machine);
/// What a floating literal stands for: the double's shortest decimal. Throws Fault.
Record decimal_record(const Expr& literal, Format format);

/// One of these is set.
struct Symbol {
  std::optional<Qualified> type;
  Variable* variable = nullptr;
  const Expr* constant = nullptr;
  Scope* space = nullptr;
  List<Function*> functions;
};

struct Scope {
  Scope* parent = nullptr;
  bool is_namespace = false;
  Table<std::string_view, Symbol, NameHash> symbols;
  /// From `using namespace`.
  List<const Scope*> used;
};

}  // namespace grossone::cpp
