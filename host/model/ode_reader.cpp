#include "host/model/ode_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <set>
#include <sstream>

#include "host/base/text/rational.hpp"
#include "host/model/differences.hpp"
#include "host/model/idle_terms.hpp"
#include "host/model/odd_names.hpp"
#include "host/model/ode_scope.hpp"
#include "host/model/unsupported.hpp"

namespace grossone {
namespace {

using namespace model;
using Kind = Declaration::Kind;
using Symbol = OdeScope::Symbol;

/// The value of a formula that is only a decimal, signed or not.
std::optional<mpq_class> literal(const Formula& formula) {
  const std::vector<Item>& items = formula.items;
  const bool negated = items.size() == 2 && items[1].op == Op::negate;
  if (items.size() != 1 && !negated) return std::nullopt;
  return parse_decimal((negated ? "-" : "") + items[0].text);
}

bool is_name(const Formula& formula) {
  return formula.items.size() == 1 && formula.items[0].kind == Item::Kind::name;
}

/// The lags of the delays that `roots` use.
std::vector<NodeId> lags_in(const Graph& graph, const std::vector<NodeId>& roots,
                            const std::vector<OdeScope::Delay>& delays) {
  std::vector<bool> used(graph.size());
  for (const NodeId root : roots) used[root] = true;
  for (NodeId id = graph.size(); id-- > 0;) {
    for (int i = 0; used[id] && i < arity(graph[id].op); ++i) used[graph[id].inputs.at(i)] = true;
  }
  std::set<NodeId> lags;
  for (const OdeScope::Delay& delay : delays) {
    if (used[delay.value]) lags.insert(delay.lag);
  }
  return {lags.begin(), lags.end()};
}

/// One error that lists them all.
InputError refusal_of(const SourceMap& sources, const std::vector<Fault>& faults) {
  constexpr std::size_t kMostShown = 100;
  std::string text;
  for (std::size_t i = 0; i < std::min(faults.size(), kMostShown); ++i) {
    text += fmt::format("{}{}", i == 0 ? "" : "\n", sources.error(faults[i]).what());
  }
  if (faults.size() > kMostShown) text += fmt::format("\nand {} more", faults.size() - kMostShown);
  InputError error(text);
  return error;
}

class ModelBuilder {
 public:
  ModelBuilder(SourceMap& sources, OdeSyntax& syntax, const OdeSettings& settings, OdeFile& file)
      : sources_(sources),
        syntax_(syntax),
        settings_(settings),
        file_(file),
        model_(file.model),
        graph_(file.model.graph),
        scope_(file.model, sources, [this] { return noise_step(); }) {}

  void run() {
    model_.seed = settings_.seed.value_or(syntax_.seed.value_or(model_.seed));
    declare_names();
    for (const Application& application : syntax_.applications) apply(application);
    for (const TableSyntax& table : syntax_.tables) scope_.define_table(table);
    for (const Network& network : syntax_.networks) scope_.define_network(network);
    check_stray_words();
    for (const CutValue& cut : syntax_.cut_values) read_word_as_number(cut);
    for (const Binding& binding : syntax_.overrides) override_value(binding);
    for (const std::string& name : settings_.open) leave_open(name);
    for (const std::string& list : settings_.sensitivity) perturb(list);
    if (settings_.open_span) time_->input = kStartInput;
    choose_start();
    for (EventSyntax& event : syntax_.events) reserve_states(event);
    evaluate_definitions();
    build_states();
    for (const EventSyntax& event : syntax_.events) build_event(event);
    check_start();
    build_interval();
    for (const auto& [name, text] : settings_.constants) {
      file_.constants[name] = at_start(setting(name, text));
    }
    find_noise_and_delays();
    for (std::size_t i = 0; i < perturbed_.size(); ++i) {
      model_.perturbations[i].value = scope_.value(*perturbed_[i], OdeScope::kStart);
    }
    for (const auto& [place, text] : scope_.warnings()) warn(place, text);
    if (!syntax_.suits_xppaut) return;
    if (model_.source_name != "-e") note_cut_values();  // lines that are typed often hold formulas
    warn_of_differences(model_, indirect_reads_, file_.warnings);
  }

 private:
  /// Once for a place, however often an array repeats it.
  void warn(Place place, std::string text) {
    if (warned_.insert(place).second) syntax_.warnings.push_back({place, std::move(text)});
  }

  NodeId at_start(const Formula& formula) { return scope_.value(formula, OdeScope::kStart); }

  const Formula& setting(const std::string& name, const std::string& text) {
    Tokens tokens(PlacedText(text, sources_.add(name, text)), syntax_.odd_names);
    settings_read_.push_back(parse_formula(tokens, Grammar::ode));
    tokens.expect_end();
    return settings_read_.back();
  }

  [[nodiscard]] const Formula* option(const std::string& key) const {
    const auto found = syntax_.options.find(key);
    return found == syntax_.options.end() ? nullptr : &found->second;
  }

  void declare_names() {
    if (syntax_.time && syntax_.time->text != "T") model_.time_name = syntax_.time->text;
    time_declaration_ = {{model_.time_name}, Kind::time};
    time_ = &scope_.declare(time_declaration_);
    for (const Declaration& declaration : syntax_.declarations) {
      if (declaration.kind == Kind::aux) continue;
      Symbol& symbol = scope_.declare(declaration);
      if (declaration.kind == Kind::variable) add_state(symbol);
    }
    // A column often repeats the name of the quantity that it shows.
    for (const Declaration& declaration : syntax_.declarations) {
      if (declaration.kind == Kind::aux && scope_.find(declaration.name) == nullptr) {
        scope_.declare(declaration);
      }
    }
  }

  void add_state(Symbol& symbol) {
    symbol.state = static_cast<std::uint32_t>(states_.size());
    states_.push_back(&symbol);
  }

  void apply(const Application& application) {
    const std::vector<Formula>& arguments = application.arguments;
    Symbol* symbol = scope_.find(application.name);
    if (symbol != nullptr && symbol->state && arguments.size() <= 1) {
      if (application.of_array) set_by_array_.insert(symbol);
      if (!application.of_array && set_by_array_.contains(symbol) && syntax_.suits_xppaut) {
        warn(application.place, fmt::format("{} starts at this value, but XPPAUT keeps the one of "
                                            "its array's (0)= line",
                                            application.name));
      }
      symbol->formula = &application.value;
      if (arguments.empty()) return;
      // XPPAUT takes no history from an array's line, but one that uses the time is meant as such.
      const auto is_time = [&](const Item& item) { return scope_.find(item.text) == time_; };
      if (!application.of_array || std::ranges::any_of(application.value.items, is_time)) {
        symbol->history = &application.value;
      }
      if (is_name(arguments[0]) && scope_.find(arguments[0].items[0].text) == time_) {
        throw Fault{arguments[0].place, "an initial value needs a fixed time, such as 0"};
      }
      start_times_.push_back(arguments.data());
    } else if (application.name.ends_with('\'') && !arguments.empty() && is_name(arguments[0])) {
      throw Fault{arguments[0].place, "write an equation as y'=... or dy/dx=..., with no argument"};
    } else if (!arguments.empty() && std::ranges::all_of(arguments, is_name)) {
      scope_.define_function(application);
    } else if (arguments.size() > 1) {
      throw Fault{std::ranges::find_if_not(arguments, is_name)->place,
                  "a function's arguments must be names"};
    } else {
      Fault fault{
          application.place,
          fmt::format("'{0}' has an initial value but no equation {0}'=...{1}", application.name,
                      symbol == nullptr ? scope_.suggest(application.name) : "")};
      // Published files keep such values. Any other may be meant for a function or a derivative.
      const bool at_zero = arguments.empty() || literal(arguments[0]) == 0;
      if (!at_zero || application.name.ends_with('\'')) throw Fault(fault);
      warn(fault.place, "a value is skipped: " + fault.message);
    }
  }

  void check_stray_words() {
    for (const Token& word : syntax_.stray_words) {
      if (scope_.find(word.text) == nullptr) continue;
      throw Fault{word.place,
                  fmt::format("expected '=' after '{}'; a comment starts with '#'", word.text)};
    }
  }

  /// Null if another value has replaced this one.
  Symbol* owner_of(const CutValue& cut) {
    Symbol* symbol = scope_.find(cut.name);
    const bool holds = symbol != nullptr && symbol->formula != nullptr &&
                       symbol->formula->place == cut.value.place;
    return holds ? symbol : nullptr;
  }

  /// A value that is one word, and names nothing that it could use, is 0 in XPPAUT.
  void read_word_as_number(const CutValue& cut) {
    const std::vector<Item>& items = cut.value.items;
    const bool negated = items.size() == 2 && items[1].op == Op::negate;
    Symbol* owner = owner_of(cut);
    if (owner == nullptr || items[0].kind != Item::Kind::name || items.size() > (negated ? 2 : 1)) {
      return;
    }
    const std::string key = lower_case(items[0].text);
    const Symbol* named = scope_.find(key);
    if (named == nullptr ? key == "pi" || key == "π"
                         : owner->state || (!named->state && named != time_)) {
      return;
    }
    // No digit is infinite. This is large in every format, and leaves room for a product.
    const bool infinite = named == nullptr && (key == "inf" || key == "infinity");
    const std::string number = !infinite ? "0" : negated ? "-1e30" : "1e30";
    owner->formula = &settings_read_.emplace_back(number_formula(number, cut.place));
    if (owner->history != nullptr) owner->history = owner->formula;
    warn(cut.value.place,
         fmt::format("'{}' is no number, so {} is {}{}", items[0].text, cut.name, number,
                     infinite ? "" : ", as in XPPAUT" + (named ? "" : scope_.suggest(key))));
  }

  void note_cut_values() {
    std::set<Place> noted;
    for (const CutValue& cut : syntax_.cut_values) {
      Symbol* symbol = owner_of(cut);
      if (symbol == nullptr || cut.computed) continue;
      const NodeId value = scope_.value(*symbol, OdeScope::kStart);
      if (!noted.insert(cut.place).second) continue;
      file_.cut_expressions.push_back({sources_.where(cut.place), cut.name, value, cut.number});
    }
  }

  NodeId noise_step() {
    const auto step = settings_.constants.find("--step");
    return graph_.apply(Op::abs, {step == settings_.constants.end()
                                      ? option_value("dt", "0.05")
                                      : at_start(setting(step->first, step->second))});
  }

  /// What the slopes and the events' conditions are made of decides how the run can step.
  void find_noise_and_delays() {
    std::vector<NodeId> followed;
    for (const StateVariable& state : model_.states) followed.push_back(state.slope);
    for (const Event& event : model_.events) followed.push_back(event.condition);
    if (std::ranges::any_of(followed, [&](NodeId id) { return scope_.noisy(id); })) {
      model_.noise_step = noise_step();
    }
    model_.asks_for_euler = syntax_.asks_for_euler;
    if (scope_.delays().empty()) return;
    if (!syntax_.allows_delays) {
      syntax_.warnings.push_back(
          {scope_.delays().front().place,
           "this delay is kept, but XPPAUT ignores it without '@ delay=...'"});
    }
    model_.lags = lags_in(graph_, followed, scope_.delays());
    std::set<const Symbol*> warned;
    for (const OdeScope::Delay& delay : scope_.delays()) {
      const Symbol& symbol = *delay.symbol;
      if (!symbol.state || symbol.history != nullptr || symbol.formula == nullptr ||
          literal(*symbol.formula) == 0 || !warned.insert(&symbol).second) {
        continue;
      }
      warn(delay.place,
           fmt::format("before the start {0} is 0, as in XPPAUT; {0}(0)=... would give "
                       "it a history",
                       symbol.declaration->name));
    }
  }

  void override_value(const Binding& binding) {
    Symbol* symbol = value_named(binding.name);
    if (symbol == nullptr || symbol == time_ || symbol->declaration->kind == Kind::aux) {
      throw Fault{binding.place,
                  fmt::format("the model has no parameter or variable '{}'{}", binding.name,
                              symbol == nullptr ? scope_.suggest(binding.name) : "")};
    }
    symbol->formula = &binding.value;
  }

  /// A variable stands for its initial value, which may also be written x0 or x(0).
  Symbol* value_named(const std::string& name) {
    Symbol* symbol = scope_.find(name);
    for (const std::string_view suffix : {"0", "(0)"}) {
      if (symbol != nullptr || !name.ends_with(suffix)) continue;
      symbol = scope_.find(name.substr(0, name.size() - suffix.size()));
      if (symbol != nullptr && symbol->declaration->kind != Kind::variable) symbol = nullptr;
    }
    return symbol;
  }

  /// A parameter, or a variable for its initial value.
  Symbol& constant_named(const std::string& name) {
    Symbol* symbol = value_named(name);
    const Kind kind = symbol == nullptr ? Kind::aux : symbol->declaration->kind;
    if (kind == Kind::parameter || kind == Kind::derived || kind == Kind::variable) return *symbol;
    throw InputError(fmt::format("the model has no parameter or variable '{}'{}", name,
                                 symbol == nullptr        ? scope_.suggest(name)
                                 : kind == Kind::quantity ? "; declare it with 'par'"
                                                          : ""));
  }

  std::string column_name(const Symbol& symbol) {
    const std::string& name = symbol.declaration->name;
    if (symbol.declaration->kind != Kind::variable) return name;
    return name + (scope_.find(name + "0") == nullptr ? "0" : "(0)");
  }

  void perturb(const std::string& list) {
    std::string spaced = list;
    std::ranges::replace(spaced, ',', ' ');
    std::istringstream names(spaced);
    const std::size_t before = perturbed_.size();
    for (std::string name; names >> name;) {
      Symbol& symbol = constant_named(name);
      if (symbol.perturbation) {
        throw InputError(fmt::format("--sensitivity gives '{}' twice", name));
      }
      if (std::ranges::count(syntax_.indices, lower_case(name)) > 0) {
        throw InputError(
            fmt::format("'{}' shapes an array, so nothing has a derivative by it", name));
      }
      symbol.perturbation = static_cast<std::uint32_t>(perturbed_.size());
      perturbed_.push_back(&symbol);
      model_.perturbations.push_back({column_name(symbol)});
    }
    if (perturbed_.size() == before) {
      throw InputError("--sensitivity takes names, as in --sensitivity k,x0");
    }
  }

  void leave_open(const std::string& name) {
    Symbol* symbol = &constant_named(name);
    if (std::ranges::count(syntax_.indices, lower_case(name)) > 0) {
      throw InputError(
          fmt::format("'{}' shapes an array, so each of its values needs its own program", name));
    }
    if (!settings_.held.contains(name)) symbol->input = symbol->declaration->name;
    model_.open_names.push_back({symbol->declaration->name, column_name(*symbol)});
  }

  /// In XPPAUT x(0) is the value at the start, wherever that is. Any other x(a) also fixes the
  /// start.
  void choose_start() {
    const auto fixed =
        std::ranges::find_if(start_times_, [](const Formula* time) { return literal(*time) != 0; });
    time_->formula = settings_.from ? &setting("--from", *settings_.from) : option("t0");
    if (fixed == start_times_.end()) {
      if (settings_.from && !start_times_.empty() && literal(*time_->formula) != 0) {
        syntax_.warnings.push_back(
            {start_times_[0]->place,
             fmt::format("initial values apply at the start, {} = {}, not at 0", model_.time_name,
                         *settings_.from)});
      }
      start_times_.clear();
    } else if (time_->formula == nullptr) {
      time_->formula = *fixed;
    }
  }

  void check_start() {
    for (const Formula* time : start_times_) {
      const Formula& start = *time_->formula;
      if (at_start(*time) == at_start(start) ||
          (literal(start) && literal(start) == literal(*time))) {
        continue;
      }
      const int line = sources_.line(start.place);
      throw Fault{
          time->place,
          fmt::format(
              "initial values must all be at the start of the run, but {} sets another start",
              line == 0 ? "--from" : fmt::format("line {}", line))};
    }
  }

  Symbol& target_of(const Binding& assignment) {
    Symbol* symbol = scope_.find(assignment.name);
    if (symbol == nullptr || (!symbol->state && symbol->declaration->kind != Kind::parameter)) {
      throw Fault{
          assignment.place,
          fmt::format("an event assigns variables and parameters, and '{}' is neither{}",
                      assignment.name, symbol == nullptr ? scope_.suggest(assignment.name) : "")};
    }
    return *symbol;
  }

  /// XPPAUT's controls of an event change which rows there are, and none of their values.
  bool skips_control(const Binding& assignment) {
    static const std::map<std::string, std::string> kControls{
        {"out_put", "the event adds no row"},
        {"arret", "the run goes on after the event"},
        {"no_interp", "the event fires at its root"}};
    const auto control = kControls.find(lower_case(assignment.name));
    if (control == kControls.end() || scope_.find(assignment.name) != nullptr) return false;
    warn(assignment.place, fmt::format("'{}' is ignored: {}", assignment.name, control->second));
    return true;
  }

  void reserve_states(EventSyntax& event) {
    std::erase_if(event.assignments, [&](const Binding& entry) { return skips_control(entry); });
    for (const Binding& assignment : event.assignments) {
      Symbol& target = target_of(assignment);
      if (target.state) continue;
      add_state(target);
      ++model_.hidden_states;
    }
  }

  /// Parameters come first, so that one that depends on a varying quantity is seen to.
  void evaluate_definitions() {
    for (const Kind kind : {Kind::parameter, Kind::derived, Kind::quantity}) {
      for (const Declaration& declaration : syntax_.declarations) {
        if (declaration.kind != kind) continue;
        Symbol& symbol = *scope_.find(declaration.name);
        scope_.value(symbol, OdeScope::kRunning);
        if (kind != Kind::quantity) scope_.value(symbol, OdeScope::kStart);
      }
    }
  }

  void build_states() {
    for (Symbol* symbol : states_) {
      const Declaration& declaration = *symbol->declaration;
      const NodeId slope =
          declaration.kind == Kind::variable ? scope_.slope(*symbol) : graph_.number("0");
      model_.states.push_back({declaration.name, slope, scope_.value(*symbol, OdeScope::kStart),
                               sources_.line(declaration.place)});
    }
    for (const Declaration& declaration : syntax_.declarations) {
      if (declaration.kind != Kind::aux) continue;
      Symbol& symbol = *scope_.find(declaration.name);
      model_.aux.push_back(
          {declaration.name, symbol.declaration == &declaration
                                 ? scope_.value(symbol, OdeScope::kRunning)
                                 : scope_.value(declaration.value, OdeScope::kRunning)});
    }
    scope_.check_functions();
  }

  /// As in XPPAUT, an assignment sees the variables that earlier ones set, but parameters and
  /// quantities as they were before the event.
  void build_event(const EventSyntax& syntax) {
    Event event{.direction = syntax.direction,
                .condition = scope_.value(syntax.condition, OdeScope::kRunning),
                .line = sources_.line(syntax.place)};
    std::map<std::uint32_t, NodeId> values;
    std::vector<NodeId>& indirect = indirect_reads_.emplace_back();
    for (const Binding& assignment : syntax.assignments) {
      for (const Item& item : assignment.value.items) {
        Symbol* read = item.kind == Item::Kind::name ? scope_.find(item.text) : nullptr;
        if (read == nullptr || read->declaration->kind == Kind::variable) continue;
        indirect.push_back(scope_.value(*read, OdeScope::kRunning));
      }
      const Symbol& target = target_of(assignment);
      const std::uint32_t state = target.state.value_or(0);
      values[state] = scope_.value(assignment.value, OdeScope::kRunning);
      if (target.declaration->kind == Kind::variable) scope_.assign(state, values[state]);
    }
    scope_.end_event();
    for (const auto& [state, value] : values) event.assignments.push_back({state, value});
    model_.events.push_back(std::move(event));
  }

  NodeId option_value(const std::string& key, const char* otherwise) {
    const Formula* formula = option(key);
    return formula == nullptr ? graph_.number(otherwise) : at_start(*formula);
  }

  NodeId end_time() {
    if (settings_.to) return at_start(setting("--to", *settings_.to));
    const Formula* duration = option("total");
    if (duration != nullptr && literal(*duration).value_or(0) < 0) {
      throw Fault{duration->place, "total is a duration; to run backwards, make dt negative"};
    }
    const NodeId total = option_value("total", "20");
    const std::optional<mpq_class> dt = option("dt") == nullptr ? 1 : literal(*option("dt"));
    if (dt) return graph_.apply(*dt < 0 ? Op::subtract : Op::add, {model_.from, total});
    const NodeId backwards = graph_.apply(Op::less, {option_value("dt", "1"), graph_.number("0")});
    return graph_.apply(Op::select, {backwards, graph_.apply(Op::subtract, {model_.from, total}),
                                     graph_.apply(Op::add, {model_.from, total})});
  }

  NodeId file_spacing() {
    for (const char* key : {"dt", "nout"}) {
      const Formula* formula = option(key);
      if (formula != nullptr && literal(*formula) == 0) {
        throw Fault{formula->place, "rows cannot be 0 apart"};
      }
    }
    const NodeId dt = option_value("dt", "0.05");
    return option("nout") == nullptr ? dt
                                     : graph_.apply(Op::multiply, {dt, option_value("nout", "1")});
  }

  void build_interval() {
    model_.from = scope_.value(*time_, OdeScope::kStart);
    model_.to = settings_.open_span ? model_.add_input(kEndInput, end_time()) : end_time();
    if (settings_.every) {
      model_.every = at_start(setting("--every", *settings_.every));
    } else if (!settings_.rows_on_steps) {
      model_.every = file_spacing();
    }
    const Formula* transient = option("trans");
    if (transient != nullptr && literal(*transient) != 0) model_.first_row = at_start(*transient);
  }

  SourceMap& sources_;
  OdeSyntax& syntax_;
  const OdeSettings& settings_;
  OdeFile& file_;
  Model& model_;
  Graph& graph_;
  OdeScope scope_;
  Declaration time_declaration_;
  Symbol* time_ = nullptr;
  std::vector<Symbol*> states_;
  std::vector<Symbol*> perturbed_;
  /// The a of each x(a)=...
  std::vector<const Formula*> start_times_;
  std::deque<Formula> settings_read_;
  std::set<const Symbol*> set_by_array_;
  std::vector<std::vector<NodeId>> indirect_reads_;
  std::set<Place> warned_;
};

}  // namespace

OdeFile read_ode(std::string_view text, const std::string& name, const OdeSettings& settings) {
  if (text.size() > kMaxOdeBytes) {
    throw InputError(
        fmt::format("{} is larger than the limit of {} KiB", name, kMaxOdeBytes >> 10));
  }
  SourceMap sources;
  sources.add(name, text);
  OdeSyntax syntax{.odd_names = odd_names_in(text)};
  OdeFile file{.model = {.source_name = name, .source_lines = sources.lines()}};
  try {
    for (const std::string& list : settings.set) {
      parse_overrides(PlacedText(list, sources.add("--set", list)), syntax);
    }
    // Lines from the command line are the user's own words.
    TableFolder folder{std::filesystem::path(name).parent_path(),
                       settings.allow_outside || name == "-e"};
    parse_ode(text, folder, syntax);
    file.named_files = std::move(folder.names);
    if (!syntax.unsupported.empty()) throw refusal_of(sources, syntax.unsupported);
    ModelBuilder(sources, syntax, settings, file).run();
  } catch (const Fault& fault) {
    throw sources.error(fault);
  }
  if (file.model.states.size() == file.model.hidden_states) {
    throw InputError(fmt::format("{} has no differential equation, such as x'=-x", name));
  }
  for (const Fault& warning : syntax.warnings) {
    file.warnings.push_back(fmt::format("{}: {}", sources.where(warning.place), warning.message));
  }
  drop_idle_terms(file.model, file.warnings);
  return file;
}

}  // namespace grossone
