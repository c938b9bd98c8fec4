#include "tests/host/compiler/cpp/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "host/tools/verify/random.hpp"
#include "tests/host/compiler/cpp/grammar.hpp"

namespace grossone::test {
namespace {

constexpr std::string_view kPrelude = R"(#include <grossone/kernel.hpp>
using namespace grossone::kernel;
enum Plain { kLow, kMiddle = 2, kHigh };
enum class Kind { first = -1, second, last = 9 };
)";
/// The kinds of the scalar types, which come first.
constexpr std::string_view kScalars = "RILBEKP";
/// Statements that one call of a function may run, roughly.
constexpr int kMostWork = 400;

struct Type {
  std::string name;
  /// Of a struct its members, and of an array its element.
  std::vector<int> parts{};
  /// Of an array.
  int count = 0;
  int cells = 1;
};

struct Variable {
  std::string name;
  int type = 0;
  bool is_writable = true;
  /// A function without effects must not write it.
  bool is_outer = false;
  bool is_reference = false;
  /// Of a loop's counter: it is not negative, and below this.
  int limit = 0;
};

struct Function {
  std::string name;
  /// -1 for none.
  int result = -1;
  bool returns_reference = false;
  Level level = Level::loud;
  std::vector<Variable> parameters{};
  int work = 0;
};

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed), is_ordered_(random_.percent(50)) {}

  std::string program() {
    for (int n = random_.below(6); n > 0; --n) random_.percent(50) ? add_array() : add_struct();
    for (int type = 0; type < std::ssize(kScalars); ++type) add_global(type);
    for (int n = random_.below(6); n > 0; --n) add_global(any_type());
    for (int n = random_.below(3); n > 0; --n) add_selector();
    for (int n = random_.below(6); n > 0; --n) add_function();
    line("int main() {");
    line("set_inexact(false);");
    function_ = {.name = "main", .level = Level::effects};
    for (int n = random_.below(8); n > 0; --n) declare_local(Level::quiet);
    for (int n = 0; n < 5; ++n) {
      function_.work = 0;
      attempt(2, 4);
    }
    // Each function is called, whether or not the rest has reached it.
    for (const Function& function : functions_) {
      function_.work = 0;
      if (const auto text = call(function, Level::loud, 1))
        line("try { " + *text + "; } catch (...) {} set_inexact(false);");
    }
    for (const Variable& variable : variables_) show(variable.name, variable.type);
    line("}");
    return text_;
  }

 private:
  void line(const std::string& text) { text_ += text + "\n"; }
  std::string new_name() { return fmt::format("v{}", names_++); }

  // Types

  int any_type() {
    if (random_.percent(55)) return static_cast<int>(random_.one_of({0, 0, 0, 1, 1, 2}));
    const int first = std::ssize(types_) > std::ssize(kScalars) && random_.percent(70) ? 7 : 0;
    return static_cast<int>(random_.between(first, std::ssize(types_) - 1));
  }

  int value_type() {
    int type = any_type();
    while (types_[type].count > 0) type = types_[type].parts[0];
    return type;
  }

  [[nodiscard]] std::string declarator(int type, std::string name) const {
    for (; types_[type].count > 0; type = types_[type].parts[0])
      name += fmt::format("[{}]", types_[type].count);
    return types_[type].name + " " + name;
  }

  [[nodiscard]] std::string declaration(const Variable& variable) const {
    const bool is_array = types_[variable.type].count > 0;
    const std::string name = !variable.is_reference ? variable.name
                             : is_array             ? "(&" + variable.name + ")"
                                                    : "&" + variable.name;
    return (variable.is_writable ? "" : "const ") + declarator(variable.type, name);
  }

  void add_array() {
    const int element = any_type();
    const auto count = static_cast<int>(random_.one_of({1, 2, 3, 3, 4, 5, 18}));
    const int cells = count * types_[element].cells;
    if (cells <= 24) types_.push_back({"", {element}, count, cells});
  }

  void add_struct() {
    Type type{.name = fmt::format("S{}", types_.size()), .cells = 0};
    line("struct " + type.name + " {");
    for (auto n = random_.one_of({1, 2, 3, 4, 9}); n > 0 && type.cells < 16; --n) {
      const int member = any_type();
      line(declarator(member, fmt::format("m{}", type.parts.size())) +
           (random_.percent(20) ? " = " + initialiser(member, Level::constant, 1) : "") + ";");
      type.parts.push_back(member);
      type.cells += types_[member].cells;
    }
    line("};");
    types_.push_back(type);
  }

  [[nodiscard]] bool contains(int whole, int type) const {
    return whole == type ||
           std::ranges::any_of(types_[whole].parts, [&](int part) { return contains(part, type); });
  }

  // Expressions

  std::string index(int count, int depth) {
    std::vector<std::string> counters;
    for (const Variable& variable : variables_) {
      if (variable.limit > 0 && variable.limit <= count) counters.push_back(variable.name);
    }
    if (!counters.empty() && random_.percent(70))
      return (random_.percent(80) ? "" : fmt::format("{} - ", count - 1)) + random_.pick(counters);
    if (depth <= 0 || random_.percent(60)) return std::to_string(random_.below(count));
    return fmt::format("abs({}) % {}", expression('I', Level::quiet, depth - 1), count);
  }

  std::string part_of(std::string text, int whole, int type, int depth) {
    while (whole != type) {
      const Type& outer = types_[whole];
      const int part = random_.below(std::ssize(outer.parts));
      if (!contains(outer.parts[part], type)) continue;
      text += outer.count > 0 ? "[" + index(outer.count, depth) + "]" : fmt::format(".m{}", part);
      whole = outer.parts[part];
    }
    return text;
  }

  /// A quiet lvalue.
  std::optional<std::string> place(int type, bool writes, int depth) {
    const bool may_reach_out = !writes || function_.level == Level::effects;
    std::vector<const Variable*> fitting;
    for (const Variable& variable : variables_) {
      if (!contains(variable.type, type) || (writes && !variable.is_writable)) continue;
      if (!variable.is_outer || may_reach_out)
        fitting.insert(fitting.end(), variable.is_outer ? 1 : 2, &variable);
    }
    if (fitting.empty()) return std::nullopt;
    if (depth > 0 && random_.percent(4)) {
      const std::array parts{expression('B', Level::quiet, depth - 1),
                             *place(type, writes, depth - 1), *place(type, writes, depth - 1)};
      return fmt::format("({} ? {} : {})", parts[0], parts[1], parts[2]);
    }
    for (const Function& function : functions_) {
      if (!function.returns_reference || depth <= 0 || !may_reach_out ||
          !contains(function.result, type) || !random_.percent(15))
        continue;
      if (const auto text = call(function, Level::quiet, depth - 1))
        return part_of(*text, function.result, type, depth - 1);
    }
    const Variable& variable = *random_.pick(fitting);
    return part_of(variable.name, variable.type, type, depth);
  }

  /// For operands in no fixed order, so that the order cannot show.
  std::vector<Level> levels(Level level, int count) {
    if (level == Level::effects && count > 1 && random_.percent(60)) level = Level::loud;
    const Level others = level == Level::effects               ? Level::constant
                         : level == Level::loud && is_ordered_ ? Level::quiet
                                                               : level;
    std::vector<Level> result(count, others);
    if (count > 0) result[random_.below(count)] = level;
    return result;
  }

  std::optional<std::string> call(const Function& function, Level level, int depth) {
    if (function_.work + repeats_ * function.work > kMostWork) return std::nullopt;
    function_.work += repeats_ * function.work;
    const std::vector<Level> each =
        levels(std::min(level, Level::loud), static_cast<int>(function.parameters.size()));
    std::vector<std::string> arguments;
    for (const Variable& parameter : function.parameters) {
      const bool writes = parameter.is_reference && parameter.is_writable;
      const std::optional<std::string> argument =
          writes || types_[parameter.type].count > 0
              ? place(parameter.type, writes, depth)
              : value(parameter.type, each[arguments.size()], depth);
      if (!argument) return std::nullopt;
      arguments.push_back(*argument);
    }
    return fmt::format("{}({})", function.name, fmt::join(arguments, ", "));
  }

  /// A variable or a call, or a part of one.
  std::optional<std::string> named_value(int type, Level level, int depth) {
    if (level == Level::constant) return std::nullopt;
    for (const Function& function : functions_) {
      const bool fits =
          function.result == type ||
          (function.result >= 0 && std::ranges::count(types_[function.result].parts, type) > 0);
      if (depth <= 0 || !fits || function.level > level || !random_.percent(25)) continue;
      const std::optional<std::string> text = call(function, level, depth - 1);
      if (!text) continue;
      const std::vector<int>& parts = types_[function.result].parts;
      return function.result == type
                 ? *text
                 : fmt::format("{}.m{}", *text, std::ranges::find(parts, type) - parts.begin());
    }
    return random_.percent(depth <= 0 ? 85 : 25) ? place(type, false, depth) : std::nullopt;
  }

  std::string initialiser(int type, Level level, int depth) {
    if (types_[type].count == 0 && (types_[type].parts.empty() || random_.percent(50)))
      return value(type, level, depth);
    return list(type, level, depth);
  }

  std::string list(int type, Level level, int depth) {
    const Type& whole = types_[type];
    const int size = whole.count > 0 ? whole.count : static_cast<int>(whole.parts.size());
    const int given =
        size <= 4 && random_.percent(60) ? size : random_.below(std::min(size, 4) + 1);
    // g++ 12 fails on designators in the initial value of a member.
    const bool is_designated = whole.count == 0 && level != Level::constant && random_.percent(25);
    std::vector<std::string> items;
    for (int i = 0; i < given; ++i) {
      if (is_designated && random_.percent(30)) continue;
      items.push_back((is_designated ? fmt::format(".m{} = ", i) : "") +
                      initialiser(whole.parts[whole.count > 0 ? 0 : i], level, depth - 1));
    }
    return fmt::format("{{{}}}", fmt::join(items, ", "));
  }

  /// Of any type but an array.
  std::string value(int type, Level level, int depth) {
    if (type < std::ssize(kScalars)) return expression(kScalars[type], level, depth);
    if (const auto text = named_value(type, level, depth)) return *text;
    if (depth <= 0 || random_.percent(80)) return types_[type].name + list(type, level, depth);
    const std::array parts{expression('B', level, depth - 1), value(type, level, depth - 1),
                           value(type, level, depth - 1)};
    return fmt::format("({} ? {} : {})", parts[0], parts[1], parts[2]);
  }

  /// Settles each choice, up to the end of the one that `rest` is in.
  std::string chosen(std::string_view& rest) {
    std::string text;
    while (!rest.empty() && rest[0] != '|' && rest[0] != '}') {
      if (rest[0] != '{') {
        rest.remove_prefix(rest[0] == '\\' ? 1 : 0);
        text += rest[0];
      } else {
        std::vector<std::string> choices;
        while (rest[0] != '}') choices.push_back(chosen(rest = rest.substr(1)));
        text += random_.pick(choices);
      }
      rest.remove_prefix(1);
    }
    return text;
  }

  /// Empty if it needs a place that there is not, or operands below the last depth.
  std::optional<std::string> fill(std::string_view choices, Level level, int depth) {
    const std::string pattern = chosen(choices);
    std::vector<Level> unordered =
        levels(level, static_cast<int>(std::ranges::count(pattern, '$')));
    std::string text;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      const char mark = pattern[i];
      if (std::string_view("$@?!#").find(mark) == std::string_view::npos ||
          std::isalpha(pattern[i + 1]) == 0) {
        text += mark;
        continue;
      }
      if (depth <= 0) return std::nullopt;
      const char kind = pattern[++i];
      if (mark == '#') {
        const auto target = place(static_cast<int>(kScalars.find(kind)), true, depth - 1);
        if (!target) return std::nullopt;
        text += *target;
        continue;
      }
      const Level inner = mark == '$'   ? unordered.back()
                          : mark == '@' ? level
                          : mark == '?' ? Level::quiet
                                        : Level::constant;
      if (mark == '$') unordered.pop_back();
      // A change of kind alone is no deeper.
      text += expression(kind, inner, pattern.size() == 2 ? depth : depth - 1);
    }
    return text;
  }

  std::string expression(char kind, Level level, int depth) {
    if (const std::size_t type = kScalars.find(kind); type != std::string_view::npos) {
      if (const auto text = named_value(static_cast<int>(type), level, depth)) return *text;
    } else if (depth <= 0 && level >= Level::quiet && (kind == 'i' || kind == 'r') &&
               random_.percent(50)) {
      const std::optional<std::string> text = place(kind == 'i' ? 1 : 0, false, 0);
      if (text) return kind == 'i' ? "(" + *text + " % 100)" : *text;
    }
    std::vector<const Rule*> rules;
    for (const Rule& rule : kRules) {
      if (rule.kind == kind && rule.level <= level) rules.insert(rules.end(), rule.weight, &rule);
    }
    while (true) {
      if (const auto text =
              fill(random_.pick(rules)->pattern, std::min(level, Level::effects), depth))
        return *text;
    }
  }

  // Statements

  void show(const std::string& text, int type) {
    const Type& whole = types_[type];
    if (whole.count > 0) {
      const std::string name = new_name();
      line(fmt::format("for (const auto& {} : {}) {{", name, text));
      show(name, whole.parts[0]);
      return line("}");
    }
    for (std::size_t i = 0; i < whole.parts.size(); ++i)
      show(fmt::format("{}.m{}", text, i), whole.parts[i]);
    if (whole.parts.empty()) line(type == 0 ? "out(" + text + ");" : "iout(long(" + text + "));");
  }

  void declare_local(Level level) {
    Variable variable{new_name(), any_type(), random_.percent(85)};
    const bool is_array = types_[variable.type].count > 0;
    std::optional<std::string> initial;
    if (random_.percent(20)) {
      variable.is_writable = random_.percent(50);
      initial = variable.is_writable || is_array ? place(variable.type, variable.is_writable, 2)
                                                 : value(variable.type, level, 1);
      variable.is_reference = initial.has_value();
    }
    const bool is_static = !initial && function_.level == Level::effects && random_.percent(5);
    if (is_static) level = random_.percent(50) ? Level::constant : Level::quiet;
    if (!initial) initial = initialiser(variable.type, level, 2);
    line((is_static ? "static " : "") + declaration(variable) + " = " + *initial + ";");
    variables_.push_back(variable);
  }

  /// Closes the brace that the line before has opened.
  void block(int depth, const std::string& end = "}", int statements = 0) {
    const std::size_t outer = variables_.size();
    if (statements == 0) statements = 1 + random_.below(4);
    for (; statements > 0; --statements) statement(depth - 1);
    if (function_.level == Level::effects) {
      for (std::size_t i = outer; i < variables_.size(); ++i) {
        if (types_[variables_[i].type].cells < 4 && random_.percent(70))
          show(variables_[i].name, variables_[i].type);
      }
    }
    variables_.resize(outer);
    line(end);
  }

  void loop(int depth) {
    Variable counter{
        .name = new_name(), .type = 1, .is_writable = false, .limit = 1 + random_.below(4)};
    std::string end = "}";
    std::string_view head;
    const int array = any_type();
    const bool writes = random_.percent(50);
    const auto range = types_[array].count > 0 ? place(array, writes, 1) : std::nullopt;
    const int outer =
        std::exchange(repeats_, repeats_ * (range ? types_[array].count : counter.limit));
    if (range) {
      const int element = types_[array].parts[0];
      counter = {counter.name, element, writes, false,
                 types_[element].count > 0 || random_.percent(70)};
      line(fmt::format("for ({} : {}) {{", declaration(counter), *range));
    } else {
      // The counter, its limit and a test.
      constexpr std::array kHeads{"for (int {0} = 0; {0} < {1}; ++{0}) {{",
                                  "for (int {0} = 0; {0} != {1}; {0}++) {{",
                                  "for (int {0} = {1} - 1; {0} >= 0; {0} -= 2) {{",
                                  "for (int {0} = {1}; {0}-- > 0;) {{",
                                  "for (int {0} = 0; {0} < {1} && {2}; {0} = {0} * 2 + 1) {{",
                                  "for (int {0} = {2} ? 1 : 0; {0} < {1}; {0} += 1) {{",
                                  "int {0} = -1; while (++{0} < {1}) {{",
                                  "int {0} = {1}; for (;;) {{ if (--{0} < 0) break;",
                                  "int {0} = 0; do {{"};
      head = random_.pick(kHeads);
      line(fmt::format(fmt::runtime(head), counter.name, counter.limit,
                       expression('B', function_.level, 1)));
      if (head == kHeads.back())
        end = fmt::format("}} while (++{} < {});", counter.name, counter.limit);
    }
    variables_.push_back(counter);
    ++loops_;
    block(depth, end);
    --loops_;
    variables_.pop_back();
    repeats_ = outer;
  }

  void selection(int depth) {
    line("switch (" + expression('I', function_.level, 2) + " % 4) {");
    std::vector<std::string> labels{"case 0",       "case 1",     "case -1",
                                    "case kMiddle", "case 1 + 2", "default"};
    for (int n = random_.below(4); n >= 0; --n) {
      const auto label = labels.begin() + random_.below(std::ssize(labels));
      line(*label + ": {");
      labels.erase(label);
      block(depth, random_.percent(70) ? "} break;" : "}", 1);
    }
    line("}");
  }

  // With a number of statements it stands alone in `main`, and its handler must not trap.
  // Which of two traps comes first, and what was rounded by then, depends on the order of operands.
  void attempt(int depth, int statements = 0) {
    line("try {");
    const bool may_show = function_.level == Level::effects;
    block(depth + 1,
          is_ordered_ && may_show ? "} catch (Trap trap) { iout(long(trap));"
          : is_ordered_           ? "} catch (...) {"
                                  : "} catch (...) { set_inexact(true);",
          statements);
    statements > 0 ? line("}") : block(depth, "}", 1);
  }

  void leave() {
    const std::string test = "if (" + expression('B', function_.level, 2) + ") ";
    if (loops_ > 0 && random_.percent(70))
      return line(test + (random_.percent(50) ? "break;" : "continue;"));
    if (function_.name != "main") line(test + result());
  }

  std::string result() {
    return function_.result < 0
               ? "return;"
               : "return " + initialiser(function_.result, function_.level, 2) + ";";
  }

  /// Shows what may be one variable under several names, before and after a change to one of them.
  void probe_aliases() {
    const int type = random_.below(2);
    std::vector<std::string> names;
    // The first globals are one of each scalar type, and can be changed.
    const std::array parts{expression('B', Level::quiet, 1), place(type, true, 0).value(),
                           place(type, true, 0).value()};
    names = {parts[1], new_name()};
    line(fmt::format("{}& {} = {} ? {} : {};", types_[type].name, names[1], parts[0], parts[1],
                     parts[2]));
    const std::string target = random_.percent(50) ? random_.pick(names) : variables_[type].name;
    for (const Variable& variable : variables_) {
      if (variable.is_outer && variable.type == type) names.push_back(variable.name);
    }
    for (const std::string& name : names) show(name, type);
    line(target + " = " + expression('i', Level::quiet, 1) + ";");
    for (const std::string& name : names) show(name, type);
  }

  void statement(int depth) {
    function_.work += repeats_;
    const int choice = random_.below(depth > 0 && function_.work < kMostWork ? 100 : 70);
    if (choice < 12) return declare_local(function_.level);
    if (choice < 16) return leave();
    if (choice < 22) {
      const int type = value_type();
      // g++ 12 loses the temporaries of a list that is assigned to ?:.
      if (const auto target = place(type, true, 2); target && !target->starts_with('('))
        return line(*target + " = " + initialiser(type, function_.level, 2) + ";");
    } else if (choice < 34 && !functions_.empty()) {
      const Function function = random_.pick(functions_);
      const auto text =
          function.level <= function_.level ? call(function, Level::loud, 1) : std::nullopt;
      const auto target = function.result < 0 ? std::nullopt : place(function.result, true, 1);
      if (text)
        return line((target && types_[function.result].count == 0 ? *target + " = " : "") + *text +
                    ";");
    }
    if (choice >= 64 && choice < 70 && function_.level == Level::effects) return probe_aliases();
    if (choice < 70) return line(plain_statement());
    if (choice < 82) return loop(depth);
    if (choice < 85) return selection(depth);
    if (choice < 92) return attempt(depth - 1);
    line("if (" + expression('B', function_.level, 2) + ") {");
    const bool has_else = random_.percent(40);
    block(depth, has_else ? "} else {" : "}");
    if (has_else) block(depth);
  }

  std::string plain_statement() {
    const Level most = function_.level == Level::effects ? Level::outward : Level::effects;
    std::vector<const Rule*> rules;
    for (const Rule& rule : kRules) {
      if (rule.kind == 'S' && rule.level <= most) rules.insert(rules.end(), rule.weight, &rule);
    }
    return fill(random_.pick(rules)->pattern, function_.level, 2 + random_.below(3)).value_or(";");
  }

  // Declarations

  void add_global(int type) {
    const Variable variable{new_name(), type,
                            variables_.size() < kScalars.size() || random_.percent(70), true};
    const std::string initial =
        type == 0 && random_.percent(70)
            ? *fill(
                  "{!i + 1 / G|Record(!d) / 3|exact(1 / (!d + 1 / G))|sqrt(2 + trunc(1 / G, -3))}",
                  Level::quiet, 2)
            : initialiser(type, random_.percent(50) ? Level::constant : Level::quiet, 2);
    line(declaration(variable) + " = " + initial + ";");
    variables_.push_back(variable);
  }

  /// A quiet function that returns one of two places.
  void add_selector() {
    const int type = value_type();
    const std::size_t outer = variables_.size();
    function_ = {new_name(),
                 type,
                 true,
                 Level::effects,
                 {{new_name(), 3}, {new_name(), type, true, true, true}}};
    variables_.insert(variables_.end(), function_.parameters.begin(), function_.parameters.end());
    const std::array parts{declaration(function_.parameters[0]),
                           declaration(function_.parameters[1]), function_.parameters[0].name,
                           function_.parameters[1].name};
    variables_.resize(outer);
    line(fmt::format("{}& {}({}, {}) {{ if ({}) return {}; return {}; }}", types_[type].name,
                     function_.name, parts[0], parts[1], parts[2], parts[3],
                     place(type, true, 1).value_or(parts[3])));
    function_.level = Level::quiet;
    functions_.push_back(function_);
  }

  void add_function() {
    const Level level = random_.percent(65) ? Level::effects : Level::loud;
    function_ = {new_name(), level == Level::effects && random_.percent(25) ? -1 : value_type(),
                 false, level};
    const std::size_t outer = variables_.size();
    std::vector<std::string> declarations;
    for (auto n = random_.one_of({0, 1, 2, 2, 3, 4, random_.percent(30) ? 20 : 6}); n > 0; --n) {
      Variable parameter{new_name(), any_type(), random_.percent(60)};
      parameter.is_outer = parameter.is_reference =
          types_[parameter.type].count > 0 || random_.percent(45);
      if (parameter.is_reference && level != Level::effects) parameter.is_writable = false;
      declarations.push_back(declaration(parameter));
      function_.parameters.push_back(parameter);
      variables_.push_back(parameter);
    }
    line(fmt::format("{} {}({}) {{", function_.result < 0 ? "void" : types_[function_.result].name,
                     function_.name, fmt::join(declarations, ", ")));
    for (auto n = random_.one_of({0, 1, 2, 3, random_.percent(30) ? 30 : 4}); n > 0; --n)
      declare_local(random_.percent(70) ? Level::quiet : level);
    for (int n = random_.below(5); n > 0; --n) statement(2);
    // What is shown at the end stays alive until then.
    for (std::size_t i = outer; level == Level::effects && i < variables_.size(); ++i) {
      if (types_[variables_[i].type].cells < 4 && random_.percent(80))
        show(variables_[i].name, variables_[i].type);
    }
    line(result());
    line("}");
    variables_.resize(outer);
    functions_.push_back(function_);
  }

  verify::Random random_;
  /// At most one operand of any operation can trap or round, so the cause of a trap is certain.
  bool is_ordered_;
  std::string text_{kPrelude};
  std::vector<Type> types_{{"Record"}, {"int"}, {"long"}, {"bool"}, {"Plain"}, {"Kind"}, {"Power"}};
  std::vector<Variable> variables_;
  std::vector<Function> functions_;
  /// The one that is being written.
  Function function_;
  int names_ = 0;
  int loops_ = 0;

  /// How often the loops around this point run it.
  int repeats_ = 1;
};

}  // namespace

std::string random_program(std::uint64_t seed) { return Generator(seed).program(); }

}  // namespace grossone::test
