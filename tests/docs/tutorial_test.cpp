// Follows a page of docs/: saves its files, runs its console blocks, and compares what they print.
// The tutorial's pendulum is 2 asin(sn(K - t)/sqrt 2), with Jacobi's sn and K at the parameter 1/2.
#include <cmath>
#include <regex>
#include <sstream>

#include "host/base/text/source.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

using Lines = std::vector<std::string>;
using testing::HasSubstr;

struct Step {
  std::string command;
  Lines shown;
};

Lines lines_of(const std::string& text) {
  Lines lines;
  std::istringstream in(text);
  for (std::string line; std::getline(in, line);) lines.push_back(line);
  return lines;
}

/// A long decimal may be off by one in its last place. Any other word must be the same.
bool same_word(const std::string& shown, const std::string& printed) {
  static const std::regex long_decimal(R"(-?\d+\.(\d{6,}))");
  std::smatch parts;
  if (!std::regex_match(shown, parts, long_decimal) || !std::regex_match(printed, long_decimal)) {
    return shown == printed;
  }
  return std::abs(std::stod(shown) - std::stod(printed)) < 1.5 * std::pow(10, -parts.length(1));
}

/// On the page, "..." stands for the rest of a line.
bool same_line(const std::string& shown, const std::string& printed) {
  std::istringstream page(shown);
  std::istringstream output(printed);
  std::string found;
  for (std::string word; page >> word;) {
    if (!(output >> found)) return false;
    if (word == "...") return true;
    if (!same_word(word, found)) return false;
  }
  return !(output >> found);
}

class Page : public testing::Test {
 protected:
  /// Saves the page's files, and collects its console blocks.
  explicit Page(const std::string& name) {
    const std::regex save_as("Save this as `(.+)`:$");
    const Lines lines = lines_of(read_text(source_dir() / "docs" / name));
    std::string file;
    for (std::size_t n = 0; n < lines.size(); ++n) {
      if (std::smatch found; std::regex_search(lines[n], found, save_as)) file = found[1];
      if (!lines[n].starts_with("```")) continue;
      const bool is_console = lines[n] == "```console";
      std::string block;
      while (lines.at(++n) != "```") block += lines[n] + '\n';
      if (is_console) (block.find("--engine rtl") == std::string::npos ? plain_ : on_rtl_) += block;
      if (!file.empty()) scratch_.write(std::exchange(file, ""), block);
    }
  }

  void follow(const std::string& blocks) {
    std::vector<Step> steps;
    for (const std::string& line : lines_of(blocks)) {
      if (line.starts_with("$ ")) {
        steps.push_back({line.substr(2)});
      } else {
        steps.at(steps.size() - 1).shown.push_back(line);
      }
    }
    ASSERT_FALSE(steps.empty());
    for (const Step& step : steps) check(step);
  }

  [[nodiscard]] std::string file(const std::string& name) const {
    return read_bytes(scratch_.path(name), std::size_t{1} << 30);
  }

  std::string plain_;
  std::string on_rtl_;

 private:
  /// The page shows standard output on a terminal, which `script` provides.
  void check(const Step& step) {
    SCOPED_TRACE(step.command);
    const Process run = run_process(
        {"env", "-C", scratch_.path(), "SHELL=/bin/sh", "BUILT=" + binary_dir().string(), "script",
         "-qec", "PATH=$BUILT:$PATH; exec 2>errors; " + step.command, "/dev/null"});
    EXPECT_EQ(run.status, 0) << file("errors");
    EXPECT_TRUE(std::ranges::equal(step.shown, lines_of(run.out), same_line)) << run.out;
  }

  ScratchDir scratch_;
};

struct Tutorial : Page {
  Tutorial() : Page("tutorial.md") {}
};

struct Programming : Page {
  Programming() : Page("programming.md") {}
};

struct YourMethods : Page {
  YourMethods() : Page("your-methods.md") {}
};

// For the midpoint rule, the page's values are checked in tests/host/solver/own_method_test.cpp.
TEST_F(YourMethods, PrintsWhatThePageShows) { follow(plain_); }

TEST_F(Programming, PrintsWhatThePageShows) { follow(plain_); }

TEST_F(Programming, NamesEveryFunctionOfTheHeader) {
  const std::string page = read_text(source_dir() / "docs/programming.md");
  const std::regex declaration(R"(^(\[\[noreturn\]\] |inline |constexpr )?\w+ (\w+)\(.*)");
  int functions = 0;
  for (const std::string& line : lines_of(read_text(source_dir() / "firmware/kernel.hpp"))) {
    if (line == "namespace runtime {") break;
    std::smatch parts;
    if (!std::regex_match(line, parts, declaration)) continue;
    EXPECT_THAT(page, testing::ContainsRegex("`" + parts.str(2) + "[`(]")) << line;
    ++functions;
  }
  EXPECT_GT(functions, 70);
}

TEST(TutorialOutput, IsComparedToTheDigitsShown) {
  EXPECT_TRUE(same_line("1  -0.2056394868", " 1 -0.2056394867\r"));
  EXPECT_TRUE(same_line("tol 1e-12: ...", "tol 1e-12: 9 ms"));
  EXPECT_FALSE(same_line("1 -0.2056394868", "1 -0.2056394866"));
  EXPECT_FALSE(same_line("0.2", "0.3"));
  EXPECT_FALSE(same_line("G^2", "G^2 - 1"));
  EXPECT_FALSE(same_line("G^2 - 1", "G^2"));
}

TEST_F(Tutorial, PrintsWhatThePageShows) {
  follow(plain_);
  EXPECT_THAT(file("pendulum.svg"), HasSubstr(">energy<"));
  EXPECT_THAT(file("sweep/report.html"), HasSubstr("Time against area"));
}

TEST_F(Tutorial, RunsOnTheRtl) {
  if (engines().back() != Engine::rtl) GTEST_SKIP() << "GROSSONE_TEST_ENGINES leaves out rtl";
  follow(on_rtl_);
  EXPECT_THAT(file("pendulum.fst"), HasSubstr("fstWriter"));
}

}  // namespace
}  // namespace grossone::test
