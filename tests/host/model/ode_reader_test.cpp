// The rules of docs/ode-format.md.
#include <cmath>

#include "emu/error.hpp"
#include "host/base/text/source.hpp"
#include "host/solver/problem.hpp"
#include "tests/host/solver/solving.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;

std::string refusal(const std::string& text) {
  try {
    read_ode(text, "model.ode");
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(OdeReader, ExpressionsReadAsInMathematics) {
  for (const auto& [expression, value] :
       std::initializer_list<std::pair<const char*, double>>{{"-2^2", -4},
                                                             {"2^3^2", 512},
                                                             {"2**-1", 0.5},
                                                             {"2*-3", -6},
                                                             {"2*3>4", 1},
                                                             {"1<2&2<1|1", 1},
                                                             {"heav(0)+sign(0)", 1},
                                                             {"mod(-1,3)", 2},
                                                             {"flr(-0.5)", -1},
                                                             {"not(3)", 0},
                                                             {"if(1>2)then(1/0)else(7)", 7},
                                                             {"MAX(1,Min(5,3))", 3},
                                                             {"ln(1)+log10(100)", 2},
                                                             {".5e1", 5}}) {
    EXPECT_EQ(solve(std::string("y'=0\ny(0)=") + expression, {.to = "0"}).last(), value)
        << expression;
  }
  EXPECT_THAT(read_ode("y'=2^3^2*y", "m").warnings, testing::ElementsAre(HasSubstr("m:1")));
}

TEST(OdeReader, AFactorOfZeroSwitchesOffADivisionByZero) {
  const std::string text = "x'=1+size*sin(t/period)\nsize'=0\npar period=0\n";
  EXPECT_EQ(solve(text, {.to = "2"}).last(), 2);
  EXPECT_THAT(read_ode(text, "m").warnings, testing::ElementsAre(HasSubstr("m:1: a term divides")));
  for (const char* switched_on : {"init size=1", "global 1 t-1 {size=1}"}) {
    EXPECT_THAT(solve(text + switched_on, {.to = "2"}).result.failure_text(), HasSubstr("by zero"));
  }
  EXPECT_EQ(solve("x'=1+t/(1+(2/dose)^4)\npar dose=0", {.to = "2"}).last(), 2);
  for (const char* undefined : {"x'=1/(1+(2/0)^-4)", "x'=1/(2/0-3/0)", "x'=1/sin(2/0)", "x'=0/0"}) {
    EXPECT_THAT(solve(undefined, {}).result.failure_text(), HasSubstr("by zero")) << undefined;
  }
  EXPECT_THAT(read_ode("f(u)=u*sin(1/u)\nx'=0*x", "m").warnings, testing::IsEmpty());
}

TEST(OdeReader, EveryKindOfStatement) {
  const Solution solution = solve(R"(# a comment
    " another
    params a=2, b=3 c
    number k=1/2
    !d=a*b
    f(t,x)=t+x
    dx/dt=f(q,c)
    q=d*\
      k
    u[1..3]'=[j]
    %[1..2]
    w[j]'=u[j+1]
    %
    init x=1 u1=5
    aux twice=2*X
    global 1 t-1 {x=10}
    set other {a=5}
    @ total=2, dt=0.5, xp=x, meth=rk4
    done
    this is not read)",
                                  {});
  ASSERT_EQ(solution.rows.size(), 5);
  const std::array<double, 8> expected{2, 13, 7, 4, 6, 4, 6, 26};
  for (std::size_t i = 0; i < expected.size(); ++i)
    EXPECT_NEAR(solution.last(i), expected.at(i), 1e-14) << i;
}

TEST(OdeReader, FilesAsPeopleWriteThem) {
  struct Case {
    const char* text;
    double value;
    std::size_t warnings;
  };
  for (const auto& [text, value, warnings] : std::initializer_list<Case>{
           {"a=2*b\nb=c\nc=3\nx'=a", 6, 1},
           {"x'=1\nloose words\n-----\nInitial conditions:\nlow glucose, r=0.04", 1, 4},
           {"x'=sum(0,2)of(shift(a,i'))\na=1\nb=2\nc=3", 6, 0},
           {"par n=4\nx'=sum(1,n)of(sum(1,i')of(i'))+sum(2,1)of(7)", 20, 0},
           {"x'=1+s*w+normal(0,sqrt(2*s))+if(s>0)then(ran(1))else(0)\nwiener w\npar s=0", 1, 0},
           {"x'=1\n@ total=1,@ dt=0.5\noption none.opt", 1, 1},
           {"3\nv x=1,y=0\nf q\na z\nu g 1 2*arg1\np k=3\no -q\no x\no g(x)\no k*x", std::exp(-2),
            0}}) {
    const OdeFile file = read_ode(text, "model.ode");
    EXPECT_EQ(file.warnings.size(), warnings) << text;
    EXPECT_FALSE(file.model.noise_step) << text;
    EXPECT_NEAR(solve(text, {.to = "1"}).last(), value, 1e-14) << text;
  }
}

TEST(OdeReader, WarnsOfAValueThatXppautCutsShort) {
  const std::string text = "par a=2*3, b=-1, c=1*1\nx'=a";
  EXPECT_THAT(read_problem(text, "m", {}).warnings,
              testing::ElementsAre(testing::AllOf(HasSubstr("m:1: a is 6"), HasSubstr("takes 2"))));
  EXPECT_THAT(read_problem(text, "m", {.set = {"a=1"}}).warnings, testing::IsEmpty());
}

TEST(OdeReader, ListsEveryUnsupportedLine) {
  EXPECT_THAT(refusal("x'=lgamma(x)\nmarkov z 2\n{0} {1}\n{1} {0}\nspecial k=conv(1)"),
              testing::AllOf(HasSubstr("model.ode:1:4"), HasSubstr("model.ode:2:1"),
                             HasSubstr("model.ode:5:1"), testing::Not(HasSubstr("model.ode:3"))));
  EXPECT_EQ(refusal("x'=erf(x)\nerf(u)=tanh(u)"), "accepted");
}

TEST(OdeReader, SecondOrderEquationsAndSettings) {
  const Solution solution =
      solve("par w=1\ny''=-w^2*y\ny'(0)=w", {.set = {"W=2"}, .to = "pi/(4*w)"});
  EXPECT_NEAR(solution.last(1), M_SQRT1_2, 1e-15);
  EXPECT_NEAR(solution.last(2), M_SQRT2, 1e-15);
  EXPECT_THROW(solve("y'=1", {.set = {"nothing=1"}}), InputError);
}

TEST(OdeReader, FilesAsPeopleSaveThem) {
  const std::string clean = "y'=-y\ny(0)=1\n";
  const auto rows = [](const std::string& bytes) {
    return solve(decode_text(bytes, "f"), {.to = "1"}).rows;
  };
  std::string little = "\xff\xfe";
  std::string big = "\xfe\xff";
  for (const char c : clean) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& bytes : std::initializer_list<std::string>{
           "\xef\xbb\xbf" + clean, little, big, little.substr(2), "# caf\xe9\n" + clean,
           "y'=-y\r\ny(0)=1\r\n", "y'=-y\ry(0)=1", "\ty'\t=\t-Y\nY(0)=1", "y′=−y\ny(0)=1",
           "y’ = –y\ny(0)\u00a0=1"}) {
    EXPECT_EQ(rows(bytes), rows(clean)) << bytes;
  }
}

TEST(OdeReader, ErrorsNameThePlaceAndTheCause) {
  for (const auto& [text, words] : std::initializer_list<std::pair<const char*, const char*>>{
           {"y'=x-y", "model.ode:1:4"},
           {"y'=x-y", "dy/dx"},
           {"par sigma=1\ny'=sigam", "did you mean 'sigma'"},
           {"y'=(1+y", "model.ode:1:4"},
           {"a=b\nb=a\ny'=a", "in terms of itself"},
           {"y'=1\ny'=2", "model.ode:2:"},
           {"y'=sign(y-delay(y,1))", "both a delayed and a present value"},
           {"y'=shift(y,1)", "nothing of its kind"},
           {"y'=sum(0,y)of(1)", "bounds are not fixed"},
           {"table f none.tab\ny'=f(t)", "cannot read"},
           {"table f % 1 0 1 t\ny'=f(t)", "number of points"},
           {"2\nv x,y\no -x", "old format"},
           {"y'=1\n␛[31mz'=1", "colour code"},
           {"y'=1\nz' -z", "model.ode:2:"},
           {"y'=1\ny 2", "model.ode:2:"},
           {"y'=1\n- 2*y", "model.ode:2:"},
           {"y'=1\nconst a=1", "not a keyword"},
           {"y'=1\noar a, b=1", "not a keyword"},
           {"y'=sin(1,2)", "argument"},
           {"f(x)=f(x)\ny'=f(y)", "model.ode:1:"},
           {"par a=1", "equation"}}) {
    EXPECT_THAT(refusal(text), HasSubstr(words)) << text;
  }
}

TEST(OdeReader, RefusesWhatIsPastItsLimits) {
  EXPECT_THAT(refusal("y'=" + std::string(100'000, '(') + "1"), HasSubstr("200"));
  EXPECT_THAT(refusal("y[1..999999999]'=1"), HasSubstr("model.ode:1"));
  std::string doubling = "f0(x)=x*x\n";
  for (int i = 1; i < 60; ++i) {
    const std::string before = "f" + std::to_string(i - 1);
    doubling.append("f").append(std::to_string(i)).append("(x)=").append(before).append("(x+1)+");
    doubling.append(before).append("(2*x)\n");
  }
  EXPECT_THAT(refusal(doubling + "y'=f59(y)"), HasSubstr("operations"));
}

}  // namespace
}  // namespace grossone::test
