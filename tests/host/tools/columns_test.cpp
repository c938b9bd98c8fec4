// The aux columns of `solve`, where they have no value and where the solution slides.
#include <cmath>

#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;

Process solve_columns(const std::string& model, const std::string& options = "") {
  return run_grossone(split("solve - --to 2 --every 1" + options, ' '), model);
}

/// The third column of each row. A NaN stands for an empty cell.
void expect_column(const std::string& model, const std::vector<double>& values,
                   const std::string& options = "") {
  SCOPED_TRACE(model + options);
  const Process run = solve_columns(model + "\naux last=7", options);
  ASSERT_EQ(run.status, 0) << run.err;
  const std::vector<Cells> rows = rows_of(run.out);
  ASSERT_EQ(rows.size(), values.size() + 1);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Cells& row = rows[i + 1];
    ASSERT_EQ(row.size(), 4U);
    EXPECT_EQ(row[3], "7");
    if (std::isnan(values[i])) {
      EXPECT_EQ(row[2], "");
    } else {
      EXPECT_NEAR(std::stod(row[2]), values[i], 1e-13);
    }
  }
}

TEST(Columns, ShowALimitOrAnEmptyCell) {
  const double x1 = -std::expm1(-1);
  const double x2 = -std::expm1(-2);
  const std::string rise = "x'=1-x\naux z=";
  expect_column(rise + "x/t", {1, x1, x2 / 2});
  expect_column(rise + "(t-x)/t^2", {0.5, 1 - x1, (2 - x2) / 4});
  expect_column(rise + "x*log(x)", {0, x1 * std::log(x1), x2 * std::log(x2)});
  expect_column(rise + "log(x)", {NAN, std::log(x1), std::log(x2)});
  expect_column(rise + "sqrt(t-1)", {NAN, 0, 1});
  expect_column(rise + "sin(t-1)/(t-1)", {std::sin(1), 1, std::sin(1)});
  expect_column(rise + "atan(1/(t-1))", {-M_PI_4, NAN, M_PI_4});
  expect_column(rise + "1/(t-1)^2", {1, NAN, 1});
  expect_column(rise + "1/p\npar p=0", {NAN, NAN, NAN});
  expect_column("x'=1.5*sqrt(t)\naux z=x/t^1.5", {1, 1, 1});
  for (const char* options : {" --method rk4 --step 0.5", " --machine small", " --machine quad"}) {
    expect_column("x'=2*t\naux z=x/t^2", {1, 1, 1}, options);
  }
}

TEST(Columns, WithNoValueAreNullInJsonAndAreNamedOnce) {
  const Process run = solve_columns("x'=1\naux z=sqrt(t-2)", " --format json --check");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, HasSubstr("[1, 1, null]"));
  EXPECT_THAT(run.err, HasSubstr("the column z has no value"));
  EXPECT_EQ(run.err.find("no value"), run.err.rfind("no value"));
}

TEST(Columns, ShowTheMixtureWhileTheSolutionSlides) {
  const std::string slide = "x'=0.5-sign(x)\nx(0)=0.1\naux z=";
  expect_column(slide + "0.5-sign(x)", {-0.5, 0, 0});
  expect_column(slide + "if(x<0)then(2)else(6)", {6, 5, 5});
  expect_column(slide + "sign(x)\nglobal 1 t-2 {x=-1}", {1, 0.5, -1});
}

}  // namespace
}  // namespace grossone::test
