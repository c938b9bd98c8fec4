// Problems on which rounding could fake a crossing, lose a departure, or upset a balance.
#include "tests/trust/part.hpp"

namespace grossone::trust {
namespace {

using S = const Real&;

}  // namespace

Part approached_threshold(Draw& draw) {
  const double k = draw.magnitude(0, 3);
  const Curve decay = [=](S s) { return exp(-k * s); };
  Part part{.kinds = {"threshold that is only approached"}};
  std::string gap = "1-$y";
  switch (draw.below(3)) {
    case 0:
      part.variables = {{'y', fmt::format("{}*(1-$y)", k), 0, [=](S s) { return 1 - decay(s); }}};
      break;
    case 1:
      part.variables = {
          {'y', fmt::format("{}*$y*(1-$y)", k), 0.5, [=](S s) { return 1 / (1 + decay(s)); }}};
      break;
    default: part.variables = {{'y', fmt::format("-{}*$y", k), 1, decay}}; gap = "$y";
  }
  if (draw.percent(50)) {
    part.variables.push_back({'n', "0", 0, constant(0)});
    part.events = {{-1, gap, 'n', "$n+1"}};
  } else {
    const std::string slope = draw.text({"G>0", "sign(G)", "if(G>0)then(1)else(0)"});
    part.variables.push_back({'n', replaced(slope, "G", gap), 0, [](S s) { return s; }});
  }
  return part;
}

// Three digits must be left, or else the run must say that none may be.
Part lost_digits(Draw& draw) {
  Part part{.kinds = {"digits lost on the way"}, .warning_excuses = true};
  const double k = draw.number(0.5, 8);
  const auto loosely = [](char name, std::string slope, double initial, const Curve& exact) {
    return Variable{name, std::move(slope), initial, exact, [=](S s) { return 1e7 * exact(s); }};
  };
  switch (draw.below(3)) {
    case 0:
      part.variables = {loosely('y', fmt::format("{}*($s-5)*($y-1)", k), 2,
                                [=](S s) { return 1 + exp(k * s * (s / 2 - 5)); })};
      break;
    case 1:
      part.variables = {loosely('y', fmt::format("{}*(5-$s)*$y*(1-$y)", k), 0.5,
                                [=](S s) { return 1 / (1 + exp(k * s * (s / 2 - 5))); })};
      break;
    default: {
      // Each of these is y to first order, and y stays below 1e-9.
      const std::string law = draw.text({"1-1/(1+$y)", "($y+1)-1", "1/(1+exp(-4*$y))-0.5"});
      const double start = draw.magnitude(-30, -15);
      part.variables = {loosely('y', law, start, [=](S s) { return start * exp(s); })};
    }
  }
  return part;
}

// The reactions are so fast that every row after the first is at their balance.
Part conserved_sum(Draw& draw) {
  const double k = draw.magnitude(6, draw.from_zero ? 20 : 7);
  const auto settled = [](char name, std::string slope, double initial, const Real& end) {
    return Variable{name, std::move(slope), initial, [=](S s) { return s == 0 ? initial : end; },
                    constant(0)};
  };
  Part part{.kinds = {"conserved sum"}};
  if (draw.percent(50)) {
    const double binding = draw.magnitude(0, 6);
    const std::string loss = fmt::format("{0}*$c-{0}*{1}*$a*$b", k, binding);
    // 1 - a = binding a (1 + a)
    const Real half = (1 + 1 / Real(binding)) / 2;
    const Real a = sqrt(half * half + 1 / Real(binding)) - half;
    part.variables = {settled('a', loss, 1, a), settled('b', loss, 2, 1 + a),
                      settled('c', fmt::format("{0}*{1}*$a*$b-{0}*$c", k, binding), 0, 1 - a)};
  } else {
    const double slow = two_digits(k * draw.magnitude(-4, 0));
    const Real third = 1 / Real(3);
    part.variables = {settled('a', fmt::format("-({0}+{1})*$a+{0}*$b+{1}*$c", k, slow), 1, third),
                      settled('b', fmt::format("{0}*$a-{0}*$b", k), 0, third),
                      settled('c', fmt::format("{0}*$a-{0}*$c", slow), 0, third)};
  }
  return part;
}

// The first two die out, and the last takes up their noise.
Part decay_chain(Draw& draw) {
  const double slow = draw.magnitude(0, 4);
  const double fast = two_digits(slow * draw.magnitude(3, draw.from_zero ? 9 : 4));
  const Curve d = [=](S s) { return exp(-fast * s); };
  const Curve a = [=](S s) { return (exp(-slow * s) - d(s)) * fast / (Real(fast) - slow); };
  return {
      .kinds = {"tolerance below the noise"},
      .variables = {{'d', fmt::format("-{}*$d", fast), 1, d},
                    {'a', fmt::format("{}*$d-{}*$a", fast, slow), 0, a},
                    {'b', fmt::format("{}*$a", slow), 0, [=](S s) { return 1 - a(s) - d(s); }}}};
}

}  // namespace grossone::trust
