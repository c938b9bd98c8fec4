// What the host provides for implicit steps, which are those of Radau IIA collocation.
#pragma once

#include "ode/model.hpp"

namespace ode {

constexpr int kStages = 4;                // an even number; 0 if there are no implicit steps
constexpr bool kPrefersImplicit = false;  // wherever one can be had, and not only where it pays
constexpr int kFactoringCost = 1;         // the time of one factorisation, in Taylor steps
constexpr int kColours = 2;               // of jacobian.hpp; they count from 1
constexpr int kPlaces = 8;                // the entries of the factors
constexpr int kTopRow = 1;                // the variable that is eliminated first

extern "C" {
// From host/solver/radau.def. A complex number is the record a + b/G.
extern const Record radau_nodes[kStages + 3];   // then two where the error is taken, and the end
extern const Record radau_mixers[kStages + 3];  // what each defect adds to the right-hand sides
extern const Record radau_eigenvalues[kStages / 2];  // one of each conjugate pair
extern const Record radau_shapes[kStages];  // what each one's real and imaginary part stand for
extern const Record radau_log_growth;       // log(2)/(kStages + 1)

/// One for each place in the factors, row by row in the order of elimination.
extern Record ode_entries[kPlaces];
/// For each variable, where its row lies.
extern const Record ode_rows[kEquations];
/// The tolerance to the power 0.7.
extern const Record ode_stiff_term;
}

}  // namespace ode
