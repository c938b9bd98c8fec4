// Divisors and roots whose zeros hardly show, and roots that never leave zero.
#include "tests/trust/part.hpp"

namespace grossone::trust {
namespace {

using S = const Real&;

}  // namespace

Part faint_pole(Draw& draw) {
  const double place = 2 * draw.below(kSpan / 2) + draw.number(0.5, 1.5);
  const double faint = draw.magnitude(-25, -12);
  Part part{.kinds = {"faint pole or wall"}};
  if (draw.percent(50)) {
    const std::string term =
        draw.text({"1/Z", "1/Z^2", "1/sin(Z/9)^2", "sqrt(-Z)", "ln(Z^2-0.01)"});
    const std::string pole = replaced(term, "Z", fmt::format("($s-{})", place));
    part.variables = {{'y', fmt::format("1+{}*({})", faint, pole), 0, [](S s) { return s; }}};
    part.ending = Ending::must_fail;
    part.solvable_until = place;
    return part;
  }
  const Real bend = faint / (Real(place) * place);
  const Curve x = [=](S s) { return sqrt((place - s) * (place - s) + bend * s * s); };
  part.variables = {{'x', "$v", place, x}, {'v', fmt::format("{}/$x^3", faint), -1, [=](S s) {
                                              return (s - place + bend * s) / x(s);
                                            }}};
  part.ending = Ending::may_fail;
  return part;
}

Part resting_root(Draw& draw) {
  const double k = draw.number(0.2, 2);
  const Curve wave = [=](S s) { return sin(k * s); };
  const std::string slope = fmt::format("{0}*cos({0}*$s)", k);
  const std::string zero = draw.text({"$a-$a", "$a-$b", "$z", "$z*$a"});
  const std::string root =
      draw.text({"sqrt((Z)^2)", "sqrt((Z)^2+($z)^2)", "abs(Z)^0.3", "((Z)^2)^1.5"});
  return {.kinds = {"root that rests at zero"},
          .variables = {{'a', slope, 0, wave},
                        {'b', slope, 0, wave},
                        {'z', "-$z", 0, constant(0)},
                        {'y', "1+" + replaced(root, "Z", zero), 0, [](S s) { return s; }}}};
}

}  // namespace grossone::trust
