// Other people's models, against XPPAUT itself. It prints about seven digits, so this checks that a
// file is read as its author meant it, not the solver's accuracy.
#include <fmt/core.h>

#include <cmath>
#include <regex>

#include "host/base/text/source.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> models_in(const fs::path& folder) {
  std::vector<fs::path> paths;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == ".ode") paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

/// The file with a tight integrator over a short span, and nothing that changes what is written.
std::string shortened(const fs::path& path, double span) {
  static const std::regex kEnd(R"(^\s*d(one?)?\s*$)", std::regex::icase);
  static const std::regex kOnly(R"(^\s*(only|set)\s.*)", std::regex::icase);
  std::string text;
  for (const std::string& line :
       split(std::regex_replace(read_text(path), std::regex(R"(\\ *\n)"), ""), '\n')) {
    if (std::regex_match(line, kEnd)) break;
    // XPPAUT cannot read `init x = 1`, which one published file has.
    const bool init = line.starts_with("init ");
    if (!std::regex_match(line, kOnly))
      text += (init ? std::regex_replace(line, std::regex(" *= *"), "=") : line) + '\n';
  }
  return text + fmt::format(
                    "@ total={},dt={},trans=0,nout=1,njmp=1,maxstor=5000,bounds=1e30\n"
                    "@ meth=83dp,toler=1e-11,atoler=1e-11,range=0,poimap=none,output=output.dat\n"
                    "done\n",
                    span, span / 1024);
}

/// Each column at the end, relative to the largest that the column gets.
testing::AssertionResult agrees_with_xppaut(const fs::path& path, double span) {
  const ScratchDir scratch;
  const std::string model = scratch.write("model.ode", shortened(path, span));
  const Process ours = run_grossone({"solve", model, "--tol", "1e-12"});
  if (ours.status != 0) return testing::AssertionFailure() << ours.err;
  run_process({"env", "-C", scratch.path(), "HOME=" + scratch.path(), "timeout", "20", "xppaut",
               model, "-silent"});
  const std::vector<Cells> rows = rows_of(ours.out);
  const std::vector<Cells> theirs = fs::exists(scratch.path("output.dat"))
                                        ? rows_of(read_text(scratch.path("output.dat")), ' ')
                                        : std::vector<Cells>{};
  if (theirs.size() + 1 < rows.size() || theirs.back().size() < rows.back().size()) {
    return testing::AssertionFailure() << "XPPAUT wrote " << theirs.size() << " rows";
  }
  const auto number = [](const std::string& text) { return std::strtod(text.c_str(), nullptr); };
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    double size = 1e-6;
    for (std::size_t i = 1; i < rows.size(); ++i)
      size = std::max(size, std::abs(number(rows[i].at(column))));
    const double expected = number(theirs.back().at(column));
    if (!(std::abs(number(rows.back()[column]) - expected) <= 1e-5 * size)) {
      return testing::AssertionFailure()
             << rows[0][column] << " is " << rows.back()[column] << ", not " << expected;
    }
  }
  return testing::AssertionSuccess();
}

/// Short, since some models are chaotic; and a power of two, so that both programs' rows fall on
/// the same times.
double short_span(const std::vector<Cells>& rows) {
  const double span = std::abs(std::stod(rows.back().at(0)) - std::stod(rows.at(1).at(0)));
  return span == 0 ? 1 : std::exp2(std::round(std::log2(std::min(span / 50, 16.0))));
}

TEST(Xppaut, PublishedModelsRunAndAgree) {
  const fs::path folder = outside_data_dir() / "xppaut";
  if (!fs::exists(folder)) GTEST_SKIP() << "the published models are not in " << folder;
  const std::vector<fs::path> paths = models_in(folder);
  ASSERT_FALSE(paths.empty());
  for (const fs::path& path : paths) {
    const Process whole = run_grossone({"solve", path, "--tol", "1e-8", "--every", "1e30"});
    ASSERT_EQ(whole.status, 0) << path << ": " << whole.err;
    EXPECT_TRUE(agrees_with_xppaut(path, short_span(rows_of(whole.out)))) << path;
  }
}

TEST(Xppaut, DebiansExamplesRunAndAgreeOrAreRefusedByName) {
  const fs::path folder = "/usr/share/doc/xppaut";
  if (!fs::exists(folder / "examples")) GTEST_SKIP() << "XPPAUT's examples are not installed";
  static const std::regex kRandom(R"(\n\s*w\w* +\w|\b(ran|normal)\()", std::regex::icase);
  std::map<std::string, int> counts;
  for (const fs::path& path : models_in(folder)) {
    const std::string text = read_text(path);
    std::vector<std::string> command{"solve", path, "--tol", "1e-8", "--every", "1e30"};
    // The whole span of a large network takes minutes.
    if (text.find("\nspecial ") != std::string::npos) command.insert(command.end(), {"--to", "0"});
    const Process whole = run_grossone(command);
    std::smatch feature;
    if (std::regex_search(whole.err, feature, std::regex(": ([^:]*) are not supported"))) {
      EXPECT_EQ(whole.status, 2) << path;
      ++counts[feature[1]];
    } else if (path.filename() == "tstar.ode" || path.filename() == "clustor.ode") {
      EXPECT_THAT(whole.err, testing::HasSubstr("never closed"));
      ++counts["a syntax error in the file"];
    } else if (whole.status != 0) {
      ADD_FAILURE() << path << ": " << whole.err;
    } else if (std::regex_search(text, kRandom)) {
      ++counts["run, with other random numbers"];
    } else if (path.filename().string().starts_with("amari")) {
      ++counts["start on hundreds of jumps, where XPPAUT's adaptive steps go astray"];
    } else {
      EXPECT_TRUE(agrees_with_xppaut(path, short_span(rows_of(whole.out)))) << path << whole.err;
      ++counts["run"];
    }
  }
  for (const auto& [outcome, count] : counts) fmt::print("{:>4} {}\n", count, outcome);
  EXPECT_GT(counts["run"], 50);
}

}  // namespace
}  // namespace grossone::test
