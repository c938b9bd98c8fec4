// What the host provides: a model's sizes, the options of a run, and the model's own routines.
//
// The host replaces the constants when it builds a program, and all that they rule out drops away.
// Those that it leaves alone are 0 or false here. The other values are only samples.
#pragma once

#include "ode/operations.hpp"

namespace ode {

using namespace grossone::kernel;

constexpr int kEquations = 4;
constexpr int kColumns = 2;  // the states that are shown
constexpr int kAux = 1;
constexpr int kSwitches = 2;
constexpr int kWatches = 1;
constexpr int kEvents = 1;
constexpr int kRelays = 2;      // the switches that the solution can slide on
constexpr int kSlides = 2;      // the most that it can slide on at once
constexpr int kDirections = 1;  // the parameters by which the solution is differentiated
constexpr int kBase = 2;        // the equations of the model itself, if there are any of those
constexpr int kKinks = 1;       // constants such as abs(p), for sensitivity/kinks.hpp
constexpr int kDelayed = 1;     // the variables whose past is kept
constexpr int kPastBits = 4;    // log2 of the steps that are kept
constexpr int kLags = 2;        // the delays in f
constexpr int kFixedLags = 1;   // those that are constant
constexpr int kFloors = 4;      // kEquations, or 1 if all have the same absolute tolerance

constexpr bool kUsesTime = false;     // f or an event's condition reads the time
constexpr bool kInRegisters = false;  // the four vectors below lie in registers
constexpr bool kHasNoise = false;     // there is a model_noise
constexpr bool kCloseCalls = true;  // there is room to judge touches, and thresholds near underflow
constexpr bool kHoldsSides = true;  // f reads model_sides
constexpr bool kResumes = false;    // f has been compiled for series memory too

constexpr int kOrder = 12;
constexpr int kBestOrder = 12;  // the one that suits the tolerance
constexpr int kAllowed = -24;   // log2 of the defect that a step may have, beside a variable's size
constexpr bool kAdaptive = false;
constexpr bool kEulerScheme = false;  // Theorem 1 gives the series, and not Picard iteration
constexpr long kMaxSteps = 0;         // 0 sets no limit
constexpr bool kHasStepCaps = false;

constexpr bool kRowGrid = false;  // rows have times of their own, and are not the ends of steps
constexpr int kRowList = 8;       // unless this is 0, the host gives those times, so many at once
constexpr bool kHasFirstRow = false;
constexpr bool kWritesPieces = false;
constexpr bool kReportsEvents = false;
constexpr bool kEventsObserve = false;  // they assign nothing, but can end the run

/// A level is a switch or, after all of those, an event's condition.
constexpr int kLevels = kSwitches + kEvents;

extern "C" {

// A loop that indexes these is unrolled if they lie in registers. So code that seldom runs reaches
// them through the functions of vectors.hpp.
inline Record argument[kEquations];  // f's argument
inline Record slope[kEquations];     // f's result
inline Record point[kEquations];     // the solution at ode_time
inline Record series[kEquations];    // its polynomial over the step

/// slope = f(model_time, argument). Nothing here knows more of it.
void f();
/// The series of each switch's level and of each watch, as f last left them.
inline Record model_switches[kSwitches];
inline Record model_watches[kWatches];
/// -1 or 1 holds a switch on that side.
inline Record model_sides[kHoldsSides ? kSwitches : 0];
/// As f, but the digit at G^-1 is a sample of f's rounding error over kEpsilon.
void model_noise();

/// These fill in the run's settings, then f's constants, and then `point`.
void model_settings();
void model_setup();
void model_initial();

/// At (model_time, argument).
void model_conditions();
inline Record model_values[kEvents];

/// The error of a step is held under this much of each variable's size and floor.
extern const Record ode_tolerance;
/// Each absolute tolerance over ode_tolerance, and at least a size whose reciprocal is in range.
extern const Record ode_floors[kFloors];
}

[[gnu::always_inline]] inline Record floor_of(long i) { return ode_floors[kFloors > 1 ? i : 0]; }

}  // namespace ode
