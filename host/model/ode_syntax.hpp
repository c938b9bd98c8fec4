// What an .ode file says, before its names are resolved.
#pragma once

#include <map>

#include "host/model/formula.hpp"
#include "host/model/networks.hpp"
#include "host/model/table_file.hpp"

namespace grossone::model {

/// Variables, a second-order one counting twice; and, apart from them, `aux` columns.
inline constexpr std::size_t kMaxEquations = 10'000;

/// NAME=VALUE
struct Binding {
  std::string name;
  Place place = 0;
  Formula value;
};

struct Declaration : Binding {
  enum class Kind : std::uint8_t { time, variable, parameter, derived, quantity, aux, wiener };
  Kind kind = Kind::parameter;
};

/// NAME(ARGUMENTS)=VALUE: an initial value if NAME turns out to be a variable, or else a function.
/// From an `init` line it has no arguments.
struct Application : Binding {
  std::vector<Formula> arguments;
  /// It is an element of a line such as x[1..9](0)=..., which in XPPAUT overrides any other.
  bool of_array = false;
};

struct EventSyntax {
  Place place = 0;
  int direction = 0;
  Formula condition;
  std::vector<Binding> assignments;
};

struct TableSyntax {
  std::string name;
  Place place = 0;
  std::size_t points = 0;
  /// Decimals.
  std::string low;
  std::string high;
  /// In t. Without it, the values are those of `file`.
  std::optional<Formula> formula;
  std::shared_ptr<const TableFile> file;
};

/// A value that is more than a number.
struct CutValue : Binding {
  /// XPPAUT reads only this leading number, unless it is `computed` there too.
  std::string number;
  bool computed = false;
};

struct OdeSyntax {
  OddNames odd_names;
  /// As dy/dx names it.
  std::optional<Token> time;
  /// In file order. A variable's value is its slope, and y'' declares y and y'.
  std::vector<Declaration> declarations;
  std::vector<Application> applications;
  std::vector<EventSyntax> events;
  std::vector<TableSyntax> tables;
  std::vector<Network> networks;
  std::vector<CutValue> cut_values;
  /// False if it says so, or has what XPPAUT cannot read. Differences then need no warning.
  bool suits_xppaut = true;
  /// The first word of each line that was skipped.
  std::vector<Token> stray_words;
  /// If there are any, the rest is incomplete.
  std::vector<Fault> unsupported;
  /// Whether an option gives the longest delay, without which XPPAUT has none.
  bool allows_delays = false;
  bool asks_for_euler = false;
  std::optional<std::uint32_t> seed;
  /// Under "total", "dt", "t0", "trans" and "nout".
  std::map<std::string, Formula> options;
  /// The command line's --set.
  std::vector<Binding> overrides;
  /// The parameters that an array's brackets use, in lower case.
  std::vector<std::string> indices;
  std::vector<Fault> warnings;
};

/// Both throw Fault. `text` starts at place 0. Read the overrides first: they can size an array.
/// The files that a model names lie in `folder`.
void parse_ode(std::string_view text, TableFolder& folder, OdeSyntax& syntax);
void parse_overrides(const PlacedText& text, OdeSyntax& syntax);

}  // namespace grossone::model
