#include "host/model/expression.hpp"

#include <fmt/core.h>

#include "host/model/scope.hpp"

namespace grossone {
namespace {

using namespace model;

constexpr std::size_t kMaxExpressionBytes = std::size_t{1} << 20;

class Variables : public Scope {
 public:
  Variables(Graph& graph, const SourceMap& sources, const std::map<std::string, NodeId>& names)
      : Scope(graph, sources), names_(names) {}

 private:
  NodeId value_of(const Item& name) override {
    const auto found = names_.find(name.text);
    return found == names_.end() ? Scope::value_of(name) : found->second;
  }

  [[nodiscard]] std::vector<std::string> known_names(bool functions) const override {
    if (functions) return {"O"};
    std::vector<std::string> known{"G"};
    for (const auto& [name, node] : names_) known.push_back(name);
    return known;
  }

  const std::map<std::string, NodeId>& names_;
};

}  // namespace

NodeId parse_expression(Graph& graph, std::string_view text,
                        const std::map<std::string, NodeId>& names, const std::string& source) {
  if (text.size() > kMaxExpressionBytes) {
    throw InputError(
        fmt::format("{} is longer than the limit of {} KiB", source, kMaxExpressionBytes >> 10));
  }
  SourceMap sources;
  try {
    Tokens tokens(PlacedText(text, sources.add(source, text)));
    const Formula formula = parse_formula(tokens, Grammar::calculator);
    if (tokens.peek().is("=")) throw Fault{tokens.peek().place, "to compare, write '=='"};
    tokens.expect_end();
    return Variables(graph, sources, names).evaluate(formula);
  } catch (const Fault& fault) {
    throw sources.error(fault);
  }
}

bool is_variable_name(std::string_view text) {
  try {
    const Token name = Tokens(PlacedText(text, 0)).peek();
    return name.kind == Token::Kind::name && name.text == text && text != "G" && text != "O" &&
           !is_builtin_function(name.text);
  } catch (const Fault&) {
    return false;
  }
}

}  // namespace grossone
