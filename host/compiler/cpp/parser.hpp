// The grammar of device C++. Each function that parses has its rule above it.
#pragma once

#include "host/compiler/cpp/compile.hpp"
#include "host/compiler/cpp/typing.hpp"

namespace grossone::cpp {

/// Everything here throws Fault.
class Parser {
 public:
  /// The value of a constant expression of integers.
  using Evaluate = std::function<std::int64_t(const Expr&)>;

  Parser(const Sources& sources, const Machine& machine, const CompileOptions& options,
         Evaluate evaluate);

  void parse_unit();
  /// Parses its body, if it has one and that has been put off.
  void complete(Function& function);

  /// Those that must exist even if nothing uses them, in their order.
  [[nodiscard]] const std::vector<Variable*>& statics() const { return statics_; }
  [[nodiscard]] std::deque<Function>& functions() { return functions_; }

 private:
  struct Specifiers {
    Qualified declared;
    bool is_auto = false;
    bool is_static = false;
    bool is_constexpr = false;
    bool is_extern = false;
    bool always_inline = false;
  };
  struct Declarator {
    const Token* token = nullptr;
    std::string_view name;
    Qualified declared;
    /// The names in a structured binding.
    std::vector<const Token*> parts{};
  };
  /// Counts a level of nesting while it lives. With `opens`, names declared meanwhile end with it.
  class Level {
   public:
    explicit Level(Parser& parser, bool opens = false);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level();

   private:
    Parser& parser_;
    Scope* outer_;
    Scope* opened_ = nullptr;
  };

  // parser.cpp: tokens and names
  const Token& take() { return *(next_->kind == Token::Kind::end ? next_ : next_++); }
  [[nodiscard]] const Token& peek(int ahead) const;
  [[gnu::always_inline]] bool accept(std::string_view word) {
    if (!next_->is(word)) return false;
    ++next_;
    return true;
  }
  const Token& expect(std::string_view word);
  const Token& expect_name();
  [[nodiscard]] Fault unexpected(std::string_view wanted) const;
  void skip_brackets(std::string_view open, std::string_view close);
  void skip_attributes();
  void declare_builtins();
  Scope* open_namespace(const Token& at, std::string_view name);
  Symbol& declare(const Token& at, std::string_view name);
  /// Empty if the name means nothing. With `only`, outer scopes do not count.
  static std::optional<Symbol> look_up(const Token& at, std::string_view name, const Scope* from,
                                       bool only = false);
  /// Reads `a::b::c`, and leaves the last name in `last`.
  std::optional<Symbol> qualified_name(const Token*& last);
  [[nodiscard]] Fault unknown(const Token& name) const;
  std::int64_t constant(const Expr* value);

  // parse_declarations.cpp
  bool starts_type();
  bool starts_declaration();
  bool starts_parameters();
  void outer_declaration();
  void namespace_definition();
  void declaration(std::vector<const Statement*>& statements);
  void using_declaration();
  void assertion();
  Specifiers specifiers();
  bool type_name(Specifiers& result);
  Qualified type_id();
  const Type* structure();
  void member_declaration(Type& type);
  const Type* enumeration();
  Declarator declarator(const Specifiers& given);
  const Type* dimensions(const Type* element);
  void function_declaration(const Specifiers& given, const Declarator& head);
  std::vector<Variable*> parameter_list();
  Variable* variable(const Specifiers& given, const Declarator& head, const Expr* initial);
  const Expr* initialiser();
  const Expr* initialiser(const Declarator& head);
  /// Adds the statements that give it its value. Returns null for a structured binding.
  Variable* define(const Specifiers& given, const Declarator& head, const Expr* initial,
                   std::vector<const Statement*>& statements);
  void structured_binding(const Declarator& head, const Expr* value,
                          std::vector<const Statement*>& statements);

  // parse_statements.cpp
  const Statement* add(Statement statement) {
    return &statements_.emplace_back(std::move(statement));
  }
  const Statement* declared(Variable* variable);
  const Statement* first_time(Variable* variable);
  void statement(std::vector<const Statement*>& statements);
  const Statement* substatement();
  /// Without `opens` it shares the scope of a function's parameters, or of a loop's counter.
  const Statement* block(bool opens = true);
  const Expr* condition(std::vector<const Statement*>& before, bool may_prepare = true);
  const Statement* while_statement();
  const Statement* if_statement();
  const Statement* loop_body(Statement loop);
  const Statement* for_statement();
  const Statement* range_for(const Token& at, const Specifiers& given, const Declarator& head);
  const Statement* switch_statement();
  const Statement* try_statement();
  const Statement* return_statement();

  // parse_expressions.cpp
  const Expr* expression();
  const Expr* assignment();
  const Expr* binary(int lowest);
  const Expr* unary();
  const Expr* postfix(const Expr* value);
  const Expr* primary();
  const Expr* named();
  const Expr* construction();
  const Expr* braced_list();
  std::vector<const Expr*> arguments();
  const Expr* number_literal();
  const Expr* string_literal();

  const Sources& sources_;
  const Machine& machine_;
  const CompileOptions& options_;
  Evaluate evaluate_;
  Typing typing_;
  const Token* next_;
  std::deque<Scope> scopes_;
  Scope* scope_;
  std::deque<Function> functions_;
  std::deque<Statement> statements_;
  std::vector<Variable*> statics_;
  int depth_ = 0;
  int namespaces_ = 0;
  /// The variable whose initial value is being read.
  std::string_view defining_;
  bool in_extern_c_ = false;
  /// What encloses the statement that is being read.
  int loops_ = 0;
  int switches_ = 0;
};

}  // namespace grossone::cpp
