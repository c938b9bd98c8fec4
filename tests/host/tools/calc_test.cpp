// calc, diff and paper, as a user runs them.
#include "host/device/driver/machine_file.hpp"
#include "host/tools/paper/bench.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using Calculator = EngineTest;

Process on(Engine engine, std::vector<std::string> words, const std::string& input = "") {
  words.insert(words.end(), {"--engine", std::string(name_of(engine))});
  return run_grossone(words, input);
}

TEST_P(Calculator, ThePaperIsReproduced) {
  const ScratchDir scratch;
  const Process run = on(GetParam(), {"paper", "--plot", scratch.path("figure.svg")});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, testing::Not(HasSubstr("DIFFERS")));
  EXPECT_THAT(run.out, HasSubstr("0.7357638889,0.7357638889,agrees"));
  EXPECT_THAT(run.out, HasSubstr("0.000800,misprint,printed without its sign"));
  EXPECT_GT(std::filesystem::file_size(scratch.path("figure.svg")), 2000);
}

TEST_P(Calculator, ValuesAndComparisons) {
  for (const auto& [expression, answer] :
       std::initializer_list<std::pair<const char*, const char*>>{
           {"1+G", "G + 1"},
           {"-G^2", "-G^2"},
           {"sqrt(①)", "G^0.5"},
           {"G^(1/3)", "G^(1/3)"},
           {"(2①^3 5①^0)/G", "2*G^2 + 5*G^-1"},
           {"1^G + 0^G", "1"},
           {"G^0.1*G^0.2 - G^0.3", "0"},
           {"1/(1 - G^-1) + O(G^-2)", "1 + G^-1 + O(G^-2)"},
           {"G^-1 > 0", "true"},
           {"1 < G <= G - 1", "false"},
           {"1 == 1 + O(G^-3) & 2 < 1", "false"},
           {"(1/(1 - G^-1))*(1 - G^-1) == 1", "undecided: the sides differ by O(G^-32)"}}) {
    const Process run = on(GetParam(), {"calc", expression});
    EXPECT_EQ(run.out, answer + std::string("\n")) << expression;
    EXPECT_EQ(run.err, "") << expression;
  }
}

TEST_P(Calculator, DerivativesByTheorem2) {
  EXPECT_EQ(on(GetParam(), {"diff", "(x+1)/(x-1)", "--at", "x=3", "--order", "4"}).out,
            "order,derivative\n0,2\n1,-0.5\n2,0.5\n3,-0.75\n4,1.5\n");
  // The division costs two orders, and the high terms of the second would overflow.
  EXPECT_THAT(on(GetParam(), {"diff", "(1-cos(x))/x^2", "--at", "x=0", "--order", "2"}).out,
              HasSubstr("0,0.5\n1,0\n2,-0.0833333333333333"));
  EXPECT_EQ(on(GetParam(), {"diff", "1/x", "--at", "x=1e-30"}).status, 0);
}

TEST_P(Calculator, DerivativesWithGrossoneInTheFunctionAndThePoint) {
  EXPECT_EQ(on(GetParam(), {"diff", "x^2/G + G*x", "--at", "x=3G", "--order", "3"}).out,
            "order,derivative\n0,3*G^2 + 9*G\n1,G + 6\n2,2*G^-1\n3,0\n");
  EXPECT_EQ(on(GetParam(),
               {"diff", "a*x^2", "--at", "x=0", "--let", "a=G", "--order", "4", "--format", "json"})
                .out,
            R"({"version": 1, "columns": ["order", "derivative"], "rows": )"
            R"([[0, "0"], [1, "0"], [2, "2*G"], [3, "0"], [4, "0"]], "failure": null})"
            "\n");
}

ON_EVERY_ENGINE(Calculator);

TEST(Calc, OutputCanBePastedBack) {
  for (const char* machine : {"small", "default", "quad"}) {
    const Process first =
        run_grossone({"calc", "(sin(G^-1) - G^-1)*G^(10/3)", "--machine", machine});
    EXPECT_THAT(first.out, HasSubstr("O(G^"));
    EXPECT_THAT(first.err, HasSubstr("inexact"));
    EXPECT_EQ(run_grossone({"calc", first.out, "--machine", machine}).out, first.out);
  }
}

TEST(Calc, Json) {
  const auto json = [](const char* text) {
    return run_grossone({"calc", text, "--format", "json"}).out;
  };
  EXPECT_EQ(json("1.5*G^(-1/3)"),
            R"({"terms": [{"digit": "1.5", "power": "-1/3"}], "horizon": null, "inexact": false})"
            "\n");
  EXPECT_THAT(json("0.1"), HasSubstr(R"("inexact": true)"));
  EXPECT_THAT(json("G > 1"), HasSubstr(R"("truth": true)"));
  EXPECT_THAT(json("O(1) > 1"), HasSubstr(R"("truth": null, "horizon": "0")"));
}

TEST(Calc, APromptKeepsVariablesAndGoesOnAfterAnError) {
  const Process run = run_grossone({"calc", "--let", "b=2"}, "a = G + 1\r\n\n(a\na^b\nans - 1\n");
  EXPECT_EQ(run.out, "G^2 + 2*G + 1\nG^2 + 2*G\n");
  EXPECT_THAT(run.err, HasSubstr("(a\n  ^"));
  EXPECT_EQ(run.status, 2);
}

TEST(Calc, ShowsFewerTermsButKeepsThemAll) {
  EXPECT_EQ(run_grossone({"calc", "1/(1 - G^-1)", "--terms", "2"}).out, "1 + G^-1 + O(G^-2)\n");
  EXPECT_EQ(run_grossone({"calc", "G + 1", "--terms", "2"}).out, "G + 1\n");
  EXPECT_EQ(run_grossone({"calc", "G", "--terms", "0"}).status, 2);
  const Process run = run_grossone({"calc"}, "terms 1\n(G + 1)^2\nterms all\nans\nterms 0\n");
  EXPECT_EQ(run.out, "G^2 + O(G)\nG^2 + 2*G + 1\n");
  EXPECT_EQ(run.status, 2);
}

TEST(Calc, SaysWhatItCannotDo) {
  for (const auto& [words, status, reason] :
       std::initializer_list<std::tuple<Cells, int, const char*>>{
           {{"calc", "sin(G)"}, 1, "infinite number"},
           {{"calc", "1/0"}, 1, "division by zero"},
           {{"calc", std::string(50'000, '(')}, 2, "200"},
           {{"calc", "1", "--let", "G=2"}, 2, "variable"},
           {{"diff", "1/x", "--at", "x=0"}, 1, "pole"},
           {{"diff", "G*flr(x)", "--at", "x=1"}, 1, "jump"},
           {{"diff", "if(x < G)then(x)else(0)", "--at", "x=G"}, 1, "jump"},
           {{"diff", "abs(x - G)", "--at", "x=G"}, 0, "from the right"},
           {{"diff", "x", "--at", "x=1", "--order", "32"}, 2, R"("length": 33)"},
           {{"diff", "1/x", "--at", "x=1e-200"}, 1, R"("digit": "binary128")"},
           {{"diff", "abs(x)", "--at", "x=0"}, 0, "from the right"}}) {
    const Process run = run_grossone(words);
    EXPECT_EQ(run.status, status) << words[1].substr(0, 20);
    EXPECT_THAT(run.err, HasSubstr(reason));
  }
}

TEST(Paper, AWrongLastPlaceOrAStrayTermDoesNotMatch) {
  const auto matches = [](const char* value, const char* published) {
    return paper::matches(Format::binary64, literal(value), published);
  };
  EXPECT_TRUE(matches("0.12345 - G^-3/3", "0.123 - 1/3G^-3"));
  EXPECT_FALSE(matches("0.12351", "0.123"));
  EXPECT_FALSE(matches("1.0000001", "1"));
  EXPECT_FALSE(matches("1 + 1e-30G^-1", "1"));
  EXPECT_FALSE(matches("O(1)", "0"));
}

}  // namespace
}  // namespace grossone::test
