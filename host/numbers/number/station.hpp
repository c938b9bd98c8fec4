// The device that computes a thread's numbers.
#pragma once

#include "host/numbers/evaluator/evaluator.hpp"
#include "host/numbers/number/value.hpp"

namespace grossone::number {

/// All that a scope chooses.
struct Setting {
  Engine engine = Engine::fast;
  Machine machine;
  /// 0 for as many as the machine's records hold.
  int terms = 0;
  bool zeroing = true;

  bool operator==(const Setting&) const = default;
};

/// The evaluator of one setting, and which values its cells hold.
class Station {
 public:
  explicit Station(const Setting& setting);

  [[nodiscard]] const Setting& setting() const { return setting_; }
  [[nodiscard]] const calc::Site& site() const { return site_; }
  /// The setting's, with records as long as its terms need.
  [[nodiscard]] const Machine& machine() const { return site_.machine; }
  [[nodiscard]] std::uint64_t counter(std::size_t index);

  /// An operation of one input ignores `b`. Throws NumberError.
  Number apply(Op op, const Number& a, const Number& b);

  /// The program of `linalg`, with room for at least so many rows.
  calc::Runner& matrix_runner(std::size_t rows);
  /// The room that it has.
  [[nodiscard]] std::uint32_t matrix_size() const { return matrix_size_; }

 private:
  struct Cell {
    Key key{0, UINT64_MAX};
    calc::Status status;
    History history;
    bool is_ordinary = false;
  };
  enum class Residue : std::uint8_t { by_rule, kept };

  [[nodiscard]] std::uint32_t cell_of(const Key& key) const;
  /// Sends the number unless the device has it, and leaves the cell `keep` alone.
  std::uint32_t place(const Number& number, std::uint32_t keep);
  void remember(std::uint32_t cell, const Key& key, const Value& value);
  /// Empty if no record holds the result.
  std::optional<Value> plain_value(Op op, const Number& a, const Number& b, Residue residue);
  Value nested_value(Op op, const Number& a, const Number& b);

  Setting setting_;
  calc::Site site_;
  calc::Evaluator evaluator_;
  std::vector<Cell> cells_;
  std::optional<calc::Runner> matrices_;
  std::uint32_t matrix_size_ = 0;
  /// Of the programs that a larger one has replaced.
  Counters retired_{};
};

/// Throws the failure as a NumberError, or as one of its kinds.
[[noreturn]] void raise(const calc::Trapped& trap, const History& history = {});

/// Sets who is told when any thread's numbers move to another engine. Call it before they compute.
void on_notice(void (*listener)(const std::string&));

/// The calling thread's, as its innermost NumberScope has chosen it.
Station& station_in_use();
/// These make no device.
Setting setting_in_use();
const Machine& machine_in_use();

/// While it lives, gathers what all of this thread's operations meet. A comparison has no result
/// in which to carry that.
class StatusWatch {
 public:
  StatusWatch();
  StatusWatch(const StatusWatch&) = delete;
  StatusWatch& operator=(const StatusWatch&) = delete;
  ~StatusWatch();

  static void report(const calc::Status& status);
  /// A comparison of something that depends on a variable.
  static void report(Order outcome);
  [[nodiscard]] calc::Status status() const { return status_; }
  /// A hash of those outcomes, which is 0 if there were none.
  [[nodiscard]] std::uint64_t path() const { return path_; }

 private:
  StatusWatch* outer_;
  calc::Status status_;
  std::uint64_t path_ = 0;
};

}  // namespace grossone::number
