// Where things lie in series memory, whose instructions work on one digit at a time.
//
// Their addresses are constants, so the loops that use them are unrolled. Each loop is one stage
// for all variables, so that its results are ready when the next one needs them.
#pragma once

#include "ode/model.hpp"

namespace ode {

// The host replaces these five. The model's own series come first.
constexpr int kModelSeries = 12;
constexpr int kSlopeSeries[] = {6, 7, 8, 9};
constexpr int kSwitchSeries[] = {10, 0};  // kZeros for one that is not f's
constexpr int kWatchSeries[] = {11};
/// The first so many watches are those of adaptive/watches.hpp, and the rest of adaptive/poles.hpp.
constexpr int kPulses = 1;

// It begins with these.
constexpr int kZeros = 0;
constexpr int kClock = 1;
constexpr int kStates = 2;

constexpr int kRatios = kModelSeries;  // digit j is scale/j
constexpr int kPowers = kRatios + 1;   // digit j is u^j, from j = 1
constexpr int kAllU = kRatios + 2;     // every digit is u
constexpr int kDistance = kRatios + 3;
constexpr int kStrictDistance = kRatios + 4;  // over the relative defect that is allowed
constexpr int kCollapse = kRatios + 5;  // the part of its size that a variable may not fall to
constexpr int kHorner = kRatios + 6;    // five factors, for errors/carry.hpp
constexpr int kFloorSeries = kHorner + 5;
// For each variable.
constexpr int kFirstValues = kFloorSeries + kFloors;
constexpr int kFirstSlopes = kFirstValues + kEquations;
constexpr int kSizes = kFirstSlopes + kEquations;  // |y| + its floor
constexpr int kLeastSizes = kSizes + kEquations;   // kCollapse |y| - its floor
constexpr int kDefects = kLeastSizes + kEquations;
constexpr int kRises = kDefects + kEquations;
// For each pulse.
constexpr int kWatchSizes = kRises + kEquations;  // its series, with every digit made positive
constexpr int kCentres = kWatchSizes + kPulses;
constexpr int kWidths = kCentres + kPulses;
constexpr int kRooms = kWidths + kPulses;

extern "C" {
/// There is one series for each record of data memory, so this makes sure that there are enough.
inline Record ode_series_room[kResumes ? kRooms + kPulses : 0];

void model_series_setup();
/// At degree 0: f's finite digits, from kClock and kStates.
void f_digits();
/// At degree 0: what f_extend needs beside those.
void f_prepare();
/// At degree n: digit n of every result, from the states up to digit n.
void f_extend();

inline Record model_ranges[kPulses];  // centre + width/G
}

/// The sums of G^-j and of G^-j/j, for j from 1 to kOrder.
inline const Record kOnes = exact(trunc(1 / (G - 1), -(kOrder + 1)));
inline const Record kInverseOrders = -unweight(kOnes);

/// Sets kPowers, and leaves the degree at kOrder.
inline void make_powers(Record u) {
  set_degree(kOrder);
  sput(u * kOnes, kAllU);
  set_degree(1);
  sput(shift(u, -1), kPowers);
  for (int j = 2; j <= kOrder; ++j) {
    set_degree(j);
    snext(kPowers + 0 * j, kPowers, kAllU);  // with j in an address, the loop is unrolled
  }
}

inline void set_up_series_memory() {
  set_degree(0);
  model_series_setup();
  sput(Record(1) / 256, kCollapse);
  for (int i = 0; i < kFloors; ++i) sput(ode_floors[i], kFloorSeries + i);
  for (int k = 0; k < kPulses; ++k) {
    sput(model_ranges[k], kCentres + k);
    sput(digit(model_ranges[k], -1), kWidths + k);
  }
}

}  // namespace ode
