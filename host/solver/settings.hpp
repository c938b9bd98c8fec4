// The one request that the command line, the library and sweeps make of the solver.
#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace grossone {

/// A number, or text such as "2*pi". It is kept as text, so that it reaches a binary128 machine
/// whole.
class Setting {
 public:
  Setting() = default;
  Setting(const char* text) : text_(text) {}
  Setting(std::string_view text) : text_(text) {}
  Setting(std::string text) : text_(std::move(text)) {}

  template <std::integral Integer>
  Setting(Integer value) : text_(std::to_string(value)) {}
  /// '1' would be 49.
  Setting(char) = delete;
  /// The shortest decimal of the value, so 0.1 means one tenth on every machine. These throw
  /// InputError for an infinity or a NaN.
  Setting(float value);
  Setting(double value);
  Setting(long double value);

  /// A list, which is its values with commas between them.
  Setting(std::initializer_list<double> values) : Setting(std::vector(values)) {}
  /// A template, or Clang could not choose between the two lists for `= {}`.
  template <std::convertible_to<std::string_view> Text>
  Setting(std::initializer_list<Text> values) : Setting(std::vector<Text>(values)) {}
  template <class Value>
  Setting(const std::vector<Value>& values) {
    for (const Value& value : values) text_.append(Setting(value).text_).push_back(',');
    if (!empty()) text_.pop_back();
  }

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] bool empty() const { return text_.empty(); }

 private:
  std::string text_;
};

/// As the options of `grossone solve` with these names. What is left out has its default.
struct Settings {
  Setting from{};
  Setting to{};
  Setting every{};
  Setting step{};
  Setting tol{};
  /// One value for all variables, a list with one for each, or a list of "NAME=VALUE".
  Setting atol{};
  std::string method = "auto";
  std::string scheme{};
  /// 0 is the default, here and in `max_steps`.
  int order = 0;
  /// Each is "NAME=VALUE".
  std::vector<std::string> set{};
  Setting weight{};
  std::int64_t max_steps = 0;
  /// Of a model's noise; by default the model's own, or 1.
  std::optional<std::uint32_t> seed{};
  /// The parameters and the initial values that Solver::with can change without compiling.
  std::vector<std::string> open{};
  /// Whether Solver::between can change the start and the end.
  bool open_span = false;
  /// The parameters and the initial values, such as "x0", by which each variable is differentiated.
  std::vector<std::string> sensitivity{};
  /// Whether the model may name files outside its own folder.
  bool allow_outside = false;
};

}  // namespace grossone
