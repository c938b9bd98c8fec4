// What a model or a run can ask for beside its equations: columns, tables, members, sensitivities.
#include <array>

#include "tests/trust/part.hpp"

namespace grossone::trust {
namespace {

using S = const Real&;

}  // namespace

Part lacking_column(Draw& draw) {
  Part part{.kinds = {"column with no value"}};
  if (draw.percent(20)) {
    const double push = draw.number(0.1, 0.4);
    const std::string slope = fmt::format("{}-sign($x)", push);
    part.variables = {{'x', slope, 0.5, [=](S s) { return max(0.5 - (1 - Real(push)) * s, 0); }}};
    part.columns = {{'z', slope, 0, [=](S s) { return s < 1 ? Real(push) - 1 : 0; }}};
    return part;
  }
  const Curve x = [](S s) { return 1 - exp(-s); };
  const std::array<Variable, 5> columns{
      Variable{'z', "$x/$s", 0, [=](S s) { return s == 0 ? 1 : x(s) / s; }},
      Variable{'z', "$s*ln($s)", 0, [](S s) { return s == 0 ? 0 : s * ln(s); }},
      Variable{'z', "ln($x)", 0, [=](S s) { return ln(x(s)); }},
      Variable{'z', "sqrt($s-3)", 0, [](S s) { return sqrt(s - 3); }},
      Variable{'z', "($s-$x)/$x^2", 0,
               [=](S s) { return s == 0 ? 0.5 : (s - x(s)) / x(s) / x(s); }}};
  part.variables = {{'x', "1-$x", 0, x}};
  part.columns = {draw.pick(columns), {'k', "2*$x", 0, [=](S s) { return 2 * x(s); }}};
  return part;
}

Part small_table_argument(Draw& draw) {
  const double start = draw.magnitude(-25, -5) * (draw.percent(50) ? 1 : -1);
  const double k = draw.number(-3, 1);
  return {.kinds = {"table"},
          .variables = {{'x', fmt::format("{}*f%N($x)", k), start,
                         [=](S s) { return start * exp(k * s); }, constant(0)}},
          .lines = {fmt::format("table f%N % {} {} {} t", draw.between(2, 40), draw.number(-3, 0.5),
                                draw.number(1, 3))}};
}

// With p = 0 or 3, each of these terms is 0.
Part ensemble_member(Draw& draw) {
  const std::string value = draw.text({"0", "3"});
  const std::string term = draw.text({"Z*%W", "Z*sin($s/Z)", "1/(1+(2/Z)^4)", "sum(1,Z)of(i')"});
  const double k = draw.magnitude(-1, 2);
  return {.kinds = {"member of an ensemble"},
          .variables = {{'x', fmt::format("{}-{}*$x", replaced(term, "Z", "(p-" + value + ")"), k),
                         1, [=](S s) { return exp(-k * s); }}},
          .lines = {"par p=1", "wiener w"},
          .vary = "p=" + value};
}

// z counts the time until the tank is dry, which is 2/p.
Part dry_tank_sensitivity(Draw& draw) {
  const double dry = 2 * draw.below(kSpan / 2 - 1) + draw.number(0.5, 1.5);
  const double p = two_digits(2 / dry) + 0.001;
  const Curve root = [=](S s) { return max(1 - p * s / 2, 0); };
  const std::string wet = draw.text({"$h>0", "if($h>0)then(1)else(0)"});
  return {.kinds = {"sensitivity"},
          .variables = {{'h', "-p*sqrt(max($h,0))", 1, [=](S s) { return root(s) * root(s); }},
                        {'z', wet, 0, [=](S s) { return min(s, 2 / Real(p)); }, constant(1e3)}},
          .ending = Ending::may_fail,
          .lines = {fmt::format("par p={}", p)},
          .sensitivities = {{.exact = [=](S s) { return -s * root(s); }, .size = constant(1e4)},
                            {.exact = [=](S s) { return root(s) > 0 ? 0 : -2 / Real(p) / p; },
                             .size = constant(1e4)}}};
}

}  // namespace grossone::trust
