// Runs a job, turns its output into rows, and puts a failure in the model's terms. All that it
// knows of the firmware is in firmware/ode/contract.hpp.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/device/asm/source_lines.hpp"
#include "host/device/profile/profile.hpp"
#include "host/model/tokens.hpp"
#include "host/solver/witnesses.hpp"

namespace grossone {
namespace {

constexpr std::string_view kTimeField = "{time}";

class Inspector {
 public:
  Inspector(Driver& driver, const Job& job) : driver_(driver), job_(job) {}

  Progress progress() { return {finite("ode_from"), finite("ode_to"), time_reached(), steps()}; }
  Bits time() { return finite("ode_time"); }
  void saw_row(Bits time) { last_row_ = time; }
  std::uint64_t steps() { return tally("ode_steps"); }
  std::uint64_t tally(std::string_view label) { return static_cast<std::uint64_t>(word(label)); }

  Failure failure(const Stop& stop) {
    std::string cause = cause_of(stop, job_.program);
    if (word("ode_bad_input") != 0) throw InputError(cause);
    const bool trapped = stop.reason == Stop::Reason::trapped;
    // A row can fail inside a step, ahead of the solution's own time.
    const Bits time = trapped && word("ode_in_row") != 0 ? finite("model_time") : time_reached();
    Culprit culprit = trapped ? Culprit{compiled_line(stop)} : Culprit{};
    if (trapped && culprit.line == 0) culprit = numbered(word("ode_culprit"));
    if (stop.trap == Trap::digit_overflow) cause += ": the solution or its slope blows up";
    const bool dead_end =
        job_.program.labels.contains("fail") && stop.pc == job_.program.address_of("fail");
    using enum Failure::Kind;
    return {!trapped   ? stopped
            : dead_end ? no_value
                       : trap,
            filled(cause, culprit, 0),
            fmt::format("{} = {}", job_.time_name, digit_text(job_.program.format, time)),
            culprit.line, culprit.line > 0 || !trapped ? quoted(culprit.line) : method_place(stop)};
  }

  /// From a message's code, a culprit's number and a count.
  [[nodiscard]] std::string note(std::span<const std::int64_t> words) {
    const Culprit culprit = numbered(words[1]);
    std::string message = job_.program.messages.at(words[0] - Program::kFirstMessage);
    if (const std::size_t place = message.find(kTimeField); place != std::string::npos) {
      message.replace(place, kTimeField.size(),
                      fmt::format("{} = {}", job_.time_name,
                                  digit_text(job_.program.format, finite("ode_asked_time"), 4)));
    }
    return Failure{.cause = filled(message, culprit, words[2]), .place = quoted(culprit.line)}
        .text();
  }

 private:
  /// One step can hold any number of rows, which then run ahead of the solution's own time.
  Bits time_reached() {
    const auto value = [&](Bits digit) { return digit_value(job_.program.format, digit); };
    const Bits time = finite("ode_time");
    const mpq_class from = value(finite("ode_from"));
    return last_row_ && abs(value(*last_row_) - from) > abs(value(time) - from) ? *last_row_ : time;
  }

  Bits finite(std::string_view label) {
    return driver_.record(kFirstMemorySlot + job_.program.address_of(label)).digit_at(0);
  }
  std::int64_t word(std::string_view label) { return driver_.word(job_.program.address_of(label)); }

  [[nodiscard]] Culprit numbered(std::int64_t number) const {
    return number < 0 ? Culprit{} : job_.culprits.at(number);
  }

  static std::string filled(std::string text, const Culprit& culprit, std::int64_t count) {
    for (const auto& [field, value] :
         {std::pair<std::string_view, std::string>{"{name}", culprit.name},
          {"{count}", std::to_string(count)}}) {
      const std::size_t place = text.find(field);
      if (place != std::string::npos) text.replace(place, field.size(), value);
    }
    return text;
  }

  [[nodiscard]] std::string quoted(int line) const {
    if (line <= 0 || line > std::ssize(job_.source_lines)) return "";
    return fmt::format("{}: {:.200}", job_.source_places[line - 1], job_.source_lines[line - 1]);
  }

  /// The innermost place in the file with this name that the trap came through.
  [[nodiscard]] std::optional<std::uint32_t> innermost(const Stop& stop,
                                                       std::string_view file) const {
    const Program& program = job_.program;
    std::vector<std::uint32_t> chain = stop.calls;
    chain.push_back(stop.pc);
    for (auto pc = chain.rbegin(); pc != chain.rend(); ++pc) {
      if (*pc < program.lines.size() && program.sources[program.lines[*pc].file].name == file)
        return *pc;
    }
    return std::nullopt;
  }

  /// The model's line, or 0.
  [[nodiscard]] int compiled_line(const Stop& stop) const {
    const std::optional<std::uint32_t> pc = innermost(stop, job_.source_name);
    return pc ? job_.program.lines[*pc].line : 0;
  }

  /// A user's method is the program's first file.
  [[nodiscard]] std::string method_place(const Stop& stop) const {
    const Program& program = job_.program;
    const std::optional<std::uint32_t> pc = innermost(stop, program.sources.front().name);
    if (!pc) return "";
    return fmt::format("{}: {:.200}", program.place_of(*pc), SourceLines(program).text_at(*pc));
  }

  Driver& driver_;
  const Job& job_;
  std::optional<Bits> last_row_;
};

/// Sorts what leaves the queue, and hands it to the hooks.
class OutputReader {
 public:
  OutputReader(const Job& job, const JobHooks& hooks, Inspector& inspector)
      : job_(job), hooks_(hooks), inspector_(inspector) {}

  void take(const Output& output) {
    const Record* record = std::get_if<Record>(&output);
    if (record == nullptr) words_.push_back(std::get<std::int64_t>(output));
    const bool whole = record == nullptr ? end_of_note()
                       : words_.empty()  ? end_of_row(*record)
                                         : end_of_marked(*record);
    if (!whole) return;
    words_.clear();
    digits_.clear();
    records_.clear();
  }

  /// A note's time lies in data memory, which can be read only once the device has stopped.
  void give_timed_notes() {
    for (const auto& words : timed_notes_) hooks_.on_warning(inspector_.note(words));
    timed_notes_.clear();
  }

 private:
  static constexpr std::size_t kWordsPerNote = 3;
  enum Mark : std::uint8_t { kWork = 1, kEvent, kPiece };

  bool end_of_note() {
    if (words_.size() < kWordsPerNote) return false;
    if (!hooks_.on_warning) return true;
    if (job_.program.messages.at(words_[0] - Program::kFirstMessage).find(kTimeField) ==
        std::string::npos) {
      hooks_.on_warning(inspector_.note(words_));
    } else {
      timed_notes_.push_back(words_);
    }
    return true;
  }

  bool end_of_row(const Record& record) {
    const bool is_empty = record.terms.empty() && record.horizon >= 0;
    digits_.push_back(is_empty ? no_value(job_.program.format) : record.digit_at(0));
    if (digits_.size() < job_.columns.size()) return false;
    if (job_.columns.front() == job_.time_name) inspector_.saw_row(digits_.front());
    if (hooks_.on_row) hooks_.on_row(digits_);
    return true;
  }

  bool end_of_marked(const Record& record) {
    if (words_[0] == kEvent) {
      digits_.push_back(record.digit_at(0));
      if (digits_.size() < 1 + job_.states) return false;
      if (hooks_.on_event) hooks_.on_event(words_.at(1), digits_);
    } else if (words_[0] == kPiece) {
      records_.push_back(record);
      if (records_.size() < 2 + job_.states) return false;
      if (hooks_.on_piece) hooks_.on_piece(records_);
    } else if (hooks_.on_work) {
      hooks_.on_work(record);
    }
    return true;
  }

  const Job& job_;
  const JobHooks& hooks_;
  Inspector& inspector_;
  std::vector<std::int64_t> words_;
  std::vector<Bits> digits_;
  std::vector<Record> records_;
  std::vector<std::vector<std::int64_t>> timed_notes_;
};

/// Gives the program the next times of its rows, if it has halted to ask for them.
bool feed_times(Driver& driver, const Job& job, std::span<const Bits>& times) {
  if (job.list_size == 0) return false;
  const std::uint32_t listed = job.program.address_of("ode_listed");
  if (driver.word(listed) >= 0) return false;
  const std::size_t count = std::min(times.size(), job.list_size);
  const std::uint32_t first = kFirstMemorySlot + job.program.address_of("ode_list");
  for (std::uint32_t i = 0; i < count; ++i) {
    driver.set_record(first + i, finite_record(job.program.format, times[i]));
  }
  driver.set_word(listed, static_cast<std::int64_t>(count));
  times = times.subspan(count);
  return true;
}

}  // namespace

std::string Failure::text() const {
  return (time.empty() ? "" : "at " + time + ": ") + cause + (place.empty() ? "" : "\n  " + place);
}

void JobData::set(const Job& job, const std::string& name, Bits value) {
  const auto [first, last] = job.input_places.equal_range(model::lower_case(name));
  for (auto entry = first; entry != last; ++entry) {
    const std::size_t place = entry->second;
    inputs[place] = job.inputs[place].is_flag ? *nearest_digit(job.program.format, 1) : value;
  }
  if (first != last) return;
  throw InputError(name == kStartInput || name == kEndInput
                       ? "the span is compiled in; set open_span to change it"
                       : fmt::format("'{}' was not left open when the model was compiled", name));
}

JobResult run_job(Driver& driver, const Job& job, const JobHooks& hooks, RunOptions limits,
                  const JobData& data) {
  driver.load(job.program);
  for (const auto& [index, digit] : data.inputs) {
    driver.set_record(kFirstMemorySlot + job.program.address_of("model_inputs") + index,
                      finite_record(job.program.format, digit));
  }
  Inspector inspector(driver, job);
  Witnesses witnesses(driver, job, data, hooks);

  OutputReader reader(job, hooks, inspector);
  limits.on_output = [&](const Output& output) { reader.take(output); };
  if (hooks.on_progress) {
    limits.keep_going = [&, keep_going = limits.keep_going] {
      hooks.on_progress(inspector.progress());
      return !keep_going || keep_going();
    };
  }

  std::span<const Bits> times = data.times;
  const auto run = [&] {
    Stop stop = driver.run(limits);
    reader.give_timed_notes();
    return stop;
  };
  Stop stop = run();
  while (stop.reason == Stop::Reason::halted &&
         (witnesses.answer(limits.keep_going) || feed_times(driver, job, times))) {
    stop = run();
  }
  return {.failure = stop.reason == Stop::Reason::halted ? std::nullopt
                                                         : std::optional(inspector.failure(stop)),
          .steps = inspector.steps(),
          .f_evaluations = inspector.tally("ode_calls"),
          .jacobians = inspector.tally("ode_jacobians"),
          .factorisations = inspector.tally("ode_factorisations"),
          .method_changes = inspector.tally("ode_method_changes"),
          .stopped = inspector.tally("ode_stopped") != 0,
          .time = inspector.time()};
}

}  // namespace grossone
