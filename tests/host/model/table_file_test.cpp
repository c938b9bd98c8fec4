// Tables in the forms that people have them, and lines that must not be dropped in silence.
#include <fmt/core.h>

#include "host/api/ode.hpp"
#include "host/base/text/source.hpp"
#include "host/base/text/xml.hpp"
#include "host/model/ode_reader.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;

class ModelFiles : public testing::Test {
 protected:
  /// The last row, without its time.
  std::vector<double> end_of(const std::string& table, const std::string& model,
                             const Settings& settings) {
    scratch_.write("f.tab", table);
    std::vector<double> last;
    Solver(Ode::from_file(scratch_.write("m.ode", model)), settings)
        .run([&](const grossone::Row& row) {
          last.clear();
          for (std::size_t i = 1; i < row.digits.size(); ++i) last.push_back(row[i]);
        });
    return last;
  }

  std::string refusal(const std::string& table) {
    try {
      end_of(table, "table f f.tab\nx'=1", {});
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  }

  ScratchDir scratch_;
};

TEST_F(ModelFiles, TablesReadAsPeopleWriteThem) {
  for (const char* table :
       {"3\n0\n2\n10\n20.5\n30\n", "3 points\n0 low\n2 # high\n\n10\n20.5\n30",
        "3\n0\n2\n0 10\n1 20.5\n2 30", "0 10\n1 20.5\n2 30", "2\t30\r\n1\t20.5\r\n0\t10\r\n",
        "# dose\nA title\ns,i\n0,10\n1, 20.5 # note\n2 ,30,\n,\n", "x;y\n0;10\n1;20,5\n2;3e1",
        "\"x\",\"y\"\n\"0\",\"10\"\n\"1\",\"20,5\"\n\"2\",\"30\"", "−1 −0.5\n1 20.5\n2 30"}) {
    EXPECT_THAT(end_of(table, "table f f.tab\nx'=f(t)", {.to = 2}),
                ElementsAre(DoubleNear(40.5, 1e-12)))
        << table;
  }
}

TEST_F(ModelFiles, TablesMayBeUnevenlySpaced) {
  // Through points of t^2, each interval adds h^3/6 to the integral.
  std::string table = "0 0\n";
  double excess = 0;
  for (int h = 1, t = 1; h <= 9; t += ++h) {
    table += fmt::format("{} {}\n", t, t * t);
    excess += h * h * h / 6.0;
    if (h == 1) continue;
    const std::string model = "table f f.tab\nx'=f(t)\nu'=1\ny'=f(u)\nz'=0\nz(0)=f(2)+f(sqrt(4))";
    const auto integral = DoubleNear(t * t * t / 3.0 + excess, 1e-9);
    EXPECT_THAT(end_of(table, model, {.to = t}),
                ElementsAre(integral, DoubleNear(t, 1e-12), integral, 10));
  }
  EXPECT_THAT(end_of("0 0\n1 1\n3 0", "table f f.tab\nx'=f(t)", {.from = 5, .to = -1}),
              ElementsAre(DoubleNear(1 - 1.5 + 0.5, 1e-12)));
}

TEST_F(ModelFiles, TablesThatAreAmbiguousGetAMessage) {
  for (const auto& [table, reason] : std::initializer_list<std::pair<const char*, const char*>>{
           {"2\n0\n1\n5\n6\n7", "promises 2 values, but has 3"},
           {"3\n0\n1\n5\n6", "promises 3 values, but has 2"},
           {"2\n0\n1\n5\n6 7", "f.tab:5: expected one value"},
           {"2\n0\n1\n5,5\n6,5", "runs from 5 to 6"},
           {"0.5\n1.5\n2.5\n3.5", "two columns"},
           {"0 1 2\n1 2 3", "f.tab:1: expected two numbers"},
           {"0,1\n1,\n2,3", "f.tab:2: expected two numbers"},
           {"0 1\n1 2\n1 3", "f.tab:3: x must keep"},
           {"O 1\n1 2\n2 3", "'O' is not a number"},
           {"0 1\n1 nan", "'nan' is not a number"},
           {"0,1\n#N/A,2\n2,3", "'#N/A' is not a number"},
           {"0;1,250\n1;2", "thousands"},
           {"s2\n0\n1\n5\n6", "splines"},
           {"x y", "fewer than two"}}) {
    EXPECT_THAT(refusal(table), HasSubstr(reason)) << table;
  }
}

TEST_F(ModelFiles, TablesAreStoredOnceForAWholeArray) {
  scratch_.write("f.tab", "0 1\n1 2\n2 4");
  const OdeFile file =
      read_ode("table f[1..1000] f.tab\nx[1..1000]'=f[j](t)", scratch_.path("m.ode"));
  EXPECT_EQ(file.model.table_values.size(), 3);
  EXPECT_EQ(file.named_files.size(), 1);
}

TEST_F(ModelFiles, TablesOutsideTheFolderNeedTheSetting) {
  const ScratchDir other;
  const std::string model = "x'=f(t)\ntable f " + other.write("g.tab", "0 2\n1 2");
  EXPECT_THROW(end_of("", model, {}), InputError);
  EXPECT_THAT(end_of("", model, {.to = 1, .allow_outside = true}), ElementsAre(2));
}

TEST(Statements, ThatMayHoldAValueAreNeverDropped) {
  for (const std::string line : {"beta x(0)=2", "b x=2", "bdry x(0)=2", "set x=2", "set x(0)=2",
                                 "second x(0)=2", "only x=2", "one x(0)=2"}) {
    EXPECT_THROW(read_ode("x'=1\n" + line, "m"), InputError) << line;
  }
  EXPECT_THAT(read_ode("x'=1\nbdry x-1\nb x'-x\nset a {x=2}\nonly x", "m").warnings,
              testing::IsEmpty());
  EXPECT_THAT(read_ode("x'=1\nalpha x(0)=2", "m").warnings,
              ElementsAre(HasSubstr("'alpha' is read as 'aux'")));
}

TEST_F(ModelFiles, SetTakesAnInitialValueUnderEveryName) {
  for (const char* change : {"x=2,x'=3", "x0=2,x'0=3", "X(0)=2 x'(0)=3"}) {
    EXPECT_THAT(end_of("", "x''=0", {.to = 1, .set = {change}}), ElementsAre(5, 3)) << change;
  }
  EXPECT_THAT(end_of("", "x'=x0\npar x0=1", {.to = 1, .set = {"x0=2"}}), ElementsAre(2));
}

TEST(Text, IsDecodedWhateverSavedIt) {
  using namespace std::string_view_literals;
  for (const std::string_view bytes :
       {"a–µ"sv, "a\x96\xb5"sv, "\xfe\xff\0a\x20\x13\0\xb5"sv, "\0a\x20\x13\0\xb5"sv,
        "\0\0\xfe\xff\0\0\0a\0\0\x20\x13\0\0\0\xb5"sv}) {
    EXPECT_EQ(decode_text(bytes, "f"), "a–µ");
  }
  EXPECT_EQ(decode_text("caf\xe9", "f"), "café");
  EXPECT_EQ(xml_escaped("<é\xe9\x01\uffff"), "&lt;é���");
}

}  // namespace
}  // namespace grossone::test
