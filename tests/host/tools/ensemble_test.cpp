// solve --vary.
#include <fmt/core.h>

#include <cmath>

#include "host/base/text/source.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kDecay = "par k=1\n!rate=2*k\ny'=-rate*y\ny(0)=1";
/// x = 1/(1/x0 - t)
constexpr const char* kBlowUp = "x'=x^2";

Process vary(const std::string& model, const std::string& options) {
  return run_grossone(split("solve - " + options, ' '), model);
}

Cells column_of(const Process& run, std::size_t column) {
  Cells cells;
  for (const Cells& row : rows_of(run.out)) cells.push_back(row.at(column));
  return cells;
}

std::size_t count_of(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST(Ensemble, AMemberEqualsTheSingleRun) {
  for (const auto& [model, values] : std::initializer_list<std::pair<std::string, std::string>>{
           {"x'=p*sin(t/period)+1\npar p=1,period=0", "0"},
           {"x'=1+1/(1+(3/(p-2))^4)\npar p=1", "2,3"},
           {"wiener w\nx'=1-x+(p-1)*w\npar p=2", "1,0.5"},
           {"wiener w\nx'=1-x+if(p>0.5)then(0)else(w)\npar p=2", "1,0.25"},
           {"x'=sum(1,p)of(i')\npar p=2", "4,3"},
           {"x'=shift(a,p)\npar a=1,b=2,p=0", "0,1"},
           {"x'=-x^p\nx(0)=1\npar p=1", "2,0.5,1.25"}}) {
    const std::string span = "--to 3 --every 3 ";
    std::vector<Cells> expected;
    for (const std::string& value : split(values, ',')) {
      const std::vector<Cells> rows =
          rows_of(vary(model, fmt::format("{}--set p={}", span, value)).out);
      ASSERT_EQ(rows.size(), 3U) << model;
      for (const Cells& row : {rows[1], rows[2]}) expected.push_back({value, row[0], row[1]});
    }
    expected.insert(expected.begin(), {"p", "t", "x"});
    EXPECT_EQ(rows_of(vary(model, fmt::format("{}--vary p={}", span, values)).out), expected)
        << model;
  }
}

using EnsembleOnEngine = EngineTest;
ON_EVERY_ENGINE(EnsembleOnEngine);

TEST_P(EnsembleOnEngine, RunsTheGridInOrderWithSensitivities) {
  const Process run =
      vary(kDecay, fmt::format("--to 0.25 --every 1 --tol 1e-7 --vary k=0:0.3:2 --vary y0=3,-1 "
                               "--sensitivity k --engine {}",
                               testing::PrintToString(GetParam())));
  ASSERT_EQ(run.err, "");
  const std::vector<Cells> rows = rows_of(run.out);
  EXPECT_THAT(rows.at(0), ElementsAre("k", "y0", "t", "y", "dy/dk"));
  ASSERT_EQ(rows.size(), 9U);
  for (std::size_t i = 0; i < 8; ++i) {
    const Cells& row = rows[i + 1];
    EXPECT_EQ(row[0], i < 4 ? "0" : "0.3");
    EXPECT_EQ(row[1], i % 4 < 2 ? "3" : "-1");
    EXPECT_EQ(row[2], i % 2 == 0 ? "0" : "0.25");
    const double t = std::stod(row[2]);
    const double y = std::stod(row[1]) * std::exp(-2 * std::stod(row[0]) * t);
    EXPECT_NEAR(std::stod(row[3]), y, 1e-6);
    EXPECT_NEAR(std::stod(row[4]), -2 * t * y, 1e-6);
  }
}

TEST(Ensemble, TakesDecimalsAsTypedAndExpressions) {
  const std::string options = "--to 0 --vary ";
  EXPECT_THAT(column_of(vary(kDecay, options + "k=0.5:0.1:5"), 0),
              ElementsAre("k", "0.5", "0.4", "0.3", "0.2", "0.1"));
  EXPECT_THAT(column_of(vary(kDecay, options + "y=0:rate*pi:3"), 0),
              ElementsAre("y0", "0", "3.141592653589793", "6.283185307179586"));
  EXPECT_THAT(column_of(vary(kDecay, options + "rate=max(k,4),7"), 0),
              ElementsAre("rate", "4", "7"));
  EXPECT_THAT(column_of(vary(kDecay, options + "k=2:9:1"), 0), ElementsAre("k", "2"));
}

// The first member is by far the longest, and the others have many rows.
TEST(Ensemble, IsTheSameOnAnyThreadsAndInShards) {
  const std::string model = "par w=1\nx''=-w^2*x\nx(0)=1";
  const std::string options = "--to 3 --every 0.001 --vary w=3000,1,2,3,4";
  const Process one = vary(model, options + " -j 1");
  EXPECT_EQ(rows_of(one.out).size(), 1U + 5 * 3001);
  EXPECT_TRUE(vary(model, options + " -j 4").out == one.out);
  const std::string few = "--to 0 --vary k=1:5:5 --shard ";
  EXPECT_THAT(column_of(vary(kDecay, few + "1/2"), 0), ElementsAre("k", "1", "3", "5"));
  EXPECT_THAT(column_of(vary(kDecay, few + "2/2"), 0), ElementsAre("k", "2", "4"));
  EXPECT_THAT(column_of(vary(kDecay, few + "6/9"), 0), ElementsAre("k"));
}

TEST(Ensemble, GoesOnAfterAFailure) {
  const std::string options = "--to 1 --every 1 --vary x0=0.5,2,-1";
  const Process run = vary(kBlowUp, options);
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr("x0=2: at t = 0."));
  EXPECT_THAT(run.err, HasSubstr("1 of 3 members failed"));
  EXPECT_THAT(column_of(run, 0), ElementsAre("x0", "0.5", "0.5", "2", "-1", "-1"));
  EXPECT_NEAR(std::stod(column_of(run, 2).back()), -0.5, 1e-15);
  EXPECT_THAT(vary(kBlowUp, options + " --format json").out,
              HasSubstr("\"failure\": \"1 of 3 members failed\\nx0=2: "));
  const Process unusable = vary(kDecay, "--to 1 --every k --vary k=0,1");
  EXPECT_EQ(unusable.status, 1);
  EXPECT_THAT(column_of(unusable, 0), ElementsAre("k", "1", "1"));
}

TEST(Ensemble, RefusesBadRequests) {
  for (const auto& [options, message] :
       {std::pair{"--vary k", "NAME=A:B:N"}, std::pair{"--vary k=0:1", "NAME=A:B:N"},
        std::pair{"--vary k=0:1:0.5", "number of values"}, std::pair{"--vary q=1", "no parameter"},
        std::pair{"--vary k=1/0", "has no value"}, std::pair{"--vary y=1 --vary y0=2", "twice"},
        std::pair{"--vary k=0:1:1e9 --vary y=0:1:1e9", "more than 1e12"},
        std::pair{"--shard 1/2", "needs --vary"}, std::pair{"--vary k=1 --check", "one run"}}) {
    const Process run = vary(kDecay, options);
    EXPECT_EQ(run.status, 2) << options;
    EXPECT_EQ(run.out, "");
    EXPECT_THAT(run.err, HasSubstr(message));
  }
}

TEST(Ensemble, Plots) {
  const ScratchDir scratch;
  const auto picture = [&](const std::string& options) {
    EXPECT_EQ(vary(kDecay, "--to 1 " + options + " --plot " + scratch.path("p.svg")).err, "");
    return read_text(scratch.path("p.svg"));
  };
  const std::string curve = "<path fill=\"none\"";
  const std::string few = picture("--vary k=1:3:3");
  EXPECT_EQ(count_of(few, curve), 6U);  // each is in the legend too
  EXPECT_THAT(few, HasSubstr(">k=2<"));
  const std::string many = picture("--vary k=0:1:60");
  EXPECT_EQ(count_of(many, curve), 60U);
  EXPECT_THAT(many, Not(HasSubstr(">k=")));
  const std::string ends = picture("--every 1 --vary k=0:1:9");
  EXPECT_EQ(count_of(ends, curve), 1U);
  EXPECT_THAT(ends, HasSubstr(">y at the end<"));
  const std::string map = picture("--every 1 --vary k=0:1:3 --vary y=1:2:9");
  EXPECT_EQ(count_of(map, curve), 0U);
  EXPECT_THAT(map, HasSubstr(">y0<"));
}

}  // namespace
}  // namespace grossone::test
