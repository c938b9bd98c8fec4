// What the parts of the parser share: tokens, scopes and names.
#include "host/compiler/cpp/parser.hpp"

#include <fmt/core.h>

#include "host/model/scope.hpp"

namespace grossone::cpp {
namespace {

constexpr int kMostNamespaces = 100;

bool encloses(const Scope* outer, const Scope* inner) {
  while (inner != nullptr && inner != outer) inner = inner->parent;
  return inner != nullptr;
}

void add_used(const Scope* scope, List<const Scope*>& used) {
  for (const Scope* space : scope->used) {
    if (std::ranges::count(used, space) > 0) continue;
    used.push_back(space);
    add_used(space, used);
  }
}

bool is_literal(const Expr& value) {
  const bool is_named =
      value.variable != nullptr || value.function != nullptr || value.kind == Expr::Kind::property;
  return !is_named && std::ranges::all_of(value.operands, [](const Expr* operand) {
    return operand == nullptr || is_literal(*operand);
  });
}

bool is_same(const Symbol& a, const Symbol& b) {
  const auto type = [](const Symbol& symbol) { return symbol.type ? symbol.type->type : nullptr; };
  return type(a) == type(b) && a.variable == b.variable && a.constant == b.constant &&
         a.space == b.space;
}

}  // namespace

Parser::Parser(const Sources& sources, const Machine& machine, const CompileOptions& options,
               Evaluate evaluate, bool to_store)
    : sources_(sources),
      machine_(machine),
      options_(options),
      evaluate_(std::move(evaluate)),
      to_store_(to_store),
      next_(sources.tokens().data()),
      scope_(&scopes_.emplace_back(Scope{.is_namespace = true})) {
  typing_.overloads = [this](const std::string& name) {
    return look_up(*next_, name, scope_).value_or(Symbol{}).functions;
  };
  declare_builtins();
}

// What kernel_host.hpp declares for other compilers.
void Parser::declare_builtins() {
  const Token& at = *next_;
  const Level level(*this);
  scope_ = open_namespace(at, "grossone");
  Scope* const kernel = scope_ = open_namespace(at, "kernel");
  declare(at, "Message").type = {typing_.message};
  declare(at, "G").constant =
      typing_.add({.kind = Expr::Kind::grossone, .token = &at, .type = typing_.record});
  typing_.record->home = scope_ = open_namespace(at, "bare");
  declare(at, "Record").type = {typing_.record};
  scope_ = kernel;
  scope_ = open_namespace(at, "machine");
  for (std::int64_t number = 0; const auto& [name, value] : properties_of(machine_)) {
    declare(at, name).constant = typing_.add(
        {.kind = Expr::Kind::property, .token = &at, .type = typing_.integer, .value = number++});
  }
}

Tree Parser::tree() {
  return {.files = {sources_.files().begin(), sources_.files().end()},
          .complete = [this](Function& function) { complete(function); },
          .find = [this](std::string_view name) -> Function* {
            const auto found = std::ranges::find_if(functions_, [&](const Function& function) {
              return function.name == name && sources_.is_firmware(*function.token);
            });
            return found == functions_.end() ? nullptr : &*found;
          },
          .functions =
              [this] {
                List<Function*> all;
                for (Function& function : functions_) all.push_back(&function);
                return all;
              }};
}

Parser::Level::Level(Parser& parser, bool opens) : parser_(parser), outer_(parser.scope_) {
  if (parser.depth_ == kMostNesting) {
    throw Fault{parser.next_,
                fmt::format("brackets and statements nest at most {} deep", kMostNesting)};
  }
  ++parser.depth_;
  if (opens) parser.scope_ = opened_ = &parser.scopes_.emplace_back(Scope{.parent = outer_});
}

Parser::Level::~Level() {
  --parser_.depth_;
  parser_.scope_ = outer_;
  if (opened_ == nullptr) return;
  for (const auto& [name, symbol] : opened_->symbols) {
    if (symbol.variable != nullptr) symbol.variable->last = parser_.next_ - 1;
  }
}

const Token& Parser::peek(int ahead) const {
  return next_[std::min<std::ptrdiff_t>(ahead, &sources_.tokens().back() - next_)];
}

const Token& Parser::expect(std::string_view word) {
  if (next_->is(word)) return take();
  // What is missing at the end of a line is shown there.
  if (next_ != sources_.tokens().data() && next_[-1].line != next_->line) {
    throw Fault{next_ - 1, fmt::format("expected '{}' after this", word)};
  }
  throw unexpected(fmt::format("'{}'", word));
}

const Token& Parser::expect_name() {
  if (next_->kind != Token::Kind::name) throw unexpected("a name");
  return take();
}

Fault Parser::unexpected(std::string_view wanted) const {
  refuse_feature(*next_);
  return {next_, next_->kind == Token::Kind::end
                     ? fmt::format("expected {}, but the file ends", wanted)
                     : fmt::format("expected {}, not '{:.40}'", wanted, next_->text)};
}

void Parser::skip_brackets(std::string_view open, std::string_view close) {
  const Token& first = expect(open);
  for (int depth = 1; depth > 0; ++next_) {
    if (next_->kind == Token::Kind::end) throw Fault{&first, "this bracket is never closed"};
    depth +=
        static_cast<int>(next_->text[0] == open[0]) - static_cast<int>(next_->text[0] == close[0]);
  }
}

void Parser::skip_attributes() {
  while (next_->is("[") && peek(1).is("[")) skip_brackets("[", "]");
}

Scope* Parser::open_namespace(const Token& at, std::string_view name) {
  const auto known = scope_->symbols.find(name);
  if (known != scope_->symbols.end() && known->second.space != nullptr) return known->second.space;
  if (++namespaces_ > kMostNamespaces)
    throw Fault{&at, fmt::format("a program has at most {} namespaces", kMostNamespaces)};
  return declare(at, name).space = &scopes_.emplace_back(Scope{scope_, true});
}

Symbol& Parser::declare(const Token& at, std::string_view name) {
  const auto [place, is_new] = scope_->symbols.try_emplace(name);
  if (!is_new) throw Fault{&at, fmt::format("'{}' is already declared", name)};
  return place->second;
}

std::optional<Symbol> Parser::look_up(const Token& at, std::string_view name, const Scope* from,
                                      bool only) {
  std::optional<Symbol> result;
  const auto search = [&](const Scope* scope) {
    if (scope->symbols.empty()) return;
    const auto found = scope->symbols.find(name);
    if (found == scope->symbols.end()) return;
    if (!result) return void(result = found->second);
    if (!is_same(*result, found->second)) {
      throw Fault{
          &at,
          fmt::format("'{}' is also a name in a namespace that is in use; rename yours", name)};
    }
    for (Function* function : found->second.functions) {
      if (std::ranges::count(result->functions, function) == 0)
        result->functions.push_back(function);
    }
  };
  // The names of a namespace in use stand in the nearest scope around both it and the `using`.
  List<const Scope*> used;
  for (const Scope* scope = from; scope != nullptr && !result;
       scope = only ? nullptr : scope->parent) {
    search(scope);
    if (only && result) break;
    add_used(scope, used);
    if (!scope->is_namespace) continue;
    for (const Scope* space : used) {
      if (only ? !result || !result->functions.empty() : encloses(scope, space)) search(space);
    }
  }
  return result;
}

std::optional<Symbol> Parser::qualified_name(const Token*& last) {
  bool only = accept("::");
  for (const Scope* from = only ? &scopes_.front() : scope_;; only = true) {
    last = &expect_name();
    std::optional<Symbol> symbol = look_up(*last, last->text, from, only);
    if (!symbol && (only || next_->is("::"))) throw unknown(*last);
    if (!symbol || !accept("::")) return symbol;
    from = symbol->type ? symbol->type->type->inner : symbol->space;
    if (from == nullptr) throw Fault{last, "this is no namespace, struct or enum"};
  }
}

Fault Parser::unknown(const Token& name) const {
  if (name.is("std")) return outside_subset(name, "standard library");
  List<const Scope*> visible;
  for (const Scope* scope = scope_; scope != nullptr; scope = scope->parent) {
    visible.push_back(scope);
    add_used(scope, visible);
  }
  std::vector<std::string> names;
  for (const Scope* scope : visible) {
    for (const auto& [known, symbol] : scope->symbols) names.emplace_back(known);
  }
  std::ranges::sort(names);
  std::string advice = model::suggestion(std::string(name.text), names);
  if (std::ranges::count(names, "Record") == 0) {
    advice =
        "; a program starts with #include <grossone/kernel.hpp> and using namespace "
        "grossone::kernel;";
  }
  return {&name, fmt::format("'{}' is not declared{}", name.text, advice)};
}

std::int64_t Parser::constant(const Expr* value) {
  if (Typing::type_of(value)->kind != Type::Kind::enumeration)
    value = typing_.convert(value, typing_.wide);
  if (!value->is_constant) throw Fault{value->token, "this must be a constant"};
  return evaluate_(*value);
}

std::int64_t Parser::fixed_constant(const Expr* value) {
  if (to_store_ && !is_literal(*value))
    throw Fault{value->token, "the host may replace the firmware's constants; write a number here"};
  return constant(value);
}

}  // namespace grossone::cpp
