#include <cstring>
#include <memory>
#include <utility>

#include "host/compiler/cpp/store.hpp"
#include "host/compiler/cpp/store_format.hpp"

namespace grossone::cpp::store {
namespace {

class TreeReader {
 public:
  TreeReader(std::string_view bytes, const CompileOptions& options, Evaluate evaluate)
      : bytes_(bytes.data()), options_(options), evaluate_(std::move(evaluate)) {
    std::memcpy(&directory_, bytes.end() - sizeof directory_, sizeof directory_);
    for (std::size_t i = 0; i < known_.size(); ++i)
      known_.at(i).resize(directory_.counts.at(i) + 1);
  }

  void read_roots(Tree& tree) {
    next_ = bytes_ + directory_.files;
    tree.files.resize(take<Word>());
    for (SourceFile& file : tree.files) (*this)(file.name, file.text);
    next_ = bytes_ + directory_.roots;
    (*this)(tree.statics, tree.entries);
  }

  void complete(Function& function) {
    if (function.opening == nullptr || function.body != nullptr) return;
    const char* const outer = std::exchange(next_, bodies_.at(&function));
    get(function.body);
    next_ = outer;
  }

  Function* find(std::string_view name) {
    const char* const outer = next_;
    Word number = directory_.counts[kTableOf<Function>];
    for (; number > 0; --number) {
      next_ = place_of<Function>(number);
      if (take<std::string_view>() == name) break;
    }
    next_ = outer;
    return numbered<Function>(number);
  }

  List<Function*> functions() {
    List<Function*> all;
    for (Function& function : pile<Function>()) all.push_back(&function);
    return all;
  }

  void operator()(auto&... values) { (get(values), ...); }

 private:
  template <class Node>
  Pile<Node>& pile() {
    return std::get<Pile<Node>>(nodes_);
  }

  template <class Value>
  Value take() {
    Value value{};
    get(value);
    return value;
  }

  template <class Plain>
  requires std::is_arithmetic_v<Plain> || std::is_enum_v<Plain>
  void get(Plain& value) {
    std::memcpy(&value, std::exchange(next_, next_ + sizeof value), sizeof value);
  }
  void get(std::string_view& text) {
    const auto size = take<Word>();
    text = {std::exchange(next_, next_ + size), size};
  }
  void get(std::string& text) { text = take<std::string_view>(); }
  void get(std::optional<std::int64_t>& value) {
    const auto is_given = take<bool>();
    value = take<std::int64_t>();
    if (!is_given) value.reset();
  }
  void get(Qualified& declared) { fields(*this, declared); }
  void get(Member& member) { fields(*this, member); }
  template <class Item>
  void get(List<Item>& items) {
    items.resize(take<Word>());
    for (Item& item : items) get(item);
  }

  void get(const Token*& token) {
    if (!take<bool>()) return;
    const char* const text = bytes_ + take<Word>();
    token = &pile<Token>().emplace_back(
        Token{{text, take<Word>()}, {take<std::uint32_t>(), take<int>()}});
  }

  template <class Pointed, class Node = std::remove_const_t<Pointed>>
  void get(Pointed*& node) {
    if constexpr (Numbered<Node>) {
      node = numbered<Node>(take<Word>());
    } else if (take<bool>()) {
      node = &read_fields(pile<Node>().emplace_back());
    }
  }

  template <class Node>
  const char* place_of(Word number) const {
    Word place = 0;
    std::memcpy(&place, bytes_ + directory_.tables[kTableOf<Node>] + (number - 1) * sizeof place,
                sizeof place);
    return bytes_ + place;
  }

  template <class Node>
  Node* numbered(Word number) {
    void*& known = known_[kTableOf<Node>][number];
    if (known == nullptr && number != 0) {
      const char* const outer = std::exchange(next_, place_of<Node>(number));
      Node& node = pile<Node>().emplace_back();
      known = &node;
      read_fields(node);
      next_ = outer;
    }
    return static_cast<Node*>(known);
  }

  template <class Node>
  Node& read_fields(Node& node) {
    fields(*this, node);
    adapt(node);
    return node;
  }

  // What depends on the options is found as each node is read.
  void adapt(Statement& /*statement*/) {}
  void adapt(Function& function) { bodies_[&function] = next_; }
  static void adapt(Expr& expr) {
    if (expr.kind == Expr::Kind::variable) expr.type = expr.variable->declared.type;
  }

  void adapt(Type& type) {
    if (type.length != nullptr) {
      type.count = evaluate_(*type.length);
      if (type.count < 0) throw Fault{type.length->token, "this length is negative"};
    }
    if (type.is_aggregate()) type.size = {};
    for (Member& member : type.members) {
      member.offset = type.size;
      for (const ir::Bank bank : ir::kBanks) type.size[bank] += member.declared.type->size[bank];
    }
    for (const ir::Bank bank : ir::kBanks) {
      if (type.element != nullptr)
        type.size[bank] = (type.is_complete ? type.count : 1) * type.element->size[bank];
    }
  }

  void adapt(Variable& variable) {
    if (variable.is_local) return;
    const std::string_view name = variable.token->text;
    if (const auto first = options_.registers.find(name); first != options_.registers.end())
      variable.first_register = variable.is_extern_c ? first->second : 0;
    if (!variable.is_constant) return;
    const auto number = [&](std::int64_t value, const Type* type) {
      if (type->kind == Type::Kind::boolean) value = value != 0 ? 1 : 0;
      return &pile<Expr>().emplace_back(
          Expr{.token = variable.token, .type = type, .value = value, .is_constant = true});
    };
    if (const auto value = options_.constants.find(name); value != options_.constants.end())
      variable.initial = number(value->second, variable.declared.type);
    const auto table = options_.tables.find(name);
    if (table == options_.tables.end()) return;
    Type& type = pile<Type>().emplace_back(*variable.declared.type);
    type.count = std::ssize(table->second);
    type.length = nullptr;
    adapt(type);
    Expr& list = pile<Expr>().emplace_back(*variable.initial);
    list.type = variable.declared.type = &type;
    list.operands.clear();
    for (const int value : table->second) list.operands.push_back(number(value, type.element));
    list.operands.push_back(nullptr);
    variable.initial = &list;
  }

  const char* bytes_;
  const char* next_ = nullptr;
  Directory directory_;
  const CompileOptions& options_;
  Evaluate evaluate_;
  std::tuple<Pile<Token>, Pile<Type>, Pile<Variable>, Pile<Expr>, Pile<Statement>, Pile<Function>>
      nodes_;
  /// By their numbers.
  std::array<List<void*>, 3> known_;
  Table<const Function*, const char*> bodies_;
};

}  // namespace
}  // namespace grossone::cpp::store

void grossone::cpp::read_tree(std::string_view bytes, const CompileOptions& options,
                              Evaluate evaluate, Tree& tree) {
  const auto reader = std::make_shared<store::TreeReader>(bytes, options, std::move(evaluate));
  tree.complete = [reader](Function& function) { reader->complete(function); };
  tree.find = [reader](std::string_view name) { return reader->find(name); };
  tree.functions = [reader] { return reader->functions(); };
  reader->read_roots(tree);
}
