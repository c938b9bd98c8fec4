// Asks the host where another run of the same model stands at some time.
//
// One such witness takes other steps on this digit, so it parts from this run as errors grow. The
// other has a wider digit, and this run can follow it for as long as it lasts.
#pragma once

#include "ode/levels.hpp"

namespace ode {

constexpr bool kJudged = false;     // the run looks after the growth of its errors
constexpr bool kMayWiden = false;   // there is a wider witness
constexpr bool kIsWitness = false;  // this is that one

/// The last two say why there is no answer.
enum Question : long { kAnswered, kToPeer, kToWider, kTooCostly, kFailed };

extern "C" {
/// The host sets this if it answers questions. The run clears it when it has no more.
inline bool ode_has_witnesses = false;
inline long ode_question = kAnswered;
inline Record ode_asked_time;  // no earlier than that of the last question to this witness
inline Record ode_answer[kJudged ? kEquations : 0];
}

inline bool has_wider = kMayWiden;
inline bool is_following = false;
/// It has lost its own digits, or has failed; and the peer has yet to say what that means.
inline bool wider_is_spent = false;

/// Returns false if that witness has come to its end.
inline bool ask(Question question, Record time) {
  ode_question = question;
  ode_asked_time = time;
  halt();
  return ode_question == kAnswered;
}

/// Returns whether there is an answer to follow.
inline bool ask_wider(Record time) {
  if (!is_following) return false;
  has_wider = ask(kToWider, time);
  is_following = has_wider;
  wider_is_spent = ode_question == kFailed;
  return is_following;
}

/// For a row inside a step.
inline void show_wider(const Step& step, Record time) {
  if (step.is_fine || time == ode_time || !ask_wider(time)) return;
  for (int i = 0; i < kEquations; ++i) set_argument(i, ode_answer[i]);
}

inline bool ends_near_event(const Step& step) {
  for (const Record& g : conditions) {
    if (mag(eval(g, step.length)) <= scale(eval(mag(g), step.length), kNoisyCondition)) return true;
  }
  return false;
}

/// After a step. At a switch or an event the two runs could stand on different sides.
inline void follow_wider(const Step& step) {
  if (!is_following || step.is_fine || is_cut(step) || ends_near_event(step)) return;
  if (!ask_wider(ode_time)) return;
  for (int i = 0; i < kEquations; ++i) {
    if (mag(ode_answer[i]) >= two_to(kBottom)) set_point(i, ode_answer[i]);
  }
}

}  // namespace ode
