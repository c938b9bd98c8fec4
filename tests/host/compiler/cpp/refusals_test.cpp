// What the compiler refuses, and where it says so.
#include <fmt/core.h>

#include "tests/host/compiler/cpp/oracle.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

struct Refused {
  /// One line, with @ before the place of the error.
  std::string_view text;
  std::string_view cause;
};

// C++ has these, and the subset does not.
constexpr auto kOutsideTheSubset = std::to_array<Refused>({
    {"@template <class T> T f(T x) { return x; }", "no templates"},
    {"int f(auto @x) { return 1; }", "no templates"},
    {"int @*p;", "no pointers"},
    {"int n; void f() { @&n; }", "no pointers"},
    {"void g() {} void f() { auto h = @g; }", "no pointers to functions"},
    {"int f(int n) { return n < 2 ? 1 : n * @f(n - 1); } int main() { f(3); }", "no recursion"},
    {"void g(); void f() { g(); } void g() { @f(); } int main() { f(); }", "no recursion"},
    {"void f() { @new int; }", "no heap"},
    {"@#define N 3", "no macros"},
    {"@#if 1", "no macros"},
    {"#include @<cmath>", "no standard library"},
    {"void f() { @std::swap(1, 2); }", "no standard library"},
    {"Record x = 1.0 @/ 3;", "no arithmetic in double"},
    {"double d = 1; void f() { d @+= 1; }", "no arithmetic in double"},
    {"bool b = 0.1 @< 0.2;", "no arithmetic in double"},
    {"int n = @2.5;", "no conversion of a double to an integer"},
    {"int n = 1; Record x = min(n, @0.5);", "no conversion of a double to an integer"},
    {"@float x;", "no float"},
    {"@unsigned n;", "no integer types but int and long"},
    {"@class A {};", "no classes"},
    {"struct A { int @f(); };", "no member functions"},
    {"struct A { A@() {} };", "no constructors"},
    {"struct A {}; struct B @: A {};", "no inheritance"},
    {"int a; struct A { int a = 1; int b = @a; };", "no use of a member without its struct"},
    {"int x[2]; void f() { int x[2] = {7, @x[0]}; }",
     "no use of a variable in its own initial value"},
    {"auto f = @[] {};", "no lambdas"},
    {"void f() { @goto end; }", "no goto"},
    {"void f() { @throw 1; }", "no throw"},
    {"int n = @sizeof(int);", "no queries about types"},
    {"int n = @'a';", "no characters"},
    {"int n; Record x = @quo(G, G, n); int main() {}", "must be a constant from 0 to 127"},
});

// No compiler takes these.
constexpr auto kNotCpp = std::to_array<Refused>({
    {"int n = @m;", "'m' is not declared"},
    {"int n = 1 @int m;", "expected ';'"},
    {"int n; int @n;", "already declared"},
    {"void f(int n) { int @n; }", "already declared"},
    {"void f() { for (int i = 0;;) { int @i; } }", "already declared"},
    {"const int n = 1; void f() { n @= 2; }", "const"},
    {"void f(Record& x) {} void g() { f(@1); }", "can be changed"},
    {"int n = @G;", "fix(x)"},
    {"void f() { if (@G) {} }", "compare it with 0"},
    {"int n; Record a[@n];", "must be a constant"},
    {"int a[2] = {1, 2, @3};", "too many values"},
    {"void f() { @break; }", "outside any loop"},
    {"int f() { @return; }", "returns 'int'"},
    {"void f(int n) { switch (n) { case 1: @case 1:; } }", "already has this case"},
    {"Record x; void f() { x@++; }", "takes an int or a long"},
    {"Record x = G @% 2;", "no operator %"},
    {"Record operator%(Record a, int) { return a; } void f(Record x) { x @%= 2; }",
     "no operator %="},
    {"Power p = kUnit; void f() { p @/= 2; }", "no operator /="},
    {"struct V {}; V operator-(int, V v) { return v; } V v = @-V{};", "no operator -"},
    {"int @operator+(int a, int b) { return a; }", "needs a Record, a struct or an enum"},
    {"struct V {}; V @operator*(V a, V b, V c) { return a; }", "one parameter for each operand"},
    {"Record x = @abs(-2.5);", "equally well"},
    {"constexpr Record @x = G + 1;", "no constant expression"},
    {"constexpr Record f(Record x) { return x @* x; }", "cannot call 'operator*'"},
    {"enum class E { a }; int n = E::@a;", "where 'int' is needed"},
    {"void f() { Record sqrt = @sqrt(2); }", "in its own initial value"},
    {"auto f(bool b) { if (b) return G; @return 1; }", "returns 'Record'"},
    {"struct P { int a, b; }; P p{1, .@b = 2};", "all of its members, or none"},
    {"struct P { const int a; }; void f(P p) { p @= p; }", "const"},
    {"constexpr int n = 65536 @* 65536;", "too large for an int"},
    {"@static_assert(1 > 2);", "assertion fails"},
    {"constexpr int @n = 1 / 0; int a[n];", "cannot be found"},
    {"struct P { int a, b; }; P p{.b = 1, .@a = 2};", "after those before it"},
});

void expect_refusal(const Refused& refused) {
  std::string text(refused.text);
  const std::size_t place = text.find('@');
  text.erase(place, 1);
  if (text.find("main") == std::string::npos) text += "\nint main() {}";
  const std::string error = output_of(with_prelude(text));
  EXPECT_THAT(error, StartsWith(fmt::format("program.cpp:3:{}: ", place + 1))) << text;
  EXPECT_THAT(error.substr(0, error.find('\n')), HasSubstr(refused.cause)) << text;
}

TEST(Refusals, NameWhatTheSubsetLacks) { std::ranges::for_each(kOutsideTheSubset, expect_refusal); }

TEST(Refusals, AgreeWithGccOnWhatIsNotCpp) {
  std::ranges::for_each(kNotCpp, expect_refusal);
  std::string all = with_prelude("");
  for (const Refused& refused : kNotCpp)
    all += fmt::format("namespace n{} {{ {} }}\n", all.size(), refused.text);
  std::erase(all, '@');
  const std::string errors = host_errors(all);
  for (std::size_t i = 0; i < kNotCpp.size(); ++i)
    EXPECT_THAT(errors, testing::ContainsRegex(fmt::format(":{}:[0-9]+: error", i + 3)))
        << kNotCpp.at(i).text;
}

/// The pattern so many times, with {0} counting from 0, and {1} from 1.
std::string repeated(std::string_view pattern, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += fmt::format(fmt::runtime(pattern), i, i + 1);
  return text;
}

TEST(Refusals, StateEachLimit) {
  const auto in_main = [](const std::string& text) { return "int n; int main() { " + text + " }"; };
  const std::vector<std::pair<std::string, std::string_view>> programs{
      {in_main("n = " + repeated("(", 5000)), "nest at most 200 deep"},
      {in_main(repeated("{{", 5000)), "nest at most 200 deep"},
      {in_main(repeated("if (n) ; else ", 5000)), "nest at most 200 deep"},
      {in_main("n = " + repeated("- ", 5000)), "nest at most 200 deep"},
      {"int a" + repeated("[1]", 5000), "nest at most 200 deep"},
      {in_main("n = n" + repeated(" + n", 5000)), "at most 500 operations deep"},
      {"struct S0 { int a; };" + repeated("struct S{1} {{ S{0} a; }};", 300),
       "structs and arrays nest at most 200 deep"},
      {"using A0 = int;" + repeated("using A{1} = A{0}[1];", 300),
       "structs and arrays nest at most 200 deep"},
      {"struct S {" + repeated("int a{0};", 1001), "at most 1000 members"},
      {"Record a[1000][1000];", "at most 262144 values"},
      {"Record a[1L << 62];", "at most 262144 values"},
      {"struct S { Record a[200000], b[200000]; };", "at most 262144 values"},
      {repeated("namespace n{0} {{}}", 101), "at most 100 namespaces"},
      {repeated("void f{0}();", 3001), "at most 3000 functions"},
      {std::string(1'000'001, ';'), "at most 1000000 tokens"},
      {"struct S {" + repeated("int a{0};", 1000) + "}; S a[] = {" + repeated("{{}},", 5000) + "};",
       "at most 4000000 operands"},
      {"void f0() {}" + repeated("void f{1}() {{ f{0}(); }}", 1000) + in_main("f1000();"),
       "more than 1200 deep"},
      {"constexpr int f0(int x) { return x; }" +
           repeated("constexpr int f{1}(int x) {{ return f{0}(f{0}(x)); }}", 40) +
           in_main("f40(n);"),
       "at most 2000000 operations"},
      {"constexpr int f() { for (;;) {} } int a[f()];", "takes too long"},
      {"Record a[9000]; int main() { for (Record& x : a) out(x += 1); }", "8192 data records"},
  };
  for (const auto& [text, cause] : programs) {
    const std::string error = output_of(with_prelude(text));
    EXPECT_THAT(error.substr(0, error.find('\n')), HasSubstr(cause)) << text.substr(0, 80);
  }
}

TEST(Refusals, StateTheDepthOfTheCallStack) {
  const auto chain = [](int calls) {
    return with_prelude("void f0() { iout(1); }" +
                        repeated("void f{1}() {{ f{0}(); }}", calls - 1) +
                        fmt::format("int main() {{ f{}(); }}", calls - 1));
  };
  EXPECT_EQ(output_of(chain(32), {}, CompileOptions::Goal::debugging), "1\n");
  EXPECT_THAT(output_of(chain(33), {}, CompileOptions::Goal::debugging), HasSubstr("stack of 32"));
}

}  // namespace
}  // namespace grossone::test
