#include "host/model/ode_syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "host/base/text/rational.hpp"
#include "host/model/odd_names.hpp"
#include "host/model/ode_lines.hpp"
#include "host/model/ode_lists.hpp"
#include "host/model/old_format.hpp"
#include "host/model/scope.hpp"
#include "host/model/stray_text.hpp"
#include "host/model/tables.hpp"
#include "host/model/unsupported.hpp"

namespace grossone::model {
namespace {

using Kind = Declaration::Kind;

Formula single(Item::Kind kind, const std::string& text, Place place) {
  return {{{.kind = kind, .text = text, .place = place}}, place};
}

/// The tokens of a line's first word, such as `par` or `par1-3`.
std::size_t first_word_length(const Tokens& tokens) {
  for (std::size_t length = 1;; ++length) {
    const Token& next = tokens.peek(length);
    if (next.after_space && next.kind == Token::Kind::name) return length;
    if (next.after_space || next.kind == Token::Kind::end || next.text.ends_with('\'') ||
        next.text.find_first_of("=/(^*+") == 0) {
      return 1;
    }
  }
}

/// A word, a space, then anything that cannot go on to be a definition of that word.
bool starts_with_keyword(const Tokens& tokens) {
  const Token& next = tokens.peek(first_word_length(tokens));
  if (tokens.peek().text.ends_with('\'')) return false;
  if (next.kind == Token::Kind::end) return true;
  if (!next.after_space || next.is("=")) return false;
  if (!next.is("(") && !next.is("/") && !next.is("'")) return true;
  for (std::size_t i = 2; tokens.peek(i).kind != Token::Kind::end; ++i) {
    if (tokens.peek(i).is("=")) return false;
  }
  return true;
}

bool holds(const Tokens& tokens, std::string_view symbol) {
  for (std::size_t i = 0; tokens.peek(i).kind != Token::Kind::end; ++i) {
    if (tokens.peek(i).is(symbol)) return true;
  }
  return false;
}

/// Whether this is a `bdry`, `only` or `set` line, which has no effect. One that may be a
/// definition after a stray word is not.
bool is_idle_statement(const std::string& keyword, const Tokens& rest) {
  const bool assigns = holds(rest, "=");
  if (keyword[0] == 'b' || keyword.starts_with("on")) return !assigns;
  const bool named = keyword == "set" && rest.peek(1).kind == Token::Kind::name;
  return keyword.starts_with("se") && (!assigns || holds(rest, "{") || named);
}

/// The key under which OdeSyntax keeps an option, or nothing.
std::string option_key(const std::string& written) {
  if (written == "total" || written == "dt" || written == "t0" || written == "nout") return written;
  if (written == "njmp") return "nout";
  return written.starts_with("trans") ? "trans" : "";
}

class StatementParser {
 public:
  StatementParser(OdeSyntax& syntax, TableFolder& folder) : syntax_(syntax), folder_(folder) {
    for (const Binding& binding : syntax.overrides) {
      overrides_[lower_case(binding.name)] = whole_value(binding.value);
    }
  }

  /// False at the file's end.
  bool line(const PlacedText& text, bool has_range) {
    has_range_ = has_range;
    Tokens tokens(text, syntax_.odd_names);
    if (tokens.at_end()) return true;
    if (!std::exchange(begun_, true) && index_value(tokens.peek().text) &&
        tokens.peek(1).kind == Token::Kind::end) {
      old_format_.emplace();
      return true;
    }
    if (!old_format_) return statement(tokens);
    return std::ranges::all_of(old_format_->translate(text), [&](const PlacedText& translated) {
      Tokens modern(translated);
      return modern.at_end() || statement(modern);
    });
  }

  /// Notes a feature that we lack. After one, other faults may only be its consequences.
  void fault(const Fault& fault) {
    if (fault.unsupported) {
      if (refused_.insert(fault.place).second) syntax_.unsupported.push_back(fault);
    } else if (syntax_.unsupported.empty()) {
      throw fault;
    }
  }

  /// Only now is it known which functions the file defines itself.
  void finish() {
    std::set<std::string> defined;
    for (const Application& entry : syntax_.applications) defined.insert(lower_case(entry.name));
    for (const TableSyntax& entry : syntax_.tables) defined.insert(lower_case(entry.name));
    for (const Network& entry : syntax_.networks) defined.insert(lower_case(entry.name));
    for (const auto& [place, name] : calls_) {
      try {
        if (!defined.contains(lower_case(name))) refuse_function(name, place);
      } catch (const Fault& refusal) {
        fault(refusal);
      }
    }
    std::ranges::sort(syntax_.unsupported, {}, &Fault::place);
    if (old_format_ && syntax_.unsupported.empty()) old_format_->finish();
  }

  bool statement(Tokens& tokens) {
    const Token& first = tokens.peek();
    if (lower_case(first.text) == "done" && !holds(tokens, "=")) return false;
    if (is_stray_text(tokens)) {
      warn({first.place, "this line is no statement, and is skipped; a comment starts with '#'"});
      if (tokens.peek(2).kind == Token::Kind::end) syntax_.stray_words.push_back(first);
    } else if (tokens.accept("@")) {
      options(tokens);
    } else if (tokens.accept("!")) {
      declarations(tokens, Kind::derived);
    } else if (first.text == "0" && tokens.peek(1).is("=")) {
      throw unsupported(first.place, "algebraic equations", "0=");
    } else if (first.kind != Token::Kind::name) {
      throw tokens.expected("a statement such as x'=-x");
    } else if (starts_with_keyword(tokens)) {
      return keyword(tokens);
    } else {
      definition(tokens);
    }
    return true;
  }

  std::optional<std::int64_t> whole_number(const std::string& name) {
    const auto found = parameters_.find(lower_case(name));
    if (found == parameters_.end()) return std::nullopt;
    if (std::ranges::count(syntax_.indices, found->first) == 0) {
      syntax_.indices.push_back(found->first);
    }
    const auto set = overrides_.find(found->first);
    return set == overrides_.end() ? whole_value(syntax_.declarations[found->second].value)
                                   : set->second;
  }

  /// Once for a place, however often an array repeats it.
  void warn(const Fault& warning) {
    if (warned_.insert(warning.place).second) syntax_.warnings.push_back(warning);
  }

 private:
  static std::optional<std::int64_t> whole_value(const Formula& formula) {
    if (formula.items.size() != 1) return std::nullopt;
    return index_value(formula.items[0].text);
  }

  void note_contents(const Formula& formula) {
    count_operations(operations_, formula);
    for (const Item& item : formula.items) {
      if (item.kind == Item::Kind::call) calls_.emplace(item.place, item.text);
      if (item.body) note_contents(*item.body);
    }
  }

  /// After its '='.
  Formula listed_value(Tokens& tokens, const Token& name) {
    if (!at_text_value(tokens)) return formula(tokens);
    const bool missing = tokens.peek().after_space && tokens.peek(1).is("=");
    const Place place = tokens.peek().place;
    const std::string number = leading_number(tokens);
    const std::string text = missing ? "" : take_word(tokens);
    warn({place, fmt::format("'{}={:.40}' is no number or formula; as in XPPAUT, {} is {}",
                             name.text, text, name.text, number)});
    return number_formula(number, place);
  }

  /// Of a parameter or a variable. A bare name is 0.
  Binding valued(Tokens& tokens, const Token& name, bool computed = false) {
    if (!tokens.accept("=")) return {name.text, name.place, number_formula("0", name.place)};
    const std::string number = leading_number(tokens);
    Binding binding{name.text, name.place, listed_value(tokens, name)};
    const std::vector<Item>& items = binding.value.items;
    if (items[0].kind != Item::Kind::number || items.size() > (number[0] == '-' ? 2 : 1)) {
      syntax_.cut_values.push_back({binding, number, computed});
    }
    return binding;
  }

  /// Calls `entry` with each name of a list.
  void read_list(Tokens& tokens, const std::function<void(const Token&)>& entry) {
    accept_separators(tokens);
    for (bool more = !tokens.at_end(); more; more = list_goes_on(tokens)) {
      if (!at_remark(tokens)) {
        entry(tokens.expect_name());
        continue;
      }
      const Place place = tokens.peek().place;
      warn({place,
            fmt::format("'{:.40}' is skipped; a comment starts with '#'", take_word(tokens))});
    }
  }

  Formula formula(Tokens& tokens) {
    const std::size_t start = tokens.position();
    Formula result = parse_formula(tokens, Grammar::ode);
    note_contents(result);
    if (const auto readings = other_reading(tokens, start, result)) warn({result.place, *readings});
    return result;
  }

  Formula right_side(Tokens& tokens) {
    tokens.expect("=");
    Formula value = formula(tokens);
    tokens.accept(";");
    tokens.expect_end();
    return value;
  }

  void declare(Kind kind, Binding binding) {
    if (kind != Kind::variable && kind != Kind::aux && binding.name.ends_with('\'')) {
      throw Fault{binding.place, "only a derivative's name can have a prime"};
    }
    if ((kind == Kind::variable && ++variables_ > kMaxEquations) ||
        (kind == Kind::aux && ++columns_ > kMaxEquations)) {
      throw Fault{binding.place, fmt::format("a model is limited to {} {}", kMaxEquations,
                                             kind == Kind::aux ? "aux columns" : "equations")};
    }
    if (kind != Kind::aux && is_odd_name(binding.name)) {
      warn({binding.place, fmt::format("as in XPPAUT, '{}' is one name", binding.name)});
    }
    count_operations(operations_, single(Item::Kind::name, "", binding.place));
    if (kind == Kind::parameter)
      parameters_[lower_case(binding.name)] = syntax_.declarations.size();
    syntax_.declarations.push_back({std::move(binding), kind});
  }

  /// As in XPPAUT, any word with a keyword's first letter is that keyword, though it may be a slip.
  void warn_of_odd_keyword(const Token& word) {
    const std::string stem = lower_case(word.text).substr(0, 3);
    for (const std::string_view keyword : {"par", "number", "init", "aux", "global", "wiener"}) {
      if (keyword[0] != stem[0] || (keyword.starts_with(stem) && !is_odd_name(word.text))) continue;
      warn({word.place,
            fmt::format("'{}' is read as '{}', by its first letter", word.text, keyword)});
    }
  }

  bool keyword(Tokens& tokens) {
    const std::size_t length = first_word_length(tokens);
    Token word = tokens.take();
    for (std::size_t i = 1; i < length; ++i) word.text += tokens.take().text;
    const std::string key = lower_case(word.text);
    if (key == "done" || (tokens.at_end() && std::string_view("done").starts_with(key)))
      return false;
    warn_of_odd_keyword(word);
    if (key[0] == 'p' || key[0] == 'n') {
      declarations(tokens, Kind::parameter);
    } else if (key[0] == 'i') {
      initial_values(tokens);
    } else if (key[0] == 'a') {
      columns(tokens);
    } else if (key[0] == 'g') {
      event(tokens, word.place);
    } else if (key[0] == 'w') {
      declarations(tokens, Kind::wiener);
    } else if (std::string_view("tab").starts_with(key.substr(0, 3))) {
      syntax_.tables.push_back(parse_table(tokens, folder_));
    } else if (key.starts_with("sp") && holds(tokens, "=")) {
      syntax_.networks.push_back(parse_network(tokens));
    } else if (key[0] == 'o' && !key.starts_with("on") && !holds(tokens, "=")) {
      warn({word.place, "an option file is not read; give its settings on '@' lines"});
    } else if (!is_idle_statement(key, tokens)) {
      if (key == "set" || key == "bdry" || key == "only") {
        throw Fault{word.place,
                    fmt::format("a '{}' line gives no values; 'par' and 'init' do", key)};
      }
      refuse_keyword(word);
      throw Fault{word.place,
                  fmt::format("'{}' is not a keyword; a comment starts with '#'", word.text)};
    }
    return true;
  }

  void declarations(Tokens& tokens, Kind kind) {
    read_list(tokens, [&](const Token& name) {
      if (tokens.accept("(")) {
        // XPPAUT makes this a parameter whose name no formula can spell.
        arguments(tokens);
        if (tokens.accept("=")) listed_value(tokens, name);
        warn({name.place,
              fmt::format("this has no effect; an initial value is 'init {}=...'", name.text)});
      } else if (kind == Kind::derived && tokens.accept("=")) {
        declare(kind, {name.text, name.place, formula(tokens)});
      } else {
        const Token& sign = tokens.peek();
        const bool parted = sign.is("=") && !sign.after_space && tokens.peek(1).after_space;
        Binding binding = valued(tokens, name);
        if (parted)
          syntax_.cut_values.push_back({binding, "0"});  // XPPAUT's word ends at the space
        declare(kind, std::move(binding));
      }
    });
  }

  void initial_values(Tokens& tokens) {
    read_list(tokens, [&](const Token& name) {
      std::vector<Formula> when = tokens.accept("(") ? arguments(tokens) : std::vector<Formula>{};
      syntax_.applications.push_back({valued(tokens, name), std::move(when)});
    });
  }

  /// After x(0).
  void initial_value(Tokens& tokens, const Token& name, std::vector<Formula> when) {
    if (!tokens.peek().is("=")) throw tokens.expected("'='");
    syntax_.applications.push_back({valued(tokens, name, has_range_), std::move(when), has_range_});
    if (!list_goes_on(tokens)) return;
    const bool more = holds(tokens, "=");
    warn({tokens.peek().place, more ? "the rest of this line is read too, but XPPAUT skips it"
                                    : "as in XPPAUT, the rest of this line is skipped"});
    if (more) initial_values(tokens);
  }

  /// A column's name is only a heading, so it can be something like "P.E.".
  void columns(Tokens& tokens) {
    do {
      const Token& first = tokens.peek();
      if (tokens.at_end() || first.is("=")) throw tokens.expected("a name");
      std::string name = tokens.take().text;
      bool is_odd = first.kind != Token::Kind::name;
      while (holds(tokens, "=") && !tokens.peek().is("=") && !tokens.peek().is(",")) {
        is_odd = is_odd || tokens.peek().after_space;
        name += tokens.take().text;
      }
      if (is_odd) {
        warn({first.place, fmt::format("as in XPPAUT, '{}' is the name of a column", name)});
      }
      tokens.expect("=");
      declare(Kind::aux, {name, first.place, formula(tokens)});
    } while (list_goes_on(tokens));
  }

  void event(Tokens& tokens, Place place) {
    const bool falling = tokens.accept("-");
    if (!falling) tokens.accept("+");
    const std::optional<std::int64_t> size = index_value(tokens.peek().text);
    if (!size || *size > 1) throw tokens.expected("the direction: 1, -1 or 0");
    tokens.take();
    const bool braced = tokens.accept("{");
    EventSyntax event{place, static_cast<int>(falling ? -*size : *size), formula(tokens)};
    if (braced) tokens.expect("}");
    tokens.expect("{");
    while (!tokens.accept("}")) {
      if (tokens.at_end()) throw tokens.expected("'}'");
      const Token& name = tokens.expect_name();
      tokens.expect("=");
      event.assignments.push_back({name.text, name.place, formula(tokens)});
      if (!accept_separators(tokens) && !tokens.peek().is("}")) throw tokens.expected("';' or '}'");
    }
    tokens.accept(";");
    tokens.expect_end();
    syntax_.events.push_back(std::move(event));
  }

  void options(Tokens& tokens) {
    accept_separators(tokens);
    for (bool more = !tokens.at_end(); more; more = list_goes_on(tokens)) {
      if (tokens.accept("@") && tokens.at_end()) return;
      const Token& name = tokens.peek();
      if (name.kind != Token::Kind::name) {
        warn({name.place, fmt::format("'{:.40}' is no option, and is skipped", take_word(tokens))});
      } else if (const std::string key = option_key(lower_case(tokens.take().text)); key.empty()) {
        other_option(name, tokens);
      } else {
        tokens.expect("=");
        syntax_.options[key] = listed_value(tokens, name);
      }
    }
  }

  /// XPPAUT knows a method by its first letter, and iterates a map if it knows none.
  void check_method(const Token& name, const std::string& value) {
    if (value.starts_with('d') || value == "0") {
      throw unsupported(name.place, "maps", fmt::format("{}={}", name.text, value));
    }
    if (value.empty() || value.find_first_of("emragvbqsc582y") == 0) return;
    warn({name.place, fmt::format("the equations are solved, but XPPAUT knows no method '{}', and "
                                  "iterates them as a map",
                                  value)});
  }

  void read_seed(const Token& name, const std::string& text) {
    const mpq_class value = parse_decimal(text).value_or(-1);
    if (value.get_den() == 1 && value >= 0 && value <= UINT32_MAX) {
      syntax_.seed = static_cast<std::uint32_t>(value.get_num().get_ui());
    } else {
      warn({name.place,
            fmt::format("'seed' is ignored: it takes a whole number from 0 to {}", UINT32_MAX)});
    }
  }

  /// Its value can be any word, such as a file's name.
  void other_option(const Token& name, Tokens& tokens) {
    const std::string key = lower_case(name.text);
    std::string value;
    if (tokens.accept("=")) {
      value = lower_case(take_word(tokens));
    } else if (!tokens.peek().after_space) {
      take_word(tokens);
    }
    if (key.starts_with("meth")) check_method(name, value);
    if (key.starts_with("meth")) syntax_.asks_for_euler = value.starts_with('e');
    if (key == "seed") read_seed(name, value);
    if (key == "xppaut" && value == "0") syntax_.suits_xppaut = false;
    if (key == "delay") syntax_.allows_delays = index_value(value) != 0;
    if (key == "fold") {
      warn({name.place, fmt::format("'fold' is ignored: {} is not wrapped around", value)});
    } else if (key == "poimap" || (key == "range" && value != "0" && value != "off")) {
      warn({name.place, fmt::format("'{}' is ignored: the output is one whole trajectory", key)});
    } else if (const std::string hint = key.size() < 5 ? "" : suggestion(key, {"total", "trans"});
               !hint.empty()) {
      warn({name.place, fmt::format("'{}' is ignored{}", name.text, hint)});
    }
  }

  std::vector<Formula> arguments(Tokens& tokens) {
    std::vector<Formula> list;
    do {
      list.push_back(formula(tokens));
    } while (tokens.accept(","));
    tokens.expect(")");
    return list;
  }

  void definition(Tokens& tokens) {
    const Token& name = tokens.take();
    std::string text = name.text;
    while (tokens.accept("'")) text += '\'';
    if (tokens.accept("(")) {
      std::vector<Formula> list = arguments(tokens);
      const std::vector<Item>& items = list[0].items;
      if (items.size() == 3 && lower_case(items[0].text) == "t" && items[1].text == "1" &&
          items[2].op == Op::add) {
        throw unsupported(name.place, "maps", text + "(t+1)");
      }
      if (list.size() == 1 && items.size() == 1 && items[0].text == "0") {
        initial_value(tokens, {.text = text, .place = name.place}, std::move(list));
      } else {
        syntax_.applications.push_back({{text, name.place, right_side(tokens)}, std::move(list)});
      }
    } else if (text.ends_with('\'')) {
      const std::size_t primes = text.find('\'');
      equation(text.substr(0, primes), text.size() - primes, name.place, tokens);
    } else if (lower_case(text)[0] == 'd' && (tokens.peek().is("/") || tokens.peek().is("^"))) {
      leibniz(name, tokens);
    } else {
      declare(Kind::quantity, {text, name.place, right_side(tokens)});
    }
  }

  /// dy/dx or d^2y/dx^2
  void leibniz(const Token& first, Tokens& tokens) {
    const Fault malformed{first.place, "write a derivative as y', dy/dx, y'' or d^2y/dx^2"};
    std::string name = first.text.substr(1);
    std::string order = "1";
    if (name.empty() && tokens.accept("^")) {
      order = tokens.take().text;
      name = tokens.expect_name().text;
    }
    tokens.expect("/");
    Token time = tokens.expect_name();
    const bool differential = lower_case(time.text)[0] == 'd' && !time.text.ends_with('\'');
    time.text.erase(0, 1);
    const std::string order_below = tokens.accept("^") ? tokens.take().text : "1";
    const auto is_name = [&](const std::string& text) {
      return !text.empty() && Tokens({text, 0}, syntax_.odd_names).peek().kind == Token::Kind::name;
    };
    if (!differential || !is_name(name) || !is_name(time.text) || order != order_below ||
        order.size() != 1 || order < "1" || order > "9") {
      throw Fault(malformed);
    }
    if (!syntax_.time) syntax_.time = time;
    if (lower_case(syntax_.time->text) != lower_case(time.text)) {
      throw Fault{time.place,
                  fmt::format("the independent variable is already '{}'", syntax_.time->text)};
    }
    equation(name, order[0] - '0', first.place, tokens);
  }

  /// An equation of order n becomes n of the first order.
  void equation(std::string name, std::size_t order, Place place, Tokens& tokens) {
    if (order > 1) syntax_.suits_xppaut = false;
    for (; order > 1; --order, name += '\'') {
      declare(Kind::variable, {name, place, single(Item::Kind::name, name + '\'', place)});
    }
    declare(Kind::variable, {name, place, right_side(tokens)});
  }

  OdeSyntax& syntax_;
  TableFolder& folder_;
  bool begun_ = false;
  bool has_range_ = false;
  std::optional<OldFormat> old_format_;
  std::map<Place, std::string> calls_;
  std::set<Place> refused_;
  std::map<std::string, std::size_t> parameters_;
  std::map<std::string, std::optional<std::int64_t>> overrides_;
  std::set<Place> warned_;
  std::size_t operations_ = 0;
  std::size_t variables_ = 0;
  std::size_t columns_ = 0;
};

}  // namespace

void parse_ode(std::string_view text, TableFolder& folder, OdeSyntax& syntax) {
  StatementParser parser(syntax, folder);
  read_statements(text,
                  {.on_statement = [&](const PlacedText& line,
                                       bool has_range) { return parser.line(line, has_range); },
                   .on_warning = [&](const Fault& warning) { parser.warn(warning); },
                   .on_fault = [&](const Fault& fault) { parser.fault(fault); },
                   .whole_number = [&](const auto& name) { return parser.whole_number(name); }});
  parser.finish();
}

void parse_overrides(const PlacedText& text, OdeSyntax& syntax) {
  Tokens tokens(text, syntax.odd_names);
  do {
    const Token& name = tokens.expect_name();
    std::string written = name.text;
    while (!tokens.at_end() &&
           (tokens.peek().text == "0" || tokens.peek().is("(") || tokens.peek().is(")"))) {
      written += tokens.take().text;  // x(0) and x'0 are initial values
    }
    tokens.expect("=");
    syntax.overrides.push_back({written, name.place, parse_formula(tokens, Grammar::ode)});
  } while (list_goes_on(tokens));
}

}  // namespace grossone::model
