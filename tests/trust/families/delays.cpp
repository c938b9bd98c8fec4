// Delays that are short, that vanish, or that stand in a stiff equation. The solution is a sine.
#include "tests/trust/part.hpp"

namespace grossone::trust {

Part delayed(Draw& draw) {
  const double rate = draw.number(0.3, 2);
  const auto sine = [&](const std::string& time) {
    return fmt::format("sin({}*({})+1)", rate, time);
  };
  const double damping = draw.percent(30) ? draw.magnitude(3, 7) : draw.number(1, 3);
  const std::string lag = draw.percent(60)
                              ? fmt::format("{}", draw.magnitude(draw.from_zero ? -7 : -3, 0))
                              : draw.text({"sin($s)^2", "$s/2", "$s", "1+cos($s)"});
  const std::string slope =
      fmt::format("{0}*cos({0}*$s+1)-{1}*($x-{2})+{3}*(delay(%x,({4})*%U)/%K-{5})", rate, damping,
                  sine("$s"), draw.number(-0.9, 0.9), lag, sine("$s-(" + lag + ")"));
  return {.kinds = {"delay"},
          .variables = {{'x', slope, 0, [=](const Real& s) { return sin(rate * s + 1); }}},
          .lines = {"%x(0)=%K*" + sine("$s")}};
}

}  // namespace grossone::trust
