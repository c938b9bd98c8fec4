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

/// The first column at t = 1, and a part of one of the warnings.
void expect_reading(const std::string& text, double value, const std::string& warning) {
  SCOPED_TRACE(text);
  const std::vector<std::string> warnings = read_problem(text, "m", {}).warnings;
  if (warning.empty()) {
    EXPECT_THAT(warnings, testing::IsEmpty());
  } else {
    EXPECT_THAT(warnings, testing::Contains(HasSubstr(warning)));
  }
  EXPECT_NEAR(solve(text, {.to = "1"}).last(), value, 1e-14 * std::abs(value));
}

TEST(OdeReader, ReadsSlipsAsXppautDoes) {
  expect_reading("x'=a+b\np a=-85x,b=1", -84, "a is -85");
  expect_reading("x'=a+b+c\npar a=20ee0 b=, c=1", 21, "a is 20");
  expect_reading("x'=1+1/a\npar a=inf", 1, "a is 1e30");
  expect_reading("x'=1+meth+xp\npar meth=euler,xp=x", 1, "meth is 0");
  expect_reading("x[1..2]'=1\nx[1..2](0)=ran", 1, "'ran' is no number");
  expect_reading("x'=1\nx(0)=-60mV", -59, "x is -60");
  expect_reading("x'=y\ny'=0\nx(0)=1, y(0)=2", 3, "XPPAUT skips it");
  expect_reading("x'=a\npar a=2 (mV) mS/cm^2 % rate", 2, "'(mV)' is skipped");
  expect_reading("x'=2*5HT\nd5HT/dt=0\ninit 5HT=3", 6, "'5HT' is one name");
  expect_reading("x'=k-1+Ca.i-k\npar k=1,k-1=8\nCa.i=2e-1", 7.2, "'k-1' is one name");
  expect_reading("x'=a/b\np a/b=2\nweiner w", 2, "'weiner' is read as 'wiener'");
  expect_reading("x'=1\n; a=2\nFig 2: a=1\naux a b=x\ndone;\nx'=2", 1, "'ab' is the name");
  expect_reading("x'=a\npar a= 2", 2, "takes 0");
  expect_reading("x'=1\naux 0=2*x", 1, "name of a column");
  expect_reading("x[1...2]'=x2+1", std::expm1(1), "from 1 to 2");
  expect_reading("x[3..1]'=[j]", 3, "from 3 down to 1");
  expect_reading("x'=1\nglobal 1 x-0.75 {x=0;out_put=1}", 0.25, "'out_put' is ignored");
  expect_reading("x'=1\ninit x=1,y=2", 2, "no equation");
  expect_reading("x'=a\npar1-3 a=2", 2, "'par1-3' is read as 'par'");
  expect_reading("x'=1\no some.opt\n@ total=2ms,.5", 1, "option file");
}

TEST(OdeReader, FollowsXppautOrSaysWhereItDoesNot) {
  expect_reading("x'=0\nx(0)=2*3", 6, "takes 2");
  expect_reading("x'=0\nx(0)=2*3\n@ xppaut=0", 6, "");
  expect_reading("x[1..2]'=0\nx[1..2](0)=2*3", 6, "");
  expect_reading("x[1..2]'=0\nx[1..2](0)=2\ninit x1=4", 4, "XPPAUT keeps");
  expect_reading("x[1..2]'=del_shft(x1,1,2)\nx[1..2](0)=2\n@ delay=2", 2, "before the start");
  expect_reading("x'=1\n@ meth=heun", 1, "as a map");
  expect_reading("x'=mod(5,-3)", -1, "in XPPAUT it is 2");
  expect_reading("x'=shift(a,1)+shift(a,2)\npar a=1\n!b=7\nnumber n=4\npar c=3", 11, "");
  expect_reading("x'=shift(x,1)+shift(x,2)\nq=5", 5, "counts as 0");
  const std::string two = "x'=0\ny'=0\npar p=1\nglobal 1 t-0.5 {p=5;y=3}\nglobal 1 t-0.5 ";
  expect_reading(two + "{x=y}", 3, "");
  expect_reading(two + "{x=p}", 5, "XPPAUT reads their old values");
  expect_reading("x'=1\nglobal 1 x-2 {x=0}\nglobal 0 x-2 {x=0}", 1, "at every crossing");
}

TEST(OdeReader, TransHidesTheRowsNearTimeZero) {
  EXPECT_EQ(solve("x'=1\n@ t0=-2,total=4,dt=0.25,trans=1", {}).rows.size(), 10);
  EXPECT_EQ(solve("x'=1\n@ t0=5,total=3,dt=-0.25,trans=2", {}).rows.size(), 13);
}

TEST(OdeReader, AFactorOfZeroBreaksACycle) {
  expect_reading("x'=a+b\na=1+s*b\nb=2+s*a\npar s=0", 3, "sorted");
  expect_reading("x'=a+b\na=1+s*f(1)\nf(u)=u*b\nb=2+a\npar s=0", 4, "sorted");
  expect_reading("x'=a\na=if(s>0)then(a)else(2)\npar s=0", 2, "");
}

TEST(OdeReader, SpecialArraysAreWeightedSums) {
  const std::string rest = "\nu[0..2]=10^[j]\ntable w % 7 1 7 t\ntable i % 4 2 5 4-t\nf(a,b)=a-b";
  const auto expect_sum = [&](const std::string& array, const std::string& element, double value) {
    expect_reading("x'=k(" + element + ")\nspecial k=" + array + rest, value, "");
  };
  expect_sum("conv(zero,3,1,w,u0)", "0", 32);
  expect_sum("conv(even,3,1,w,u0)", "2", 240);
  expect_sum("conv(periodic,3,1,w,u0)", "0", 132);
  expect_sum("mmult(3,2,w,u0)", "1", 654);
  expect_sum("mmult(3,2,w,u0)", "flr(2*t-t*t/2)", 654 - 333 * (2 - M_SQRT2));
  expect_sum("mmult(3,2,w,u0)", "2", 0);
  expect_sum("sparse(2,2,w,i,u0)", "0", 120);
  expect_sum("sparse(2,2,w,i,u0)", "1", 3);
  expect_sum("fmmult(3,2,w,u0,u0,f)", "1", 654 - 150);
  expect_sum("fftcon(zero,3,w,u0)", "1", 345);
  expect_reading(
      "x'=k(0)\nspecial k=sparse(1,1,w,i,u0)\ntable i % 2 0 1 1+ran(1)\n"
      "table w % 2 0 1 3\nu[0..2]=10^[j]",
      30, "");
}

TEST(OdeReader, ARandomTableFollowsTheSeed) {
  const std::string text = "table f % 2000 0 1999 ran(1)<0.25\nx'=sum(0,1999)of(f(i'))/2000";
  const auto share = [&](std::uint32_t seed) {
    return solve(text, {.to = "1", .seed = seed}).last();
  };
  EXPECT_NEAR(share(1), 0.25, 0.04);  // four standard deviations
  EXPECT_EQ(share(2), share(2));
  EXPECT_NE(share(1), share(2));
}

TEST(OdeReader, ALongTableKeepsItsFormula) {
  // The trapezoid rule with steps of h is h^2/6 above the integral of t^2.
  expect_reading("x'=f(t)\ntable f % 1000001 0 100000 t*t", 1.0 / 3 + 0.01 / 6, "");
  expect_reading("x'=f(t)\ntable f % 1000001 0 100000 t>0.5", 0.45, "");
}

TEST(OdeReader, ATableKeepsASmallArgument) {
  for (const std::string table : {"3 -1 1 -abs(t)", "20 -1 1 t", "21 -1 1 t", "2 -1 1 t",
                                  "8 -1 2 t", "3 1 2 t", "3 -2 -1 t", "30000 -1 2 t"}) {
    expect_reading("x'=f(x)\nx(0)=-1e-20\ntable f % " + table, -1e-20 * M_E, "");
  }
}

TEST(OdeReader, ListsEveryUnsupportedLine) {
  EXPECT_THAT(refusal("x'=lgamma(x)\nmarkov z 2\n{0} {1}\n{1} {0}\nspecial k=gill(0,r)"),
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
           {"y'=shift(y,-1)", "nothing is declared"},
           {"y'=1\n@ meth=0", "maps"},
           {"y'=a\npar a=(1+2", "never closed"},
           {"y'=a\npar a=1,5", "expected a name"},
           {"y'=k(0)\nspecial k=conv(even,1,2,w,y)\ntable w % 3 0 2 t", "has 3 values"},
           {"a=1+s*b\nb=a\ny'=a\npar s=1", "in terms of itself"},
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
