#include "host/model/expression.hpp"

#include <fmt/core.h>

#include "host/model/scope.hpp"

namespace grossone {
namespace {

using namespace model;

constexpr std::size_t kMaxExpressionBytes = std::size_t{1} << 20;

class Variables : public Scope {
 public:
  Variables(Graph& graph, const SourceMap& sources, const Names& names)
      : Scope(graph, sources), names_(names) {}

 private:
  NodeId value_of(const Item& name) override {
    const std::optional<NodeId> found = names_.find(name.text);
    return found ? *found : Scope::value_of(name);
  }

  [[nodiscard]] std::vector<std::string> known_names(bool functions) const override {
    if (functions) return {"O"};
    std::vector<std::string> known = names_.all();
    known.insert(known.begin(), "G");
    return known;
  }

  const Names& names_;
};

}  // namespace

NodeId parse_expression(Graph& graph, std::string_view text, const Names& names,
                        const std::string& source) {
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
    return name.kind == Token::Kind::name && name.text == text && text != "G" && text != "O";
  } catch (const Fault&) {
    return false;
  }
}

}  // namespace grossone
