// The grammar of device C++. Each function that parses has its rule above it.
#pragma once

#include "host/compiler/cpp/compile.hpp"
#include "host/compiler/cpp/typing.hpp"

namespace grossone::cpp {

/// Everything here throws Fault.
class Parser {
 public:
  /// With `to_store`, the tree holds for all values of its constants and for every machine. Two
  /// arrays then have the same type only if their lengths are written alike.
  Parser(const Sources& sources, const Machine& machine, const CompileOptions& options,
         Evaluate evaluate, bool to_store = false);

  /// It has no statics and no entries yet, but can serve `evaluate`.
  Tree tree();
  /// Parses the program, and adds them.
  void parse_unit(Tree& tree);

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
    List<const Token*> parts{};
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
  /// One that the tree keeps only as a number.
  std::int64_t fixed_constant(const Expr* value);

  // parse_declarations.cpp
  /// Parses its body, if it has one and that has been put off.
  void complete(Function& function);
  bool starts_type();
  bool starts_declaration();
  bool starts_parameters();
  void outer_declaration();
  void namespace_definition();
  void declaration(List<const Statement*>& statements);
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
  List<Variable*> parameter_list();
  Variable* variable(const Specifiers& given, const Declarator& head, const Expr* initial);
  const Expr* initialiser();
  const Expr* initialiser(const Declarator& head);
  /// Adds the statements that give it its value. Returns null for a structured binding.
  Variable* define(const Specifiers& given, const Declarator& head, const Expr* initial,
                   List<const Statement*>& statements);
  void structured_binding(const Declarator& head, const Expr* value,
                          List<const Statement*>& statements);

  // parse_statements.cpp
  const Statement* add(Statement statement) {
    return &statements_.emplace_back(std::move(statement));
  }
  const Statement* declared(Variable* variable);
  const Statement* first_time(Variable* variable);
  void statement(List<const Statement*>& statements);
  const Statement* substatement();
  /// Without `opens` it shares the scope of a function's parameters, or of a loop's counter.
  const Statement* block(bool opens = true);
  const Expr* condition(List<const Statement*>& before, bool may_prepare = true);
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
  List<const Expr*> arguments();
  const Expr* number_literal();
  const Expr* string_literal();

  const Sources& sources_;
  const Machine& machine_;
  const CompileOptions& options_;
  Evaluate evaluate_;
  bool to_store_;
  Typing typing_;
  const Token* next_;
  Pile<Scope> scopes_;
  Scope* scope_;
  Pile<Function> functions_;
  Pile<Statement> statements_;
  List<Variable*> statics_;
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
