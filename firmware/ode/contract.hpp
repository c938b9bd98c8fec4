// Everything that the host reads from a running ODE program, by these names.
//
// The output queue carries these things:
//   a row      a record for each column
//   a note     three integers: the code of a message, a culprit and a count
//   work       the integer 1 and a record, in series/differences.hpp
//   an event   the integer 2 and its number, then a record for the time and each shown state
//   a piece    the integer 3, then a step's start, its scale, and the series of each shown state
// A culprit is a number: each equation has one from 0, then each level, then each kink; -1 is none.
// The host adds its source line to the message, and fills in {name} and {count}.
//
// A program with listed rows also halts to ask for their times: see rows.hpp. Any run may halt to
// ask for the values of another, and {time} is that of its last question: see errors/witness.hpp.
#pragma once

#include "ode/model.hpp"

namespace ode {

enum Mark : int { kWorkMark = 1, kEventMark, kPieceMark };

extern "C" {
inline Record ode_from;
inline Record ode_to;
inline Record ode_time;    // where the solution stands
inline Record model_time;  // f's time, or a row's

inline long ode_steps = 0;
inline long ode_calls = 0;  // of f
inline long ode_jacobians = 0;
inline long ode_factorisations = 0;
inline long ode_method_changes = 0;  // from Taylor steps to implicit ones, or back
inline bool ode_stopped = false;     // by an event

// These explain a trap.
inline bool ode_bad_input = false;  // it is the settings' fault
inline bool ode_in_row = false;     // it is in the row for model_time
inline long ode_culprit = -1;
}

constexpr long culprit_of(long level) { return kEquations + level; }

inline void note(Message text, long culprit, long number = 0) {
  iout(text);
  iout(culprit);
  iout(number);
}

[[noreturn]] inline void blame(long culprit, Message text) {
  ode_culprit = culprit;
  give_up(text);
}

[[noreturn]] inline void refuse_input(Message text) {
  ode_bad_input = true;
  fail(text);
}

}  // namespace ode
