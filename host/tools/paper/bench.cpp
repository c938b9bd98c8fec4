#include "host/tools/paper/bench.hpp"

#include <fmt/core.h>

#include <sstream>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"

namespace grossone::paper {
namespace {

struct Printed {
  mpq_class digit;
  /// Half a unit in the last printed place; 0 for an exact number.
  mpq_class slack;
};

mpq_class decimal(const std::string& text) {
  if (const std::optional<mpq_class> value = parse_decimal(text)) return *value;
  throw std::logic_error("not a decimal: " + text);
}

Printed read_digit(const std::string& text) {
  if (text.empty() || text == "-") return {text.empty() ? 1 : -1, 0};
  if (const std::size_t slash = text.find('/'); slash != std::string::npos) {
    return {decimal(text.substr(0, slash)) / decimal(text.substr(slash + 1)), 0};
  }
  const std::size_t point = text.find('.');
  if (point == std::string::npos) return {decimal(text), 0};
  const std::size_t end = std::min(text.find('e'), text.size());
  return {decimal(text),
          decimal("0." + std::string(end - point - 1, '0') + "5" + text.substr(end))};
}

std::map<Power, Printed> read_terms(const std::string& text) {
  std::map<Power, Printed> terms;
  std::istringstream words(text);
  int sign = 1;
  for (std::string word; words >> word;) {
    if (word == "+" || word == "-") {
      sign = word == "+" ? 1 : -1;
      continue;
    }
    const std::size_t grossone = word.find('G');
    mpq_class power = grossone == std::string::npos ? 0 : 1;
    if (const std::size_t caret = word.find('^'); caret != std::string::npos) {
      power = decimal(word.substr(caret + 1));
    }
    Printed printed = read_digit(word.substr(0, grossone));
    printed.digit *= sign;
    terms[mpq_class(power * kPowerUnit).get_num().get_si()] = printed;
  }
  return terms;
}

std::string shown(Format format, const Record& value) {
  // Ten digits are more than the paper prints.
  Record rounded = value;
  for (Term& term : rounded.terms) {
    term.digit = parse_digit(format, digit_text(format, term.digit, 10)).value_or(term.digit);
  }
  return record_text(format, rounded);
}

}  // namespace

bool matches(Format format, const Record& value, const std::string& published) {
  std::map<Power, Printed> terms = read_terms(published);
  for (const Term& term : value.terms) terms.try_emplace(term.power);
  return std::ranges::all_of(terms, [&](const auto& entry) {
    const auto& [power, printed] = entry;
    const mpq_class error = abs(digit_value(format, value.digit_at(power)) - printed.digit);
    return power > value.horizon &&
           error <= printed.slack + scaled(abs(printed.digit), 2 - precision(format));
  });
}

Bench::Bench(Engine engine, Machine machine)
    : machine_(std::move(machine)),
      device_(make_device(engine, machine_)),
      driver_(*device_),
      calculator_(driver_, {.machine = machine_, .engine = engine}) {}

void Bench::set(const std::string& name, const Record& record) {
  calculator_.assign(name, {record});
}

void Bench::set(const std::string& name, Bits digit) {
  set(name, digit == 0 ? Record{} : Record{{{digit, 0}}});
}

std::string Bench::text(Bits digit) const { return digit_text(machine_.format, digit); }

double Bench::number(const std::string& expression) {
  return to_double(machine_.format, value(expression).digit_at(0));
}

Solution Bench::run(const Job& job) {
  Solution solution;
  const JobResult result =
      run_job(driver_, job,
              {.on_row = [&](auto row) { solution.rows.emplace_back(row.begin(), row.end()); },
               .on_work = [&](const Record& record) { solution.work.push_back(record); }});
  if (result.failure) throw RunError(section_ + ": " + result.failure_text());
  solution.f_evaluations = result.f_evaluations;
  return solution;
}

Solution Bench::solve(const std::string& model, const std::string& step, const std::string& to,
                      SolveOptions options) {
  const OdeFile file =
      read_ode(model, "paper", {.to = to, .rows_on_steps = true, .constants = {{"step", step}}});
  options.step = file.constants.at("step");
  return run(prepare_solve(file.model, options, machine_));
}

Solution Bench::taylor(const std::string& model, TaylorOptions options,
                       const std::string& advance) {
  OdeSettings settings;
  if (!advance.empty()) settings.constants["advance"] = advance;
  const OdeFile file = read_ode(model, "paper", settings);
  if (!advance.empty()) options.advance = file.constants.at("advance");
  options.scheme = Scheme::euler;
  return run(prepare_taylor(file.model, options, machine_));
}

void Bench::add(const std::string& item, const std::string& computed, const std::string& published,
                bool agrees) {
  lines_.push_back(
      {section_, item, computed, published, agrees ? Agreement::agrees : Agreement::differs});
}

void Bench::check(const std::string& item, const std::string& expression,
                  const std::string& published, const Erratum& erratum) {
  const Record found = value(expression);
  const bool expected =
      matches(machine_.format, found, erratum.right.empty() ? published : erratum.right);
  add(item, shown(machine_.format, found), published, expected);
  if (!expected || erratum.reason.empty()) return;
  lines_.back().verdict = Agreement::misprint;
  lines_.back().reason = erratum.reason;
}

void Bench::check_near(const std::string& item, const std::string& expression,
                       const std::string& published, double relative) {
  const Record found = value(expression);
  const Printed printed = read_digit(published);
  const mpq_class error = abs(digit_value(machine_.format, found.digit_at(0)) - printed.digit);
  add(item, shown(machine_.format, found), published, error <= relative * abs(printed.digit));
}

void Bench::check_holds(const std::string& comparison) {
  const Answer answer = calculator_.evaluate(comparison);
  add(comparison,
      answer.undecided() ? "undecided"
      : answer.holds()   ? "true"
                         : "false",
      "true", answer.holds());
}

}  // namespace grossone::paper
