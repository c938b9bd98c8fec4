// White noise. No path is known beforehand, but some things hold on every path.
#include "tests/trust/part.hpp"

namespace grossone::trust {
namespace {

using S = const Real&;

Variable random_variable(char name, std::string slope, double initial = 0) {
  return {name, std::move(slope), initial, constant(0), constant(1e300)};
}

/// The noise is too faint to show, so the solution is that of the equation without it.
std::vector<Variable> with_a_trace(Draw& draw) {
  const std::string trace = "+1e-13*%W";
  const double k = draw.magnitude(0, 2);
  switch (draw.below(3)) {
    case 0: return {{'x', fmt::format("-{}*$x", k) + trace, 1, [=](S s) { return exp(-k * s); }}};
    case 1:
      return {{'x', "$v", 1, [](S s) { return cos(s); }},
              {'v', "-$x" + trace, 0, [](S s) { return -sin(s); }}};
    default: {
      const double on = draw.number(1, 9);
      const double width = draw.number(0.001, 0.02);
      return {{'x', fmt::format("heav($s-{0})*heav({0}+{1}-$s)", on, width) + trace, 0,
               [=](S s) { return min(max(s - on, 0), width); }}};
    }
  }
}

}  // namespace

Part white_noise(Draw& draw) {
  Part part{.kinds = {"white noise"},
            .lines = {"wiener w", fmt::format("@ dt={}*%U, seed={}",
                                              draw.text({"0.05", "0.2", "1"}), draw.below(1000))}};
  if (draw.percent(50)) {
    part.variables = with_a_trace(draw);
    return part;
  }
  part.variables = {random_variable('b', "%W")};
  if (draw.percent(50)) {
    // Stratonovich's integral follows the ordinary chain rule.
    const double strength = draw.number(0.1, 1);
    part.variables.push_back(random_variable('x', fmt::format("{}*$x*%W", strength), 1));
    part.columns = {{'z', fmt::format("ln($x)-{}*$b", strength), 0, constant(0), constant(10)}};
  } else {
    const double k = draw.magnitude(-1, 5);
    part.variables.push_back(random_variable('x', fmt::format("%W-{}*($x-$b)", k), 1));
    part.columns = {{'z', "$x-$b", 0, [=](S s) { return exp(-k * s); }, constant(10)}};
  }
  return part;
}

}  // namespace grossone::trust
