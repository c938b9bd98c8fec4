// Programs in many styles, whose answers are known. g++ and the machine must both give them.
#include <fmt/core.h>

#include <cmath>

#include "host/model/functions.hpp"
#include "tests/host/compiler/cpp/oracle.hpp"

namespace grossone::test {
namespace {

struct Known {
  std::string_view name;
  /// With commas between the lines.
  std::string_view output;
  std::string_view text;
};

constexpr auto kKnown = std::to_array<Known>({
    {"heron", "0.25", R"(
Record heron(Record y) {
  Record r = 1;
  for (int k = 0; k < 8; ++k) r = (r + y / r) / 2;
  return r;
}
int main() { out(digit(heron(4 + 1 / G), -1)); })"},
    {"derivatives by default arguments", "8,12,12,6,0", R"(
static inline Record cube(const Record& x) { return x * x * x; }
constexpr long factorial(int n) { long f = 1; while (n > 1) f *= n--; return f; }
static_assert(factorial(5) == 120 && factorial(0) == 1, "factorial");
Record derivative(Record x, int order = 0) { return factorial(order) * digit(cube(x + 1 / G), -order); }
int main() {
  out(derivative(2));
  for (auto k = 1; k <= 4; k++) out(derivative(2, k));
})"},
    {"complex numbers", "-7,24,1,0,3,4", R"(
struct Complex { Record re, im; };
Complex operator*(Complex a, Complex b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
Complex operator-(const Complex& z) { return Complex{-z.re, -z.im}; }
Complex& operator*=(Complex& a, const Complex& b) { a = a * b; return a; }
bool operator==(const Complex& a, const Complex& b) { return a.re == b.re and a.im == b.im; }
Record abs(const Complex& z) { return hypot(z.re, z.im); }
int main() {
  Complex z(3, 4), w = z;
  w *= w;
  out(w.re), out(w.im);
  iout(w != z && abs(w) == 25);
  iout(-(-z) != z);
  const auto [x, y] = z;
  out(x); out(y);
})"},
    {"gaussian elimination", "1,2,3", R"(
const int N = 3;
using Matrix = Record[N][N + 1];
void swap(Record& a, Record& b) { Record t(a); a = b; b = t; }
void solve(Matrix m, Record x[]) {
  for (int c = 0; c < N; c++) {
    int p = c;
    for (int r = c + 1; r < N; r++) if (abs(m[r][c]) > abs(m[p][c])) p = r;
    if (p != c) for (int j = 0; j <= N; j++) swap(m[p][j], m[c][j]);
    for (int r = c + 1; r < N; r++) {
      const Record f = m[r][c] / m[c][c];
      for (int j = c; j <= N; j++) m[r][j] -= f * m[c][j];
    }
  }
  for (int r = N; r--;) {
    x[r] = m[r][N];
    for (int j = r + 1; j < N; j++) x[r] -= m[r][j] * x[j];
    x[r] /= m[r][r];
  }
}
int main() {
  Matrix m = {0, 2, 1, 7, 4, 0, 2, 10, 2, 1, 4, 16};
  Record x[N];
  solve(m, x);
  for (const Record& v : x) out(rint(v));
})"},
    {"insertion sort", "-G,-G^-1,0,G^-2,G^-1,1,G", R"(
int main() {
  Record a[] = {1, G, 1 / G, 0, -G, 1 / G / G, -1 / G};
  for (int i = 1, j; i < 7; ++i) {
    auto key = a[i];
    for (j = i - 1; j >= 0 && key < a[j]; j--) a[j + 1] = a[j];
    a[++j] = key;
  }
  for (auto v : a) out(v);
})"},
    {"quicksort with a stack", "1,2,3,5,8,9", R"(
struct Range { int low, high; };
struct Stack { Range items[8]; int size = 0; };
void push(Stack& s, Range r) { if (r.low < r.high) s.items[s.size++] = r; }
Range pop(Stack& s) { return s.items[--s.size]; }
int v[6] = {5, 3, 9, 1, 8, 2};
int main() {
  Stack s;
  push(s, {0, 5});
  while (s.size) {
    auto [low, high] = pop(s);
    int i = low;
    for (int j = low; j <= high; ++j)
      if (v[j] <= v[high]) { int t = v[i]; v[i++] = v[j]; v[j] = t; }
    push(s, {.low = low, .high = i - 2});
    push(s, Range{i, high});
  }
  for (int x : v) iout(x);
})"},
    {"sieve", "25,1060", R"(
namespace { bool composite[100]; }
int main() {
  int count = 0;
  long long sum{};
  for (int n = 2; n < 100; n++) {
    if (composite[n]) continue;
    count += 1, sum += n;
    for (int m = n * n; m < 100; m += n) composite[m] = true;
  }
  iout(count); iout(sum);
})"},
    {"number theory", "21,445,111,1", R"(
long gcd(long a, long b);
long power(long b, int e, const long m) {
  long r = 1;
  do { if (e & 1) r = r * b % m; b = b * b % m; } while (e >>= 1);
  return r;
}
int main() {
  iout(gcd(1071, 462)); iout(power(4, 13, 497));
  int steps = 0;
  for (long int n = 27; n != 1; n = n % 2 ? 3 * n + 1 : n / 2) ++steps;
  iout(steps); iout(power(3, 1'000'000'006, 1'000'000'007));
}
long gcd(long a, long b) { while (b) { long t = a % b; a = b; b = t; } return a; })"},
    {"the ends of long",
     "-3074457345618258602,-2,0,7,1,-9223372036854775808,-9223372036854775807,1", R"(
long lowest = -9223372036854775807L - 1, highest = 0x7fffffffffffffff, one = 1, three = 3;
int main() {
  iout(lowest / three); iout(lowest % three); iout((three + 4) / lowest); iout(7 % lowest);
  iout(lowest / lowest); iout(one * lowest); iout(highest / -one); iout(highest % three);
})"},
    {"a machine of states", "1,2,0,1,12,2,0", R"(
enum class Light { red, green, amber };
enum Flags { kNone = 0, kRead = 1 << 2, kWrite = kRead << 1, kBoth = kRead | kWrite };
Light next(Light now) {
  switch (now) {
    case Light::red: return Light::green;
    case Light::green: return Light::amber;
    default: break;
  }
  return Light::red;
}
enum Turn { north, east, south, west };
Turn operator+(Turn a, Turn b) { return Turn((int(a) + int(b)) % 4); }
int main() {
  Light light{};
  for (int i = 0; i < 4; ++i) iout(static_cast<int>(light = next(light)));
  iout(kBoth); iout(west + west); iout(Turn::west + east);
})"},
    {"fall through", "111,110,100,0", R"(
int main() {
  for (int i = 0; i < 4; ++i) {
    int n = 0;
    switch (i) {
      case 0: n += 1; [[fallthrough]];
      case 1: n += 10; [[fallthrough]];
      case 2: { int more = 100; n += more; }
    }
    iout(n);
  }
})"},
    {"references that are chosen", "5,7,9,9,2", R"(
const Record& larger(const Record& a, const Record& b) { return a < b ? b : a; }
int& pick(bool first, int& a, int& b) { return first ? a : b; }
struct Pair { int a, b; };
bool yes = true;
int main() {
  Record x = 1, y = 2;
  const Record& big = larger(x, y);
  y = 5;
  out(big);
  int a = 0, b = 0;
  (yes ? a : b) = 7;
  iout(a);
  pick(!yes, a, b) += 9;
  iout(b); iout((a = 1, b));
  Pair p{1, 2};
  const Pair& copy = yes ? p : Pair{};
  p.b = 3;
  iout(copy.b);
})"},
    {"static variables", "1,2,3,10,10,1", R"(
int ticket() { static int last; return ++last; }
Record first_seen(Record x) { static const Record kept = x * 2; return kept; }
Record third() { static const Record value = Record(1) / 3; return value; }
int main() {
  for (int i = 0; i < 3; ++i) iout(ticket());
  out(first_seen(5)); out(first_seen(6)); out(third() * 3);
})"},
    {"handlers that nest", "5,8,10,3", R"(
Record safe(Record a, Record b) {
  try { return a / b; } catch (const Trap& trap) { iout(long(trap)); }
  return digit(big_o(a), 0);
}
int main() {
  int stage = 0;
  try {
    try { stage = 1; safe(1, 0); stage = -1; } catch (Trap t) { iout(long(t)); ++stage; fail("again"); }
  } catch (Trap t) {
    if (t == Trap::software) iout(10);
    iout(++stage);
  }
})"},
    {"namespaces", "6,2,9,4", R"(
namespace geometry::plane {
struct Point { Record x{}, y = 1; static constexpr int kSize = 2; enum Axis { kX, kY }; };
inline Record dot(const Point& p, const Point& q) { return p.x * q.x + p.y * q.y; }
}
namespace gp = geometry::plane;
using gp::Point;
namespace outer { int depth = 4; }
using namespace outer;
int main() {
  out(dot(Point{5}, {1}));
  iout(Point::kSize * gp::Point::kY + Point{}.kSize - 2);
  int depth = 9;
  iout(depth); iout(outer::depth);
})"},
    {"a table from a constexpr function", "252,10,1", R"(
struct Row { long c[11]; };
constexpr Row pascal(int n) {
  Row r{{1}};
  for (int i = 1; i <= n; ++i) for (int k = i; k > 0; --k) r.c[k] += r.c[k - 1];
  return r;
}
constexpr Row kTen = pascal(10);
Record room[kTen.c[1]];
int main() {
  iout(kTen.c[5]);
  int n = 0;
  for ([[maybe_unused]] auto& r : room) n++;
  iout(n);
  if constexpr (machine::kLength >= 8) iout(1); else iout(0);
})"},
    {"fibonacci by matrices", "12586269025", R"(
struct M { Record e[2][2]; };
M operator*(const M& a, const M& b) {
  M c = {};
  for (int i = 0; i < 2; i++) for (int j = 0; j < 2; j++) for (int k = 0; k < 2; k++)
    c.e[i][j] += a.e[i][k] * b.e[k][j];
  return c;
}
int main(void) {
  M r{{{1, 0}, {0, 1}}}, q{{{1, 1}, {1, 0}}};
  for (int n = 50; n > 0; n /= 2, q = q * q) if (n % 2 == 1) r = r * q;
  iout(fix(r.e[0][1]));
})"},
    {"a large struct is a value", "0,55,55", R"(
struct Big { Record v[10]; int n; };
Big reversed(const Big& b) { Big r{.n = b.n}; for (int i = 0; i < 10; ++i) r.v[i] = b.v[9 - i]; return r; }
Record drain(Big b) { Record s; for (Record& x : b.v) { s += x; x = 0; } return s; }
int main() {
  Big b;
  b.n = 10;
  for (int i = 0; i < b.n; ++i) b.v[i] = i + 1;
  b = reversed(b);
  out(b.v[0] - 10 + b.v[9] - 1); out(drain(b)); out(drain(b));
})"},
    {"simpson is exact on cubics", "4", R"(
auto f(Record x) { return x * x * x; }
int main() {
  constexpr int n = 4;
  const Record a = 0.0, b = 2., h = (b - a) / n;
  Record s = f(a) + f(b);
  for (int i = 1; i < n; ++i) s += (i & 1 ? 4 : 2) * f(a + i * h);
  out(s * h / 3);
})"},
    {"bisection", "1,1", R"(
constexpr double kTolerance = 1e-12;
int main() {
  Record low = 1, high = 2;
  while (true) {
    const Record middle = .5 * (low + high);
    (middle * middle < 2 ? low : high) = middle;
    if (!(high - low > kTolerance)) break;
  }
  iout(low <= sqrt(2)); iout(sqrt(Record(2)) <= high);
})"},
    {"newton with a derivative from G", "3", R"(
Record f(const Record& x) { return pow(x, 3) - 27; }
int main() {
  Record x = 5;
  for (int i = 0; i < 20; i++) {
    Record y = f(x + 1 / G);
    if (Record step = digit(y, 0) / digit(y, -1); step != 0) x -= step; else break;
  }
  out(x);
})"},
    {"limits", "1,0.5,2", R"(
int main() {
  const auto h = 1 / G;
  out(digit(sin(h) / h, 0)); out(digit((1 - cos(h)) / (h * h), 0));
  out(digit((2 * G * G + 1) / (G * G - G), 0));
})"},
    {"terms one by one", "3,1,-2,0,5,-2", R"(
int main() {
  for (Record x = 3 * G - 2 + shift(Record(5), -2); has_terms(x); x = tail(x)) {
    out(digit(x, lead(x)));
    iout(long(lead(x)) / long(kUnit));
  }
})"},
    {"a square by series instructions", "1 + 4*G^-1 + 10*G^-2", R"(
enum Rows { kX, kSquare };
int main() {
  set_degree(2);
  sput(exactly("1 + 2G^-1 + 3G^-2"), kX);
  for (int n = 0; n <= 2; ++n) { set_degree(n); sdot(kSquare, kX, kX); }
  out(sget(kSquare));
})"},
    {"overloads", "1,2,3,4,1,3,5,6", R"(
struct S {};
int which(int) { return 1; }
int which(long) { return 2; }
int which(const Record&) { return 3; }
int which(bool) { return 4; }
int which(S&) { return 5; }
int which(const S&) { return 6; }
enum { kOne = 1 };
int main() {
  S s;
  iout(which(1)); iout(which(1 + 1L)); iout(which(G)); iout(which(1 < 2)); iout(which(kOne));
  iout(which(true ? 1 : G)); iout(which(s)); iout(which(S()));
})"},
    {"overloads on lists", "1,2,2,1", R"(
struct Interval { Record low, high; };
struct Index { long value; };
int which(Interval) { return 1; }
int which(const Index&) { return 2; }
int main() { iout(which({1, G})); iout(which({.value = 1})); iout(which({Index{}})); iout(which({G})); })"},
    {"longest common subsequence", "4", R"(
constexpr int a[] = {1, 2, 3, 2, 4, 1, 2}, b[] = {2, 4, 3, 1, 2, 1};
int main() {
  int best[8][7] = {};
  for (int i = 1; i < 8; ++i)
    for (int j = 1; j < 7; ++j)
      best[i][j] = a[i - 1] == b[j - 1] ? best[i - 1][j - 1] + 1 : max(best[i - 1][j], best[i][j - 1]);
  iout(best[7][6]);
})"},
    {"queens", "4", R"(
int column[6];
bool fits(int row) {
  for (int r = 0; r < row; r++)
    if (int d = abs(column[r] - column[row]); d == 0 || d == row - r) return false;
  return true;
}
int main() {
  int found = 0, row = 0;
  column[0] = -1;
  while (row >= 0)
    if (++column[row] == 6) --row;
    else if (!fits(row)) continue;
    else if (row == 5) found++;
    else column[++row] = -1;
  iout(found);
})"},
    {"particles", "3,12", R"(
struct Particle { Record mass; struct { Record x, v; } state; };
int main() {
  Particle all[2] = {{1, {0, 1}}, {.mass = 2, .state{.v = 4}}};
  for (auto& [mass, state] : all) state.x += state.v * mass;
  Record mass = 0, moment = 0;
  for (const auto& p : all) { mass = mass + p.mass; moment += p.state.x + p.mass; }
  out(mass); out(moment);
})"},
    {"conditions that declare", "3,2,1,7,-2", R"(
int left = 3;
int take() { return left--; }
int main() {
  while (int n = take()) iout(n);
  if (const int n = take() + 8) iout(n);
  switch (int n = take(); n * n) { case 4: iout(n); }
})"},
    {"bits", "8,-2147483648,-1,1,255", R"(
int ones(long x) { int n = 0; for (; x; x &= x - 1) n++; return n; }
int shift_by = 31;
int main() {
  iout(ones(0xF0F0)); iout(1 << shift_by); iout((int)0xFFFFFFFFL); iout(!!-5); iout(~0 & 0377);
})"},
    {"messages", "0", R"(
void check(bool holds, Message text) { if (not holds) fail(text); }
int main() {
  try { check(1 > 2, true ? "one " "text" : "another"); iout(1); } catch (...) { iout(0); }
})"},
    {"casts", "0.5,2,3,1", R"(
namespace gk = grossone::kernel;
int main() {
  int n = 1;
  out((Record)n / 2); out(static_cast<gk::Record>(n) + (gk::Record)(n));
  iout((long int)n + (const int)2);
  (void)n;
  Record(n) < 2 ? iout(1) : iout(0);
})"},
});

std::string lines_of(std::string_view output) {
  std::string text = std::string(output) + ",";
  std::ranges::replace(text, ',', '\n');
  return text;
}

TEST(Programs, GiveTheirKnownAnswersUnderGcc) {
  std::vector<std::string> programs;
  for (const Known& known : kKnown) programs.push_back(with_prelude(known.text));
  const std::vector<std::string> outputs = host_outputs(programs);
  for (std::size_t i = 0; i < kKnown.size(); ++i)
    EXPECT_EQ(outputs.at(i), lines_of(kKnown.at(i).output)) << kKnown.at(i).name;
}

TEST(Programs, GiveTheirKnownAnswersOnTheMachine) {
  for (const Known& known : kKnown) {
    for (const CompileOptions::Goal goal : kGoals) {
      EXPECT_EQ(output_of(with_prelude(known.text), {}, goal), lines_of(known.output))
          << known.name;
    }
  }
}

TEST(Programs, RoundConstantIntegersToShortDigits) {
  // 13! lies between two digits of binary32, which are 512 apart there.
  const std::string text =
      with_prelude("constexpr Record k = 6227020800 + 1; int main() { iout(fix(k)); }");
  EXPECT_EQ(output_of(text, named_machine("small")), "6227020800\n");
}

TEST(Programs, HaveEachFunctionOfTheTable) {
  for (const FunctionInfo& function : kFunctions) {
    const std::string name(function.names[0]);
    if (name.empty() || name == "heav" || name == "not") continue;
    const double u = name == "acosh" ? 1.75 : 0.75;
    const std::string arguments =
        std::to_string(u) + (function.arguments == 2 ? "), Record(0.5" : "");
    const std::string text = output_of(
        with_prelude(fmt::format("int main() {{ out({}(Record({}))); }}", name, arguments)));
    const std::map<std::string, double> expected{
#define LIBRARY_1(name) {#name, std::name(u)}
#define LIBRARY_2(name) \
  { #name, std::name(u, 0.5) }
        LIBRARY_1(exp2),  LIBRARY_1(log2),  LIBRARY_1(cbrt), LIBRARY_2(hypot), LIBRARY_1(asinh),
        LIBRARY_1(acosh), LIBRARY_1(atanh), LIBRARY_1(ceil), LIBRARY_1(trunc), LIBRARY_1(rint),
        LIBRARY_1(exp),   LIBRARY_1(expm1), LIBRARY_1(log),  LIBRARY_1(log1p), LIBRARY_1(log10),
        LIBRARY_1(sqrt),  LIBRARY_1(sin),   LIBRARY_1(cos),  LIBRARY_1(tan),   LIBRARY_1(asin),
        LIBRARY_1(acos),  LIBRARY_1(atan),  LIBRARY_1(sinh), LIBRARY_1(cosh),  LIBRARY_1(tanh),
        LIBRARY_1(erf),   LIBRARY_1(erfc),  LIBRARY_1(abs),  LIBRARY_1(floor), LIBRARY_2(pow),
        LIBRARY_2(atan2), LIBRARY_2(min),   LIBRARY_2(max),  {"sign", 1},      {"mod", 0.25}};
    EXPECT_NEAR(std::stod(text), expected.at(name), 1e-15) << name << ": " << text;
    EXPECT_TRUE(text.ends_with('\n')) << text;
  }
}

}  // namespace
}  // namespace grossone::test
