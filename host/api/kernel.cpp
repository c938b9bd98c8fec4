// The functions that kernel.hpp only declares, for device C++ that is compiled for the host.
#define GROSSONE_DEFINES_KERNEL
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <utility>

#include "emu/interpreter.hpp"
#include "host/api/kernel_values.hpp"
#include "host/base/text/numeral.hpp"
#include "host/compiler/cpp/compile.hpp"
#include "host/device/asm/assembler.hpp"
#include "host/device/driver/driver.hpp"
#include "host/model/functions.hpp"

namespace grossone::kernel_host {
namespace {

/// A program that applies an elementary function to r1 and r2.
Program program_for(const std::string& name, const Machine& machine) {
  const std::string text = fmt::format(
      "#include <grossone/kernel.hpp>\nusing namespace grossone::kernel;\n"
      "extern \"C\" Record apply(Record u, Record v) {{ return {}(u{}); }}\n",
      name, function_named(name)->arguments == 2 ? ", v" : "");
  return compile({"function", text}, machine, {.assembly = {"start", "start: call apply\nhalt"}});
}

/// That program, on a device of its own.
struct Routine {
  Routine(const std::string& name, const Machine& machine)
      : program(program_for(name, machine)), device(make_device(Engine::fast, machine)) {
    driver.load(program);
  }

  Program program;
  std::unique_ptr<Device> device;
  Driver driver{*device};
};

/// The machine, as far as a program's own variables leave any of it to be seen.
struct Host {
  explicit Host(const char* name) : machine(named_machine(name)) {
    state.run_state = RunState::running;
  }

  Machine machine;
  State state{machine};
  PlainRecordStore records{machine};
  Interpreter interpreter{machine, state, records};
  std::map<std::string, Routine> routines;
  std::vector<std::string> messages;
  std::string cause;
};

Host* host = nullptr;
std::terminate_handler other_handler = nullptr;

[[noreturn]] void end_run(Trap trap, std::string_view cause) {
  std::fflush(stdout);
  fmt::print(stderr, "grossone: trap {}: {}\n", info(trap).name, cause);
  std::_Exit(1);
}

void report_uncaught() {
  try {
    if (std::current_exception()) throw;
  } catch (const kernel::Trap trap) {
    end_run(static_cast<Trap>(trap), host->cause);
  } catch (...) {
    other_handler();
  }
  other_handler();
}

[[noreturn]] void raise_trap(Trap trap, std::string_view cause) {
  if (!catchable(trap)) end_run(trap, cause);
  host->cause = cause;
  throw static_cast<kernel::Trap>(trap);
}

const Retirement& execute(const Instruction& instruction) {
  State& state = host->state;
  state.program = {encode(instruction), 0};
  state.pc = 0;
  state.run_state = RunState::running;
  const Retirement& retired = *host->interpreter.step();
  if (retired.trap != Trap::none) raise_trap(retired.trap, info(retired.trap).meaning);
  return retired;
}

/// The records are the instruction's inputs, in the order of its fields. A branch goes to 0.
const Retirement& execute(Opcode op, std::initializer_list<const kernel::Record*> records,
                          std::int64_t value = 0) {
  const InstructionInfo& row = info(op);
  const auto* next = records.begin();
  const auto field = [&](Operand kind, std::uint8_t number) -> std::uint8_t {
    if (kind == Operand::r_in || kind == Operand::r_both || kind == Operand::r_steps)
      host->records.write(number, record_of(**next++));
    if (kind == Operand::value) host->state.x.at(number) = value;
    return kind == Operand::none || kind == Operand::target ? 0 : number;
  };
  return execute({op, field(row.a, 1), field(row.b, 2), field(row.c, 3),
                  row.c == Operand::r_steps ? value : 0});
}

kernel::Record compute(Opcode op, std::initializer_list<const kernel::Record*> records,
                       std::int64_t value = 0) {
  return kernel_record(execute(op, records, value).record);
}

std::int64_t query(Opcode op, const kernel::Record& x) { return execute(op, {&x}).integer; }

bool branches(Opcode op, std::initializer_list<const kernel::Record*> records) {
  execute(op, records);
  return host->state.pc == 0;
}

void extend(Opcode op, int d, int a, int b) {
  if ((d | a | b) < 0 || (d | a | b) > kMaxSeries)
    raise_trap(Trap::bad_address, info(Trap::bad_address).meaning);
  execute(three_address(op, {static_cast<std::uint32_t>(d), static_cast<std::uint32_t>(a),
                             static_cast<std::uint32_t>(b)}));
}

kernel::Record call(const std::string& name, const kernel::Record& u,
                    const kernel::Record& v = {}) {
  Routine& routine = host->routines.try_emplace(name, name, host->machine).first->second;
  Driver& driver = routine.driver;
  driver.set_record(1, record_of(u));
  driver.set_record(2, record_of(v));
  driver.write(Register::flags, host->state.inexact ? 1 : 0);
  driver.write(Register::pc, routine.program.entry);
  const Stop stop = driver.run();
  host->state.inexact = driver.read(Register::flags) != 0;
  if (stop.reason == Stop::Reason::halted) return kernel_record(driver.record(1));
  driver.load(routine.program);  // a trap leaves return addresses behind
  raise_trap(stop.trap, cause_of(stop, routine.program));
}

std::string_view text_of(kernel::Message message) {
  return message.text_ == nullptr ? "the program failed with code 0" : message.text_;
}

}  // namespace

bool start(const char* name) {
  // It is never freed at exit, since other objects may outlive any owner.
  delete std::exchange(host, new Host(name));
  if (other_handler == nullptr) other_handler = std::set_terminate(report_uncaught);
  return true;
}

void note_rounding(long whole) { execute(Opcode::real, {}, whole); }

const std::string& last_cause() { return host->cause; }

Record record_of(const kernel::Record& x) {
  const Value& value = x.value_;
  const Format format = host->machine.format;
  if (value.form == Value::Form::grossone) return {{{power_of_two(format, 0), kPowerUnit}}};
  Record record;
  if (value.form == Value::Form::whole) {
    RecordUnit(format, 1).from_integer(record, value.whole);
  } else if (value.form == Value::Form::decimal) {
    const std::optional<Bits> digit = parse_digit(format, fmt::format("{}", value.decimal));
    if (!digit) raise_trap(Trap::digit_overflow, info(Trap::digit_overflow).meaning);
    if (!is_zero(format, *digit)) record.terms = {{*digit, 0}};
  } else {
    record.horizon = value.horizon;
    for (const Value::Term& term : std::span(value.terms).first(value.count))
      record.terms.push_back({Bits{term.high} << 64 | term.low, term.power});
  }
  return record;
}

kernel::Record kernel_record(const Record& record) {
  kernel::Record x(Value::Form::terms);
  x.value_.horizon = record.horizon;
  for (const auto& [digit, power] : record.terms) {
    x.value_.terms[x.value_.count++] = {static_cast<unsigned long>(digit),
                                        static_cast<unsigned long>(digit >> 64), power};
  }
  return x;
}

}  // namespace grossone::kernel_host

namespace grossone::kernel {

using namespace kernel_host;

namespace bare {

Record operator+(const Record& a, const Record& b) { return compute(Opcode::add, {&a, &b}); }
Record operator-(const Record& a, const Record& b) { return compute(Opcode::sub, {&a, &b}); }
Record operator*(const Record& a, const Record& b) { return compute(Opcode::mul, {&a, &b}); }
Record operator/(const Record& a, const Record& b) { return compute(Opcode::div, {&a, &b}); }
Record operator-(const Record& a) { return compute(Opcode::neg, {&a}); }
Record& operator+=(Record& a, const Record& b) { return a = a + b; }
Record& operator-=(Record& a, const Record& b) { return a = a - b; }
Record& operator*=(Record& a, const Record& b) { return a = a * b; }
Record& operator/=(Record& a, const Record& b) { return a = a / b; }

bool operator==(const Record& a, const Record& b) { return branches(Opcode::beq, {&a, &b}); }
bool operator!=(const Record& a, const Record& b) { return branches(Opcode::bne, {&a, &b}); }
bool operator<(const Record& a, const Record& b) { return branches(Opcode::blt, {&a, &b}); }
bool operator>=(const Record& a, const Record& b) { return branches(Opcode::bge, {&a, &b}); }
int cmp(const Record& a, const Record& b) {
  return static_cast<int>(execute(Opcode::cmp, {&a, &b}).integer);
}
bool has_terms(const Record& x) { return branches(Opcode::bterm, {&x}); }

Record mac(const Record& sum, const Record& a, const Record& b) {
  return compute(Opcode::mac, {&sum, &a, &b});
}
Record quo(const Record& a, const Record& b, int steps) {
  return compute(Opcode::quo, {&a, &b}, steps);
}
Record rem(const Record& a, const Record& b, int steps) {
  return compute(Opcode::rem, {&a, &b}, steps);
}

Record mag(const Record& x) { return compute(Opcode::mag, {&x}); }
Record shift(const Record& x, Power by) { return compute(Opcode::shift, {&x}, long(by)); }
Record trunc(const Record& x, Power horizon) { return compute(Opcode::trunc, {&x}, long(horizon)); }
Record exact(const Record& x) { return compute(Opcode::exact, {&x}); }
Record digit(const Record& x, Power power) { return compute(Opcode::digit, {&x}, long(power)); }
Record head(const Record& x) { return compute(Opcode::head, {&x}); }
Record tail(const Record& x) { return compute(Opcode::tail, {&x}); }
Record scale(const Record& x, long exponent) { return compute(Opcode::scale, {&x}, exponent); }
Record weight(const Record& x) { return compute(Opcode::weight, {&x}); }
Record unweight(const Record& x) { return compute(Opcode::unweight, {&x}); }
Record eval(const Record& polynomial, const Record& point) {
  return compute(Opcode::eval, {&polynomial, &point});
}

Power lead(const Record& x) { return Power(query(Opcode::lead, x)); }
Power horizon(const Record& x) { return Power(query(Opcode::horizon, x)); }
int count(const Record& x) { return static_cast<int>(query(Opcode::count, x)); }
long expo(const Record& x) { return query(Opcode::expo, x); }
long fix(const Record& x) { return query(Opcode::fix, x); }

void sput(const Record& x, long series) { execute(Opcode::sput, {&x}, series); }

}  // namespace bare

Record exactly(Message expression) {
  return kernel_record(parse_record(std::string(text_of(expression)), host->machine));
}

#define FUNCTION_1(name) \
  Record name(const Record& x) { return call(#name, x); }
#define FUNCTION_2(name) \
  Record name(const Record& x, const Record& y) { return call(#name, x, y); }
#define DERIVED_ROW(name, count, ...) FUNCTION_##count(name)
#define PRIMITIVE_ROW(name, count, ...) FUNCTION_##count(name)
#define INNER_ROW(...)
#define abs routine_abs  // kernel.hpp has its own, which needs no call
#include "host/model/functions.def"
#undef abs

void set_degree(long n) { execute(Opcode::degree, {}, n); }
Record sget(long series) { return compute(Opcode::sget, {}, series); }
Record sdigit(long series) { return compute(Opcode::sdigit, {}, series); }
void sadd(int d, int a, int b) { extend(Opcode::sadd, d, a, b); }
void ssub(int d, int a, int b) { extend(Opcode::ssub, d, a, b); }
void sscale(int d, int a, int b) { extend(Opcode::sscale, d, a, b); }
void sterm(int d, int a, int b) { extend(Opcode::sterm, d, a, b); }
void snext(int d, int a, int b) { extend(Opcode::snext, d, a, b); }
void smag(int d, int a) { extend(Opcode::smag, d, a, 0); }
void sdot(int d, int a, int b) { extend(Opcode::sdot, d, a, b); }
void stail(int d, int a, int b) { extend(Opcode::stail, d, a, b); }
void sinner(int d, int a, int b) { extend(Opcode::sinner, d, a, b); }

void out(const Record& x) { fmt::print("{}\n", record_text(host->machine.format, record_of(x))); }
void iout(long value) { fmt::print("{}\n", value); }

// The machine's compiler numbers the messages as it meets them. Here they count as they are sent.
void iout(Message text) {
  if (text.text_ == nullptr) return iout(0);
  std::vector<std::string>& known = host->messages;
  if (std::ranges::count(known, text.text_) == 0) known.emplace_back(text.text_);
  iout(Program::kFirstMessage + (std::ranges::find(known, text.text_) - known.begin()));
}

void halt() { std::exit(0); }
bool inexact() { return host->state.inexact; }
void set_inexact(bool flag) { host->state.inexact = flag; }
void fail(Message text) { raise_trap(grossone::Trap::software, text_of(text)); }
void give_up(Message text) { end_run(grossone::Trap::software, text_of(text)); }

}  // namespace grossone::kernel
