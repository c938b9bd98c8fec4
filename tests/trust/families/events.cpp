// Resets: neurons, balls, and conditions that jump or cross only briefly.
#include <array>

#include "tests/trust/part.hpp"

namespace grossone::trust {
namespace {

using S = const Real&;

/// v follows `rise` from 0 for one period, at whose end it reaches `top` and is reset. An error in
/// the time shows in proportion to the slope, which is therefore the size.
Part neuron(const std::string& slope, double top, const Real& period, const Curve& rise,
            const Curve& steepness) {
  const Curve v = [=](S s) { return rise(mod(s, period)); };
  const std::string condition = fmt::format("$v-{}", top);
  return {.variables = {{'v', slope, 0, v, [=](S s) { return steepness(v(s)); }}},
          .events = {{1, condition, 'v', "0"}}};
}

Part leaky_neuron(Draw& draw) {
  const double drive = draw.number(1.1, 3);
  return neuron(
      fmt::format("{}-$v", drive), 1, -ln(1 - 1 / Real(drive)),
      [=](S s) { return drive * (1 - exp(-s)); }, constant(drive));
}

Part exponential_neuron(Draw& draw) {
  const double k = draw.number(0.1, 0.4);
  const auto top = static_cast<double>(draw.between(5, 100));
  return neuron(
      fmt::format("{}*(1+exp($v))", k), top, ln(2 / (1 + exp(-top))) / k,
      [=](S s) { return -ln(2 * exp(-k * s) - 1); }, exp);
}

Part quadratic_neuron(Draw& draw) {
  const double k = draw.number(0.2, 0.8);
  const double top = draw.magnitude(1, 20);
  return neuron(
      fmt::format("{}*(1+$v^2)", k), top, atan(top) / k, [=](S s) { return tan(k * s); },
      [](S v) { return 1 + v * v; });
}

/// Dropped from 1. It keeps a share of its speed at each bounce, and rests if they pile up.
Part dropped_ball(double gravity, double kept) {
  const auto state = [=](S s) -> std::array<Real, 2> {
    Real speed = sqrt(2 * gravity);
    for (Real flight = s + speed / gravity; speed > 1e-20; speed = speed * kept) {
      if (flight * gravity < 2 * speed) {
        return {flight * (speed - gravity * flight / 2), speed - gravity * flight};
      }
      flight = flight - 2 * speed / gravity;
    }
    return {0, 0};
  };
  return {.variables = {{'h', "$v", 1, [=](S s) { return state(s)[0]; }},
                        {'v', fmt::format("-{}", gravity), 0, [=](S s) { return state(s)[1]; },
                         constant(gravity)}},
          .events = {{-1, "$h", 'v', fmt::format("-{}*$v", kept)}}};
}

Part ball(Draw& draw) {
  const double gravity = draw.number(2, 10);
  return dropped_ball(gravity, draw.number(0.94, 1));
}

/// A decaying level, which gets a dose at each of `times`.
Part doses(Draw& draw, int direction, const std::string& condition,
           const std::vector<Real>& times) {
  const double k = draw.percent(30) ? 0 : draw.number(0.1, 1);
  const Curve level = [=](S s) {
    Real sum = 0;
    for (const Real& time : times) sum = sum + (s < time ? 0 : exp(k * (time - s)));
    return sum;
  };
  return {.variables = {{'c', k == 0 ? "0" : fmt::format("-{}*$c", k), 0, level}},
          .events = {{direction, condition, 'c', "$c+1"}}};
}

Part jumping_condition(Draw& draw) {
  const double time = draw.number(1, 9);
  const std::string condition = draw.text({"($s>T)-0.5", "heav($s-T)-0.5", "sign($s-T)",
                                           "flr($s-T)+0.5", "if($s<T)then(-1-$s)else(2)"});
  return doses(draw, 1, replaced(condition, "T", fmt::format("{}", time)), {time});
}

Part square_wave(Draw& draw) {
  const double rate = draw.number(0.5, 4);
  std::vector<Real> times;
  for (Real time = pi() / 2 / rate; time < kSpan + 1; time = time + pi() / rate) {
    times.push_back(time);
  }
  return doses(draw, 0, fmt::format("sign(cos({}*$s))", rate), times);
}

Part brief_crossing(Draw& draw) {
  const double centre = draw.number(1, 9);
  const double width = std::max(draw.magnitude(-4, -1), two_digits(1e4 * draw.grain));
  const std::string bell = draw.text({"2^(-Z^2)", "1/(1+Z^2)", "exp(-ln(2)*Z^4)"});
  return doses(draw, 0, replaced(bell, "Z", fmt::format("(($s-{})/{})", centre, width)) + "-0.5",
               {Real(centre) - width, Real(centre) + width});
}

}  // namespace

Part with_events(Draw& draw) {
  constexpr std::array kSystems{leaky_neuron,      exponential_neuron, quadratic_neuron, ball,
                                jumping_condition, square_wave,        brief_crossing};
  Part part = draw.pick(kSystems)(draw);
  part.kinds = {"event"};
  part.gain = 100;  // each event's error in time is passed on to the next
  if (draw.percent(30)) part.events.front().direction = 0;
  return part;
}

// It is at rest by s = 6, and may be lifted after that.
Part piled_bounces(Draw& draw) {
  const double gravity = draw.number(2, 10);
  Part part = dropped_ball(gravity, draw.percent(15) ? 0 : draw.number(0.1, 0.7));
  part.kinds = {"bounces that pile up"};
  part.gain = 100;
  Variable& h = part.variables[0];
  Variable& v = part.variables[1];
  if (draw.percent(20)) {
    h.initial = 0;
    h.exact = v.exact = constant(0);
  }
  if (draw.percent(50)) return part;
  const double lifted = draw.number(6.5, 9);
  v.slope += fmt::format("+({}+2)*heav($s-{})", gravity, lifted);
  h.exact = [=, before = h.exact](S s) { return s < lifted ? before(s) : pow(s - lifted, 2); };
  v.exact = [=, before = v.exact](S s) { return s < lifted ? before(s) : 2 * (s - lifted); };
  return part;
}

Part delicate_event(Draw& draw) {
  Part part;
  switch (draw.below(3)) {
    case 0:
      part = ball(draw);
      part.events[0].condition = draw.text({"$h^3", "$h^5", "$h*abs($h)"});
      part.gain = 100;
      break;
    case 1:
      // Each root lies on a row, which must have its dose. The first is at the start.
      part = {.variables = {{'c', "0", 0, [](S s) { return 1 + floor(s / 2 + 1e-6); }}},
              .events = {{0, "sin(pi*$s/2)", 'c', "$c+1"}},
              .gain = 0};
      break;
    default: {
      const double start = draw.number(1, 9);
      part = {.variables = {{'x', "-1", start, [=](S s) { return max(start - s, 0); }}},
              .events = {{-1, "$x", 'x', "0"}},
              .warning_excuses = true};
    }
  }
  part.kinds = {"delicate event"};
  return part;
}

}  // namespace grossone::trust
