#include "host/compiler/cpp/lowering.hpp"
#include "host/compiler/cpp/parser.hpp"
#include "host/compiler/cpp/store.hpp"
#include "host/compiler/cpp/store_format.hpp"

namespace grossone::cpp::store {
namespace {

class TreeWriter {
 public:
  explicit TreeWriter(const Sources& sources) : sources_(sources) {}

  std::string write(const Tree& tree) {
    Directory directory{.files = here()};
    put(static_cast<Word>(tree.files.size()));
    for (const SourceFile& file : tree.files) {
      (*this)(file.name, file.text);
      texts_.push_back(here() - static_cast<Word>(file.text.size()));
    }
    directory.roots = here();
    (*this)(tree.statics, tree.entries);
    for (const Function* function : tree.functions()) number_of(function);
    for (; !waiting_.empty(); waiting_.pop_front()) waiting_.front()();
    for (std::size_t i = 0; i < places_.size(); ++i) {
      directory.tables.at(i) = here();
      directory.counts.at(i) = static_cast<Word>(places_.at(i).size());
      for (const Word place : places_.at(i)) put(place);
    }
    bytes_.append(reinterpret_cast<const char*>(&directory), sizeof directory);
    return std::move(bytes_);
  }

  void operator()(const auto&... values) { (put(values), ...); }

 private:
  [[nodiscard]] Word here() const { return static_cast<Word>(bytes_.size()); }

  template <class Plain>
  requires std::is_arithmetic_v<Plain> || std::is_enum_v<Plain>
  void put(Plain value) { bytes_.append(reinterpret_cast<const char*>(&value), sizeof value); }
  void put(std::string_view text) {
    put(static_cast<Word>(text.size()));
    bytes_ += text;
  }
  void put(std::optional<std::int64_t> value) { (*this)(value.has_value(), value.value_or(0)); }
  void put(Qualified declared) { fields(*this, declared); }
  void put(Member member) { fields(*this, member); }
  template <class Item>
  void put(const List<Item>& items) {
    put(static_cast<Word>(items.size()));
    for (const Item& item : items) put(item);
  }

  void put(const Token* token) {
    put(token != nullptr);
    if (token == nullptr) return;
    const auto [file, line] = token->line;
    const auto offset = static_cast<Word>(token->text.data() - sources_.files()[file].text.data());
    (*this)(texts_[file] + offset, static_cast<Word>(token->text.size()), file, line);
  }

  template <class Node>
  void put(const Node* node) {
    if constexpr (Numbered<Node>) {
      put(number_of(node));
    } else {
      put(node != nullptr);
      if (node != nullptr) put_fields(*node);
    }
  }

  template <class Node>
  void put_fields(Node node) {
    fields(*this, node);
    if constexpr (std::is_same_v<Node, Function>) put(node.body);
  }

  template <Numbered Node>
  Word number_of(const Node* node) {
    if (node == nullptr) return 0;
    std::vector<Word>& places = places_.at(kTableOf<Node>);
    const auto [known, is_new] = numbers_.emplace(node, places.size() + 1);
    if (!is_new) return known->second;
    waiting_.emplace_back([this, node, &places, index = places.size()] {
      places[index] = here();
      put_fields(*node);
    });
    places.push_back(0);
    return known->second;
  }

  const Sources& sources_;
  std::string bytes_;
  /// The place of each file's text.
  std::vector<Word> texts_;
  std::map<const void*, Word> numbers_;
  std::array<std::vector<Word>, 3> places_;
  std::deque<std::function<void()>> waiting_;
};

}  // namespace
}  // namespace grossone::cpp::store

std::string grossone::cpp::store_tree(std::string text, bool is_method) {
  const Arena arena;
  const Sources sources({"program.cpp", std::move(text)}, Includes::firmware, is_method);
  const CompileOptions options;
  ir::Module module;
  Lowering lowering(module, ir::Goal::size);
  try {
    Parser parser(
        sources, module.machine, options,
        [&](const Expr& value) { return lowering.constant(value); }, true);
    Tree& tree = lowering.tree = parser.tree();
    parser.parse_unit(tree);
    // The callees are not stored, so this says it for them too.
    for (Function* function : tree.functions())
      function->writes_statics = lowering.writes_statics(*function);
    return store::TreeWriter(sources).write(tree);
  } catch (const Fault& fault) {
    throw sources.error(*fault.token, fault.message);
  }
}
