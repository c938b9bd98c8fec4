// `calc`: answers in the machine's own digits, found with wider ones where those leave doubt.
#pragma once

#include "host/numbers/calc/calculator.hpp"

namespace grossone::calc {

/// Evaluates on the site's machine and on its twin with binary128 digits. Throws as Calculator.
class WideningCalculator {
 public:
  /// `driver` is the site's device.
  WideningCalculator(Driver& driver, const Site& site);

  Answer evaluate(std::string_view text, const std::string& source = "expression",
                  const Derivation& derivation = {});
  /// Gives the last answer a name. The twin keeps all of its own digits under it.
  void name_last_answer(const std::string& name);
  [[nodiscard]] const std::map<std::string, Answer>& variables() const { return own_.variables(); }

 private:
  Answer choose(const std::function<Answer(Calculator&)>& work);

  Calculator own_;
  /// Both are empty if the machine has binary128 digits itself.
  std::optional<SpareDevice> spare_;
  std::optional<Calculator> twin_;
  Answer last_;
  Answer last_wide_;
};

}  // namespace grossone::calc
