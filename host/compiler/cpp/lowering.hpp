// From the tree to the intermediate form. Only what is reached is lowered: a branch on a constant
// leaves no trace of its other side, nor of the functions and variables that only it uses.
#pragma once

#include <functional>

#include "host/compiler/backend/backend.hpp"
#include "host/compiler/backend/writer.hpp"
#include "host/compiler/cpp/tree.hpp"

namespace grossone::cpp {

/// Where a value is: at an address in each memory, or else in `value`.
struct Place {
  bool in_memory = false;
  std::array<ir::Value, 2> address{};
  ir::Value value;
};

/// A variable that a debugger can show.
struct Watchable {
  /// Null outside functions.
  const Function* function = nullptr;
  const Variable* variable = nullptr;
  Place place;
  /// The addresses are those of words, which hold the variable's addresses.
  bool is_indirect = false;
};

/// The whole program's part. Everything here throws Fault.
class Lowering {
 public:
  Lowering(ir::Module& module, ir::Goal goal) : module_(module), goal_(goal) {}

  /// Set before anything else is called.
  Tree tree;

  std::int64_t constant(const Expr& value);
  /// All that the tree's statics and entries reach.
  void lower_tree();
  ir::FunctionId firmware_function(std::string_view name, SourceLine use = {});
  /// Whether it, or anything that it calls, may change a static variable.
  bool writes_statics(Function& function, int depth = 0);

  /// Makes `main` start with the initial values that the machine must compute. Call it last.
  void call_initialisers();

  [[nodiscard]] const List<Watchable>& watchables() const { return watchables_; }

 private:
  friend class Body;
  /// How a parameter or a result is handed over.
  enum class Passing : std::uint8_t { cells, address };
  [[nodiscard]] Passing passing(Function& owner, Qualified declared);
  ir::FunctionId function(Function& callee, const Token& use);
  Place static_variable(const Variable& variable);
  Place new_objects(const Type* type, ir::Object::Kind kind, const std::string& name);
  /// A function that stores `value` there.
  ir::Function initialiser(const Token& at, Place place, const Type* type, const Expr* value);
  bool evaluate(const ir::Function& initialiser, Place place);

  ir::Module& module_;
  ir::Goal goal_;
  /// kNone while it is being lowered.
  Table<const Function*, ir::FunctionId> functions_;
  Table<const Function*, bool> writers_;
  Table<const Variable*, Place> statics_;
  /// By the numbers of their variables.
  std::map<int, std::pair<const Token*, ir::FunctionId>> initialisers_;
  List<Watchable> watchables_;
  int depth_ = 0;
  long work_ = 0;
  /// The instructions that may yet be run while the program is compiled.
  long budget_ = 8'000'000;
};

/// One function's part.
class Body : ir::Writer {
 public:
  Body(Lowering& unit, const Token& at, Function* source = nullptr);

  /// These give the finished function.
  ir::Function lower_function();
  ir::Function lower_initialiser(Place place, const Type* type, const Expr* value);
  /// The value, if it needs no instruction.
  std::optional<std::int64_t> folded(const Expr& expr);

 private:
  /// Counts a level of recursion, and sets the line of what is emitted, while it lives.
  class Step {
   public:
    Step(Body& body, const Token& at);
    Step(const Step&) = delete;
    Step& operator=(const Step&) = delete;
    ~Step();

   private:
    Body& body_;
    SourceLine outer_;
  };
  struct Targets {
    ir::BlockId leave = ir::kNone;
    ir::BlockId again = ir::kNone;
  };

  // body.cpp: instructions, blocks and memory
  ir::Value arithmetic(Opcode op, ir::Value a, ir::Value b);
  ir::Reg in_register(ir::Value value);
  /// A copy that no assignment changes.
  ir::Value hold(ir::Value value);
  Place hold(Place place);
  ir::Reg new_variable(ir::Bank bank);
  void branch(Opcode op, ir::Value a, ir::Value b, ir::BlockId yes, ir::BlockId no);
  Place new_local(const Type* type);
  Place offset(Place place, Cells cells, ir::Value times = ir::number(1));
  ir::Value read(Place place, ir::Bank bank);
  void write(Place place, ir::Bank bank, ir::Value value);
  Place in_memory(Place place, const Type* type);
  void repeat(std::int64_t first, std::int64_t end, const std::function<void(ir::Value)>& body);
  /// Zero, without `from`.
  void copy(Place to, const Type* type, std::optional<Place> from);
  void initialise(Place to, const Type* type, const Expr* value);

  // lower_expressions.cpp
  Place lower(const Expr& expr);
  Place load(const Record& constant);
  /// For an assignment or a reference, since `lower` may give a copy of a scalar.
  Place place_of(const Expr& expr);
  ir::Value value(const Expr& expr) { return read(lower(expr), expr.type->bank()); }
  std::pair<ir::Value, ir::Value> operand_values(const Expr& expr);
  /// Something that is zero just if the value is, and perhaps cheaper.
  ir::Value zero_or_not(const Expr& expr);
  void condition(const Expr& expr, ir::BlockId yes, ir::BlockId no);
  Place variable(const Expr& expr);
  Place element(const Expr& expr);
  Place conversion(const Expr& expr);
  ir::Value narrowed(ir::Value value);
  /// `arm` gives the value on each side of the test.
  Place choose(const Expr& test, const Type* type, const std::function<Place(bool)>& arm,
               bool by_address = false);
  void bind(const Variable& named, Place place);
  void watch(const Variable& named, Place place);
  void declare(const Variable& named, const Expr* initial);

  // lower_calls.cpp
  List<Place> arguments(const Expr& call);
  /// The expression that can stand for the function's body, or null.
  const Expr* formula_of(Function& function);
  void expand(const Expr& call, const std::function<void()>& lower_formula);
  Place call(const Expr& expr, std::optional<Place> result = {});
  List<ir::Value> pass(Place place, const Type* type, Lowering::Passing passing);
  Place receive(List<ir::Reg>& regs, const Type* type, Lowering::Passing passing);
  void fail(ir::Value code);
  /// Past any `catch`.
  void stop(std::string_view message);
  Place builtin(const Expr& expr);
  List<ir::Value> operands_of(const Expr& call);
  bool builtin_condition(const Expr& expr, ir::BlockId yes, ir::BlockId no);
  Place instruction(const Expr& expr, Opcode op, List<ir::Value> operands);

  // lower_statements.cpp
  void lower(const Statement& statement);
  /// Lets a debugger stop here, unless it already can on this line.
  void mark_statement();
  void choice(const Statement& statement);
  void loop(const Statement& statement);
  bool unroll(const Statement& statement);
  void loop_body(const Statement& statement, Targets targets);
  void selection(const Statement& statement);
  void attempt(const Statement& statement);
  void result(const Expr* returned);

  Lowering& unit_;
  ir::Module& module_;
  Function* source_;
  SourceLine marked_;
  /// For each register, whether it is a variable that can be assigned.
  List<bool> assignable_;
  Table<const Variable*, Place> places_;
  /// The functions whose formulas are being lowered in place of a call.
  List<const Function*> expanding_;
  Targets targets_;
  ir::BlockId exit_ = ir::kNone;
  Place result_;
  /// In tokens of the source: how much the loops from here on may grow by unrolling.
  std::size_t unrolling_ = 0;
};

}  // namespace grossone::cpp
