// What each part of the paper is checked with: a device, and a list of findings.
#pragma once

#include "host/model/ode_reader.hpp"
#include "host/numbers/calc/calculator.hpp"
#include "host/solver/solver.hpp"
#include "host/tools/paper/paper.hpp"

namespace grossone::paper {

/// What the paper should have printed. Only a value that matches this counts as a misprint.
struct Erratum {
  std::string right;
  std::string reason;
};

struct Solution {
  std::vector<std::vector<Bits>> rows;
  std::vector<Record> work;
  std::uint64_t f_evaluations = 0;
};

class Bench {
 public:
  Bench(Engine engine, Machine machine);

  /// Keeps a result under a name that later expressions can use.
  void set(const std::string& name, Bits digit);
  void set(const std::string& name, const Record& record);
  void set(const std::string& name, const std::string& expression) { set(name, value(expression)); }
  Record value(const std::string& expression) { return calculator_.evaluate(expression).value; }
  [[nodiscard]] std::string text(Bits digit) const;
  [[nodiscard]] double number(const std::string& expression);

  /// Fixed steps from 0 to `to`.
  Solution solve(const std::string& model, const std::string& step, const std::string& to,
                 SolveOptions options);
  Solution taylor(const std::string& model, TaylorOptions options, const std::string& advance = "");

  void begin(std::string section) { section_ = std::move(section); }
  /// Each digit of the value must round to the published one, at the places that it is printed to.
  /// Published fractions and whole numbers must be met to the last bit or two.
  void check(const std::string& item, const std::string& expression, const std::string& published,
             const Erratum& erratum = {});
  /// For a column that the paper computed with errors of its own.
  void check_near(const std::string& item, const std::string& expression,
                  const std::string& published, double relative);
  void check_holds(const std::string& comparison);
  void add(const std::string& item, const std::string& computed, const std::string& published,
           bool agrees);

  [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }

 private:
  Solution run(const Job& job);

  Machine machine_;
  std::unique_ptr<Device> device_;
  Driver driver_;
  Calculator calculator_;
  std::string section_;
  std::vector<Line> lines_;
};

/// `published` is terms joined by " + " and " - ", each a decimal or a fraction, then perhaps G^p.
bool matches(Format format, const Record& value, const std::string& published);

}  // namespace grossone::paper
