#include "host/numbers/number/linalg.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "firmware/number/request.hpp"
#include "host/numbers/number/station.hpp"

namespace grossone::linalg {
namespace {

using number::Access;

constexpr std::size_t kMostRows = 256;
constexpr int kFewestTerms = 3;

void require_shape(const NumberRows& a, std::size_t columns, const char* what) {
  for (const std::vector<Number>& row : a) {
    if (row.size() != columns) throw InputError(what);
  }
  if (std::max(a.size(), columns) > kMostRows) {
    throw InputError(fmt::format("a matrix has at most {} rows and columns", kMostRows));
  }
}

/// One run of firmware/number/linalg.cpp.
class MatrixRun {
 public:
  /// Each row of `sides` is a right-hand side.
  MatrixRun(std::int64_t task, const NumberRows& a, const NumberRows& sides)
      : station_(number::station_in_use()), format_(station_.machine().format), size_(a.size()) {
    calc::Runner& runner = station_.matrix_runner(std::max(size_, sides.size()));
    send(runner, "linalg_matrix", a);
    send(runner, "linalg_other", sides);
    history_.depth = std::min(history_.depth + static_cast<int>(size_), number::kFaithfulDepth + 1);
    if (history_.variable != 0 && has_foreign_) number::refuse_foreign_operand();
    const auto set = [&](const char* word, std::int64_t value) {
      runner.driver().set_word(runner.program().address_of(word), value);
    };
    set("linalg_task", task);
    set("linalg_size", std::ssize(a));
    set("linalg_sides", std::ssize(sides));
    set("linalg_is_rounded", is_rounded_ ? 1 : 0);
    set("linalg_zeroes", station_.setting().zeroing ? 1 : 0);
    const Stop stop = runner.run(runner.program().entry, outputs_);
    if (stop.reason == Stop::Reason::trapped) fail(runner, stop, task);
  }

  /// The next of its outputs.
  Number next_number() {
    number::Value value{.format = format_, .history = history_};
    value.answer.value = std::move(std::get<Record>(outputs_.at(next_++)));
    value.answer.bounds = std::move(std::get<Record>(outputs_.at(next_++)));
    value.history.capped = value.answer.status.rounded = !value.answer.bounds.terms.empty();
    const Number x = Access::make(std::move(value));
    return terms_ == 0 || terms_ >= kFewestTerms ? x : x.truncated(terms_);
  }

  NumberRows next_rows(std::size_t count) {
    NumberRows rows(count, std::vector<Number>(size_));
    for (std::vector<Number>& row : rows) std::ranges::generate(row, [&] { return next_number(); });
    return rows;
  }

  std::size_t next_index() { return std::get<std::int64_t>(outputs_.at(next_++)); }

 private:
  void send(calc::Runner& runner, const char* label, const NumberRows& rows) {
    std::uint32_t first = kFirstMemorySlot + runner.program().address_of(label);
    for (const std::vector<Number>& row : rows) {
      for (std::uint32_t j = 0; j < row.size(); ++j) {
        const number::Value* held = Access::held(row[j]);
        if (held != nullptr && held->fits(station_.machine())) {
          send(runner, first + j, *held);
        } else {
          send(runner, first + j, Access::converted(row[j], station_.machine()));
        }
      }
      first += station_.matrix_size();
    }
  }

  void send(calc::Runner& runner, std::uint32_t slot, const number::Value& value) {
    if (value.answer.is_nested()) {
      throw InputError("a matrix's entries must be plain numbers, and not nested ones such as 2^G");
    }
    const int depth = std::max(history_.depth, value.history.depth);
    history_ = joined(history_, value.history);
    history_.depth = depth;
    has_foreign_ |= value.history.variable == 0 && !value.is_ordinary();
    is_rounded_ |= !value.answer.bounds.terms.empty();
    runner.driver().set_record(slot, value.answer.value);
  }

  [[noreturn]] void fail(calc::Runner& runner, const Stop& stop, std::int64_t task) const {
    const std::string cause = cause_of(stop, runner.program());
    runner.reload();
    if (stop.trap == Trap::horizon) {
      throw Undecided("no term of a pivot is known, so the matrix may be singular" +
                      std::string(number::horizon_advice(history_)));
    }
    if (stop.trap != Trap::software) throw NumberError(cause, stop.trap);
    throw NumberError(cause,
                      task == firmware::kCholeskyTask ? Trap::domain : Trap::division_by_zero);
  }

  number::Station& station_;
  Format format_;
  int terms_ = station_.setting().terms;
  std::size_t size_;
  number::History history_;
  bool has_foreign_ = false;
  bool is_rounded_ = false;
  std::vector<Output> outputs_;
  std::size_t next_ = 0;
};

/// A late term that overflows must not cost the early ones, so it tries again with fewer.
MatrixRun run_task(std::int64_t task, const NumberRows& a, const NumberRows& sides = {}) {
  require_shape(a, a.size(), "the matrix must be square");
  require_shape(sides, a.size(), "the right-hand side must have as many rows as the matrix");
  const int length = number::machine_in_use().length;
  try {
    return {task, a, sides};
  } catch (const NumberError& error) {
    if (error.trap() != Trap::digit_overflow || length == kFewestTerms) throw;
  }
  const NumberScope scope(NumberOptions{.terms = std::max(length / 2, kFewestTerms)});
  if (number::machine_in_use().length < length) return run_task(task, a, sides);
  return {task, a, sides};
}

NumberRows transposed(const NumberRows& a, std::size_t columns) {
  NumberRows result(columns);
  for (const std::vector<Number>& row : a) {
    for (std::size_t j = 0; j < columns; ++j) result[j].push_back(row[j]);
  }
  return result;
}

}  // namespace

std::vector<Number> solve(const NumberRows& a, const std::vector<Number>& b) {
  return run_task(firmware::kSolveTask, a, {b}).next_rows(1).at(0);
}

NumberRows solve_columns(const NumberRows& a, const NumberRows& b) {
  const std::size_t columns = b.empty() ? 0 : b[0].size();
  require_shape(b, columns, "the rows of the right-hand side must have one length");
  if (b.size() != a.size()) {
    throw InputError("the right-hand side must have as many rows as the matrix");
  }
  return transposed(run_task(firmware::kSolveTask, a, transposed(b, columns)).next_rows(columns),
                    a.size());
}

NumberRows inv(const NumberRows& a) {
  return run_task(firmware::kInverseTask, a).next_rows(a.size());
}

Number det(const NumberRows& a) { return run_task(firmware::kDeterminantTask, a).next_number(); }

Lu lu(const NumberRows& a) {
  MatrixRun run = run_task(firmware::kLuTask, a);
  Lu factors{.lower = NumberRows(a.size(), std::vector<Number>(a.size())),
             .upper = run.next_rows(a.size())};
  for (std::size_t i = 0; i < a.size(); ++i) {
    factors.rows.push_back(run.next_index());
    for (std::size_t j = 0; j < i; ++j) std::swap(factors.lower[i][j], factors.upper[i][j]);
    factors.lower[i][i] = 1;
  }
  return factors;
}

NumberRows cholesky(const NumberRows& a) {
  return run_task(firmware::kCholeskyTask, a).next_rows(a.size());
}

}  // namespace grossone::linalg
