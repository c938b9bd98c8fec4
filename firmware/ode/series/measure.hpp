// Puts the series of all variables and levels into one norm, each relative to its own size.
// A variable's size is that of its first two terms, so it does not vanish where the variable does.
#pragma once

#include "ode/ledger.hpp"
#include "ode/levels.hpp"
#include "ode/series/resume.hpp"

namespace ode {

/// The step that the ledger's kSlack is meant for.
inline long slack_step = -1;

/// The sum of the first two digits.
inline Record first_terms(Record p) {
  const Record terms = exact(p);
  if (!has_terms(terms)) return 0;
  const Record first = digit(terms, lead(terms));
  const Record rest = tail(terms);
  return has_terms(rest) ? first + digit(rest, lead(rest)) : first;
}

/// The series of a level must hold over the step too. f leaves a switch one order short.
inline void measure_level(Step& step, int level) {
  const Record terms = exact(trunc(level_series(level), step.last));
  if (!has_terms(tail(terms))) return;
  const Record sizes = mag(terms);
  step.norm += shift(sizes / first_terms(sizes), is_switch(level) ? -kUnit : Power(0));
}

/// Traps unless every series reaches the step's order in whole powers.
inline void measure(Step& step) {
  const bool has_slack = kHasNoise && slack_step == ode_steps;
  Record motion = trunc(Record(0), step.last);
  for (int i = 0; i < kEquations; ++i) {
    const Record sizes = mag(series[i]);
    Record size = digit(sizes, 0) + digit(sizes, -1);
    if (!has_terms(size)) size = first_terms(sizes);
    size += floor_of(i);
    if (has_slack) size += recall(kSlack, i);
    motion = mac(motion, 1 / size, sizes);
  }
  step.motion = motion;
  step.norm = motion;
  for (int level = 0; level < kLevels; ++level) measure_level(step, level);
  if (kResumes && kEvents == 0 && is_resumed()) return;
  require_polynomial(step.norm);
  digit(step.motion, step.last + kUnit);
}

}  // namespace ode
