// Every published number here is the paper's. Every computed one comes from the device.
#include "host/tools/paper/paper.hpp"

#include <fmt/core.h>

#include "host/tools/paper/bench.hpp"
#include "host/tools/plot/plot.hpp"

namespace grossone::paper {
namespace {

using fmt::format;

constexpr const char* kProblem = "dy/dx = x - y\ny(0) = 1";

std::string solution_at(const std::string& x) { return format("({0} - 1 + 2*exp(-{0}))", x); }

/// Sets c0, c1, c2 to the Taylor coefficients at (x, y), by two infinitesimal steps.
void expand(Bench& bench, const std::string& x, Bits y) {
  const Solution found =
      bench.taylor(format("dy/dx = x - y\ny(0) = {}\n@ t0={}", bench.text(y), x), {.order = 2});
  for (std::size_t j = 0; j < 3; ++j) bench.set(format("c{}", j), found.rows.at(j).at(0));
  bench.set("c2", "c2/2");
}

void check_coefficients(Bench& bench, const std::string& function, char name,
                        const std::array<const char*, 3>& published) {
  for (std::size_t j = 0; j < 3; ++j) {
    bench.check(format("{}, at x^{}", function, j), format("{}{}", name, j), published.at(j));
  }
}

void section_2(Bench& bench) {
  bench.begin("Section 2: identities");
  for (const auto& [expression, published] :
       std::initializer_list<std::pair<const char*, const char*>>{{"0*G", "0"},
                                                                  {"G*0", "0"},
                                                                  {"G - G", "0"},
                                                                  {"G/G", "1"},
                                                                  {"G^0", "1"},
                                                                  {"1^G", "1"},
                                                                  {"0^G", "0"},
                                                                  {"0*G^-1", "0"},
                                                                  {"G^-1*0", "0"},
                                                                  {"G^-1 - G^-1", "0"},
                                                                  {"G^-1/G^-1", "1"},
                                                                  {"G^-2/G^-2", "1"},
                                                                  {"(G^-1)^0", "1"},
                                                                  {"G*G^-1", "1"},
                                                                  {"G*G^-2", "G^-1"}}) {
    bench.check(expression, expression, published);
  }
  bench.begin("Section 2: orderings");
  for (const char* comparison :
       {"G^-1 > 0", "G^-2 > 0", "G/2 < G - 1", "G - 1 < G", "G < G + 1", "G + 1 < 2G + 1",
        "2G + 1 < 2G^2 - 1", "2G^2 - 1 < 2G^2", "2G^2 < 2G^2 + 1", "2G^2 + 1 < 2G^2 + 2",
        "2G^2 + 2 < 2^G - 1", "2^G - 1 < 2^G", "2^G < 2^G + 1", "2^G + 1 < 10^G", "10^G < G^G - 1",
        "G^G - 1 < G^G", "G^G < G^G + 1"}) {
    bench.check_holds(comparison);
  }
}

void examples_1_and_2(Bench& bench) {
  bench.begin("Example 1");
  const auto at = [&](const char* x, const char* f, const char* slope, const char* value,
                      const char* derivative, const char* label = nullptr) {
    const Erratum erratum{.reason =
                              label == nullptr ? "" : format("labelled as the value at {}", label)};
    bench.set("x", x);
    bench.check(format("{} at {}", f, x), f, value, erratum);
    bench.check(format("{} at {}", slope, x), slope, derivative, erratum);
  };
  at("G", "x^2", "2*x", "G^2", "2G");
  at("G^-1", "x^2", "2*x", "G^-2", "2G^-1");
  at("5G - 10G^-1", "x^2", "2*x", "25G^2 - 100 + 100G^-2", "10G - 20G^-1", "G^-1");
  at("3G", "x^2/G + G*x", "2*x/G + G", "3G^2 + 9G", "G + 6", "G");
  at("G^-1", "x^2/G + G*x", "2*x/G + G", "1 + G^-3", "G + 2G^-2");

  bench.begin("Example 2");
  bench.check("B*A", "(6.23G^3 1.5G^-4.1)*(14.3G^56.2 5.4G^0)",
              "89.089G^59.2 + 21.45G^52.1 + 33.642G^3 + 8.1G^-4.1");
}

void example_3(Bench& bench) {
  bench.begin("Example 3");
  const Solution found = bench.taylor(kProblem, {.order = 4, .show_work = true});
  const std::array steps{"1 - G^-1", "1 - 2G^-1 + 2G^-2", "1 - 3G^-1 + 6G^-2 - 2G^-3",
                         "1 - 4G^-1 + 12G^-2 - 8G^-3 + 2G^-4"};
  const std::array differences{"", "2G^-2", "-2G^-3", "2G^-4"};
  for (std::size_t n = 0; n < steps.size(); ++n) {
    bench.set("y", found.work.at(2 * n));
    bench.check(format("y{}", n + 1), "y", steps.at(n));
    bench.set("difference", found.work.at(2 * n + 1));
    if (n > 0) bench.check(format("difference {}", n + 1), "difference", differences.at(n));
  }
  const std::array coefficients{"1", "-1", "1", "-1/3", "1/12"};
  const std::array factorials{1, 1, 2, 6, 24};
  for (std::size_t j = 0; j < coefficients.size(); ++j) {
    bench.set("d", found.rows.at(j).at(0));
    bench.check(format("the series, at x^{}", j), format("d/{}", factorials.at(j)),
                coefficients.at(j));
  }
}

void table_1(Bench& bench) {
  bench.begin("Table 1");
  bench.set("exact", solution_at("1"));
  const auto row = [&](const std::string& name, const Solution& found, std::uint64_t calls,
                       const char* value, const char* error) {
    bench.set("y", found.rows.back().at(1));
    bench.add(name + ", calls of f", std::to_string(found.f_evaluations), std::to_string(calls),
              found.f_evaluations == calls);
    bench.check(name + ", y(1)", "y", value);
    bench.check(name + ", error", "exact - y", error);
  };
  row("Heun", bench.solve(kProblem, "0.2", "1", {.method = Method::heun}), 10, "0.741480",
      "-0.005721");
  row("Runge-Kutta", bench.solve(kProblem, "0.2", "1", {.method = Method::rk4}), 20, "0.735770",
      "-0.0000116");
  int order = 2;
  for (const auto& [value, error] : std::initializer_list<std::pair<const char*, const char*>>{
           {"1", "-0.264241118"},
           {"0.6666666667", "0.069092216"},
           {"0.75", "-0.014241118"},
           {"0.7333333333", "0.002425549"},
           {"0.7361111111", "-0.000352229"},
           {"0.7357142857", "0.000044597"},
           {"0.7357638889", "-0.000005007"}}) {
    row(format("order {}", order),
        bench.solve(kProblem, "1", "1", {.scheme = Scheme::euler, .order = order}), order, value,
        error);
    ++order;
  }
}

void example_4_and_table_2(Bench& bench) {
  const Solution plain = bench.solve(kProblem, "0.2", "1", {.method = Method::method_1_0});
  const Solution corrected = bench.solve(kProblem, "0.2", "1", {.method = Method::method_1_1});
  const std::array times{"0", "0.2", "0.4", "0.6", "0.8", "1"};

  bench.begin("Example 4");
  const std::array<std::array<const char*, 3>, 5> polynomials{
      {{"1", "-1", "1"},
       {"0.84", "-0.64", "0.82"},
       {"0.7448", "-0.3448", "0.6724"},
       {"0.702736", "-0.102736", "0.551368"},
       {"0.704244", "0.095756", "0.452122"}}};
  for (std::size_t n = 0; n < polynomials.size(); ++n) {
    expand(bench, times.at(n), plain.rows.at(n).at(1));
    check_coefficients(bench, format("y(x, {})", times.at(n)), 'c', polynomials.at(n));
    if (n == 2) bench.check("y''(0.4)", "2*c2", "1.3448");
  }

  bench.begin("Table 2");
  struct Row {
    const char* value;
    const char* error;
    const char* better;
    const char* correction;
    const char* better_error;
    // The same three without the paper's rounding on the way.
    std::array<const char*, 3> right{};
  };
  const std::array<Row, 5> rows{{
      {"0.840000", "-0.002538", "0.839200", "0.000800", "-0.001738"},
      {"0.744800", "-0.004160", "0.743344", "0.001456", "-0.002704"},
      {"0.702736", "-0.005113", "0.700742", "0.001994", "-0.003119"},
      {"0.704244",
       "-0.005586",
       "0.701808",
       "0.002436",
       "-0.003150",
       {"0.701809", "0.002435", "-0.003151"}},
      {"0.741480",
       "-0.005721",
       "0.738682",
       "0.002798",
       "-0.002923",
       {"0.738683", "0.002797", "-0.002924"}},
  }};
  for (std::size_t n = 1; n <= rows.size(); ++n) {
    const Row& row = rows.at(n - 1);
    const bool drifted = row.right[0] != nullptr;
    const std::string drift = "rounded to six places on the way";
    const auto erratum = [&](std::size_t i) {
      return drifted ? Erratum{row.right.at(i), drift} : Erratum{};
    };
    bench.set("exact", solution_at(times.at(n)));
    bench.set("y", plain.rows.at(n).at(1));
    bench.set("z", corrected.rows.at(n).at(1));
    bench.check(format("Method 1.0, y{}", n), "y", row.value);
    bench.check(format("Method 1.0, error {}", n), "exact - y", row.error);
    bench.check(format("Method 1.1, y{}", n), "z", row.better, erratum(0));
    bench.check(format("Method 1.1, c{}", n), "z - y", row.correction,
                {format("-{}", drifted ? row.right[1] : row.correction),
                 "printed without its sign" + (drifted ? ", and " + drift : "")});
    bench.check(format("Method 1.1, error {}", n), "exact - z", row.better_error, erratum(2));
  }
}

/// One step of 0.5: sets the coefficients of the forward (a), backward (b) and blended (r)
/// polynomials, and those at the step's end (c).
void blend(Bench& bench) {
  const Solution step = bench.solve(kProblem, "0.5", "0.5", {.method = Method::method_1_0});
  expand(bench, "0", step.rows.at(0).at(1));
  for (const char j : {'0', '1', '2'}) bench.set(format("a{}", j), format("c{}", j));
  expand(bench, "0.5", step.rows.at(1).at(1));
  bench.set("b0", "c0 - c1/2 + c2/4");
  bench.set("b1", "c1 - c2");
  bench.set("b2", "c2");
  bench.set("r0", "a0 + (a0 - b0)/2");
  bench.set("r1", "(a1 + b1)/2");
  bench.set("r2", "(a2 + b2)/2");
}

void figure_1(Bench& bench) {
  bench.begin("Section 4.1: the step of Figure 1");
  blend(bench);
  bench.set("exact", solution_at("0.5"));
  bench.set("z",
            bench.solve(kProblem, "0.5", "0.5", {.method = Method::method_1_1}).rows.at(1).at(1));
  bench.check("y(0.5)", "exact", "0.713061319");
  bench.check("the error of y(0.5, 0)", "exact - c0", "-0.036938681");
  check_coefficients(bench, "y(x, 0.5)", 'c', {"0.75", "-0.25", "0.625"});
  check_coefficients(bench, "the backward polynomial", 'b', {"1.03125", "-0.875", "0.625"});
  check_coefficients(bench, "r1(x)", 'r', {"0.984375", "-0.9375", "0.8125"});
  bench.check("r1(0.5), by Method 1.1", "z", "0.718750");
  bench.check("its error", "exact - z", "-0.005688681");
  bench.check("c(0.5)", "z - c0", "0.031250", {"-0.031250", "printed without its sign"});
}

void section_4_2(Bench& bench) {
  bench.begin("Section 4.2");
  const auto advance = [&](int order) {
    const Solution found = bench.taylor(kProblem, {.order = order}, "0.2");
    std::string series = "0";
    for (int j = 0, factorial = 1; j <= order; factorial *= ++j) {
      bench.set(format("d{}", j), found.rows.at(static_cast<std::size_t>(j)).at(0));
      series += format(" + d{0}/{1}*G^-{0}", j, factorial);
    }
    bench.set(format("s{}", order), series);
  };
  advance(2);
  bench.check("s2(0.2 + 1/G)", "s2", "0.84 - 0.6G^-1 + G^-2");
  bench.check("s''(0.2)", "d2", "1", {"2", "that is the digit; the derivative is 2! times it"});
  advance(3);
  bench.check("s3 - s2", "s3 - s2", "-0.002667 - 0.04G^-1 - 0.2G^-2 - 1/3G^-3");
  bench.check("s3(0.2 + 1/G)", "s3", "0.837333 - 0.64G^-1 + 0.8G^-2 - 1/3G^-3");
  advance(4);
  bench.check("s4 - s3", "s4 - s3", "0.000133 + 0.002667G^-1 + 0.02G^-2 + 0.066667G^-3 + 1/12G^-4");
  const std::string rest = " - 0.637333G^-1 + 0.82G^-2 - 0.266667G^-3 + 1/12G^-4";
  bench.check("s4(0.2 + 1/G)", "s4", "0.837466" + rest,
              {"0.8374667" + rest, "the finite digit is a sum of rounded terms"});
}

void table_3(Bench& bench) {
  const char* problem = "dy/dx = -(x - 3)/0.5^2*(y - 1)\ny(0) = 1 + exp(-18)";
  struct Row {
    const char* raw;
    const char* error;
    const char* value;
  };
  const std::array<Row, 12> rows{{{"0.182759757e-6", "0", "0.182759757e-6"},
                                  {"0.207127725e-5", "0.609199190e-7", "0.213219716e-5"},
                                  {"0.233932489e-4", "0.731039028e-6", "0.241242879e-4"},
                                  {"0.254888941e-3", "0.901614801e-5", "0.263905089e-3"},
                                  {"0.266975453e-2", "0.111117932e-3", "0.278087246e-2"},
                                  {"0.267228880e-1", "0.136947978e-2", "0.280923676e-1"},
                                  {"0.253489245e0", "0.168782291e-1", "0.270367474e0"},
                                  {"0.224980672e1", "0.208016667e0", "0.245782339e1"},
                                  {"0.182784086e2", "0.256371293e1", "0.208421215e2"},
                                  {"0.13002719e3", "0.315966218e2", "0.161623816e3"},
                                  {"0.71638662e3", "0.389414314e3", "0.110580093e4"},
                                  {"0.13588050e4", "0.479935826e4", "0.615816329e4"}}};
  // The exact derivatives are e^-18 times h(j), where h(j + 1) = 12 h(j) - 4 j h(j - 1).
  bench.set("u0", "exp(-18)");
  bench.set("u1", "12*u0");
  for (int j = 1; j < 12; ++j)
    bench.set(format("u{}", j + 1), format("12*u{} - {}*u{}", j, 4 * j, j - 1));

  for (const bool faulty : {false, true}) {
    bench.begin(
        faulty ? "Table 3, with an injected fault: after the first step, f gets x one step ahead"
               : "Example 5 and Table 3, as the text describes them");
    const Solution found =
        bench.taylor(problem, {.order = 12, .error_control = true, .skew_time = faulty});
    for (std::size_t j = 1; j <= rows.size(); ++j) {
      const Row& row = rows.at(j - 1);
      bench.set("y", found.rows.at(j).at(0));
      bench.set("raw", found.rows.at(j).at(1));
      bench.set("error", found.rows.at(j).at(2));
      if (faulty) {
        // The last three raw values are printed to eight digits, cut off.
        bench.check_near(format("raw derivative {}", j), "raw", row.raw, j < 10 ? 1e-8 : 1e-7);
        bench.check_near(format("error {}", j), "error", row.error, 1e-8);
      } else if (j > 1) {
        bench.check(format("error {0} over derivative {0}", j), "error/y", row.error,
                    {"0.0000000000000000000000000",
                     "the column is not rounding error; see the next table"});
      }
      bench.check(format("derivative {}", j), "y", row.value,
                  j == 6 ? Erratum{"0.280923678e-1", "the last digit: 1844544/e^18 ends in 678"}
                         : Erratum{});
      const double relative = bench.number(format("abs(y/u{} - 1)", j));
      bench.add("its relative error", format("{:.1e}", relative), "about 3e-22", relative < 1e-25);
    }
  }
}

}  // namespace

std::vector<Line> recompute(Engine engine) {
  Bench bench(engine, named_machine("default"));
  for (const auto part : {section_2, examples_1_and_2, example_3, table_1, example_4_and_table_2,
                          figure_1, section_4_2}) {
    part(bench);
  }
  Bench quad(engine, named_machine("quad"));
  table_3(quad);
  std::vector<Line> lines = bench.lines();
  lines.insert(lines.end(), quad.lines().begin(), quad.lines().end());
  return lines;
}

std::string figure(Engine engine) {
  Bench bench(engine, named_machine("default"));
  blend(bench);
  plot::Plot plot{.title = "Figure 1: one step of Method 1 on y′ = x − y", .x = {"x"}, .y = {"y"}};
  const auto curve = [&](const char* name, const std::string& expression, plot::Line line) {
    plot.series.push_back({.name = name, .line = line});
    for (int i = 0; i <= 20; ++i) {
      bench.set("x", format("{}/40", i));
      plot.series.back().points.push_back({bench.number("x"), bench.number(expression)});
    }
  };
  curve("y(x), the solution", solution_at("x"), plot::Line::solid);
  curve("y(x, 0), forward", "a0 + a1*x + a2*x^2", plot::Line::solid);
  curve("ȳ(x), backward", "b0 + b1*x + b2*x^2", plot::Line::dashed);
  curve("r₁(x), their blend", "r0 + r1*x + r2*x^2", plot::Line::dashed);
  return plot::svg(plot);
}

}  // namespace grossone::paper
