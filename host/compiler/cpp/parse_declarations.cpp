// Declarations: namespaces, types, functions and variables.
#include <fmt/core.h>

#include <utility>

#include "host/compiler/cpp/parser.hpp"

namespace grossone::cpp {
namespace {

/// Later stages follow a chain of calls by recursion.
constexpr std::size_t kMostFunctions = 3000;

bool is_any(const Token& token, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, token.text) > 0;
}

bool has_same_parameters(const Function& function, std::span<Variable* const> parameters) {
  return std::ranges::equal(function.parameters, parameters,
                            [](const Variable* a, const Variable* b) {
                              const Qualified x = a->declared;
                              const Qualified y = b->declared;
                              return x.type == y.type && x.is_reference == y.is_reference &&
                                     (!x.is_reference || x.is_const == y.is_const);
                            });
}

void check_operator(const Token& at, std::span<Variable* const> parameters) {
  const Token& symbol = (&at)[1];
  const std::size_t least = is_any(symbol, {"+", "-", "!", "~"}) ? 1 : 2;
  const std::size_t most = is_any(symbol, {"!", "~"}) ? 1 : 2;
  if (parameters.size() < least || parameters.size() > most ||
      parameters.back()->initial != nullptr) {
    throw Fault{&at, "an operator has one parameter for each operand, without a default"};
  }
  if (std::ranges::none_of(parameters,
                           [](const Variable* x) { return x->declared.type->has_operators(); })) {
    throw Fault{&at, "an operator needs a Record, a struct or an enum among its parameters"};
  }
}

void require_value_type(const Token& at, const Type* type) {
  if (type->kind != Type::Kind::none && type->is_complete) return;
  throw Fault{&at, fmt::format("the size of '{}' is not known", type->name)};
}

void require_constant_calls(const Expr* value) {
  if (value == nullptr) return;
  if (value->kind == Expr::Kind::call && !value->function->is_constexpr) {
    throw Fault{value->token, fmt::format("a constexpr function cannot call '{}'; make it inline",
                                          value->function->name)};
  }
  const bool may_skip =
      value->kind >= Expr::Kind::conjunction && value->kind <= Expr::Kind::conditional;
  for (const Expr* operand : value->operands) {
    require_constant_calls(operand);
    if (may_skip) return;
  }
}

/// C++ refuses a constexpr function that can never give a constant.
void require_constant_start(const Function& function) {
  for (const Statement* part : function.body->parts) {
    const bool declares = part->kind == Statement::Kind::declaration;
    require_constant_calls(declares ? part->variable->initial : part->value);
    if (!declares && part->kind != Statement::Kind::expression) return;
  }
}

}  // namespace

void Parser::parse_unit(Tree& tree) {
  while (next_->kind != Token::Kind::end) outer_declaration();
  tree.statics = statics_;
  for (Function& function : functions_) {
    function.is_main = function.name == "main" && function.scope->parent == nullptr;
    if (function.is_main && (!function.parameters.empty() || function.result.type->name != "int"))
      throw Fault{function.token, "a program starts at `int main()`, which has no parameters"};
    if (function.is_main || (function.is_extern_c && function.opening != nullptr))
      tree.entries.push_back(&function);
  }
}

void Parser::complete(Function& function) {
  if (function.opening == nullptr || function.body != nullptr) return;
  const auto outer = std::tuple(next_, typing_.function, loops_, switches_, in_extern_c_);
  std::tie(next_, typing_.function, loops_, switches_, in_extern_c_) =
      std::tuple(function.opening, &function, 0, 0, false);
  const Token* const opening = std::exchange(function.opening, nullptr);  // it cannot be run yet
  const Level level(*this);
  scope_ = &scopes_.emplace_back(Scope{.parent = function.scope});
  for (Variable* parameter : function.parameters) {
    if (parameter->token->kind == Token::Kind::name)
      declare(*parameter->token, parameter->token->text).variable = parameter;
  }
  function.body = block(false);
  if (function.is_constexpr && !function.is_kernel) require_constant_start(function);
  function.opening = opening;
  if (function.result.type == nullptr) function.result.type = typing_.none;
  std::tie(next_, typing_.function, loops_, switches_, in_extern_c_) = outer;
}

bool Parser::starts_type() {
  if (next_->kind == Token::Kind::keyword) {
    return is_any(*next_,
                  {"const", "void", "bool", "int", "long", "double", "auto", "struct", "enum"});
  }
  if (next_->kind != Token::Kind::name && !next_->is("::")) return false;
  const Token* const start = next_;
  const Token* last = nullptr;
  const std::optional<Symbol> symbol = qualified_name(last);
  next_ = start;
  return symbol && symbol->type;
}

bool Parser::starts_declaration() {
  skip_attributes();
  if (is_any(*next_, {"static", "constexpr", "inline", "extern", "using", "static_assert", "struct",
                      "enum", "const"}))
    return true;
  if (!starts_type()) return false;
  // `Record(1)` and `Point{1, 2}` are expressions.
  int ahead = next_->is("::") ? 2 : 1;
  while (peek(ahead).is("::")) ahead += 2;
  return !peek(ahead).is("{") && (!peek(ahead).is("(") || peek(ahead + 1).is("&"));
}

// As opposed to the argument in `Record x(1)`.
bool Parser::starts_parameters() {
  const Token* const start = next_;
  if (!accept("(")) return false;
  skip_attributes();
  const bool has_two_names = next_->kind == Token::Kind::name && peek(1).kind == Token::Kind::name;
  const bool found = next_->is(")") || next_->is("...") || has_two_names || starts_declaration();
  next_ = start;
  return found;
}

// outer-declaration: ; | namespace-definition | extern "C" ({ outer-declaration... } | declaration)
// | declaration
void Parser::outer_declaration() {
  if (accept(";")) return;
  if (next_->is("namespace")) return namespace_definition();
  const Level level(*this);
  const bool outer = in_extern_c_;
  List<const Statement*> none;
  if (next_->is("extern") && peek(1).is("\"C\"")) {
    in_extern_c_ = true;
    if (peek(2).is("{")) {
      next_ += 3;
      while (!accept("}")) outer_declaration();
      in_extern_c_ = outer;
      return;
    }
  }
  declaration(none);
  in_extern_c_ = outer;
}

// namespace-definition: namespace ([NAME [:: NAME]...] { outer-declaration... } | NAME = NAME ;)
void Parser::namespace_definition() {
  const Level level(*this);
  take();
  if (peek(1).is("=")) {
    const Token* name = nullptr;
    const Token& alias = expect_name();
    take();
    const std::optional<Symbol> symbol = qualified_name(name);
    if (!symbol || symbol->space == nullptr) throw Fault{name, "this is no namespace"};
    declare(alias, alias.text).space = symbol->space;
    return void(expect(";"));
  }
  while (!accept("{")) {
    const Token& name = expect_name();
    scope_ = open_namespace(name, name.text);
    if (!next_->is("{")) expect("::");
  }
  while (!accept("}")) outer_declaration();
}

// declaration: using-declaration | assertion | specifiers declarator function
//            | specifiers [declarator initialiser [, declarator initialiser]...] ;
void Parser::declaration(List<const Statement*>& statements) {
  if (next_->is("using")) return using_declaration();
  if (next_->is("static_assert")) return assertion();
  const Specifiers given = specifiers();
  if (accept(";")) return;

  do {
    const Declarator head = declarator(given);
    if (!head.name.empty() && starts_parameters()) return function_declaration(given, head);
    define(given, head, initialiser(head), statements);
  } while (accept(","));
  expect(";");
}

// using-declaration: using (namespace NAME | NAME = type-id | NAME) ;
void Parser::using_declaration() {
  take();
  const Token* name = nullptr;
  if (peek(1).is("=")) {
    name = &expect_name();
    take();
    const Qualified type = type_id();
    declare(*name, name->text).type = type;
  } else {
    const bool is_directive = accept("namespace");
    const std::optional<Symbol> symbol = qualified_name(name);
    if (!symbol) throw unknown(*name);
    if (is_directive != (symbol->space != nullptr))
      throw Fault{name, "write `using namespace` for a namespace, and only for one"};
    if (!is_directive) declare(*name, name->text) = *symbol;
    if (is_directive && std::ranges::count(scope_->used, symbol->space) == 0)
      scope_->used.push_back(symbol->space);
  }
  expect(";");
}

// assertion: static_assert ( constant [, STRING] ) ;
void Parser::assertion() {
  const Token& at = take();
  expect("(");
  const bool holds = constant(assignment()) != 0;
  const std::string text = accept(",") ? ": " + string_literal()->text : "";
  expect(")");
  expect(";");
  if (!holds) throw Fault{&at, "this assertion fails" + text};
}

// specifiers: (static | inline | extern | constexpr | const | type-name)..., with one type-name
Parser::Specifiers Parser::specifiers() {
  Specifiers result;
  while (true) {
    const Token* const start = next_;
    skip_attributes();
    result.always_inline = result.always_inline || std::any_of(start, next_, [](const Token& word) {
                             return word.is("always_inline");
                           });
    if (accept("static")) {
      result.is_static = true;
    } else if (accept("constexpr")) {
      result.is_constexpr = true;
    } else if (accept("const")) {
      result.declared.is_const = true;
    } else if (accept("extern")) {
      result.is_extern = true;
      accept("\"C\"");
    } else if (accept("inline")) {
      continue;
    } else if (result.declared.type != nullptr || result.is_auto) {
      return result;
    } else if (!type_name(result)) {
      throw unexpected("a type");
    }
  }
}

// type-name: void | bool | int | long [long] [int] | double | auto | structure | enumeration | NAME
bool Parser::type_name(Specifiers& result) {
  const Type*& type = result.declared.type;
  if (next_->kind == Token::Kind::name || next_->is("::")) {
    const Token* name = nullptr;
    const std::optional<Symbol> symbol = qualified_name(name);
    if (!symbol) throw unknown(*name);
    if (!symbol->type) throw Fault{name, fmt::format("'{}' is no type", name->text)};
    result.declared = {symbol->type->type, symbol->type->is_const || result.declared.is_const,
                       symbol->type->is_reference};
  } else if (accept("long")) {
    accept("long");
    accept("int");
    type = typing_.wide;
  } else if (next_->is("struct") || next_->is("enum")) {
    type = next_->is("enum") ? enumeration() : structure();
  } else if (result.is_auto = accept("auto"); !result.is_auto) {
    for (const Type* basic : {typing_.none, typing_.boolean, typing_.integer, typing_.decimal}) {
      if (type == nullptr && accept(basic->name)) type = basic;
    }
  }
  return type != nullptr || result.is_auto;
}

// type-id: specifiers declarator, without a name
Qualified Parser::type_id() {
  const Declarator head = declarator(specifiers());
  if (!head.name.empty() || head.declared.type == nullptr)
    throw Fault{head.token, "expected only a type"};
  return head.declared;
}

// structure: struct [NAME] { member-declaration... }
const Type* Parser::structure() {
  take();
  skip_attributes();
  const Token& name = next_->is("{") ? next_[-1] : expect_name();
  if (next_->is(":")) throw outside_subset(*next_, "inheritance");
  if (!next_->is("{")) {
    const std::optional<Symbol> known = look_up(name, name.text, scope_);
    if (known && known->type) return known->type->type;
    throw outside_subset(name, "struct without its members", "define it before it is used");
  }
  const Scope* home = scope_;
  while (!home->is_namespace) home = home->parent;
  Type* type = typing_.new_type({.kind = Type::Kind::structure,
                                 .name = std::string(name.text),
                                 .is_complete = false,
                                 .home = home});
  if (name.kind == Token::Kind::name) declare(name, name.text).type = {type};
  const Level level(*this, true);
  type->inner = scope_;
  for (take(); !accept("}");) member_declaration(*type);
  type->is_complete = true;
  return type;
}

// member-declaration: specifiers [declarator initialiser [, declarator initialiser]...] ;
void Parser::member_declaration(Type& type) {
  List<const Statement*> none;
  if (is_any(*next_, {"using", "static", "static_assert"})) return declaration(none);
  const Specifiers given = specifiers();
  if (next_->is(";") && given.declared.type != nullptr && given.declared.type->name == "struct")
    throw unexpected("a name");
  for (bool more = !next_->is(";"); more; more = accept(",")) {
    if (next_->is("(") && !peek(1).is("&"))
      throw outside_subset(*next_, "constructors", "give the members in braces");
    const Declarator head = declarator(given);
    if (next_->is("("))
      throw outside_subset(*head.token, "member functions",
                           "write a free function that takes the struct");
    if (head.name.empty() || given.is_auto) throw unexpected("a member's type and name");
    if (head.declared.is_reference) throw outside_subset(*head.token, "references as members");
    // It hides an outer name from the initial values that follow.
    declare(*head.token, head.name).variable = typing_.new_variable({.token = head.token});
    const Type* part = head.declared.type;
    require_value_type(*head.token, part);
    const Expr* initial = initialiser();
    type.members.push_back({head.name, head.declared, type.size,
                            initial == nullptr ? typing_.default_value(*head.token, part)
                                               : typing_.convert(initial, part)});
    for (const ir::Bank bank : ir::kBanks) type.size.at(bank) += part->size.at(bank);
    type.has_const = type.has_const || part->has_const || head.declared.is_const;
    type.depth = std::max(type.depth, part->depth + 1);
    Typing::check_size(*head.token, type);
  }
  expect(";");
}

// enumeration: enum [class | struct] [NAME] [: type-id] { [NAME [= constant] ,]... }
const Type* Parser::enumeration() {
  take();
  const bool is_scoped = accept("class") || accept("struct");
  const Token* name = is_scoped || next_->kind == Token::Kind::name ? &expect_name() : nullptr;
  const Type* base = accept(":") ? type_id().type : typing_.integer;
  if (base->kind != Type::Kind::integer) throw Fault{next_, "an enum is an int or a long"};
  Type* type = typing_.new_type({.kind = Type::Kind::enumeration,
                                 .name = name == nullptr ? "enum" : std::string(name->text),
                                 .size = {1, 0},
                                 .is_wide = base->is_wide,
                                 .is_scoped = is_scoped,
                                 .home = scope_});
  if (name != nullptr) declare(*name, name->text).type = {type};
  Scope* const outer = scope_;
  const Level level(*this, true);
  type->inner = scope_;
  List<std::pair<const Token*, std::int64_t>> items;
  for (expect("{"); !accept("}");) {
    const Token& item = expect_name();
    const std::int64_t value = accept("=")     ? fixed_constant(assignment())
                               : items.empty() ? 0
                                               : items.back().second + 1;
    if (value == INT64_MAX || (!base->is_wide && value != static_cast<std::int32_t>(value)))
      throw Fault{&item, "this is too large for the enum"};
    declare(item, item.text).constant = typing_.number(item, value, base);
    items.emplace_back(&item, value);
    if (!next_->is("}")) expect(",");
  }
  scope_ = outer;
  for (const auto& [item, value] : items) {
    const Expr* typed = type->inner->symbols[item->text].constant =
        typing_.number(*item, value, type);
    if (!is_scoped) declare(*item, item->text).constant = typed;
  }
  return type;
}

// declarator: ([&] [NAME] | ( & [NAME] )) dimensions | [&] operator SYMBOL
//           | [&] [ NAME [, NAME]... ]
Parser::Declarator Parser::declarator(const Specifiers& given) {
  const bool is_bracketed = next_->is("(") && peek(1).is("&");
  if (is_bracketed) take();
  if (next_->is("&&")) throw outside_subset(*next_, "rvalue references");
  Declarator head{.declared = given.declared};
  if (accept("&")) head.declared.is_reference = true;
  if (next_->is("*") || (next_->is("(") && peek(1).is("*")))
    throw outside_subset(*next_, "pointers", "use a reference");
  head.token = next_;
  if (accept("operator")) {
    static constexpr std::array<std::string_view, 28> kNames{
        "operator+",  "operator-",  "operator*",   "operator/",  "operator%",  "operator&",
        "operator|",  "operator^",  "operator<<",  "operator>>", "operator==", "operator!=",
        "operator<",  "operator>",  "operator<=",  "operator>=", "operator!",  "operator~",
        "operator+=", "operator-=", "operator*=",  "operator/=", "operator%=", "operator&=",
        "operator|=", "operator^=", "operator<<=", "operator>>="};
    const auto* name = std::ranges::find(kNames, fmt::format("operator{}", next_->text));
    if (name == kNames.end()) throw outside_subset(*next_, "overloading of this operator");
    head.name = *name;
    take();
    if (!next_->is("(")) throw unexpected("'('");
    return head;
  }
  if (given.is_auto && accept("[")) {
    while (head.parts.empty() || accept(",")) head.parts.push_back(&expect_name());
    expect("]");
    return head;
  }
  if (next_->kind == Token::Kind::name) head.name = take().text;
  if (next_->is("::")) throw outside_subset(*next_, "definitions outside their namespace");
  if (is_bracketed) expect(")");
  if (!next_->is("[")) return head;
  if (given.is_auto || (head.declared.is_reference && !is_bracketed)) {
    throw Fault{next_, "a reference to an array is written as in Record (&x)[3]"};
  }
  head.declared.type = dimensions(head.declared.type);
  return head;
}

// dimensions: [[ [constant] ]]...
const Type* Parser::dimensions(const Type* element) {
  if (!next_->is("[")) return element;
  const Level level(*this);
  const Token& at = take();
  const Expr* length = next_->is("]") ? nullptr : assignment();
  const std::int64_t count = length != nullptr ? constant(length) : -1;
  if (length != nullptr && count < 0) throw Fault{&at, "the length of an array cannot be negative"};
  expect("]");
  return typing_.array_of(at, dimensions(element), count, to_store_ ? length : nullptr);
}

// function: parameter-list (; | block)
void Parser::function_declaration(const Specifiers& given, const Declarator& head) {
  if (!scope_->is_namespace)
    throw outside_subset(*head.token, "functions inside a function or a struct");
  if (head.declared.type != nullptr && head.declared.type->kind == Type::Kind::array &&
      !head.declared.is_reference) {
    throw Fault{head.token, "a function cannot return an array; put it in a struct"};
  }
  List<Variable*> parameters = parameter_list();
  if (head.token->is("operator")) check_operator(*head.token, parameters);
  if (functions_.size() == kMostFunctions) {
    throw Fault{head.token,
                fmt::format("a program has at most {} functions, with those of kernel.hpp",
                            kMostFunctions)};
  }
  const auto known = scope_->symbols.find(head.name);
  const bool is_overload = known != scope_->symbols.end() && !known->second.functions.empty();
  List<Function*>& overloads =
      (is_overload ? known->second : declare(*head.token, head.name)).functions;
  const auto same = std::ranges::find_if(
      overloads, [&](const Function* f) { return has_same_parameters(*f, parameters); });
  Function& function = same != overloads.end()
                           ? **same
                           : *overloads.emplace_back(&functions_.emplace_back(
                                 Function{.token = head.token,
                                          .name = std::string(head.name),
                                          .result = head.declared,
                                          .parameters = parameters,
                                          .scope = scope_,
                                          .is_deduced = given.is_auto,
                                          .is_constexpr = given.is_constexpr,
                                          .always_inline = given.always_inline,
                                          .is_extern_c = in_extern_c_,
                                          .is_kernel = sources_.is_kernel(*head.token)}));
  if (function.result.type != head.declared.type ||
      function.result.is_reference != head.declared.is_reference) {
    throw Fault{head.token, fmt::format("'{}' was declared with another result", head.name)};
  }
  if (!given.is_auto && accept(";")) return;
  if (next_->is("->")) throw outside_subset(*next_, "trailing return types");
  if (!next_->is("{")) throw unexpected("the function's body");
  if (function.opening != nullptr || function.is_kernel != sources_.is_kernel(*head.token)) {
    throw Fault{head.token, fmt::format("'{}' is already defined", head.name)};
  }
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i]->initial == nullptr) parameters[i]->initial = function.parameters[i]->initial;
  }
  function.parameters = std::move(parameters);
  function.token = head.token;
  function.opening = next_;
  if (given.is_auto || !sources_.is_firmware(*next_)) complete(function);
  skip_brackets("{", "}");
}

// parameter-list: ( [void] | specifiers declarator [= assignment] [, ...] )
List<Variable*> Parser::parameter_list() {
  List<Variable*> parameters;
  expect("(");
  if (next_->is("void") && peek(1).is(")")) take();
  while (!accept(")")) {
    if (!parameters.empty()) expect(",");
    if (next_->is("...")) throw outside_subset(*next_, "variable argument lists");
    const Specifiers given = specifiers();
    Declarator head = declarator(given);
    if (given.is_auto) throw outside_subset(*head.token, "templates", "give the parameter's type");
    Qualified& declared_as = head.declared;
    // C++ passes such an array by its address, and forgets its length.
    if (declared_as.type->element != nullptr && !std::exchange(declared_as.is_reference, true)) {
      declared_as.type = typing_.array_of(*head.token, declared_as.type->element, -1);
    }
    if (declared_as.type->element == nullptr) require_value_type(*head.token, declared_as.type);
    const Expr* initial =
        accept("=") ? typing_.bind(next_->is("{") ? braced_list() : assignment(), declared_as)
                    : nullptr;
    if (initial == nullptr && !parameters.empty() && parameters.back()->initial != nullptr) {
      throw Fault{head.token, "after a parameter with a default, each needs one"};
    }
    parameters.push_back(typing_.new_variable(
        {.token = head.token, .declared = declared_as, .initial = initial, .is_local = true}));
  }
  return parameters;
}

// initialiser: [= assignment | [=] braced-list | arguments]
const Expr* Parser::initialiser() {
  const bool has_sign = accept("=");
  if (next_->is("{")) return braced_list();
  if (has_sign) return assignment();
  if (!next_->is("(")) return nullptr;
  const Token* const opening = next_;
  List<const Expr*> values = arguments();
  if (values.size() == 1) return values[0];
  return typing_.add({.kind = Expr::Kind::list, .token = opening, .operands = std::move(values)});
}

// In C++ the new name already hides an outer one there.
const Expr* Parser::initialiser(const Declarator& head) {
  const std::string_view outer = std::exchange(defining_, head.name);
  const Expr* value = initialiser();
  defining_ = outer;
  return value;
}

Variable* Parser::variable(const Specifiers& given, const Declarator& head, const Expr* initial) {
  const Token& at = *head.token;
  Qualified declared_as = head.declared;
  declared_as.is_const = declared_as.is_const || given.is_constexpr;
  const bool is_local = typing_.function != nullptr;
  const bool is_defined = initial != nullptr || !given.is_extern;
  if (const auto value = options_.constants.find(head.name);
      value != options_.constants.end() && !is_local && given.is_constexpr &&
      (!options_.is_method || sources_.is_firmware(at))) {
    initial = typing_.cast(at, typing_.number(at, value->second, typing_.wide), declared_as.type);
  }
  if (initial == nullptr && is_defined &&
      (given.is_auto || declared_as.is_reference ||
       (declared_as.is_const && declared_as.type->is_integral()))) {
    throw Fault{&at, fmt::format("'{}' needs an initial value", head.name)};
  }
  if (given.is_auto) {
    declared_as.type =
        Typing::type_of(initial != nullptr ? initial : throw unexpected("an initial value"));
    if (declared_as.is_reference)
      declared_as.is_const = declared_as.is_const || initial->is_read_only;
  }
  if (initial != nullptr) {
    initial = typing_.bind(initial, declared_as);
    if (!declared_as.is_reference) declared_as.type = initial->type;
  }
  if (is_defined && !declared_as.is_reference) require_value_type(at, declared_as.type);
  if (initial == nullptr && is_defined) initial = typing_.default_value(at, declared_as.type);
  const bool has_constant_value = is_defined && (initial == nullptr || initial->is_constant);
  if (given.is_constexpr && !has_constant_value) {
    throw Fault{
        &at, fmt::format("the value of '{}' is no constant expression; make it const", head.name)};
  }
  const bool is_static =
      !is_local || given.is_static || (given.is_constexpr && !declared_as.is_reference);
  if (is_static && declared_as.is_reference)
    throw outside_subset(at, "references outside a function");
  if (!is_defined && !in_extern_c_)
    throw outside_subset(at, "extern variables", "a program is one file with its includes");
  const bool is_whole = declared_as.type->bank() == ir::kInteger && !declared_as.is_reference;
  Variable* result = declare(at, head.name).variable = typing_.new_variable(
      {.token = &at,
       .declared = declared_as,
       .initial = initial,
       .is_static = is_static,
       .is_local = is_local,
       .is_set_late = is_local && is_static && !has_constant_value,
       .is_constant =
           has_constant_value && (given.is_constexpr || (declared_as.is_const && is_whole)),
       .is_extern_c = in_extern_c_,
       .is_defined = is_defined});
  if (const auto first = options_.registers.find(head.name);
      first != options_.registers.end() && in_extern_c_) {
    result->first_register = first->second;
  }
  if (!is_local && is_defined && (in_extern_c_ || !sources_.is_firmware(at)))
    statics_.push_back(result);
  return result;
}

Variable* Parser::define(const Specifiers& given, const Declarator& head, const Expr* initial,
                         List<const Statement*>& statements) {
  if (!head.parts.empty()) {
    structured_binding(head, initial != nullptr ? initial : throw unexpected("an initial value"),
                       statements);
    return nullptr;
  }
  if (head.name.empty()) {
    next_ = head.token;
    throw unexpected("a name");
  }
  Variable* const result = variable(given, head, initial);
  if (!result->is_static) statements.push_back(declared(result));
  if (result->is_set_late) statements.push_back(first_time(result));
  return result;
}

void Parser::structured_binding(const Declarator& head, const Expr* value,
                                List<const Statement*>& statements) {
  const Token& at = *head.token;
  const bool is_reference = head.declared.is_reference;
  const List<const Token*>& names = head.parts;
  if (typing_.function == nullptr)
    throw outside_subset(at, "structured bindings outside a function");
  if (Typing::type_of(value)->members.size() != names.size()) {
    throw Fault{&at,
                fmt::format("'{}' is no struct of {} members", value->type->name, names.size())};
  }
  const Qualified whole{
      value->type, head.declared.is_const || (is_reference && value->is_read_only), is_reference};
  Variable* object = typing_.new_variable({.token = &at,
                                           .declared = whole,
                                           .initial = typing_.bind(value, whole),
                                           .is_local = true,
                                           .is_hidden = true});
  statements.push_back(declared(object));
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Expr* part = typing_.member(*names[i], typing_.use(at, object), i);
    statements.push_back(declared(
        variable({}, {names[i], names[i]->text, {part->type, part->is_read_only, true}}, part)));
  }
}

}  // namespace grossone::cpp
