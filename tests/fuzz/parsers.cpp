#include "tests/fuzz/parsers.hpp"

#include "host/api/grossone.hpp"
#include "host/base/text/source.hpp"
#include "host/compiler/cpp/compile.hpp"
#include "host/numbers/calc/calculator.hpp"

namespace grossone::fuzz {
namespace {

const Machine kMachine = named_machine("small");

void require(bool condition, const char* property) {
  if (!condition) throw std::logic_error(property);
}

/// An InputError from here on is a finding too.
void require_round_trips(const Program& program) {
  try {
    require(parse_image(image_bytes(program), "image") == program, "an image changes its program");
    const Machine machine{.format = program.format,
                          .length = program.length,
                          .program_words = 1 << 20,
                          .data_records = 1 << 18,
                          .data_words = 1 << 16};
    const Program listed = assemble({"listing", disassemble(program)}, machine);
    require(listed.code == program.code && listed.records == program.records &&
                listed.words == program.words,
            "a listing changes its program");
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

void ode(std::string_view bytes) {
  const Solver solver(Ode::from_text(bytes), {}, kMachine);
  require(solver.columns().size() >= 2, "a model has no variable");
}

void expression(std::string_view bytes) {
  static const std::unique_ptr<Device> device = make_device(Engine::fast, kMachine);
  Driver driver(*device);
  Calculator calculator(driver, {kMachine, {.max_instructions = 200'000}});
  Record value;
  try {
    value = calculator.evaluate(decode_text(bytes, "input")).value;
  } catch (const RunError&) {
    return;
  }
  try {
    require(calculator.evaluate(record_text(kMachine.format, value)).value == value,
            "a value does not paste back");
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

void assembly(std::string_view bytes) {
  require_round_trips(assemble({"input", decode_text(bytes, "input")}, kMachine));
}

void device_cpp(std::string_view bytes) {
  const SourceFile source{"input", decode_text(bytes, "input")};
  require_round_trips(compile(source, kMachine));
  compile(source, kMachine, {.goal = CompileOptions::Goal::debugging});
}

// The checksum is made right, or nothing behind it would ever be reached.
void image(std::string_view bytes) {
  std::string sound(bytes.substr(0, std::max<std::size_t>(bytes.size(), 8) - 8));
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : sound) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  for (int i = 0; i < 8; ++i) sound += static_cast<char>(hash >> (8 * i));
  Program program = parse_image(sound, "input");
  require(!disassemble(program).empty(), "a program has no listing");
  // An image may hold names that assembly reserves.
  program.labels.clear();
  program.messages.clear();
  program.lines.clear();
  require_round_trips(program);
}

void machine_file(std::string_view bytes) {
  const Machine machine = parse_machine(decode_text(bytes, "input"), "input");
  require(parse_machine(machine_text(machine), "other") == machine,
          "a machine file changes its machine");
}

template <void (*kRead)(std::string_view)>
bool accepts(std::string_view bytes) {
  try {
    kRead(bytes);
    return true;
  } catch (const InputError& error) {
    require(*error.what() != '\0', "an error has no message");
    return false;
  }
}

constexpr const char* kAssembly = R"(N = 2*3
.reg sum, r5
.macro twice a
@x: add a, a, a
.endmacro
start: ld r1, =1.5G^2 3G^-1
.repeat 2, j
  twice r(j + 1)
.endrepeat
.if N > 5 && defined(N)
.next: ibne x1, x0, .next
.endif
  fail "text"
data: .record sum(j, 0, 3, G^-j/fact(j)) + O(G^-9)
  .word -1 << 4
)";

constexpr const char* kDeclarations = R"(#include <grossone/kernel.hpp>
using namespace grossone::kernel;
namespace a::b { enum class E : long { x = 1 << 3, y }; constexpr int n = 2; }
namespace c = a::b;
struct P { Record v[c::n] = {1, 0.5}; int k; };
using Row = P[2];
constexpr long f(int n = 3) { long p = 1; while (n > 1) p *= n--; return p; }
static_assert(f() == 6, "six");
P operator+(const P& p, P q) { return {.v{p.v[0] + q.v[1]}, .k = p.k % q.k}; }
int& g(int (&w)[2], bool b) { static int s = w[1]; return b ? s : w[0]; }
extern "C" void h(Record x) { out(x); }
Record z = exactly("1/3") / G;
int main() { Row r{}; int w[] = {1, 2}; g(w, !0)++; auto& [v, k] = r[1] = r[0] + P(); h(v[k]); }
)";

constexpr const char* kStatements = R"(#include <grossone/kernel.hpp>
using namespace grossone::kernel;
int n = 3;
int main() {
  Record a[3] = {G, -2.5e-1}, s(1);
  for (Record& x : a) x += s / 2;
  for (int i = 0; i < n; ++i) { if (int j = i * 3; j & 1) continue; else s *= digit(a[i], -j); }
  do try { s = sqrt(s) + quo(s, a[1], 2); } catch (Trap t) { iout((long)t); break; } while (--n);
  switch (n) { case 0: fail("no"); case 1 + 1: sadd(0, 1, 2); default: n = s < 1 || n ? 1 : fix(s); }
  if constexpr (machine::kLength > 4) return static_cast<int>(n / 2L);
}
)";

}  // namespace

const std::map<std::string, Parser>& parsers() {
  static const std::map<std::string, Parser> all{
      {"ode",
       {accepts<ode>,
        {"par a=2,b=8/3\nf(x,y)=x*y^2\nq=sin(t)\nx'=f(q,a)-b\ninit x=1\naux e=x*q\n@ "
         "total=2,dt=.1\ndone\n",
         "u[1..2]'=if(u[j]<1)then(heav(t))else(-[j])\ny''=-y\ny'(0)=1\nglobal -1 y "
         "{u1=0;y=2}\n!c=pi\n"}}},
      {"expression",
       {accepts<expression>,
        {"(sin(G^-1) - G^-1)*G^3 + O(G^-4)", "14.3①^56.2 5.4①^0 < sqrt(2G + 1)/mod(7, 2e-1)",
         "max(1/(1 - G^(-1/3)), 2^-2)*exp(1) - atan2(1, G)"}}},
      {"assembly", {accepts<assembly>, {kAssembly}}},
      {"cpp", {accepts<device_cpp>, {kDeclarations, kStatements}}},
      {"image", {accepts<image>, {image_bytes(assemble({"seed", kAssembly}, kMachine))}}},
      {"machine",
       {accepts<machine_file>,
        {machine_text(kMachine), R"({"base": "quad", /* wide */ "lanes": 4, "length": 1.6e1})"}}},
  };
  return all;
}

}  // namespace grossone::fuzz
