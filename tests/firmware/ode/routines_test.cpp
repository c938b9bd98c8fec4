// Routines of the solver, compiled for the host.
#include <gtest/gtest.h>

#include <cmath>

#include "host/api/kernel_values.hpp"
#include "host/base/text/numeral.hpp"
#include "ode/grid.hpp"
#include "ode/ledger.hpp"
#include "ode/roots.hpp"

namespace ode {
namespace {

double value_of(const Record& x) {
  return grossone::to_double(grossone::Format::binary64,
                             grossone::kernel_host::record_of(x).digit_at(0));
}

class OdeRoutines : public testing::Test {
 protected:
  OdeRoutines() {
    grossone::kernel_host::start("default");
    ode_from = 0;
    ode_to = 1;
    direction = 1;
    orient_run();
    end_step_at(step, 1);
  }

  const Record u = 1 / G;
  Step step;
};

TEST_F(OdeRoutines, AGridHitsItsDecimals) {
  const Grid grid = make_grid(0.1);
  EXPECT_EQ(value_of(grid_point(grid, 3)), 0.3);
  EXPECT_EQ(value_of(grid_point(grid, 7)), 0.7);
  EXPECT_EQ(value_of(grid_point(grid, 11)), 1);
}

TEST_F(OdeRoutines, AGridRunsBackwards) {
  ode_to = -2;
  orient_run();
  EXPECT_EQ(value_of(grid_point(make_grid(Record(1) / 3), 2)), -2.0 / 3);
}

TEST_F(OdeRoutines, AGridNeedsASpacingThatTimesCanTell) { EXPECT_THROW(make_grid(1e-17), Trap); }

TEST_F(OdeRoutines, AStepEndsOnTheFirstTimePastARoot) {
  const Cut cut = cut_at_root(step, 2 * u * u - 1);
  EXPECT_TRUE(cut.is_made);
  EXPECT_EQ(cut.side, -1);
  EXPECT_NEAR(value_of(step.end), std::sqrt(0.5), 2e-16);
  EXPECT_GE(value_of(eval(2 * u * u - 1, step.length)), 0);
}

TEST_F(OdeRoutines, TwoCloseRootsAreNotMissed) {
  EXPECT_EQ(cut_at_root(step, (u - 0.6) * (u - 0.61)).side, 1);
  EXPECT_NEAR(value_of(step.end), 0.6, 1e-13);
}

TEST_F(OdeRoutines, ARootAtTheStartOrANearMissCutsNothing) {
  EXPECT_FALSE(cut_at_root(step, u * (1 + u)).is_made);
  EXPECT_FALSE(cut_at_root(step, (u - 0.5) * (u - 0.5) + 1e-6).is_made);
  EXPECT_EQ(value_of(step.end), 1);
}

TEST_F(OdeRoutines, AStepStopsShortOfAFlatRoot) {
  const Cut cut = cut_at_root(step, (0.5 - u) * (0.5 - u) * (0.5 - u));
  EXPECT_TRUE(cut.is_made);
  EXPECT_EQ(cut.side, 0);
  EXPECT_GT(value_of(step.end), 0.4);
  EXPECT_LT(value_of(step.end), 0.5);
}

TEST_F(OdeRoutines, TheLedgerKeepsItsEntriesApart) {
  remember(kPeak, 1, 1e300);
  remember(kCarry, 1, 1e-300);
  remember(kPeak, 1, 3);
  EXPECT_EQ(value_of(recall(kPeak, 1)), 3);
  EXPECT_EQ(value_of(recall(kCarry, 1)), 1e-300);
  EXPECT_EQ(value_of(recall(kPeak, 0)), 0);
}

}  // namespace
}  // namespace ode
